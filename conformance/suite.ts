// JSONTestSuite, by Nicolas Seriot. It is read where it lies, and is no part of this project.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { type Dialect, parse, stringify } from '../src/index.js';
import { breaksGrammar } from './chevrotain.js';
import { attempt, hasValue, type Outcome, type ReadingPath } from './paths.js';

const SUITE_FOLDER =
  process.env.JSON_TEST_SUITE || fileURLToPath(new URL('../../shared/data/JSONTestSuite', import.meta.url));
export const hasSuite = existsSync(join(SUITE_FOLDER, 'test_parsing'));
export const SKIP_NOTICE = `JSONTestSuite was skipped: it is not in ${SUITE_FOLDER}.
Clone https://github.com/nst/JSONTestSuite and set JSON_TEST_SUITE to its folder.`;

/** The kinds of file, with how many of each the suite has. */
export const GROUPS = { y_: 95, n_: 188, i_: 35, transform: 22 };
export type Group = keyof typeof GROUPS;

interface SuiteFile {
  name: string;
  bytes: Uint8Array;
}

interface Expectations {
  /** The `n_` files that are valid Struple. */
  validStruple: string[];
  /** For each `i_` and transform file, what `describe` says of its outcome. */
  outcomes: Record<string, string>;
}

const expectations: Expectations = JSON.parse(readFileSync(new URL('expectations.json', import.meta.url), 'utf8'));

export function suiteFiles(group: Group): SuiteFile[] {
  const folder = join(SUITE_FOLDER, group === 'transform' ? 'test_transform' : 'test_parsing');
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json') && (group === 'transform' || name.startsWith(group)))
    .map((name) => ({ name: name.slice(0, -'.json'.length), bytes: readFileSync(join(folder, name)) }));
}

/** An error's code, or a digest of the value, so that none of the suite's text is copied. */
export function describe({ value, error }: Outcome): string {
  return error?.code ?? `value ${createHash('sha256').update(stringify(value)).digest('hex').slice(0, 8)}`;
}

/** What a path gets wrong with a file, if anything. */
export function judgeFile(group: Group, file: SuiteFile, path: ReadingPath, dialect: Dialect): string | undefined {
  const outcomes = path.read(file.bytes, { dialect });
  const wrong = outcomes.find((outcome) => !isRight(group, file, outcome, path, dialect));
  return wrong && (wrong.error?.message ?? describe(wrong));
}

function isRight(
  group: Group,
  { name, bytes }: SuiteFile,
  outcome: Outcome,
  { refuses }: ReadingPath,
  dialect: Dialect,
) {
  if (group === 'y_') return hasValue(outcome, JSON.parse(new TextDecoder().decode(bytes)));
  if (group !== 'n_') {
    const expected = expectations.outcomes[name];
    // 500 nested arrays are more than Chevrotain's recursion takes, and a parser may refuse them.
    if (refuses === 'ungrammatical' && outcome.error?.code === 'tree-budget') return true;
    if (refuses === 'all' || expected.startsWith('value')) return describe(outcome) === expected;
    return refuses === 'none' || !breaksGrammar(expected) || outcome.error !== undefined;
  }
  if (dialect === 'json' || !expectations.validStruple.includes(name))
    return refuses === 'none' || outcome.error !== undefined;
  return (
    !outcome.error &&
    isDeepStrictEqual(
      outcome,
      attempt(() => parse(bytes)),
    )
  );
}
