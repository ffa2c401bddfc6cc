// What is made of a file's documents, in a form that one thread can do for the whole file, or several for its parts.
import type { Tokenizer } from '../bytes/tokenizer.js';
import { addTally, type RowTally } from '../select/projection.js';
import type { ValidRecords } from '../select/valid-records.js';
import type { MatchWriter } from './match-writer.js';
import { writeMatches } from './run-stream.js';

/** It must be done with the bytes when it settles, as their memory is used again. */
export type Write = (bytes: Uint8Array<ArrayBuffer>) => Promise<void>;

export interface Extractor<Result = unknown> {
  tokenizer: Tokenizer;
  /** Has only the good records of a sequence read. */
  readOnly(records: ValidRecords): void;
  /** @param onPause Is awaited whenever reading has stopped, after the output so far. */
  readAll(chunks: AsyncIterable<Uint8Array>, write: Write, onPause: () => Promise<void>): Promise<void>;
  /** Whether what it makes of a record is the same wherever that stands. */
  takesParts: boolean;
  /** Reads all that has arrived, and gives what it has counted since the last call. */
  readPart(write: (bytes: Uint8Array) => void): Result;
  /** Counts a part that another extractor has read, and says whether it could. */
  addPart(result: Result): boolean;
}

export interface Counts {
  matches: number;
  rows: RowTally | undefined;
}

export function matchExtractor(matchWriter: MatchWriter): Extractor<Counts> {
  const { tokenizer, formatter, selection, options } = matchWriter;
  const tally = options.rows?.projection.tally;
  return {
    tokenizer,
    readOnly: (records) => selection.readOnly(records),
    readAll: (chunks, write, onPause) => writeMatches(chunks, matchWriter, write, onPause),
    takesParts: options.joining === 'lines' && options.limit === undefined,
    readPart(write) {
      for (let isOver = false; !isOver; ) {
        isOver = matchWriter.run() !== 'batch';
        write(formatter.take());
      }
      const counts = { matches: matchWriter.count, rows: structuredClone(tally) };
      matchWriter.count = 0;
      if (tally) tally.formulas = 0;
      return counts;
    },
    addPart({ matches, rows }) {
      matchWriter.count += matches;
      if (tally && rows) addTally(tally, rows);
      return true;
    },
  };
}
