import { Char, isQuote } from '../../grammar/characters.js';
import { closes, opens, type Token } from '../syntax/states.js';
import { Assembler } from '../text/assembler.js';
import type { Place } from '../text/places.js';
import type { Path, Value } from '../text/value.js';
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

/** The end of a container is remembered if finding it again would take this many steps. */
const STEPS_WORTH_KEEPING = 128;
/** A `Map` holds 2^24 entries, so there is one for each stretch of the text that has this many bits of offset. */
const BITS_PER_MAP = 24;

/** How a value is built. */
export interface Building {
  /** Its containers are remembered, so that a later value that lies inside it shares them and costs nothing. */
  isShared?: boolean;
  /** Is called before each container is made. */
  onContainer?: () => void;
}

/**
 * Finds its way in the bytes of a value with nothing built, and so with the digits, key order and repeated keys of the
 * text. A *node* is the index at which a value starts, and an *item* that of an element or a member's key. Little is
 * remembered, so its memory is a small part of the text's.
 */
export class ValueIndex {
  bytes: Uint8Array = new Uint8Array(0);
  /** A fragment's root is just before its text, where its brace would be. */
  root = 0;
  #span: ValueBytes = { bytes: this.bytes, start: 0, end: 0, isFragment: false };
  #ends = new Map<number, number>();
  #built: Map<number, Value>[] = [];

  constructor(readonly decoding: Decoding) {}

  open(span: ValueBytes): void {
    this.bytes = span.bytes;
    this.root = span.isFragment ? span.start - 1 : span.start;
    this.#span = span;
    if (this.#ends.size > 0) this.#ends = new Map();
    if (this.#built.length > 0) this.#built = [];
  }

  isObject(node: number): boolean {
    return node < this.#span.start || this.bytes[node] === Char.LeftBrace;
  }

  isArray(node: number): boolean {
    return node >= this.#span.start && this.bytes[node] === Char.LeftBracket;
  }

  isContainer(node: number): boolean {
    return this.isObject(node) || this.isArray(node);
  }

  /** Passes white space, a comma and a colon. After an opening bracket or a value, that leads to the next item. */
  itemFrom(position: number): number {
    const { bytes } = this;
    const { end } = this.#span;
    let at = position;
    while (at < end && (bytes[at] <= Char.Space || bytes[at] === Char.Comma || bytes[at] === Char.Colon)) at++;
    return at;
  }

  /** Whether `itemFrom` has found an item, and not the end of the container. */
  isItem(position: number): boolean {
    return position < this.#span.end && !closes(FIRST_BYTE_TOKENS[this.bytes[position]]);
  }

  keyEnd(item: number): number {
    return scalarEnd(this.bytes, item, this.#span.end);
  }

  key(item: number): string {
    return keyAt(this.bytes, item, this.keyEnd(item), this.decoding);
  }

  memberValue(item: number): number {
    return this.itemFrom(this.keyEnd(item));
  }

  end(node: number): number {
    if (node === this.root) return this.#span.end;
    return this.isContainer(node) ? this.#containerEnd(node) : scalarEnd(this.bytes, node, this.#span.end);
  }

  #containerEnd(node: number): number {
    const { bytes } = this;
    const ends = this.#ends;
    /** For each open container, its start and the steps taken before it. */
    const open: number[] = [];
    let position = node;
    let steps = 0;
    do {
      const byte = bytes[position];
      const token: Token = FIRST_BYTE_TOKENS[byte];
      steps++;
      if (opens(token)) {
        const end = ends.size > 0 ? ends.get(position) : undefined;
        if (end === undefined) open.push(position, steps);
        position = end ?? position + 1;
      } else if (closes(token)) {
        const stepsBefore = open.pop() as number;
        const start = open.pop() as number;
        position++;
        if (steps - stepsBefore < STEPS_WORTH_KEEPING) continue;
        ends.set(start, position);
        steps = stepsBefore;
      } else {
        const end = isQuote(byte) ? scalarEnd(bytes, position, bytes.length) : position + 1;
        steps += end - position - 1;
        position = end;
      }
    } while (open.length > 0);
    return position;
  }

  span(node: number): ValueBytes {
    return node === this.root ? this.#span : { bytes: this.bytes, start: node, end: this.end(node), isFragment: false };
  }

  /** Calls `visit` with each item of a container, and the node of its value. */
  forEachItem(container: number, visit: (node: number, item: number) => void): void {
    const isObject = this.isObject(container);
    for (let item = this.itemFrom(container + 1); this.isItem(item); ) {
      const node = isObject ? this.memberValue(item) : item;
      visit(node, item);
      item = this.itemFrom(this.end(node));
    }
  }

  itemCount(container: number): number {
    let count = 0;
    this.forEachItem(container, () => count++);
    return count;
  }

  /** The child at a key, the last if it is repeated; or at an index, from the end if it is negative. */
  child(parent: number, step: string | number): number | undefined {
    if (typeof step === 'string' ? !this.isObject(parent) : !this.isArray(parent)) return undefined;
    const wanted = typeof step === 'number' && step < 0 ? step + this.itemCount(parent) : step;
    let found: number | undefined;
    let index = 0;
    this.forEachItem(parent, (node, item) => {
      if (wanted === (typeof wanted === 'string' ? this.key(item) : index++)) found = node;
    });
    return found;
  }

  /** The node at the end of a path from the root. */
  find(path: Path): number | undefined {
    let node: number | undefined = this.root;
    for (const step of path) if (node !== undefined) node = this.child(node, step);
    return node;
  }

  value(node: number, { isShared, onContainer }: Building = {}): Value {
    const assembler = new Assembler();
    const open: number[] = [];
    for (let current = node; ; ) {
      let value = this.#wholeValue(current);
      let position = current + 1;
      if (value === undefined) {
        onContainer?.();
        assembler.open(this.isArray(current));
        open.push(current);
      } else {
        assembler.add(value);
        position = open.length > 0 ? this.end(current) : position;
      }
      for (; open.length > 0; position++) {
        position = this.itemFrom(position);
        if (this.isItem(position)) break;
        value = assembler.close();
        const closed = open.pop() as number;
        if (isShared) this.#mapOf(closed).set(closed, value);
      }
      if (open.length === 0) return value as Value;
      const isInObject = this.isObject(open[open.length - 1]);
      if (isInObject) assembler.key = this.key(position);
      current = isInObject ? this.memberValue(position) : position;
    }
  }

  #mapOf(node: number): Map<number, Value> {
    const stretch = (node + 1) >>> BITS_PER_MAP;
    this.#built[stretch] ??= new Map();
    return this.#built[stretch];
  }

  /** A scalar, or a container that has been built. */
  #wholeValue(node: number): Value | undefined {
    if (this.isContainer(node)) return this.#built.length > 0 ? this.#mapOf(node).get(node) : undefined;
    return scalarAt(this.bytes, node, this.end(node), this.decoding);
  }
}
