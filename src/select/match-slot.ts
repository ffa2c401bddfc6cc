import type { ValueBytes } from '../bytes/value-index.js';
import type { PathState, Reads } from '../query/matcher.js';
import type { Place } from '../text/places.js';
import type { Path, Value } from '../text/value.js';

/** What a selection gives of each match: its value and path, its bytes, or its bytes in pieces if they are many. */
export type Product = 'values' | 'spans' | 'pieces';

const NO_RUNS: readonly number[] = [];

/** The last match of a selection. Its bytes are valid until the next is asked for. */
export class MatchSlot implements ValueBytes {
  path: Path = [];
  value: Value = null;
  place: Place | undefined;
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  isFragment = false;
  /** More pieces of this match follow. A piece ends between two tokens. */
  isPartial = false;
  /** The bytes are known to be spelled as compact JSON is written. */
  isCompactJson = false;
  /** Otherwise some runs of items inside may be: the start and the end of each. */
  compactRuns = NO_RUNS;
  /** If it is set, the bytes are no match, but lines that the kernel has printed; and this many matches are to be counted. */
  printedCount: number | undefined;

  setSpan({ bytes, start, end, isFragment }: ValueBytes, isCompactJson = false): void {
    this.isCompactJson = isCompactJson;
    this.compactRuns = NO_RUNS;
    this.printedCount = undefined;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.isFragment = isFragment;
  }
}

/** Decides by a value's contents whether and how far the path matches at it: a filter, or `where`. */
export interface Judge {
  readonly reads: Reads | undefined;
  /** Nothing if the value is to be passed over. */
  judge(state: PathState, value: Value): PathState | undefined;
}
