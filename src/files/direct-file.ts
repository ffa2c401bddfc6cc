// The quick way through a large file in UTF-8: a reader's buffer reads it for itself, straight into the kernel's memory.
import { readSync } from 'node:fs';
import { LONGEST_PIECE } from '../bytes/chunk-decoder.js';
import type { DirectReader, DirectSource, UnreadPiece } from '../bytes/input-buffer.js';

/** After this many bytes the reader is told to wait, which lets its caller write output and show progress. */
const TURN = 1 << 22;
const NOTHING = new Uint8Array(0);

export class DirectFile implements DirectSource, UnreadPiece {
  readonly length = LONGEST_PIECE;
  #turnEnd = 0;
  #isAtEnd = false;

  /** @param position How much of the file the reader has been given already. */
  constructor(
    private readonly descriptor: number,
    private readonly reader: DirectReader,
    private position: number,
  ) {}

  /** Stands in for the rest of the file's chunks. Each is empty, and lets the reader take another turn. */
  async *turns(onProgress: (read: number) => Promise<void> | void): AsyncGenerator<Uint8Array> {
    const { buffer, decoder } = this.reader;
    buffer.attach(this);
    this.reader.allowReadingAgain?.((target, offset) => readSync(this.descriptor, target, 0, target.length, offset));
    try {
      while (!this.#isAtEnd) {
        this.#turnEnd = this.position + TURN;
        yield NOTHING;
        await onProgress(this.position);
      }
      // A mistake may show only at the end, and the file must still be open to find its line.
      decoder.finish();
      yield NOTHING;
    } finally {
      buffer.detach();
    }
  }

  take(): UnreadPiece | undefined {
    return this.#isAtEnd || this.position >= this.#turnEnd ? undefined : this;
  }

  readInto(target: Uint8Array, start: number): number {
    const count = readSync(this.descriptor, target, start, this.length, this.position);
    this.position += count;
    this.#isAtEnd = count === 0;
    return count;
  }
}
