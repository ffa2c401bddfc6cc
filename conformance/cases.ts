// The language's own cases. cases/README.md describes their format.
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
  /** The value with each integer as a `bigint`, and so told from a float. */
  exactValue?: unknown;
  errors?: Pick<Diagnostic, 'code' | 'line' | 'column'>[];
  mentions?: string;
}

type Tagged = { $bigint?: string; $float?: string; $binary?: string } | null;

function untag(_key: string, value: Tagged): unknown {
  if (value?.$bigint !== undefined) return BigInt(value.$bigint);
  if (value?.$float !== undefined) return Number(value.$float);
  return value?.$binary === undefined ? value : Uint8Array.from(Buffer.from(value.$binary, 'hex'));
}

function untagExactly(key: string, value: Tagged | number): unknown {
  return typeof value === 'number' ? BigInt(value) : untag(key, value);
}

export function loadCases(kind: 'valid' | 'invalid'): Case[] {
  const lines = readFileSync(new URL(`cases/${kind}.ndjson`, import.meta.url), 'utf8').trimEnd();
  return lines
    .split('\n')
    .map((line) => ({ ...JSON.parse(line, untag), exactValue: JSON.parse(line, untagExactly).value }));
}

function inputOf({ text, hex }: Case): Input {
  return text ?? Buffer.from(hex ?? '', 'hex');
}

/** What a path gets wrong in a case, if anything. */
export function judgeCase(one: Case, path: ReadingPath): string | undefined {
  const outcomes = path.read(inputOf(one), one.options);
  if (!one.errors) {
    const wrong = outcomes.find((outcome) => !hasValue(outcome, one.value));
    if (wrong) return wrong.error?.message ?? 'a wrong value';
    const exactly = path.read(inputOf(one), { integers: 'bigint', ...one.options });
    return exactly.every((outcome) => hasValue(outcome, one.exactValue)) ? undefined : 'a wrong kind of number';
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
