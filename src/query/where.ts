// Filters on whole documents, and the warnings that a filter or a path may deserve.
import { invalidOption } from '../text/options.js';
import { Evaluator } from './evaluator.js';
import { patternWarning } from './i-regexp.js';
import { PathParser } from './path-parser.js';
import { PathScanner } from './path-scanner.js';
import { type Reads, readsOf } from './reads.js';
import type { Test } from './segments.js';

/** A filter on whole documents. */
export interface Where {
  /** The filter as parsed. In it, a path from `$` and one from `@` both start at the document. */
  condition: Test;
  reads: Reads;
  /** As {@link pathWarnings}. */
  readonly warnings: string[];
  /** The document needs only the members in `reads`. */
  test(document: unknown): boolean;
}

/**
 * Parses a filter such as `@.level == 'error'`, or several that must all pass. Both `@` and `$` are the document that it
 * is given.
 */
export function parseWhere(filters: string | readonly string[]): Where {
  const parsers: PathParser[] = [];
  const tests = [filters].flat().map((text) => {
    if (typeof text !== 'string') throw invalidOption('where', 'a string', text);
    const scanner = new PathScanner(text, 'filter');
    const parser = new PathParser(scanner, 'query');
    const test = parser.parseTest();
    if (scanner.next !== '') throw scanner.expected('an operator or the end');
    parsers.push(parser);
    return test;
  });
  const condition: Test = tests.length === 1 ? tests[0] : { kind: 'and', tests };
  return {
    condition,
    reads: parsers.some(({ readsRoot }) => readsRoot) ? 'all' : readsOf([condition]),
    get warnings() {
      return warningsOf(parsers);
    },
    test: (document) => new Evaluator(document).passes(condition, document),
  };
}

/** What is valid in a path but seldom meant: a pattern that is not I-Regexp. */
export function pathWarnings(path: string): string[] {
  const parser = new PathParser(new PathScanner(path, 'path'), 'query');
  parser.parsePath();
  return warningsOf([parser]);
}

function warningsOf(parsers: PathParser[]): string[] {
  const patterns = new Set(parsers.flatMap((parser) => parser.patterns));
  return [...patterns].flatMap((pattern) => patternWarning(pattern) ?? []);
}
