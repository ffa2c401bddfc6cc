// A large file of records is cut at line feeds into parts, which any thread may read. A record may span lines, so a cut is
// only a guess. A thread explains nothing: it gives a result for a part only if that was whole records with nothing to report.
import { readSync } from 'node:fs';
import { Char, isWhiteSpace } from '../../../grammar/characters.js';
import { LONGEST_PIECE } from '../../bytes/chunk-decoder.js';
import type { DirectSource, RecordReader, UnreadPiece } from '../../bytes/input-buffer.js';

/** One thread's work on part after part. */
export interface PartJob<Result> {
  reader: RecordReader;
  /** Reads all that the reader's buffer can get. It throws, or gives nothing, if there is anything to report. */
  read(write: (bytes: Uint8Array) => void): Result | undefined;
}

/** What the threads share. */
export interface Plan {
  descriptor: number;
  partLength: number;
  partCount: number;
  /** So many parts may be claimed before the first of them is done with. Each has a slot of `output`. */
  window: number;
  output: SharedArrayBuffer;
  /** By `Counter`. */
  counters: Int32Array;
}

export const enum Counter {
  /** The next part to claim, and the first that is not done with. */
  Claimed,
  Done,
}

export interface CleanPart<Result> {
  start: number;
  end: number;
  /** How many lines and UTF-16 units it has. */
  lines: number;
  units: number;
  outputLength: number;
  result: Result;
}

/** The room for a part's output, as a multiple of its own length. Room that is not used costs no memory. */
export const OUTPUT_RATIO = 4;
const SEARCH_LENGTH = 4096;

export function outputOf({ output, partLength, window }: Plan, index: number): Uint8Array {
  const length = partLength * OUTPUT_RATIO;
  return new Uint8Array(output, (index % window) * length, length);
}

/** Where a part starts: at the first line that starts in its share of the file, if one does. */
export function startOf({ descriptor, partLength }: Plan, index: number): number | undefined {
  const bytes = Buffer.allocUnsafe(SEARCH_LENGTH);
  const end = (index + 1) * partLength - 1;
  for (let position = end - partLength; position < end; position += SEARCH_LENGTH) {
    const count = readSync(descriptor, bytes, 0, Math.min(SEARCH_LENGTH, end - position), position);
    const lineFeed = bytes.subarray(0, count).indexOf(Char.LineFeed);
    if (lineFeed >= 0) return position + lineFeed + 1;
  }
  return undefined;
}

/** The next part that nobody has, if it is within the window. */
export function claimPart({ counters, partCount, window }: Plan): number | undefined {
  for (;;) {
    const index = Atomics.load(counters, Counter.Claimed);
    if (index >= Math.min(partCount, Atomics.load(counters, Counter.Done) + window)) return undefined;
    if (Atomics.compareExchange(counters, Counter.Claimed, index, index + 1) === index) return index;
  }
}

/** Reads parts with one job, which stays warm, until a part leaves that job in doubt. */
export class PartReader<Result> implements DirectSource, UnreadPiece {
  length = 0;
  #job: PartJob<Result> | undefined;
  #position = 0;
  #end = 0;
  /** The last byte of the part that is not white space, or -1. */
  #lastByte = -1;

  constructor(
    private readonly plan: Plan,
    private readonly startJob: () => PartJob<Result>,
  ) {}

  read(index: number): CleanPart<Result> | undefined {
    try {
      const part = this.#read(index);
      if (part) return part;
    } catch {
      // The thread that reads in order will meet the same mistake, and say where it is.
    }
    this.close();
    return undefined;
  }

  #read(index: number): CleanPart<Result> | undefined {
    const [start, end] = [startOf(this.plan, index), startOf(this.plan, index + 1)];
    if (start === undefined || end === undefined) return undefined;
    const { reader, read } = this.#job ?? this.#newJob();
    const { buffer } = reader;
    const output = outputOf(this.plan, index);
    const before = buffer.placeAt(buffer.base + buffer.end);
    let outputLength = 0;
    this.#position = start;
    this.#end = end;
    this.#lastByte = -1;
    const result = read((bytes) => {
      // This throws if there is no room.
      output.set(bytes, outputLength);
      outputLength += bytes.length;
    });
    // What a mistake in the next part is called may depend on the last token of this one, or on a separator after that.
    const hasLastToken = this.#lastByte > Char.Space;
    if (result === undefined || this.#position < end || !hasLastToken || !reader.isBetweenRecords()) return undefined;
    const after = buffer.placeAt(buffer.base + buffer.end);
    return { start, end, lines: after.line - before.line, units: after.offset - before.offset, outputLength, result };
  }

  #newJob(): PartJob<Result> {
    const job = this.startJob();
    // Two spaces settle the encoding, so that a part's first bytes are not taken for a mark.
    job.reader.decoder.push(Uint8Array.of(Char.Space, Char.Space));
    job.read(() => {});
    job.reader.buffer.attach(this);
    this.#job = job;
    return job;
  }

  take(): UnreadPiece | undefined {
    this.length = Math.min(this.#end - this.#position, LONGEST_PIECE);
    return this.length > 0 ? this : undefined;
  }

  readInto(target: Uint8Array, start: number): number {
    const count = readSync(this.plan.descriptor, target, start, this.length, this.#position);
    if (count === 0) throw new Error('The file has become shorter');
    this.#position += count;
    this.#lastByte = target.subarray(start, start + count).findLast((byte) => !isWhiteSpace(byte)) ?? this.#lastByte;
    return count;
  }

  close(): void {
    this.#job?.reader.buffer.detach();
    this.#job = undefined;
    this.#end = 0;
  }
}
