import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import { type ReaderOptions, readerSettings } from '../bytes/settings.js';
import { Subtrees } from '../bytes/subtrees.js';
import { tokenIsKey, tokenKey, tokenValue } from '../bytes/token-value.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import { ValueError } from '../text/errors.js';
import type { Path, Value } from '../text/value.js';
import { describeArgument } from '../text/visible.js';

/** What a reader is on. */
export type TokenKind = 'beginObject' | 'endObject' | 'beginArray' | 'endArray' | 'key' | 'value';

/** A move that yields whenever it needs another chunk. */
export type Move<Result> = Generator<NeedsInput, Result, undefined>;

/** In place of a `Step`, for a new reader. */
const UNREAD = 0;
/** By `Step`. */
const KINDS = [null, null, 'key', 'value', 'endObject', 'endArray', 'beginObject', 'beginArray'] as const;

/** Every move of a reader, written once for both the synchronous and the asynchronous one. */
export class Cursor {
  readonly tokenizer: Tokenizer;
  readonly #subtrees: Subtrees;
  #step: Step | typeof UNREAD = UNREAD;
  /** For each open container its current key, or its current index: -1 before the first. */
  readonly #path: Path = [];
  #value: Value | undefined;

  constructor(options: ReaderOptions | undefined) {
    this.tokenizer = new Tokenizer(readerSettings(options));
    this.#subtrees = new Subtrees(this.tokenizer);
  }

  get kind(): TokenKind | null {
    return KINDS[this.#step];
  }

  get value(): Value | undefined {
    if (this.#step === Step.Key) return this.#path[this.#path.length - 1];
    if (this.#step === Step.Value && this.#value === undefined) this.#value = tokenValue(this.tokenizer);
    return this.#value;
  }

  get depth(): number {
    return this.#path.length - (this.#isOnOpener ? 1 : 0);
  }

  get path(): Path {
    return this.#path.slice(0, this.depth);
  }

  get byteOffset(): number {
    const { buffer, decoder, start, position } = this.tokenizer;
    const offset = buffer.base + (this.#step === Step.End ? position : start);
    const width = decoder.unitWidth;
    if (!width) return decoder.markLength + offset;
    const index = Math.max(offset, buffer.placedUntil) - buffer.base;
    return decoder.markLength + width * this.tokenizer.positions.placeAt(index).offset;
  }

  get #isOnOpener(): boolean {
    return this.#step >= Step.BeginObject;
  }

  /** Takes one token. The key is left for the caller to decode. */
  #tryStep(): true | NeedsInput {
    // A value's bytes may be gone after this.
    if (this.#step === Step.Value) this.#step = Step.End;
    const step = this.tokenizer.nextToken();
    if (step === NEEDS_INPUT) return NEEDS_INPUT;
    const path = this.#path;
    this.#step = step;
    this.#value = undefined;
    if (step === Step.EndObject || step === Step.EndArray) path.pop();
    else if (step >= Step.Value) {
      const index = path.at(-1);
      if (typeof index === 'number') path[path.length - 1] = index + 1;
      if (step !== Step.Value) path.push(step === Step.BeginArray ? -1 : '');
    }
    return true;
  }

  /** The one move that is not a generator, since it is made for every token. */
  tryRead(): true | NeedsInput {
    if (!this.#tryStep()) return NEEDS_INPUT;
    if (this.#step === Step.Key) this.#path[this.#path.length - 1] = tokenKey(this.tokenizer);
    return true;
  }

  *read(): Move<TokenKind | null> {
    while (!this.tryRead()) yield NEEDS_INPUT;
    return this.kind;
  }

  *parseSubtree(): Move<Value> {
    yield* this.#enterValue('parseSubtree');
    if (!this.#isOnOpener) return this.value as Value;
    for (;;) {
      const value = this.#subtrees.read();
      if (value !== undefined) {
        this.#leave();
        return value;
      }
      yield NEEDS_INPUT;
    }
  }

  *skipSubtree(): Move<void> {
    yield* this.#enterValue('skipSubtree');
    while (!this.#trySkip()) yield NEEDS_INPUT;
  }

  *skipToField(name: string): Move<boolean> {
    if (typeof name !== 'string') throw invalidArgument('skipToField', 'a string', name);
    if (!(yield* this.#enterContainer(Step.BeginObject))) return false;
    for (;;) {
      while (!this.#tryStep()) yield NEEDS_INPUT;
      if (this.#step === Step.EndObject) return false;
      if (this.#step === Step.Key && tokenIsKey(this.tokenizer, name)) break;
      while (!this.#trySkip()) yield NEEDS_INPUT;
    }
    this.#path[this.#path.length - 1] = name;
    return true;
  }

  *skipToIndex(index: number): Move<boolean> {
    if (!Number.isInteger(index) || index < 0) throw invalidArgument('skipToIndex', 'a whole number from 0 up', index);
    if (!(yield* this.#enterContainer(Step.BeginArray))) return false;
    const level = this.#path.length - 1;
    for (;;) {
      while (!this.#tryStep()) yield NEEDS_INPUT;
      if (this.#step === Step.EndArray) return false;
      if (this.#path[level] === index) return true;
      while (!this.#trySkip()) yield NEEDS_INPUT;
    }
  }

  get #isBeforeValue(): boolean {
    return this.#step === UNREAD || this.#step === Step.Key;
  }

  *#enterValue(method: string): Move<void> {
    const { tokenizer } = this;
    const stepsIn = this.#isBeforeValue;
    while (stepsIn && !this.#tryStep()) {
      if (method === 'parseSubtree') tokenizer.checkScalarLength(tokenizer.position, tokenizer.lexer.covered);
      yield NEEDS_INPUT;
    }
    if (this.#step === Step.Value || this.#isOnOpener) return;
    const message = `${method} needs a value to begin here, but the reader is ${this.kind ? `on ${this.kind}` : 'at the end'}`;
    throw new ValueError('invalid-sequence', message, this.path);
  }

  /** Gets to where the next token belongs to a container of this kind, if the reader is at or in one. */
  *#enterContainer(opener: Step): Move<boolean> {
    const stepsIn = this.#isBeforeValue;
    if (stepsIn) while (!this.#tryStep()) yield NEEDS_INPUT;
    if (stepsIn || this.#step === opener) return this.#step === opener;
    if (typeof this.#path[this.depth - 1] !== (opener === Step.BeginArray ? 'number' : 'string')) return false;
    while (!this.#trySkip()) yield NEEDS_INPUT;
    return true;
  }

  /** Skips the container that begins here, if one does. */
  #trySkip(): true | NeedsInput {
    if (!this.#isOnOpener) return true;
    if (!this.#subtrees.skip()) return NEEDS_INPUT;
    this.#leave();
    return true;
  }

  #leave(): void {
    this.#step = this.#step === Step.BeginArray ? Step.EndArray : Step.EndObject;
    this.#path.pop();
  }
}

function invalidArgument(method: string, expected: string, value: unknown): ValueError {
  return new ValueError('invalid-argument', `${method} takes ${expected}, not ${describeArgument(value)}`);
}
