// What `select`, `selectSync` and `parsePartial` return. They act as generators do, with two differences: a result that is at hand costs
// no resumption, and `return` and `throw` close the source even before the first result, or while a chunk is awaited.
import type { ChunkDecoder } from '../bytes/chunk-decoder.js';
import type { NeedsInput } from '../bytes/needs-input.js';
import { AsyncFeed, type AsyncSource, CallQueue, heedErrors, type Source, SyncFeed } from './feeds.js';

type Result<T> = IteratorResult<T, void>;

/** Makes results from what its decoder is given. */
export interface Producer<T> {
  decoder: ChunkDecoder;
  next: () => Result<T> | NeedsInput;
  /** Is called when no more will be asked for. */
  end?: () => void;
}

/** A base class whose instances inherit what all of the engine's iterators do: `map`, `take`, `Symbol.dispose`… */
function iteratorBase(generatorFunction: { prototype: object }): new () => object {
  function Base(): void {}
  Base.prototype = Object.getPrototypeOf(Object.getPrototypeOf(generatorFunction.prototype));
  return Base as unknown as new () => object;
}

const SyncBase = /* @__PURE__ */ iteratorBase(function* () {});
const AsyncBase = /* @__PURE__ */ iteratorBase(async function* () {});

export class SourceIterator<T> extends SyncBase {
  declare [Symbol.iterator]: () => this;
  #open: { feed: SyncFeed; producer?: Producer<T> } | undefined;
  #isOver = false;

  /** @param start Is called for the first result, so a wrong path or option is thrown there. */
  constructor(
    private readonly source: Source,
    private readonly start: () => Producer<T>,
  ) {
    super();
  }

  next(): Result<T> {
    if (this.#isOver) return { value: undefined, done: true };
    let result: Result<T>;
    try {
      this.#open ??= { feed: new SyncFeed(this.source) };
      const open = this.#open;
      open.producer ??= this.start();
      result = open.feed.until(open.producer.decoder, open.producer.next);
    } catch (error) {
      return this.throw(error);
    }
    return result.done ? this.return() : result;
  }

  return(value?: undefined): Result<T> {
    this.#end()?.close();
    return { value, done: true };
  }

  throw(error: unknown): never {
    this.#end()?.abandon();
    throw error;
  }

  #end(): SyncFeed | undefined {
    const feed = this.#open?.feed;
    this.#open?.producer?.end?.();
    this.#isOver = true;
    this.#open = undefined;
    return feed;
  }
}

export class AsyncSourceIterator<T> extends AsyncBase {
  declare [Symbol.asyncIterator]: () => this;
  readonly #calls = new CallQueue();
  #feed: AsyncFeed | undefined;
  #producer: Producer<T> | undefined;
  #isOver = false;

  /** @param start As for {@link SourceIterator}. */
  constructor(
    private readonly source: AsyncSource,
    private readonly start: () => Producer<T>,
  ) {
    super();
    heedErrors(source);
  }

  next(): Promise<Result<T>> {
    try {
      const result = this.#calls.isIdle ? this.#producer?.next() : undefined;
      if (result && !result.done) return Promise.resolve(result);
      return this.#calls.add(() => (result ? this.return() : this.#nextWithInput()));
    } catch (error) {
      return this.#calls.add(() => this.throw(error));
    }
  }

  async #nextWithInput(): Promise<Result<T>> {
    let result: Result<T> | undefined;
    try {
      if (!this.#isOver) {
        this.#feed ??= new AsyncFeed(this.source);
        this.#producer ??= this.start();
        result = await this.#feed.until(this.#producer.decoder, this.#producer.next);
      }
    } catch (error) {
      // A source that is closed while a chunk is awaited fails, and that is no news to whoever closed it.
      if (!this.#isOver) return this.throw(error);
    }
    return !result || result.done ? this.return() : result;
  }

  async return(value?: PromiseLike<void>): Promise<Result<T>> {
    await this.#close();
    return { value: await value, done: true };
  }

  async throw(error: unknown): Promise<never> {
    await this.#close().catch(() => {});
    throw error;
  }

  async #close(): Promise<void> {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#producer?.end?.();
    this.#producer = undefined;
    await (this.#feed ?? new AsyncFeed(this.source)).close();
  }
}
