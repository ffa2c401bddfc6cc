// Builds a value as its tokens come, and shows the string that is still open.
import { Char, isQuote } from '../../grammar/characters.js';
import { textAt, tokenKey, tokenValue } from '../bytes/token-value.js';
import { Step, type Tokenizer } from '../bytes/tokenizer.js';
import { childOf, slotOf } from '../query/steps.js';
import { expectsValue, Token } from '../syntax/states.js';
import { Assembler } from '../text/assembler.js';
import type { Path, Value } from '../text/value.js';
import { Snapshots } from './snapshots.js';

interface OpenString {
  /** What is shown. */
  text: string;
  /** A high surrogate that waits for its partner. */
  heldBack: string;
  /** How many bytes of the token those two stand for. */
  length: number;
}

export class GrowingValue {
  value: Value | undefined;
  /** The root has ended. */
  isWhole = false;
  readonly snapshots = new Snapshots();
  readonly #assembler = new Assembler();
  /** For each open container, the key or index of its last item. */
  readonly #path: Path = [];
  #string: OpenString | undefined;

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly onValue: ((value: Value, path: Path) => void) | undefined,
  ) {}

  /** Takes the token that the tokenizer has just read. */
  take(step: Step): void {
    const { tokenizer } = this;
    if (step === Step.Key) this.#assembler.key = tokenKey(tokenizer);
    else if (step === Step.Value) this.#takeScalar(tokenValue(tokenizer));
    else if (step >= Step.BeginObject) this.#open(step === Step.BeginArray);
    else {
      if (this.#path.length === 1) tokenizer.valueLimit.end();
      this.#path.pop();
      this.snapshots.close();
      this.#end(this.#assembler.close());
    }
  }

  /** Call when the tokenizer needs more input. It decodes only the bytes that are new. */
  showOpenString(): void {
    const { tokenizer } = this;
    const { buffer, position, lexer, state, depth, settings } = tokenizer;
    if (!expectsValue(state)) return;
    tokenizer.checkScalarLength(position, lexer.covered);
    // At the root of Struple, a string may yet prove to be the first key of a fragment.
    if (!isQuote(buffer.bytes[position]) || lexer.token !== Token.String || (depth === 0 && !settings.jsonOnly)) return;
    // A line feed may follow a carriage return, and make one line break with it.
    const length = lexer.covered - (buffer.bytes[position + lexer.covered - 1] === Char.CarriageReturn ? 1 : 0);
    if (!this.#string && length > 0) {
      this.#string = { text: '', heldBack: '', length: 1 };
      this.#add('');
    }
    const open = this.#string;
    if (!open || length <= open.length) return;
    const added = open.heldBack + textAt(buffer.bytes, position + open.length, position + length, tokenizer);
    const endsInHalf = (added.charCodeAt(added.length - 1) & 0xfc00) === 0xd800;
    open.heldBack = endsInHalf ? added.slice(-1) : '';
    open.length = length;
    this.#growString(open, open.text + (endsInHalf ? added.slice(0, -1) : added));
  }

  isComplete(path: Path): boolean {
    let value = this.value;
    let isOpen = !this.isWhole;
    for (const [depth, step] of path.entries()) {
      // Which element is last is not known until its array has ended.
      if (isOpen && typeof step === 'number' && step < 0) return false;
      const mayBeOpen = depth < this.#path.length - 1 || this.#string !== undefined;
      isOpen &&= mayBeOpen && slotOf(value, step) === this.#path[depth];
      value = childOf(value, step);
    }
    return value !== undefined && !isOpen;
  }

  #takeScalar(value: Value): void {
    if (this.#string) this.#growString(this.#string, value as string);
    else this.#add(value);
    this.#string = undefined;
    this.#end(value);
  }

  #growString(open: OpenString, text: string): void {
    if (text.length === open.text.length) return;
    open.text = text;
    this.#assembler.replaceLast(text);
    this.#note(text);
  }

  #open(isArray: boolean): void {
    if (this.#path.length === 0) this.tokenizer.valueLimit.begin();
    this.#stepOn();
    const container = this.#assembler.open(isArray);
    this.#note(container);
    this.snapshots.open(container);
    this.#path.push(isArray ? -1 : '');
  }

  #add(value: Value): void {
    this.#stepOn();
    this.#assembler.add(value);
    this.#note(value);
  }

  #stepOn(): void {
    const path = this.#path;
    const last = path.at(-1);
    if (last !== undefined) path[path.length - 1] = typeof last === 'number' ? last + 1 : this.#assembler.key;
  }

  /** For a value that has been put at the current path. */
  #note(value: Value): void {
    if (this.#path.length === 0) this.value = value;
    this.snapshots.set(this.#path.at(-1) ?? 0, value);
  }

  #end(value: Value): void {
    this.isWhole = this.#path.length === 0;
    this.onValue?.(value, this.#path.slice());
  }
}
