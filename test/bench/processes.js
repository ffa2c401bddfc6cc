// What takes a fresh process to measure: peak memory and start-up.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { median } from './measure.js';
import { markdownTable } from './tables.js';

const ROOT = new URL('../../', import.meta.url);
export const COMMAND = fileURLToPath(
  new URL(JSON.parse(readFileSync(new URL('package.json', ROOT))).bin.struple, ROOT),
);

// Where this is set, as behind a proxy, every Node process first spends a tenth of a second on reading certificates.
export const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'struple-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function runJob(job, expected) {
  // Through a shell, as Linux would count the memory of this large process in the peak of a direct child.
  const command = [process.execPath, fileURLToPath(new URL('job.js', import.meta.url)), ...job];
  const [file, ...args] = process.platform === 'linux' ? ['sh', '-c', '"$@"; exit $?', 'sh', ...command] : command;
  const { status, stdout, stderr } = spawnSync(file, args, { encoding: 'utf8' });
  if (status !== 0 || stdout.trim() !== `${expected}`)
    throw new Error(`${job} gives ${stdout} ${stderr}, not ${expected}`);
  return JSON.parse(stderr);
}

export function writeRepeated(file, count, block, [before, between, after] = ['', '', '']) {
  writeFileSync(file, before);
  for (let index = 0; index < count; index++) {
    if (index > 0) appendFileSync(file, between);
    appendFileSync(file, block);
  }
  appendFileSync(file, after);
}

export function memory({ kinds: [{ records, lines }] }) {
  const elements = JSON.stringify(records).slice(1, -1);
  const errors = records.filter(({ level }) => level === 'error').length;
  const filter = "@.level == 'error'";
  const rows = [];
  const add = (work, input, job, expected) => {
    const { milliseconds, megabytes } = runJob(job, expected);
    rows.push([work, input, `${(milliseconds / 1000).toFixed(1)} s`, `${megabytes.toFixed(0)} MB`]);
  };
  return inScratchFolder((folder) => {
    const file = join(folder, 'input');
    const command = (...args) => ['command', COMMAND, ...args, file];
    const blocks = Math.round(1e9 / lines.length);
    writeRepeated(file, blocks, elements, ['{"rows":[', ',', ']}\n']);
    add('`select` of `rows[*].user.id`', '1 GB array', ['select', file, 'rows[*].user.id'], blocks * records.length);
    add('`select` with a filter', '1 GB array', ['select', file, `rows[?${filter}]`], blocks * errors);
    add('`select` of every record', '1 GB array', ['select', file, 'rows[*]'], blocks * records.length);
    add('`check`', '1 GB array', command('check', '--quiet'), '');
    add('`convert`', '1 GB array', command('convert', '--to', 'json', '-o', `${file}.out`), '');
    if (statSync(`${file}.out`).size !== statSync(file).size) throw new Error('convert gives a wrong result');
    writeRepeated(file, blocks, lines);
    for (const threads of ['1', '2']) {
      const args = ['--lines', '--to', 'struple', '--threads', threads, '-o', '/dev/null'];
      add(`\`convert --threads ${threads}\``, '1 GB of records', command('convert', ...args), '');
    }
    writeRepeated(file, blocks, gzipSync(lines));
    add(
      '`get --where`',
      '1 GB of records, gzipped',
      command('get', '$', '--lines', '--count', '--where', filter),
      blocks * errors,
    );
    const fewBlocks = Math.round(blocks / 20);
    writeRepeated(file, fewBlocks, elements, ['{"rows":[', ',', ']}\n']);
    add('`parse`', '50 MB array', ['parse', file], fewBlocks * records.length);
    add('JSON.parse', '50 MB array', ['JSON.parse', file], fewBlocks * records.length);
    return { text: markdownTable(['Work', 'Input', 'Time', 'Peak memory'], rows) };
  });
}

export function startup() {
  const jobs = {
    '`parse`': [['firstParse', 'struple'], 2],
    '`parseCst`, which loads Chevrotain': [['firstTree', 'struple'], 0],
  };
  const rounds = Array.from({ length: 9 }, () => Object.values(jobs).map((job) => runJob(...job).milliseconds));
  const rows = Object.keys(jobs).map((name, index) => [
    name,
    `${median(rounds.map((round) => round[index])).toFixed(0)} ms`,
  ]);
  return { text: markdownTable(['Importing `struple`, and a first call of', 'Time'], rows) };
}
