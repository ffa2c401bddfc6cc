// The two promises of docs/stability.md, held against the record of each release.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse, parseCst, parseTrusted, selectSync, stringify, treeValue } from '../../src/index.js';
import { valuesOf } from '../support/checks.js';
import { ROOT, runModule } from '../support/processes.js';
import { interfaceOf } from './interface.js';
import { SAMPLES } from './samples.js';

const RELEASES = `${ROOT}test/stability/releases`;
const READERS = {
  parse,
  'parse of bytes': (text, options) => parse(Buffer.from(text), options),
  parseTrusted,
  treeValue: (text, options) => treeValue(parseCst(text).cst, options),
  select: (text, options) => valuesOf(selectSync(text, '$', options))[0],
  'trusted select': (text, options) => valuesOf(selectSync(text, '$', { ...options, trusted: true }))[0],
};

describe.each(readdirSync(RELEASES))('release %s', (version) => {
  const read = (name) => readFileSync(`${RELEASES}/${version}/${name}`, 'utf8').trimEnd();
  const recorded = read('interface.txt').split('\n');

  test.each(Object.entries(JSON.parse(read('texts.json'))))(
    'its text with %s reads as the same value',
    (name, text) => {
      const { value, options, readsAs = value, readWith } = SAMPLES[name];
      for (const [reader, readText] of Object.entries(READERS)) {
        expect(readText(text, readWith), reader).toStrictEqual(readsAs);
      }
      expect(parse(stringify(value, options), readWith), 'written today').toStrictEqual(readsAs);
    },
  );

  test('its exports, options, error codes and flags are still offered', () => {
    const offered = new Set(interfaceOf(ROOT));
    expect(recorded.filter((line) => !offered.has(line))).toEqual([]);
  });

  test('its exports are there at run time, by import and by require', () => {
    const exports = recorded.map((line) => line.split(' exports ')).filter(([, name]) => /^\w+$/.test(name ?? ''));
    expect(exports.length).toBeGreaterThan(40);
    const source = `const require = (await import('node:module')).createRequire(process.cwd() + '/');
      for (const [entry, name] of ${JSON.stringify(exports)}) {
        if (!(await import(entry))[name] || !require(entry)[name]) console.log(entry, name);
      }`;
    expect(runModule(source)).toBe('');
    expect(runModule(source, ['--no-experimental-require-module'])).toBe('');
  });
});
