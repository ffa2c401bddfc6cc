// Whole processes on 100 MB of records, beside jq.
import { spawnSync } from 'node:child_process';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'struple';
import { median } from './measure.js';
import { COMMAND, inScratchFolder } from './processes.js';
import { ratioTable } from './tables.js';

const SIZE = 100e6;
const ROUNDS = 3;
// Where this is set, as behind a proxy, every Node process first spends a tenth of a second on reading certificates.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** For each job of jq's, the arguments of the commands that do the same. */
function jobsFor({ field, filter: [member, wanted] }) {
  const path = field.join('.');
  return [
    [['-c', `.${path}`], { '`get --trusted`': ['get', path, '-j', '--trusted'], '`get`': ['get', path, '-j'] }],
    [
      ['-c', `select(.${member} == "${wanted}")`],
      { '`get --where`': ['get', '$', '-j', '--where', `@.${member} == '${wanted}'`] },
    ],
    [['empty'], { '`check --lines`': ['check', '--quiet'] }],
    [
      ['-c', '.'],
      { '`convert --lines`': ['convert', '--to', 'json'], '`convert --to struple`': ['convert', '--to', 'struple'] },
    ],
  ];
}

function run([program, ...args], keepsOutput) {
  const start = performance.now();
  const stdio = ['ignore', keepsOutput ? 'pipe' : 'ignore', 'inherit'];
  const { status, stdout } = spawnSync(program, args, { stdio, env, maxBuffer: Infinity });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} ends with status ${status}`);
  return { milliseconds: performance.now() - start, stdout };
}

/** jq rounds large integers and respells floats, so outputs are compared as JSON.parse reads them. */
function outputOf(command) {
  const lines = run(command, true).stdout.toString().split('\n');
  return lines.map((line) => line && JSON.stringify(parse(line, { integers: 'number' }))).join('\n');
}

function speedsOn(file, kind) {
  const speeds = {};
  for (const [jqArguments, ours] of jobsFor(kind)) {
    const jq = ['jq', ...jqArguments, file];
    const commands = Object.values(ours).map((args) => [process.execPath, COMMAND, ...args, '--lines', file]);
    const expected = outputOf(jq);
    for (const command of commands) {
      if (outputOf(command) !== expected) throw new Error(`${command.join(' ')} differs from jq`);
    }
    const rounds = Array.from({ length: ROUNDS }, () => [jq, ...commands].map((command) => run(command).milliseconds));
    const taken = (index) => median(rounds.map((round) => round[index]));
    for (const [index, name] of Object.keys(ours).entries()) speeds[name] = taken(0) / taken(index + 1);
  }
  return speeds;
}

export function commands({ kinds }) {
  const version = spawnSync('jq', ['--version'], { encoding: 'utf8' }).stdout?.trim();
  if (!version) return { text: 'jq is not installed, so the commands were not measured.', means: {} };
  return inScratchFolder((folder) =>
    ratioTable(`Against ${version}`, kinds, (kind) => {
      const file = join(folder, 'records');
      writeFileSync(file, '');
      for (let size = 0; size < SIZE; size += kind.lines.length) appendFileSync(file, kind.lines);
      return speedsOn(file, kind);
    }),
  );
}
