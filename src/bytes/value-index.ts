import { Char } from '../../grammar/characters.js';
import { closes, opens, Token } from '../syntax/states.js';
import { Assembler } from '../text/assembler.js';
import type { Place } from '../text/places.js';
import type { Value } from '../text/value.js';
import { FIRST_BYTE_TOKENS, scalarEnd } from './first-bytes.js';
import { type Decoding, keyAt, scalarAt } from './token-value.js';

/** The bytes of one valid value. */
export interface ValueBytes {
  bytes: Uint8Array;
  start: number;
  end: number;
  /** It is an object without its braces. */
  isFragment: boolean;
  /** Where it starts in the input, if the selection keeps track of that. */
  place?: Place;
}

/** The words that describe one value. */
const enum Word {
  KeyStart,
  Start,
  End,
  /** The node after this one and all that it holds. */
  Next,
  Count,
}

const FIRST_CAPACITY = 256;
const LARGEST_KEPT = 1 << 20;

/**
 * Where each value inside a span is, so that a path can be followed in it with no value built, and with the digits,
 * key order and repeated keys of the text. A node is a number: the root is 0, and the rest follow in the text's order.
 */
export class ValueIndex {
  bytes: Uint8Array = new Uint8Array(0);
  #isFragment = false;
  #words = new Int32Array(FIRST_CAPACITY);
  /** The containers that have been built. A value inside one is shared with it, and not built again. */
  #built: (Value | undefined)[] = [];

  constructor(private readonly decoding: Decoding) {}

  build({ bytes, start, end, isFragment }: ValueBytes): void {
    this.bytes = bytes;
    this.#isFragment = isFragment;
    if (this.#built.length > 0) this.#built = [];
    if (this.#words.length > LARGEST_KEPT) this.#words = new Int32Array(FIRST_CAPACITY);
    let count = 0;
    /** The innermost open container. Until it closes, its `Next` holds the one round it. */
    let open = -1;
    let scalarStart = 0;
    let keyStart = 0;
    if (isFragment) open = this.#add(count++, 0, start, end, open);
    for (let position = start; position < end; ) {
      const byte = bytes[position];
      const token: Token = FIRST_BYTE_TOKENS[byte];
      if (byte <= Char.Space || token === Token.Comma) position++;
      else if (token === Token.Colon) {
        // What seemed a value was a key.
        count--;
        keyStart = scalarStart;
        position++;
      } else if (opens(token)) open = this.#add(count++, keyStart, position++, 0, open);
      else if (closes(token)) open = this.#close(open, ++position, count);
      else {
        scalarStart = position;
        position = scalarEnd(bytes, position, end);
        this.#add(count++, keyStart, scalarStart, position, count);
      }
    }
    if (isFragment) this.#close(open, end, count);
  }

  #add(node: number, keyStart: number, start: number, end: number, next: number): number {
    const at = node * Word.Count;
    if (at === this.#words.length) {
      const words = new Int32Array(at * 2);
      words.set(this.#words);
      this.#words = words;
    }
    const words = this.#words;
    words[at + Word.KeyStart] = keyStart;
    words[at + Word.Start] = start;
    words[at + Word.End] = end;
    words[at + Word.Next] = next;
    return node;
  }

  /** Gives the container round this one. */
  #close(node: number, end: number, next: number): number {
    const outer = this.next(node);
    this.#words[node * Word.Count + Word.End] = end;
    this.#words[node * Word.Count + Word.Next] = next;
    return outer;
  }

  /** The children of a node are `node + 1`, the `next` of that, and so on, up to the node's own `next`. */
  next(node: number): number {
    return this.#words[node * Word.Count + Word.Next];
  }

  #first(node: number): number {
    return node === 0 && this.#isFragment ? Char.LeftBrace : this.bytes[this.#words[node * Word.Count + Word.Start]];
  }

  isObject(node: number): boolean {
    return this.#first(node) === Char.LeftBrace;
  }

  isArray(node: number): boolean {
    return this.#first(node) === Char.LeftBracket;
  }

  childCount(node: number): number {
    let count = 0;
    for (let child = node + 1; child < this.next(node); child = this.next(child)) count++;
    return count;
  }

  span(node: number): ValueBytes {
    const at = node * Word.Count;
    const isFragment = node === 0 && this.#isFragment;
    return { bytes: this.bytes, start: this.#words[at + Word.Start], end: this.#words[at + Word.End], isFragment };
  }

  /** For a member of an object. */
  keySpan(node: number): ValueBytes {
    const start = this.#words[node * Word.Count + Word.KeyStart];
    return { bytes: this.bytes, start, end: scalarEnd(this.bytes, start, this.bytes.length), isFragment: false };
  }

  key(node: number): string {
    const { bytes, start, end } = this.keySpan(node);
    return keyAt(bytes, start, end, this.decoding);
  }

  /** The child at a key, the last if it is repeated; or at an index, from the end if it is negative. */
  child(node: number, step: string | number): number | undefined {
    if (typeof step === 'string' ? !this.isObject(node) : !this.isArray(node)) return undefined;
    const wanted = typeof step === 'number' && step < 0 ? step + this.childCount(node) : step;
    let found: number | undefined;
    for (let child = node + 1, index = 0; child < this.next(node); child = this.next(child), index++) {
      if (wanted === index) return child;
      if (typeof wanted === 'string' && this.key(child) === wanted) found = child;
    }
    return found;
  }

  value(node: number): Value {
    if (this.#built.length === 0) this.#built = new Array(this.next(0));
    const assembler = new Assembler();
    const open: number[] = [];
    for (let current = node; ; ) {
      if (open.length > 0 && this.isObject(open[open.length - 1])) assembler.key = this.key(current);
      let value = this.#wholeValue(current);
      if (value === undefined) {
        assembler.open(this.isArray(current));
        open.push(current++);
      } else {
        assembler.add(value);
        current = this.next(current);
      }
      while (open.length > 0 && current === this.next(open[open.length - 1])) {
        value = assembler.close();
        this.#built[open.pop() as number] = value;
      }
      if (open.length === 0) return value as Value;
    }
  }

  /** A scalar, or a container that has been built. */
  #wholeValue(node: number): Value | undefined {
    if (this.isObject(node) || this.isArray(node)) return this.#built[node];
    const { bytes, start, end } = this.span(node);
    return scalarAt(bytes, start, end, this.decoding);
  }
}
