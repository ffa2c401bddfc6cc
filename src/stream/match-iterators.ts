// What `select` and `selectSync` return. They act as generators do, with two differences: a match that is at hand costs
// no resumption, and `return` and `throw` close the source even before the first match, or while a chunk is awaited.
import type { ChunkDecoder } from '../bytes/chunk-decoder.js';
import type { Match } from '../query/access.js';
import { AsyncFeed, type AsyncSource, CallQueue, heedErrors, type Source, SyncFeed } from './feeds.js';

export interface MatchSource {
  decoder: ChunkDecoder;
  /** The next match; `null` at the end, and nothing if that needs more input. */
  next: () => Match<unknown> | null | undefined;
}

type Result<T> = IteratorResult<Match<T>, void>;

/** A base class whose instances inherit what all of the engine's iterators do: `map`, `take`, `Symbol.dispose`… */
function iteratorBase(generatorFunction: { prototype: object }): new () => object {
  function Base(): void {}
  Base.prototype = Object.getPrototypeOf(Object.getPrototypeOf(generatorFunction.prototype));
  return Base as unknown as new () => object;
}

const SyncBase = /* @__PURE__ */ iteratorBase(function* () {});
const AsyncBase = /* @__PURE__ */ iteratorBase(async function* () {});

export class SyncMatches<T> extends SyncBase {
  declare [Symbol.iterator]: () => this;
  #open: { feed: SyncFeed; matches?: MatchSource } | undefined;
  #isOver = false;

  /** @param start Is called for the first match, so a wrong path or option is thrown there. */
  constructor(
    private readonly source: Source,
    private readonly start: () => MatchSource,
  ) {
    super();
  }

  next(): Result<T> {
    if (this.#isOver) return { value: undefined, done: true };
    let match: Match<unknown> | null;
    try {
      this.#open ??= { feed: new SyncFeed(this.source) };
      const open = this.#open;
      open.matches ??= this.start();
      match = open.feed.until(open.matches.decoder, open.matches.next);
    } catch (error) {
      return this.throw(error);
    }
    return match ? { value: match as Match<T>, done: false } : this.return();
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
    this.#isOver = true;
    this.#open = undefined;
    return feed;
  }
}

export class AsyncMatches<T> extends AsyncBase {
  declare [Symbol.asyncIterator]: () => this;
  readonly #calls = new CallQueue();
  #feed: AsyncFeed | undefined;
  #matches: MatchSource | undefined;
  #isOver = false;

  /** @param start As for {@link SyncMatches}. */
  constructor(
    private readonly source: AsyncSource,
    private readonly start: () => MatchSource,
  ) {
    super();
    heedErrors(source);
  }

  next(): Promise<Result<T>> {
    try {
      const match = this.#calls.isIdle ? this.#matches?.next() : undefined;
      if (match) return Promise.resolve({ value: match as Match<T>, done: false });
      return this.#calls.add(() => (match === null ? this.return() : this.#nextWithInput()));
    } catch (error) {
      return this.#calls.add(() => this.throw(error));
    }
  }

  async #nextWithInput(): Promise<Result<T>> {
    let match: Match<unknown> | null = null;
    try {
      if (!this.#isOver) {
        this.#feed ??= new AsyncFeed(this.source);
        this.#matches ??= this.start();
        match = await this.#feed.until(this.#matches.decoder, this.#matches.next);
      }
    } catch (error) {
      // A source that is closed while a chunk is awaited fails, and that is no news to whoever closed it.
      if (!this.#isOver) return this.throw(error);
    }
    return match ? { value: match as Match<T>, done: false } : this.return();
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
    this.#matches = undefined;
    await (this.#feed ?? new AsyncFeed(this.source)).close();
  }
}
