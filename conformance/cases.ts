// The language's own cases. docs/contributing/conformance.md describes their format.
import { readFileSync } from 'node:fs';
import { type Diagnostic, type Input, type ParseOptions, validate } from '../src/index.js';
import { breaksGrammar } from './chevrotain.js';
import { hasValue, placeOf, type ReadingPath } from './paths.js';

export interface Case {
  name: string;
  text?: string;
  hex?: string;
  options?: ParseOptions;
  value?: unknown;
  errors?: Pick<Diagnostic, 'code' | 'line' | 'column'>[];
  mentions?: string;
}

function untag(_key: string, value: { $bigint?: string; $binary?: string } | null): unknown {
  if (value?.$bigint !== undefined) return BigInt(value.$bigint);
  return value?.$binary === undefined ? value : Uint8Array.from(Buffer.from(value.$binary, 'hex'));
}

export function loadCases(kind: 'valid' | 'invalid'): Case[] {
  const lines = readFileSync(new URL(`cases/${kind}.ndjson`, import.meta.url), 'utf8').trimEnd();
  return lines.split('\n').map((line) => JSON.parse(line, untag));
}

function inputOf({ text, hex }: Case): Input {
  return text ?? Buffer.from(hex ?? '', 'hex');
}

/** What a path gets wrong in a case, if anything. */
export function judgeCase(one: Case, path: ReadingPath): string | undefined {
  const outcomes = path.read(inputOf(one), one.options);
  if (!one.errors) {
    const wrong = outcomes.find((outcome) => !hasValue(outcome, one.value));
    return wrong && (wrong.error?.message ?? 'a wrong value');
  }
  if (path.refuses === 'none') return undefined;
  if (path.refuses === 'ungrammatical') {
    return one.errors.some(({ code }) => breaksGrammar(code)) && !outcomes[0].error ? 'accepted' : undefined;
  }
  const expected = one.errors.map(placeOf);
  for (const { error } of outcomes) {
    if (!error) return 'accepted';
    if (placeOf(error) !== expected[0]) return `${placeOf(error)}, not ${expected[0]}`;
    if (!error.message.includes(one.mentions ?? '')) return `"${error.message}" lacks "${one.mentions}"`;
  }
  const listed = validate(inputOf(one), one.options).map(placeOf);
  return listed.join() === expected.join() ? undefined : `validate gives ${listed.join(', ')}`;
}
