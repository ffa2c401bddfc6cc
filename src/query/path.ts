import { ValueError } from '../text/errors.js';
import type { Path } from '../text/value.js';
import { describeArgument } from '../text/visible.js';
import { PathParser } from './path-parser.js';
import { PathScanner } from './path-scanner.js';
import { type PathUse, SegmentParser } from './segment-parser.js';
import type { Segment } from './segments.js';

/** Keys and indices, or a string in JSONPath (RFC 9535), where `$` may be left out: `a.b[0]`, `a[*]`, `..name`, `a[?@.n > 1]`. */
export type PathLike = string | readonly (string | number)[];

export function parsePath(path: PathLike, use: PathUse, isStandard = false): Segment[] {
  return parseWith(PathParser, path, use, isStandard);
}

/** The keys and indices of a path that must name one value. */
export function parseSinglePath(path: PathLike): Path {
  return selectorsOf(parseWith(SegmentParser, path, 'single', false));
}

function parseWith(Parser: typeof SegmentParser, path: PathLike, use: PathUse, isStandard: boolean): Segment[] {
  if (Array.isArray(path)) return Array.from(path, checkedSegment);
  if (typeof path !== 'string') {
    throw new ValueError('invalid-path', `A path is a string or an array, not ${describeArgument(path)}`);
  }
  const scanner = new PathScanner(path, 'path', isStandard);
  const segments = new Parser(scanner, use).parsePath();
  if (scanner.next !== '') throw scanner.expectedInPath('"." or "["');
  return segments;
}

function checkedSegment(selector: string | number): Segment {
  if (typeof selector !== 'string' && !Number.isSafeInteger(selector)) {
    throw new ValueError('invalid-path', `A step is a key or a whole number, not ${describeArgument(selector)}`);
  }
  return { selectors: [selector], isDeep: false };
}

/** The keys and indices of a path that names one value. */
export function selectorsOf(segments: Segment[]): Path {
  return segments.map(({ selectors }) => selectors[0] as string | number);
}
