// Compares `repair` with jsonrepair, on the JSON5 test cases and on seeded damage to real records. Both sets are read where
// they lie, and are no part of this project.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import JSON5 from 'json5';
import { jsonrepair } from 'jsonrepair';
import { parse, query, repair, toJson } from '../src/index.js';
import { seededRandom } from './random.js';
import { SLIP_KINDS, withSlips } from './slips.js';

const shared = (name: string) => fileURLToPath(new URL(`../../shared/data/${name}`, import.meta.url));
const JSON5_FOLDER = process.env.JSON5_TESTS || shared('json5-tests');
const CORPUS_FOLDER = shared('bench');
const RECORDS = { 'twitter.json': 'statuses[*]', 'citm_catalog.json': 'performances[*]', 'github_events.json': '[*]' };
const DAMAGED_DOCUMENTS = 1000;

export const hasJson5Tests = existsSync(join(JSON5_FOLDER, 'numbers'));
export const hasCorpus = Object.keys(RECORDS).every((name) => existsSync(join(CORPUS_FOLDER, name)));
export const REPAIR_SKIP_NOTICE = `Some comparisons of repair were skipped. They need https://github.com/json5/json5-tests in
${JSON5_FOLDER} (or JSON5_TESTS), and the benchmark corpus in ${CORPUS_FOLDER}.`;

export interface RepairCase {
  name: string;
  text: string;
  value: unknown;
}

export const REPAIRERS: Record<string, (text: string) => string> = {
  repair: (text) => repair(text, { unsafe: true, dialect: 'json' }).text,
  jsonrepair,
};

/** The cases for which a repairer does not give valid JSON with exactly the value. */
export function missedBy(repairer: (text: string) => string, cases: RepairCase[]): RepairCase[] {
  return cases.filter(({ text, value }) => {
    try {
      return !isDeepStrictEqual(parse(repairer(text), { dialect: 'json' }), value);
    } catch {
      return true;
    }
  });
}

/** The valid files, with json5's value. JSON has no NaN or Infinity, so those files are a set apart, and must get `null`. */
export function json5Cases(): { finite: RepairCase[]; notFinite: RepairCase[] } {
  const sets = { finite: [] as RepairCase[], notFinite: [] as RepairCase[] };
  for (const name of readdirSync(JSON5_FOLDER, { recursive: true, encoding: 'utf8' })) {
    if (!/\.json5?$/.test(name)) continue;
    const text = readFileSync(join(JSON5_FOLDER, name), 'utf8');
    const value = JSON5.parse(text, (_key, item) => (typeof item === 'number' && !Number.isFinite(item) ? null : item));
    sets[isDeepStrictEqual(value, JSON5.parse(text)) ? 'finite' : 'notFinite'].push({ name, text, value });
  }
  return sets;
}

/** Real records, each with one to five slips that leave its value recoverable. */
export function damagedRecords(): RepairCase[] {
  const files = Object.entries(RECORDS).map(([name, path]) =>
    query(parse(readFileSync(join(CORPUS_FOLDER, name))), path),
  );
  const kinds = SLIP_KINDS.filter(({ losesValue }) => !losesValue);
  return Array.from({ length: DAMAGED_DOCUMENTS }, (_, seed) => {
    const random = seededRandom(seed);
    const records = files[seed % files.length];
    const { value } = records[random(records.length)];
    const { text } = withSlips(toJson(value, { indent: random(2) * 2 }), 1 + random(5), random, kinds);
    return { name: `seed ${seed}`, text, value };
  });
}
