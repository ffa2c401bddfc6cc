import { ValueError } from '../text/errors.js';
import { invalidOption } from '../text/options.js';
import { describeArgument } from '../text/visible.js';
import { Evaluator } from './evaluator.js';
import { PathParser, type PathUse } from './path-parser.js';
import { PathScanner } from './path-scanner.js';
import { type Reads, readsOf } from './reads.js';
import type { Segment, Test } from './segments.js';

/** Keys and indices, or a string in JSONPath (RFC 9535), where `$` may be left out: `a.b[0]`, `a[*]`, `..name`, `a[?@.n > 1]`. */
export type PathLike = string | readonly (string | number)[];

export function parsePath(path: PathLike, use: PathUse, isStandard = false): Segment[] {
  if (Array.isArray(path)) return Array.from(path, checkedSegment);
  if (typeof path !== 'string') {
    throw new ValueError('invalid-path', `A path is a string or an array, not ${describeArgument(path)}`);
  }
  const scanner = new PathScanner(path, 'path', isStandard);
  const segments = new PathParser(scanner, use).parsePath();
  if (scanner.next !== '') throw scanner.expectedInPath('"." or "["');
  return segments;
}

function checkedSegment(selector: string | number): Segment {
  if (typeof selector !== 'string' && !Number.isSafeInteger(selector)) {
    throw new ValueError('invalid-path', `A step is a key or a whole number, not ${describeArgument(selector)}`);
  }
  return { selectors: [selector], isDeep: false };
}

/** A filter on whole documents. */
export interface Where {
  /** The filter as parsed. In it, a path from `$` and one from `@` both start at the document. */
  condition: Test;
  reads: Reads;
  /** The document needs only the members in `reads`. */
  test(document: unknown): boolean;
}

/** Parses a filter such as `@.level == 'error'`. Both `@` and `$` are the document that it is given. */
export function parseWhere(text: string): Where {
  if (typeof text !== 'string') throw invalidOption('where', 'a string', text);
  const scanner = new PathScanner(text, 'filter');
  const parser = new PathParser(scanner, 'query');
  const test = parser.parseTest();
  if (scanner.next !== '') throw scanner.expected('an operator or the end');
  return {
    condition: test,
    reads: parser.readsRoot ? 'all' : readsOf([test]),
    test: (document) => new Evaluator(document).passes(test, document),
  };
}
