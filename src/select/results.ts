// What the matchers give. Bytes in a result are valid until the next result is asked for.
import type { ValueBytes } from '../bytes/value-index.js';
import type { PathState, Reads } from '../query/matcher.js';
import type { Place } from '../text/places.js';
import type { Path, Value } from '../text/value.js';

/** What a selection gives of each match: its value and path, its bytes, or its bytes in pieces if they are many. */
export type Product = 'values' | 'spans' | 'pieces';

export const enum Kind {
  Text,
  Lines,
  Candidate,
  Element,
  ArrayEnd,
}

/** A match that has been built. It alone has no tag, so that `select` can yield it as it is, and not make another. */
export interface ValueMatch {
  kind?: undefined;
  path: Path;
  value: Value;
  /** Only if the selection keeps track of places. */
  place?: Place;
}

/** The bytes of a match, or of one piece of it. */
export interface TextMatch extends ValueBytes {
  kind: Kind.Text;
  /** More pieces of this match follow. A piece ends between two tokens. */
  isPartial: boolean;
  /** The bytes are known to be spelled as compact JSON is written. */
  isCompactJson: boolean;
  /** Otherwise some runs of items inside may be: the start and the end of each. */
  compactRuns: readonly number[];
}

/** Matches that the kernel has printed, a line each. */
export interface PrintedLines {
  kind: Kind.Lines;
  bytes: Uint8Array;
  /** How many matches to count. A run of the kernel gives its whole count with its first lines. */
  count: number;
}

/** A value that must be looked at whole to find its matches: it has a filter to pass, or may hold matches as well as be one. */
export interface Candidate {
  kind: Kind.Candidate;
  span: ValueBytes;
  path: Path;
  /** How far the path has matched at the value, before any filter. */
  state: PathState;
  filter: Filter | undefined;
}

/** An element of an array that the path counts from its end, so that later elements decide whether it matches. */
export interface Element {
  kind: Kind.Element;
  span: ValueBytes;
  /** Ends in the element's index. */
  path: Path;
  array: PathState;
}

/** Such an array has ended. */
export interface ArrayEnd {
  kind: Kind.ArrayEnd;
  length: number;
}

/** What a selection gives its caller. */
export type Found = ValueMatch | TextMatch | PrintedLines;
/** What a matcher gives the selection. */
export type Result = Found | Candidate | Element | ArrayEnd;

/** Decides by a value's contents whether and how far the path matches at it: the filters of a path, or `where`. */
export interface Filter {
  /** Without this there is nothing to decide. */
  readonly reads: Reads | undefined;
  /** Gives nothing if the value is to be passed over. */
  afterFilters(state: PathState, value: Value): PathState | undefined;
}

export function valueMatch(path: Path, value: Value, place: Place | undefined): ValueMatch {
  return place ? { path, value, place } : { path, value };
}

const NO_RUNS: readonly number[] = [];

/** For a match that is given whole. */
export function textMatch({ bytes, start, end, isFragment }: ValueBytes, isCompactJson = false): TextMatch {
  return { kind: Kind.Text, bytes, start, end, isFragment, isPartial: false, isCompactJson, compactRuns: NO_RUNS };
}
