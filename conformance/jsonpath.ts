// The JSONPath Compliance Test Suite. It is read where it lies, and is no part of this project.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { type Match, type Path, query, selectSync, ValueError } from '../src/index.js';

const SUITE_FOLDER =
  process.env.JSONPATH_CTS || fileURLToPath(new URL('../../shared/data/jsonpath-cts', import.meta.url));
const SUITE_FILE = join(SUITE_FOLDER, 'cts.json');
export const hasPathSuite = existsSync(SUITE_FILE);
export const PATH_SKIP_NOTICE = `The JSONPath Compliance Test Suite was skipped: it is not in ${SUITE_FOLDER}.
Clone https://github.com/jsonpath-standard/jsonpath-compliance-test-suite and set JSONPATH_CTS to its folder.`;

interface PathCase {
  name: string;
  selector: string;
  invalid_selector?: true;
  document?: unknown;
  result?: unknown[];
  result_paths?: string[];
  /** In place of the two above, where the standard allows several orders. */
  results?: unknown[][];
  results_paths?: string[][];
}

/** A match as the suite writes it: its normalized path, and its value. */
type Node = [path: string, value: unknown];

interface PathRow {
  title: string;
  count: number;
  faults: string[];
}

export function pathRows(): PathRow[] {
  const cases: PathCase[] = JSON.parse(readFileSync(SUITE_FILE, 'utf8')).tests;
  const valid = cases.filter(({ invalid_selector }) => !invalid_selector);
  const beyondStreams = valid.filter((each) => !canStream(each));
  return [
    runRow('query as rfc9535', cases, judgeStandard),
    runRow('query by default', valid, (each) => judgeDistinct(each, queryByDefault)),
    runRow('selectSync answers', valid.filter(canStream), (each) => judgeDistinct(each, selectFromText)),
    runRow('selectSync refers to query', beyondStreams, judgeRefusal),
  ];
}

/** `judge` says what goes wrong with a case, if anything. */
function runRow(title: string, cases: PathCase[], judge: (testCase: PathCase) => string | undefined): PathRow {
  const faults = cases.flatMap((testCase) => {
    const fault = judge(testCase);
    return fault === undefined ? [] : [`${testCase.name}: ${fault}`];
  });
  return { title, count: cases.length, faults };
}

const queryByDefault = ({ document, selector }: PathCase) => query(document, selector);
const selectFromText = ({ document, selector }: PathCase) => [...selectSync(JSON.stringify(document), selector)];

/** Judged from the text alone, so that a stream which refused too much would fail. */
function canStream({ selector }: PathCase): boolean {
  const bare = selector.replace(/\\./g, '').replace(/'[^']*'|"[^"]*"|\s/g, '');
  return !bare.includes('$', 1) && !/:-?\d*:-/.test(bare);
}

function judgeStandard(testCase: PathCase): string | undefined {
  const outcome = attempt(() => query(testCase.document, testCase.selector, { dialect: 'rfc9535' }));
  if (outcome instanceof ValueError) return testCase.invalid_selector ? undefined : outcome.message;
  if (testCase.invalid_selector) return 'accepted';
  return allowedNodes(testCase).some((nodes) => isDeepStrictEqual(outcome, nodes))
    ? undefined
    : JSON.stringify(outcome);
}

/** The same matches as the suite's, each once, in any order. */
function judgeDistinct(testCase: PathCase, find: (testCase: PathCase) => Match[]): string | undefined {
  const outcome = attempt(() => find(testCase));
  if (outcome instanceof ValueError) return outcome.message;
  const expected = new Map(allowedNodes(testCase)[0]);
  return outcome.length === expected.size && isDeepStrictEqual(new Map(outcome), expected)
    ? undefined
    : JSON.stringify(outcome);
}

function judgeRefusal(testCase: PathCase): string | undefined {
  const outcome = attempt(() => selectFromText(testCase));
  return outcome instanceof ValueError && outcome.message.includes('query') ? undefined : 'no refusal that names query';
}

function attempt(find: () => Match[]): Node[] | ValueError {
  try {
    return find().map(({ path, value }) => [normalizedPath(path), value]);
  } catch (error) {
    if (error instanceof ValueError && error.code === 'invalid-path') return error;
    throw error;
  }
}

function allowedNodes({
  result = [],
  result_paths = [],
  results = [result],
  results_paths = [result_paths],
}: PathCase): Node[][] {
  return results.map((values, order) => values.map((value, index) => [results_paths[order][index], value]));
}

/** As in section 2.7 of the standard: JSON's escapes, between single quotes. */
function normalizedPath(path: Path): string {
  const quoted = (key: string) => JSON.stringify(key).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'");
  return `$${path.map((step) => (typeof step === 'number' ? `[${step}]` : `['${quoted(step)}']`)).join('')}`;
}
