import type { ReaderOptions } from '../bytes/settings.js';
import { ValueError } from '../text/errors.js';
import type { Path, Value } from '../text/value.js';
import { Cursor, type Move, type TokenKind } from './cursor.js';
import { AsyncFeed, type AsyncSource, CallQueue, closedError, type Source, SyncFeed } from './feeds.js';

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
function isWrongCall(error: unknown, feed: SyncFeed | AsyncFeed): boolean {
  return error instanceof ValueError && !feed.isPulling;
}

/** The end of a move, or nothing if it needs another chunk. */
function advance<Result>(move: Move<Result>): IteratorReturnResult<Result> | undefined {
  const progress = move.next();
  return progress.done ? progress : undefined;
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
      const cursor = this.#cursor;
      if (!cursor.tryRead()) this.#feed.until(cursor.tokenizer.decoder, () => cursor.tryRead() || undefined);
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
    try {
      return this.#feed.until(this.#cursor.tokenizer.decoder, () => advance(move)).value;
    } catch (error) {
      throw isWrongCall(error, this.#feed) ? error : this.#fail(error);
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
  readonly #calls = new CallQueue();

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
    if (this.#calls.isIdle && !this.#failure) {
      try {
        // Most moves need no new chunk, and cost one settled promise.
        const end = advance(move);
        if (end) return Promise.resolve(end.value);
      } catch (error) {
        return this.#fail(error);
      }
    }
    return this.#calls.add(() => this.#finish(move));
  }

  async #finish<Result>(move: Move<Result>): Promise<Result> {
    if (this.#failure) throw this.#failure.error;
    try {
      return (await this.#feed.until(this.#cursor.tokenizer.decoder, () => advance(move))).value;
    } catch (error) {
      return this.#fail(error);
    }
  }

  async #fail(error: unknown): Promise<never> {
    if (isWrongCall(error, this.#feed)) throw error;
    this.#failure ??= { error };
    await this.#feed.abandon();
    throw this.#failure.error;
  }
}
