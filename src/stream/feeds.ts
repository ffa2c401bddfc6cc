// Hands a source's chunks to an intake. This is all that differs between synchronous and asynchronous reading.

import type { Intake } from '../scan/intake.js';
import { ValueError } from '../text/errors.js';
import { type Input, isBytes } from '../text/value.js';
import { describeArgument } from '../text/visible.js';

/** A whole input, or its chunks. A source may reuse its buffer from one chunk to the next. */
export type Source = Input | Iterable<Input>;

/** The part of a web `ReadableStream` that is used. */
export interface WebReadable {
  /** Locks the stream to a reader. */
  getReader(): {
    /** Gives the next chunk. */
    read(): Promise<Readonly<Partial<Record<'value', Input>> & Record<'done', boolean>>>;
    /** Tells the stream that no more is wanted. */
    cancel(): Promise<void>;
    /** Unlocks the stream. */
    releaseLock(): void;
  };
}

/** A {@link Source}, a Node stream or other async iterable of chunks, or a web `ReadableStream`. */
export type AsyncSource = Source | AsyncIterable<Input> | WebReadable;

type Chunks = Iterator<Input> | AsyncIterator<Input>;

function syncChunks(source: Source): Iterator<Input> {
  if (typeof source === 'string' || isBytes(source)) return [source].values();
  if (typeof source?.[Symbol.iterator] === 'function') return source[Symbol.iterator]();
  const isAsync = Symbol.asyncIterator in Object(source) || 'getReader' in Object(source);
  const advice = isAsync ? ': an asynchronous source needs AsyncReader or select' : '';
  const message = `Expected a string, bytes or an iterable of chunks, not ${describeArgument(source)}${advice}`;
  throw new ValueError('invalid-argument', message);
}

/** Through a reader, since not every browser can iterate over a stream. */
function webChunks(stream: WebReadable): AsyncIterator<Input> {
  const reader = stream.getReader();
  return {
    async next() {
      let isOver = true;
      try {
        const result = await reader.read();
        isOver = result.done;
        return result as IteratorResult<Input>;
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
  const members: Partial<WebReadable & AsyncIterable<Input>> = Object(source);
  if (typeof members.getReader === 'function') return webChunks(source as WebReadable);
  return members[Symbol.asyncIterator]?.() ?? syncChunks(source as Source);
}

abstract class Feed<Kind extends Chunks> {
  /** Gone once the source has ended, failed or been closed. */
  protected chunks: Kind | undefined;

  constructor(
    chunks: Kind,
    private readonly intake: Intake,
  ) {
    this.chunks = chunks;
  }

  protected deliver(result: IteratorResult<Input> | undefined): void {
    if (!this.chunks || !result) throw closedError();
    if (!result.done) this.intake.push(result.value);
    else {
      this.chunks = undefined;
      this.intake.finish();
    }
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

export class SyncFeed extends Feed<Iterator<Input>> {
  constructor(source: Source, intake: Intake) {
    super(syncChunks(source), intake);
  }

  pull(): void {
    this.deliver(this.chunks?.next());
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

export class AsyncFeed extends Feed<Chunks> {
  readonly #source: { destroy?: () => void; on?: (event: 'error', listener: () => void) => void };

  constructor(source: AsyncSource, intake: Intake) {
    super(anyChunks(source), intake);
    this.#source = Object(source);
    // Unheard, a Node stream's error before the first read would end the process. That read still gets it.
    this.#source.on?.('error', () => {});
  }

  async pull(): Promise<void> {
    this.deliver(await this.chunks?.next());
  }

  async close(): Promise<void> {
    // A Node stream's iterator does not destroy it before the first chunk, nor while it waits for one.
    if (this.chunks) this.#source.destroy?.();
    await this.release();
  }

  /** Closes after a failure, which a second one must not replace. */
  abandon(): Promise<void> {
    return this.close().catch(() => {});
  }
}
