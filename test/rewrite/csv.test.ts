import { spawnSync } from 'node:child_process';
import { parse as parseCsv } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { toJson } from '../../src/core.js';
import { forSeeds } from '../support/checks.js';
import { struple } from '../support/command.js';
import { pick } from '../support/documents.js';
import { scratchFile } from '../support/scratch.js';

const lines = (records) => records.map((record) => `${toJson(record)}\n`).join('');
const get = (records, ...flags) => struple(['get', '$', '--lines', ...flags], { stdin: lines(records) });

const PIECES = [...`",;\t\n\r' \\=+-@#é🙂\u2028\ufeff\u001f`, '\r\n', '""', 'NULL', 'null', '1e5', 'plain text', '\\N'];
const HOSTILE = [null, ''];
forSeeds(1, (random) => {
  while (HOSTILE.length < 1500)
    HOSTILE.push(Array.from({ length: 1 + random(9) }, () => pick(random, PIECES)).join(''));
});
const RECORDS = HOSTILE.map((text, id) => ({ id, text, other: HOSTILE.at(-1 - id) }));
const hasDuckDb = spawnSync('duckdb', ['--version']).status === 0;

describe.each([
  ['csv', ','],
  ['tsv', '\t'],
])('%s of hostile strings', (format, delimiter) => {
  const table = async (...flags) => (await get(RECORDS, '--columns', 'id,text,other', '--to', format, ...flags)).stdout;
  const read = (text) => {
    const cast = (field, { quoting, column }) =>
      field === '' && !quoting ? null : column === 'id' ? Number(field) : field;
    return parseCsv(text, { delimiter, record_delimiter: '\n', columns: true, cast });
  };

  test('reads back in csv-parse', async () => {
    expect(read(await table('--keep-formulas'))).toEqual(RECORDS);
  });

  test.runIf(hasDuckDb)('reads back in DuckDB', async () => {
    const file = scratchFile('table', await table('--keep-formulas'));
    const dialect = `delim='${delimiter}', quote='"', escape='"', header=true, auto_detect=false, allow_quoted_nulls=false`;
    const columns = "columns={id: 'INTEGER', text: 'VARCHAR', other: 'VARCHAR'}";
    const query = `SELECT * FROM read_csv('${file}', ${dialect}, ${columns})`;
    const { stdout, stderr } = spawnSync('duckdb', ['-json', '-c', query], { encoding: 'utf8' });
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(RECORDS);
  });

  test('has nothing that a spreadsheet would run', async () => {
    const runs = (text) => /^[=+\-@\t\r]/.test(text ?? '') && !/^[+-]1e5(?:1e5)?$/.test(text);
    const guarded = (text) => (runs(text) || /^[+-]1e51e5$/.test(text) ? `'${text}` : text);
    const expected = RECORDS.map(({ id, text, other }) => ({ id, text: guarded(text), other: guarded(other) }));
    expect(read(await table())).toEqual(expected);
  });
});

test('each kind of value has its field', async () => {
  const stdin = "{n: 1.50, big: -9007199254740993, ok: true, none: null, e: '', b: ^+AQI, o: {a: [1, 'x']}, s: '-5'}\n";
  const args = ['get', '$', '--lines', '--columns', 'n,big,ok,none,e,b,o, -s = s,o.a[1],absent', '--to', 'csv'];
  for (const count of [1, 20]) {
    expect(await struple(args, { stdin: stdin.repeat(count) })).toMatchObject({
      status: 0,
      stdout: `n,big,ok,none,e,b,o,'-s,o.a[1],absent\n${`1.50,-9007199254740993,true,,"",'+AQI,"{""a"":[1,""x""]}",-5,x,\n`.repeat(count)}`,
      stderr: [
        'struple: note: no match has absent\n',
        `struple: note: ${count + 1} fields that a spreadsheet would run got a leading ': --keep-formulas leaves them as they are\n`,
      ].join(''),
    });
  }
});

test('several files share one header, and one limit', async () => {
  const files = ['a', 'b', 'c'].map((name) => scratchFile(`${name}.ndjson`, lines([{ name }, { name }])));
  const { stdout, status } = await struple(['get', '$', '--columns', 'name', '--to', 'tsv', '--limit', '3', ...files]);
  expect([stdout, status]).toEqual(['name\na\na\nb\n', 0]);
});

test('--limit stops before a later mistake', async () => {
  const stdin = `[${'1,'.repeat(500)} @]`;
  expect(await struple(['get', '[*]', '--limit', '2'], { stdin })).toMatchObject({ status: 0, stdout: '1\n1\n' });
  expect(await struple(['get', '[*]', '--limit', '0'], { stdin })).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test.each([
  [['--to', 'csv'], 2, '--to csv needs --columns'],
  [['--columns', 'a,a'], 2, 'Two columns are named a'],
  [['--columns', 'a,,b'], 2, 'xpected'],
  [['--columns', 'x='], 2, 'xpected'],
  [['--columns', 'a[*]'], 2, 'one value'],
  [['--columns', 'a', '--pick', 'a'], 2, 'cannot be used with'],
  [['--columns', 'a', '--to', 'csv'], 1, 'lone surrogate'],
])('%j is refused', async (flags, status, message) => {
  expect(await get([{ a: '\ud800' }], ...flags)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test.each([1, 40])('a note names what no match had, among %i', async (count) => {
  const stdin = toJson({ data: Array.from({ length: count }, (_, id) => ({ id, user: { name: 'a' } })) });
  const noteOf = async (...args) => (await struple(['get', ...args], { stdin })).stderr;
  expect(await noteOf('data[*]', '--pick', 'id,user.nmae')).toBe('struple: note: no match has user.nmae\n');
  expect(await noteOf('data[*]', '--columns', 'id,user.name')).toBe('');
  expect(await noteOf('data', '--columns', 'id')).toContain('for their elements, take the path data[*]\n');
  expect(await noteOf('data[*].user', '--where', '@.id > 0')).toContain('take the path data[?@.id > 0].user\n');
});

test.each([1, 200])('a note goes by what is printed alone, among %i records', async (count) => {
  const noteOf = async (lines, ...args) =>
    (await struple(['get', '$', '--lines', ...args], { stdin: lines.repeat(count) })).stderr.split('\n').at(-2);
  for (const bad of ['{"a":1,"b":1,]', '{"a":1,"b":1} x', '[1] x']) {
    const note = await noteOf(`{"a":1}\n${bad}\n`, '--columns', 'a,b', '--skip-invalid');
    expect(note).toBe('struple: note: no match has b');
  }
  expect(await noteOf('{"u":{"x":1},"u":{}}\n', '--columns', 'u.x')).toBe('struple: note: no match has u.x');
});
