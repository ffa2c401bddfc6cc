import type { ReaderOptions } from '../bytes/settings.js';
import { ValueError } from '../text/errors.js';
import type { Path, Value } from '../text/value.js';
import { Cursor, type Move, type TokenKind } from './cursor.js';
import { AsyncFeed, type AsyncSource, closedError, type Source, SyncFeed } from './feeds.js';

/** What {@link Reader} and {@link AsyncReader} tell of the token that they are on. */
export abstract class ReaderPosition {
  readonly #cursor: Cursor;

  /** @internal */
  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** The kind of the current token; `null` on a new reader and at the end. */
  get kind(): TokenKind | null {
    return this.#cursor.kind;
  }

  /** The current key or value, decoded on demand; `undefined` on a bracket. */
  get value(): Value | undefined {
    return this.#cursor.value;
  }

  /** How many objects and arrays enclose the current token. A bracket is not inside its own container. */
  get depth(): number {
    return this.#cursor.depth;
  }

  /** The path of the value that the current token belongs to. A key belongs to its value. */
  get path(): Path {
    return this.#cursor.path;
  }

  /** Where the current token starts in the source. For strings and multi-byte code pages, in their UTF-8 form. */
  get byteOffset(): number {
    return this.#cursor.byteOffset;
  }
}

/** A wrong call leaves the reader where it was. Any other failure is final, and each later call throws it again. */
function isWrongCall(error: unknown, isPulling: boolean): boolean {
  return error instanceof ValueError && !isPulling;
}

/**
 * Reads a document of any size token by token, from a string, bytes or an iterable of chunks.
 *
 * @example
 * const reader = new Reader("{unit: 'kg', rows: [1, 2]}");
 * if (reader.skipToField('rows') && reader.skipToIndex(1)) console.log(reader.value, reader.path); // 2 ['rows', 1]
 */
export class Reader extends ReaderPosition {
  readonly #cursor: Cursor;
  readonly #feed: SyncFeed;
  #failure: { error: unknown } | undefined;

  /** Reads nothing yet. */
  constructor(source: Source, options?: ReaderOptions) {
    const cursor = new Cursor(options);
    super(cursor);
    this.#cursor = cursor;
    this.#feed = new SyncFeed(source);
  }

  /** Advances one token and gives its kind, or `null` at the end. A fragment reads as an object. */
  read(): TokenKind | null {
    if (this.#failure) throw this.#failure.error;
    try {
      while (!this.#cursor.tryRead()) this.#feed.pull(this.#cursor.tokenizer.decoder);
    } catch (error) {
      throw this.#fail(error);
    }
    return this.kind;
  }

  /** The value that begins here: a key's value on a key, the root on a new reader. Ends on its last token. */
  parseSubtree<T = Value>(): T {
    return this.#make(this.#cursor.parseSubtree()) as T;
  }

  /** Moves as `parseSubtree` does, and builds nothing. */
  skipSubtree(): void {
    this.#make(this.#cursor.skipSubtree());
  }

  /**
   * Moves to that key among the remaining members of the object just begun or being read. On a new reader or on a key
   * it first steps into the value, so calls chain.
   *
   * @returns `false`, on the `endObject`, if there is no such key; and without moving further if there is no object.
   */
  skipToField(name: string): boolean {
    return this.#make(this.#cursor.skipToField(name));
  }

  /** As `skipToField`, to the first token of that element of an array. */
  skipToIndex(index: number): boolean {
    return this.#make(this.#cursor.skipToIndex(index));
  }

  /** Releases the source. A reader that has reached the end or failed has done so already. */
  close(): void {
    this.#failure ??= { error: closedError() };
    this.#feed.close();
  }

  #make<Result>(move: Move<Result>): Result {
    if (this.#failure) throw this.#failure.error;
    let isPulling = false;
    try {
      for (;;) {
        const progress = move.next();
        if (progress.done) return progress.value;
        isPulling = true;
        this.#feed.pull(this.#cursor.tokenizer.decoder);
        isPulling = false;
      }
    } catch (error) {
      throw isWrongCall(error, isPulling) ? error : this.#fail(error);
    }
  }

  #fail(error: unknown): unknown {
    this.#failure = { error };
    this.#feed.abandon();
    return error;
  }
}

/**
 * A {@link Reader} that also takes Node streams, web streams and async iterables. Calls run in the order made.
 *
 * @example
 * const reader = new AsyncReader(new Blob(["{unit: 'kg', rows: [1, 2]}"]).stream());
 * if (await reader.skipToField('rows')) console.log(await reader.parseSubtree()); // [1, 2]
 * await reader.close();
 */
export class AsyncReader extends ReaderPosition {
  readonly #cursor: Cursor;
  readonly #feed: AsyncFeed;
  #failure: { error: unknown } | undefined;
  /** The last call that had to wait for input, until it is over. */
  #waiting: Promise<unknown> | undefined;

  /** Reads nothing yet. */
  constructor(source: AsyncSource, options?: ReaderOptions) {
    const cursor = new Cursor(options);
    super(cursor);
    this.#cursor = cursor;
    this.#feed = new AsyncFeed(source);
  }

  /** See {@link Reader.read}. */
  read(): Promise<TokenKind | null> {
    return this.#make(this.#cursor.read());
  }

  /** See {@link Reader.parseSubtree}. */
  parseSubtree<T = Value>(): Promise<T> {
    return this.#make(this.#cursor.parseSubtree()) as Promise<T>;
  }

  /** See {@link Reader.skipSubtree}. */
  skipSubtree(): Promise<void> {
    return this.#make(this.#cursor.skipSubtree());
  }

  /** See {@link Reader.skipToField}. */
  skipToField(name: string): Promise<boolean> {
    return this.#make(this.#cursor.skipToField(name));
  }

  /** See {@link Reader.skipToIndex}. */
  skipToIndex(index: number): Promise<boolean> {
    return this.#make(this.#cursor.skipToIndex(index));
  }

  /** See {@link Reader.close}. */
  close(): Promise<void> {
    this.#failure ??= { error: closedError() };
    return this.#feed.close();
  }

  #make<Result>(move: Move<Result>): Promise<Result> {
    if (this.#waiting) return this.#track(this.#waiting.then(() => this.#finish(move, false)));
    if (this.#failure) return Promise.reject(this.#failure.error);
    try {
      // Most moves need no new chunk, and cost one settled promise.
      const progress = move.next();
      return progress.done ? Promise.resolve(progress.value) : this.#track(this.#finish(move, true));
    } catch (error) {
      return this.#fail(error, false);
    }
  }

  #track<Result>(call: Promise<Result>): Promise<Result> {
    const settle = (): void => {
      if (this.#waiting === waiting) this.#waiting = undefined;
    };
    const waiting = call.then(settle, settle);
    this.#waiting = waiting;
    return call;
  }

  async #finish<Result>(move: Move<Result>, needsChunk: boolean): Promise<Result> {
    if (this.#failure) throw this.#failure.error;
    let isPulling = needsChunk;
    try {
      for (; ; isPulling = true) {
        if (isPulling) await this.#feed.pull(this.#cursor.tokenizer.decoder);
        isPulling = false;
        const progress = move.next();
        if (progress.done) return progress.value;
      }
    } catch (error) {
      return this.#fail(error, isPulling);
    }
  }

  async #fail(error: unknown, isPulling: boolean): Promise<never> {
    if (isWrongCall(error, isPulling)) throw error;
    this.#failure ??= { error };
    await this.#feed.abandon();
    throw this.#failure.error;
  }
}
