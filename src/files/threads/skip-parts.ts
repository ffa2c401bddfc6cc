// One reader still goes through the file in order, and gives every message. It skips the parts that the threads have found
// clean, and takes their results instead.
import { readSync } from 'node:fs';
import { LONGEST_PIECE } from '../../bytes/chunk-decoder.js';
import type { RecordReader } from '../../bytes/input-buffer.js';
import type { OpenFile } from '../input-file.js';
import { type CleanPart, outputOf, startOf } from './parts.js';
import { Pool, type Threads } from './pool.js';

export interface ThreadedReading<Result> extends Threads<Result> {
  reader: RecordReader;
  /** Takes a part's result as if the reader had read it, and says whether it could. The output is valid until it settles. */
  accept(result: Result, output: Uint8Array): Promise<boolean>;
}

/** After this many parts in a row that had to be read again, as when records span lines, the threads only cost time. */
const MOST_READ_AGAIN = 16;

/** Stands in for the chunks of most of a file. It stops before the end, or sooner if the threads are of no use. */
export async function* skipParts<Result>(file: OpenFile, reading: ThreadedReading<Result>): AsyncGenerator<Uint8Array> {
  const { partLength, reader } = reading;
  const first = Math.ceil(file.position / partLength);
  const pool = new Pool(reading, file.descriptor, first, Math.floor(file.size / partLength) - 1);
  const pieces = new Pieces(file);
  try {
    for (let index = first, readAgain = 0; index < pool.plan.partCount; index++) {
      const part = await pool.partAt(index);
      if (pool.isBroken || readAgain === MOST_READ_AGAIN) break;
      yield* pieces.until(part?.start ?? startOf(pool.plan, index) ?? index * partLength);
      // The reader takes the part before a mistake too, so that it knows all that it would alone.
      const isSkipped =
        part &&
        (await pool.partAt(index + 1)) &&
        reader.isBetweenRecords() &&
        (await reading.accept(part.result, outputOf(pool.plan, index).subarray(0, part.outputLength)));
      if (isSkipped) skip(file, reader, part);
      readAgain = isSkipped ? 0 : readAgain + 1;
      pool.release(index);
      await file.onProgress(file.position);
    }
  } finally {
    await pool.close();
  }
  yield* pieces.until(pieces.nextBoundary());
}

function skip(file: OpenFile, { buffer }: RecordReader, { end, lines, units }: CleanPart<unknown>): void {
  const { offset, line } = buffer.placeAt(buffer.base + buffer.end);
  buffer.resumeAt({ offset: offset + units, line: line + lines, column: 1 });
  file.position = end;
}

/** Pieces end where they would for one thread, since the excerpt of a mistake stops at the end of its piece. */
class Pieces {
  readonly #bytes = new Uint8Array(LONGEST_PIECE);
  readonly #origin: number;

  constructor(private readonly file: OpenFile) {
    this.#origin = file.position;
  }

  nextBoundary(): number {
    const { position } = this.file;
    return position + LONGEST_PIECE - ((position - this.#origin) % LONGEST_PIECE);
  }

  *until(end: number): Generator<Uint8Array> {
    const { file } = this;
    while (file.position < end) {
      const length = Math.min(end, this.nextBoundary()) - file.position;
      const count = readSync(file.descriptor, this.#bytes, 0, length, file.position);
      if (count === 0) return;
      file.position += count;
      yield this.#bytes.subarray(0, count);
    }
  }
}
