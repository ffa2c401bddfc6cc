// A parsed path. The names are those of RFC 9535.

/** Parsing, evaluating and compiling a pattern each recurse once for a level of nesting. */
export const MAX_NESTING = 100;

/** One step down: `.a`, `[0, 2:5]` or `..b`. */
export interface Segment {
  selectors: Selector[];
  /** It applies at any depth below, as with `..`. */
  isDeep: boolean;
}

/** A string is a key, and a number is an index. */
export type Selector = string | number | { kind: 'wildcard' } | Slice | { kind: 'filter'; test: Test };

export interface Slice {
  kind: 'slice';
  start: number | undefined;
  end: number | undefined;
  step: number;
}

/** A path inside a filter, from `@` or from `$`. */
export interface InnerPath {
  kind: 'path';
  isFromRoot: boolean;
  segments: Segment[];
  /** Its keys and indices, if it can only ever name one value. */
  single: (string | number)[] | undefined;
}

/** What a comparison or a function takes. A bare path here is a single one. */
export type Operand =
  | InnerPath
  | { kind: 'literal'; value: null | boolean | number | bigint | string }
  | { kind: 'length'; of: Operand }
  | { kind: 'count' | 'value'; of: InnerPath };

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** What is true or false of a value. A bare path here asks whether it finds anything. */
export type Test =
  | InnerPath
  | { kind: 'and' | 'or'; tests: Test[] }
  | { kind: 'not'; test: Test }
  | { kind: 'compare'; left: Operand; operator: Comparison; right: Operand }
  | { kind: 'match' | 'search'; text: Operand; pattern: Operand };

/** The elements that a slice takes: from `first`, in steps, up to but not including `stop`. */
export function sliceBounds({ start, end, step }: Slice, length: number): { first: number; stop: number } {
  const [least, most] = step < 0 ? [-1, length - 1] : [0, length];
  const clamp = (index: number) => Math.min(Math.max(index < 0 ? length + index : index, least), most);
  const [first, stop] = step < 0 ? [most, least] : [least, most];
  return { first: start === undefined ? first : clamp(start), stop: end === undefined ? stop : clamp(end) };
}

export function sliceTakes(slice: Slice, index: number, length: number): boolean {
  const { first, stop } = sliceBounds(slice, length);
  const isInside = slice.step < 0 ? index <= first && index > stop : index >= first && index < stop;
  return isInside && (index - first) % slice.step === 0;
}
