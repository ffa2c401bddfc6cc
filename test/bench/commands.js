// Whole processes on 500 MB of records, beside DuckDB and jq where those are on PATH.

import { deepStrictEqual } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse as parseCsv } from 'csv-parse/sync';
import { parse } from 'struple';
import { median } from './measure.js';
import { COMMAND, env, inScratchFolder, writeRepeated } from './processes.js';
import { markdownTable, ratioTable } from './tables.js';

const SIZE = 500e6;
/** jq takes ten times as long as the others, so it sits out all but the first. */
const ROUNDS = 3;
const JOB = fileURLToPath(new URL('job.js', import.meta.url));

/** Each row of the table: its name, the job, and the job that it is compared with. */
const RATIOS = [
  ['`get --trusted` against DuckDB', 'get --trusted', 'DuckDB'],
  ['`get` against DuckDB', 'get', 'DuckDB'],
  ['`get --where --trusted` against DuckDB', 'get --where --trusted', 'DuckDB, filtering'],
  ['`get --where` against DuckDB', 'get --where', 'DuckDB, filtering'],
  ['`--where` with `search` against DuckDB', 'get --where, search', 'DuckDB, LIKE'],
  ['`--pick` against DuckDB', 'get --pick', 'DuckDB to JSON'],
  ['`--columns` against DuckDB', 'get --columns', 'DuckDB to JSON'],
  ['`--to csv` against DuckDB', 'get --to csv', 'DuckDB to CSV'],
  ['`--to csv` on two threads against DuckDB', 'get --to csv, two threads', 'DuckDB to CSV'],
  ['`template` against DuckDB', 'template', 'DuckDB to CSV'],
  ['Two threads against two processes', 'get --to csv, two threads', 'get --to csv, two processes'],
  ['`get` against jq', 'get', 'jq'],
  ['`get --skip-invalid` against `get`', 'get --skip-invalid', 'get'],
  ['`summarize` against `select` of every record', 'summarize', 'select'],
  ['`get --trusted` against `get`', 'get --trusted', 'get'],
  ['`check` against `get`', 'check', 'get'],
  ['`convert --to json` against `check`', 'convert --to json', 'check'],
  ['`convert --to struple` against `check`', 'convert --to struple', 'check'],
  ['`convert` of one array against `check` of it', 'convert, one array', 'check, one array'],
];

const versionOf = (program) => spawnSync(program, ['--version'], { encoding: 'utf8' }).stdout?.trim();

/** Each job is a command. Those with `values` must print them, one a line. */
function jobsFor({ records, field, filter: [member, wanted], fields, search: [text, part] }, lines, array, peers) {
  const path = field.join('.');
  const valuesOf = (some) => some.map((record) => record[field[0]][field[1]]);
  const all = valuesOf(records);
  const filtered = valuesOf(records.filter((record) => record[member] === wanted));
  const found = valuesOf(records.filter((record) => record[text].includes(part)));
  const on = (threads, file, ...args) => [process.execPath, COMMAND, ...args, '--threads', `${threads}`, file];
  const ours = (...args) => on(1, lines, ...args);
  const get = (...flags) => ours('get', path, '-j', ...flags);
  const where = ['--where', `@.${member} == '${wanted}'`];
  const paths = fields.map((steps) => steps.join('.'));
  const columns = ['get', '$', '--columns', paths.map((each, index) => `c${index}=${each}`).join()];
  const csv = [...columns, '--to', 'csv', '--keep-formulas'];
  const sqlOf = (steps) => steps.map((step) => `"${step}"`).join('.');
  const duckdb = (what, clause, format) => {
    const query = `SELECT ${what} FROM read_ndjson('${lines}') ${clause}`;
    return ['duckdb', '-c', `COPY (${query}) TO '/dev/stdout' (FORMAT ${format})`];
  };
  const duckField = (clause) => duckdb(sqlOf(field), clause, 'csv, HEADER false');
  const duckRows = (format) => duckdb(fields.map((steps, index) => `${sqlOf(steps)} AS c${index}`).join(), '', format);
  const half = on(1, `${lines}.half`, ...csv, '--lines');
  return {
    'get --trusted': { command: get('--trusted'), values: all },
    get: { command: get(), values: all },
    'get --where --trusted': { command: get(...where, '--trusted'), values: filtered },
    'get --where': { command: get(...where), values: filtered },
    'get --where, search': { command: get('--where', `search(@.${text}, '${part}')`), values: found },
    'get --skip-invalid': { command: get('--skip-invalid'), values: all },
    'get --pick': { command: ours('get', '$', '-j', '--pick', paths.join()) },
    'get --columns': { command: ours(...columns, '-j') },
    'get --to csv': { command: ours(...csv) },
    'get --to csv, two threads': { command: on(2, lines, ...csv) },
    'get --to csv, two processes': { command: ['sh', '-c', '"$@" & "$@" && wait $!', 'sh', ...half] },
    template: { command: ours('template', paths.map((each) => `{${each}}`).join()) },
    summarize: { command: ours('summarize') },
    select: { command: [process.execPath, JOB, 'selectRecords', lines] },
    check: { command: ours('check', '--quiet') },
    'convert --to json': { command: ours('convert', '--to', 'json') },
    'convert --to struple': { command: ours('convert', '--to', 'struple') },
    'check, one array': { command: on(1, array, 'check', '--quiet') },
    'convert, one array': { command: on(1, array, 'convert', '--to', 'json') },
    ...(peers.DuckDB && {
      DuckDB: { command: duckField(''), values: all },
      'DuckDB, filtering': { command: duckField(`WHERE "${member}" = '${wanted}'`), values: filtered },
      'DuckDB, LIKE': { command: duckField(`WHERE "${text}" LIKE '%${part}%'`), values: found },
      'DuckDB to JSON': { command: duckRows('json') },
      'DuckDB to CSV': { command: duckRows('csv') },
    }),
    ...(peers.jq && { jq: { command: ['jq', '-c', `.${path}`, lines], values: all } }),
  };
}

function run(command, keepsOutput) {
  // DuckDB opens /dev/stdout, which it cannot do with the socket that Node gives a child for a pipe.
  const [program, ...args] = keepsOutput ? ['sh', '-c', '"$@" | cat', 'sh', ...command] : command;
  const stdio = ['ignore', keepsOutput ? 'pipe' : 'ignore', 'pipe'];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { stdio, env, maxBuffer: Infinity });
  if (status !== 0) throw new Error(`${command.join(' ')} ends with status ${status}: ${stderr}`);
  return { milliseconds: performance.now() - start, stdout: stdout?.toString() };
}

/** The values hold nothing that needs an escape, so without quotes JSON and CSV spell them alike. */
function checkValues({ command, values }) {
  const printed = run(command, true).stdout.replaceAll('"', '');
  if (printed !== `${values.join('\n')}\n`) throw new Error(`${command.join(' ')} prints wrong values`);
}

function checkRows(jobs, { records, fields }) {
  const expected = records.map((record) => fields.map((steps) => `${steps.reduce((at, key) => at[key], record)}`));
  const leaves = (value) => (typeof value === 'object' ? Object.values(value).flatMap(leaves) : [`${value}`]);
  const printed = (name) => run(jobs[name].command, true).stdout;
  const ofJson = (name) =>
    printed(name)
      .trimEnd()
      .split('\n')
      .map((line) => leaves(parse(line)));
  const sorted = (rows) => rows.map((row) => row.toSorted());
  deepStrictEqual(ofJson('get --columns'), expected);
  deepStrictEqual(sorted(ofJson('get --pick')), sorted(expected));
  deepStrictEqual(parseCsv(printed('get --to csv'), { from: 2 }), expected);
  deepStrictEqual(printed('template'), expected.map((row) => `${row}\n`).join(''));
}

function millisecondsOn(folder, kind, peers) {
  const [lines, array] = [join(folder, 'records.ndjson'), join(folder, 'array.json')];
  const copies = Math.round(SIZE / kind.lines.length / 2) * 2;
  const jobs = jobsFor(kind, lines, array, peers);
  // Results are checked on one copy of the records.
  writeRepeated(lines, 1, kind.lines);
  for (const job of Object.values(jobs)) if (job.values) checkValues(job);
  checkRows(jobs, kind);
  writeRepeated(lines, copies, kind.lines);
  writeRepeated(`${lines}.half`, copies / 2, kind.lines);
  writeRepeated(array, copies, kind.lines.toString().trimEnd().replaceAll('\n', ','), ['[', ',', ']\n']);
  const samples = Object.fromEntries(Object.keys(jobs).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, { command }] of Object.entries(jobs)) {
      if (name !== 'jq' || round === 0) samples[name].push(run(command).milliseconds);
    }
  }
  for (const file of [lines, `${lines}.half`, array]) rmSync(file);
  return Object.fromEntries(Object.entries(samples).map(([name, each]) => [name, median(each)]));
}

export function commands({ kinds }, options) {
  const peers = { DuckDB: versionOf('duckdb'), jq: options.peers && versionOf('jq') };
  const versions = Object.entries(peers).map(
    ([name, version]) => `${name}: ${version || 'not measured, or not on PATH'}.`,
  );
  return inScratchFolder(async (folder) => {
    const columns = new Map(kinds.map((kind) => [kind, millisecondsOn(folder, kind, peers)]));
    const { text, means } = await ratioTable('Speed', kinds, (kind) => {
      const taken = columns.get(kind);
      const rows = RATIOS.filter(([, , baseline]) => taken[baseline]);
      return Object.fromEntries(rows.map(([name, job, baseline]) => [name, taken[baseline] / taken[job]]));
    });
    const rows = Object.keys(columns.get(kinds[0])).map((job) => [
      job,
      ...kinds.map((kind) => columns.get(kind)[job].toFixed(0)),
    ]);
    const times = markdownTable(['Milliseconds', ...kinds.map(({ name }) => name)], rows);
    return { text: [versions.join(' '), text, times].join('\n\n'), means };
  });
}
