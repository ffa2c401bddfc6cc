// Hands a source's chunks to a decoder. This is all that differs between synchronous and asynchronous reading.

import type { ChunkDecoder } from '../bytes/chunk-decoder.js';
import type { ReadAgain } from '../bytes/input-buffer.js';
import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import { ValueError } from '../text/errors.js';
import { type InputLike, isArrayBuffer, isBytes } from '../text/value.js';
import { describeArgument } from '../text/visible.js';

/** A whole input, or its chunks. A source may reuse its buffer from one chunk to the next. */
export type Source = InputLike | Iterable<InputLike>;

/** The part of a web `ReadableStream` that is used. */
export interface WebReadable {
  /** Locks the stream to a reader. */
  getReader(): {
    /** Gives the next chunk. */
    read(): Promise<Readonly<Partial<Record<'value', InputLike>> & Record<'done', boolean>>>;
    /** Tells the stream that no more is wanted. */
    cancel(): Promise<void>;
    /** Unlocks the stream. */
    releaseLock(): void;
  };
}

/** A {@link Source}, a Node stream or other async iterable of chunks, or a web `ReadableStream`. */
export type AsyncSource = Source | AsyncIterable<InputLike> | WebReadable;

type Chunks = Iterator<InputLike> | AsyncIterator<InputLike>;

/** For those sources of our own that can also give their chunks in one buffer, which leaves no garbage to pile up. */
export const reusingIterators = /* @__PURE__ */ new WeakMap<object, () => Iterator<Uint8Array>>();

function syncChunks(source: Source): Iterator<InputLike> {
  if (typeof source === 'string' || isBytes(source) || isArrayBuffer(source)) return [source].values();
  if (typeof source?.[Symbol.iterator] === 'function')
    return reusingIterators.get(source)?.() ?? source[Symbol.iterator]();
  const isAsync = Symbol.asyncIterator in Object(source) || 'getReader' in Object(source);
  const advice = isAsync ? ': an asynchronous source needs AsyncReader or select' : '';
  const message = `Expected a string, bytes or an iterable of chunks, not ${describeArgument(source)}${advice}`;
  throw new ValueError('invalid-argument', message);
}

/** For a source that is bytes in memory, whole or as an array of chunks. */
export function readingAgain(source: AsyncSource): ReadAgain | undefined {
  const chunks: unknown[] = Array.isArray(source) ? source : [source];
  if (!chunks.every(isBytes)) return undefined;
  return (target, offset) => {
    /** Where the chunk starts, counted from the start of the target. */
    let start = -offset;
    for (const chunk of chunks) {
      if (start >= target.length) break;
      if (start + chunk.length > 0) {
        target.set(chunk.subarray(Math.max(-start, 0), target.length - start), Math.max(start, 0));
      }
      start += chunk.length;
    }
  };
}

/** Through a reader, since not every browser can iterate over a stream. */
function webChunks(stream: WebReadable): AsyncIterator<InputLike> {
  const reader = stream.getReader();
  return {
    async next() {
      let isOver = true;
      try {
        const result = await reader.read();
        isOver = result.done;
        return result as IteratorResult<InputLike>;
      } finally {
        if (isOver) reader.releaseLock();
      }
    },
    async return() {
      await reader.cancel().finally(() => reader.releaseLock());
      return { done: true, value: undefined };
    },
  };
}

function anyChunks(source: AsyncSource): Chunks {
  const members: Partial<WebReadable & AsyncIterable<InputLike>> = Object(source);
  if (typeof members.getReader === 'function') return webChunks(source as WebReadable);
  return members[Symbol.asyncIterator]?.() ?? syncChunks(source as Source);
}

type ChunkTaker = Pick<ChunkDecoder, 'push' | 'finish'>;

/** Does some reading, and gives its result. */
export type Attempt<Result> = () => Result | NeedsInput;

abstract class Feed<Kind extends Chunks> {
  /** An error that is thrown while this is set comes from the source or its chunk, and not from an attempt. */
  isPulling = false;

  /** @param chunks Gone once the source has ended, failed or been closed. */
  constructor(protected chunks: Kind | undefined) {}

  protected deliver(result: IteratorResult<InputLike> | undefined, decoder: ChunkTaker): void {
    if (!this.chunks || !result) throw closedError();
    if (!result.done) decoder.push(result.value);
    else {
      this.chunks = undefined;
      decoder.finish();
    }
    this.isPulling = false;
  }

  /** Ends a source that is still open. */
  protected release(): unknown {
    const { chunks } = this;
    this.chunks = undefined;
    return chunks?.return?.();
  }
}

export function closedError(): ValueError {
  return new ValueError('invalid-sequence', 'The reader is closed');
}

export class SyncFeed extends Feed<Iterator<InputLike>> {
  constructor(source: Source) {
    super(syncChunks(source));
  }

  /** Gives the decoder chunks until the attempt has a result. */
  until<Result>(decoder: ChunkTaker, attempt: Attempt<Result>): Result {
    for (;;) {
      const result = attempt();
      if (result !== NEEDS_INPUT) return result;
      this.isPulling = true;
      this.deliver(this.chunks?.next(), decoder);
    }
  }

  close(): void {
    this.release();
  }

  /** Closes after a failure, which a second one must not replace. */
  abandon(): void {
    try {
      this.close();
    } catch {
      // The first failure is on its way to the caller.
    }
  }
}

/** The parts of a Node stream that are used. */
interface NodeReadable {
  destroy?(): void;
  on?(event: 'error', listener: () => void): void;
  /** A string on the request that a server was sent. */
  method?: unknown;
}

/** Unheard, a Node stream's error before the first read would end the process. That read still gets it. */
export function heedErrors(source: AsyncSource): void {
  (Object(source) as NodeReadable).on?.('error', () => {});
}

export class AsyncFeed extends Feed<Chunks> {
  readonly #source: NodeReadable;
  /** The iterator has given a chunk, and has not been asked for another. */
  #isResting = false;

  constructor(source: AsyncSource) {
    super(anyChunks(source));
    this.#source = Object(source);
    heedErrors(source);
  }

  /** As {@link SyncFeed.until}. The attempt may have to wait too, as for its output to be written. */
  async until<Result>(decoder: ChunkTaker, attempt: Attempt<Result | Promise<Result | NeedsInput>>): Promise<Result> {
    for (;;) {
      const outcome = attempt();
      const result = outcome instanceof Promise ? await outcome : outcome;
      if (result !== NEEDS_INPUT) return result;
      this.isPulling = true;
      this.#isResting = false;
      const chunk = await this.chunks?.next();
      this.#isResting = true;
      this.deliver(chunk, decoder);
    }
  }

  /** Closes through the iterator, as `for await` does. That leaves a server the socket on which to reply. */
  async close(): Promise<void> {
    const source = this.#source;
    if (this.#isResting || !this.chunks || !source.destroy) await this.release();
    else if (typeof source.method === 'string') void Promise.resolve(this.release()).catch(() => {});
    else {
      // A Node stream's iterator does not end it before the first chunk, nor while it waits for one.
      source.destroy();
      await this.release();
    }
  }

  /** Closes after a failure, which a second one must not replace. */
  abandon(): Promise<void> {
    return this.close().catch(() => {});
  }
}

/** Keeps asynchronous calls in the order in which they were made. */
export class CallQueue {
  /** Settles when the last call that had to wait is over. */
  #last: Promise<void> | undefined;

  get isIdle(): boolean {
    return this.#last === undefined;
  }

  add<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = this.#last ? this.#last.then(call) : call();
    const settle = (): void => {
      if (this.#last === last) this.#last = undefined;
    };
    const last = result.then(settle, settle);
    this.#last = last;
    return result;
  }
}
