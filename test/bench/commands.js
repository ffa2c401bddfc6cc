// Whole processes on 500 MB of records, beside DuckDB and jq where those are on PATH.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { median } from './measure.js';
import { COMMAND, inScratchFolder, writeRepeated } from './processes.js';
import { markdownTable, ratioTable } from './tables.js';

const SIZE = 500e6;
const ROUNDS = 5;
/** jq takes ten times as long as the others, so it sits out the later rounds. */
const JQ_ROUNDS = 3;
// Where this is set, as behind a proxy, every Node process first spends a tenth of a second on reading certificates.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Each row of the table: its name, the job, and the job that it is compared with. */
const RATIOS = [
  ...['DuckDB', 'jq'].flatMap((peer) => [
    [`\`get --trusted\` against ${peer}`, 'get --trusted', peer],
    [`\`get\` against ${peer}`, 'get', peer],
    [`\`get --where --trusted\` against ${peer}`, 'get --where --trusted', `${peer}, filtering`],
    [`\`get --where\` against ${peer}`, 'get --where', `${peer}, filtering`],
  ]),
  ['`get --trusted` against `get`', 'get --trusted', 'get'],
  ['`check` against `get`', 'check', 'get'],
  ['`convert --to json` against `check`', 'convert --to json', 'check'],
  ['`convert --to struple` against `check`', 'convert --to struple', 'check'],
  ['`convert` of one array against `check` of it', 'convert, one array', 'check, one array'],
];

const versionOf = (program) => spawnSync(program, ['--version'], { encoding: 'utf8' }).stdout?.trim();

/** Each job is a command, and the values that it must print, if it prints one a line. */
function jobsFor({ records, field: [outer, inner], filter: [member, wanted] }, lines, array, peers) {
  const path = `${outer}.${inner}`;
  const valuesOf = (some) => some.map((record) => record[outer][inner]);
  const [all, filtered] = [valuesOf(records), valuesOf(records.filter((record) => record[member] === wanted))];
  const ours = (...args) => [process.execPath, COMMAND, ...args];
  const get = (...flags) => ours('get', path, '-j', ...flags, lines);
  const where = ['--where', `@.${member} == '${wanted}'`];
  const duckdb = (clause) => {
    const query = `SELECT "${outer}"."${inner}" FROM read_ndjson('${lines}') ${clause}`;
    return ['duckdb', '-c', `COPY (${query}) TO '/dev/stdout' (FORMAT csv, HEADER false)`];
  };
  return {
    'get --trusted': [get('--trusted'), all],
    get: [get(), all],
    'get --where --trusted': [get(...where, '--trusted'), filtered],
    'get --where': [get(...where), filtered],
    check: [ours('check', '--quiet', lines)],
    'convert --to json': [ours('convert', '--to', 'json', lines)],
    'convert --to struple': [ours('convert', '--to', 'struple', lines)],
    'check, one array': [ours('check', '--quiet', array)],
    'convert, one array': [ours('convert', '--to', 'json', array)],
    ...(peers.DuckDB && {
      DuckDB: [duckdb(''), all],
      'DuckDB, filtering': [duckdb(`WHERE "${member}" = '${wanted}'`), filtered],
    }),
    ...(peers.jq && {
      jq: [['jq', '-c', `.${path}`, lines], all],
      'jq, filtering': [['jq', '-c', `select(.${member} == "${wanted}") | .${path}`, lines], filtered],
    }),
  };
}

function run(command, keepsOutput) {
  // DuckDB opens /dev/stdout, which it cannot do with the socket that Node gives a child for a pipe.
  const [program, ...args] = keepsOutput ? ['sh', '-c', '"$@" | cat', 'sh', ...command] : command;
  const stdio = ['ignore', keepsOutput ? 'pipe' : 'ignore', 'inherit'];
  const start = performance.now();
  const { status, stdout } = spawnSync(program, args, { stdio, env, maxBuffer: Infinity });
  if (status !== 0) throw new Error(`${command.join(' ')} ends with status ${status}`);
  return { milliseconds: performance.now() - start, stdout };
}

/** The values hold nothing that needs an escape, so without quotes JSON and CSV spell them alike. */
function checkOutput(command, values, copies) {
  const printed = run(command, true).stdout.toString().replaceAll('"', '');
  if (printed !== `${values.join('\n')}\n`.repeat(copies)) throw new Error(`${command.join(' ')} prints wrong values`);
}

function millisecondsOn(folder, kind, peers) {
  const [lines, array] = [join(folder, 'records.ndjson'), join(folder, 'array.json')];
  const copies = Math.round(SIZE / kind.lines.length);
  writeRepeated(lines, copies, kind.lines);
  writeRepeated(array, copies, kind.lines.toString().trimEnd().replaceAll('\n', ','), ['[', ',', ']\n']);
  const jobs = Object.entries(jobsFor(kind, lines, array, peers));
  for (const [, [command, values]] of jobs) if (values) checkOutput(command, values, copies);
  const samples = Object.fromEntries(jobs.map(([name]) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, [command]] of jobs) {
      if (command[0] !== 'jq' || round < JQ_ROUNDS) samples[name].push(run(command).milliseconds);
    }
  }
  for (const file of [lines, array]) rmSync(file);
  return Object.fromEntries(jobs.map(([name]) => [name, median(samples[name])]));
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
