import type { ChunkDecoder } from '../bytes/chunk-decoder.js';
import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import { portableSettings, type ReaderOptions } from '../bytes/settings.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import { applySchema, checkSchema, type StandardSchema } from '../parse/standard-schema.js';
import { type PathLike, parseSinglePath } from '../query/path.js';
import type { AsyncSource } from '../stream/feeds.js';
import { AsyncSourceIterator, type Producer } from '../stream/source-iterators.js';
import { ParseError, ValueError } from '../text/errors.js';
import { LIMITS } from '../text/limits.js';
import { callback, choice, optionsOf } from '../text/options.js';
import type { InputLike, Path, Value } from '../text/value.js';
import { GrowingValue } from './growing-value.js';
import { keptText, Reply } from './reply.js';

/** A `T` that is still arriving: any member may be missing, an array may be short, and a string may be unfinished. */
export type DeepPartial<T> = T extends string
  ? string
  : T extends Uint8Array
    ? T
    : T extends readonly (infer Element)[]
      ? DeepPartial<Element>[]
      : T extends object
        ? { [Key in keyof T]?: DeepPartial<T[Key]> }
        : T;

/** The options of {@link PartialParser} and {@link parsePartial}. */
export interface PartialOptions<T = unknown> extends Omit<ReaderOptions, 'trusted' | 'multiple' | 'simd'> {
  /** Any synchronous Standard Schema. It checks the whole value, at the end. */
  schema?: StandardSchema<T>;
  /** Is called as each value ends, innermost first. */
  onValue?: (value: Value, path: Path) => void;
  /** The text is a reply that holds one object or array. The result is the one that `repair` extracts. Default `false`. */
  extract?: boolean;
}

/** Reads whatever its decoder has been given. */
class PartialReader {
  readonly decoder: ChunkDecoder;
  readonly growing: GrowingValue;
  readonly #tokenizer: Tokenizer;
  readonly #schema: StandardSchema | undefined;
  /** With `extract`. */
  readonly #reply: Reply | undefined;

  constructor(given: PartialOptions | undefined) {
    const options = optionsOf(given);
    this.#tokenizer = new Tokenizer(portableSettings({ ...options, trusted: false, multiple: false }));
    this.decoder = this.#tokenizer.decoder;
    this.growing = new GrowingValue(this.#tokenizer, callback('onValue', options.onValue));
    this.#schema = checkSchema(options.schema);
    if (choice('extract', options.extract, [false, true])) this.#reply = new Reply(this.#tokenizer);
    // The text is kept, to place a schema's issues in it, and to see a reply whole.
    if (this.#schema || this.#reply) this.#tokenizer.pin.keep(Infinity);
  }

  /** Reads as far as it can. */
  advance(): Step.End | NeedsInput {
    const reply = this.#reply;
    if (reply && reply.passProseBefore() === NEEDS_INPUT) return NEEDS_INPUT;
    while (!(reply && this.growing.isWhole)) {
      const step = this.#tokenizer.nextToken();
      if (step === NEEDS_INPUT) this.growing.showOpenString();
      if (step === NEEDS_INPUT || step === Step.End) return step;
      this.growing.take(step);
    }
    return reply.passProseAfter();
  }

  /** Call when the input is over. */
  result(): unknown {
    if (!this.#schema) return this.growing.value;
    const most = LIMITS.maxDiagnostics.byDefault;
    const text = this.#reply?.withoutProse() ?? keptText(this.#tokenizer, this.#tokenizer.position);
    const { output, errors } = applySchema(this.#schema, this.growing.value, () => text, most);
    if (errors.length > 0) throw new ParseError(errors[0], errors.slice(1, most));
    return output;
  }
}

/**
 * Shows a value while its text is still arriving, in time that is linear in the text. What it has shown is never taken
 * back, except by a repeated key.
 *
 * @example
 * const parser = new PartialParser();
 * parser.push('{"city": "Lis');
 * parser.value; // => { city: 'Lis' }
 * parser.push('bon"}');
 * parser.end(); // => { city: 'Lisbon' }
 */
export class PartialParser<T = Value> {
  readonly #reader: PartialReader;
  #failure: { error: unknown } | undefined;
  #result: { value: unknown } | undefined;

  /** Has no value yet. */
  constructor(options?: PartialOptions<T>) {
    this.#reader = new PartialReader(options);
  }

  /** The value so far, which later chunks change in place; `undefined` before anything can be shown. */
  get value(): DeepPartial<T> | undefined {
    return this.#reader.growing.value as DeepPartial<T> | undefined;
  }

  /**
   * Reads the next piece of the text, which may be cut anywhere.
   *
   * @throws {@link ParseError} at a mistake. The value so far stays readable, and `push` and `end` throw the same again.
   */
  push(chunk: InputLike): void {
    if (this.#failure) throw this.#failure.error;
    if (this.#result) throw new ValueError('invalid-sequence', 'The text has ended: nothing can be pushed after end()');
    this.#reader.decoder.push(chunk);
    try {
      this.#reader.advance();
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  /** The value so far, as one that never changes. It shares all that has not changed with the last snapshot. */
  snapshot(): DeepPartial<T> | undefined {
    return this.#reader.growing.snapshots.take() as DeepPartial<T> | undefined;
  }

  /** Whether the value at a path, or by default the document, has ended. */
  isComplete(path: PathLike = []): boolean {
    return this.#reader.growing.isComplete(parseSinglePath(path));
  }

  /**
   * Says that the text is over, and gives the whole value, as `parse` would.
   *
   * @throws {@link ParseError} if the text was cut off, a reply holds no document or two, or the schema refuses the value.
   */
  end(): T {
    if (this.#failure) throw this.#failure.error;
    try {
      if (!this.#result) {
        this.#reader.decoder.finish();
        this.#reader.advance();
        this.#result = { value: this.#reader.result() };
      }
      return this.#result.value as T;
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }
}

function snapshotProducer(options: PartialOptions | undefined): Producer<unknown> {
  const reader = new PartialReader(options);
  let last: unknown;
  let isOver = false;
  const next: Producer<unknown>['next'] = () => {
    if (isOver) return { value: undefined, done: true };
    isOver = reader.advance() === Step.End;
    const value = isOver && options?.schema ? reader.result() : reader.growing.snapshots.take();
    if (Object.is(value, last)) return isOver ? next() : NEEDS_INPUT;
    last = value;
    return { value, done: false };
  };
  return { decoder: reader.decoder, next };
}

/**
 * Yields a snapshot for each chunk that changes the value. The last is the whole value, or with `schema` its output.
 *
 * @throws {@link ParseError} at a mistake, or if the text is cut off.
 * @example
 * for await (const snapshot of parsePartial(['{"city": "Lis', 'bon"}'])) console.log(snapshot); // { city: 'Lis' } …
 */
export function parsePartial<T = Value>(
  source: AsyncSource,
  options?: PartialOptions<T>,
): AsyncGenerator<DeepPartial<T>, void, undefined> {
  return new AsyncSourceIterator(source, () => snapshotProducer(options) as Producer<DeepPartial<T>>);
}
