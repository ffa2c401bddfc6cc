// What takes a fresh process to measure: peak memory and start-up.
import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stringify } from 'struple';
import { record } from './corpus.js';
import { median } from './measure.js';
import { markdownTable } from './tables.js';

const ROWS_PER_BLOCK = 5000;

function runJob(job, argument, expected) {
  // Through a shell, as Linux would count the memory of this large process in the peak of a direct child.
  const command = [process.execPath, fileURLToPath(new URL('job.js', import.meta.url)), job, argument];
  const [file, ...args] = process.platform === 'linux' ? ['sh', '-c', '"$@"; exit $?', 'sh', ...command] : command;
  const report = JSON.parse(execFileSync(file, args, { encoding: 'utf8' }));
  if (report.result !== expected) throw new Error(`${job} gives ${report.result}, not ${expected}`);
  return report;
}

/** Writes about this many megabytes of records, counted as JSON. Gives the number of rows, and of bytes. */
function writeRows(path, megabytes, write = JSON.stringify) {
  const rows = Array.from({ length: ROWS_PER_BLOCK }, (_, id) => record(id));
  const block = write(rows).slice(1, -1);
  const blocks = Math.round((megabytes * 1e6) / JSON.stringify(rows).length);
  const file = openSync(path, 'w');
  let size = writeSync(file, write({ rows: [] }).slice(0, -2));
  for (let index = 0; index < blocks; index++) size += writeSync(file, index ? `,${block}` : block);
  size += writeSync(file, ']}\n');
  closeSync(file);
  return { count: blocks * ROWS_PER_BLOCK, size };
}

export function memory() {
  const folder = mkdtempSync(join(tmpdir(), 'struple-bench-'));
  const path = join(folder, 'rows');
  const rows = [];
  const add = (job, megabytes, expected) => {
    const report = runJob(job, path, expected);
    rows.push([
      job,
      `${megabytes} MB`,
      `${(report.milliseconds / 1000).toFixed(2)} s`,
      `${report.megabytes.toFixed(0)} MB`,
    ]);
  };
  try {
    for (const megabytes of [100, 1000]) {
      const { count, size } = writeRows(path, megabytes);
      add('Strict `select`', megabytes, count);
      add('Trusted `select`', megabytes, count);
      add('`struple convert`', megabytes, size);
    }
    const { count } = writeRows(path, 50);
    add('JSON.parse', 50, count);
    add('`parse`', 50, count);
    add('`parseTrusted`, Struple', 50, writeRows(path, 50, stringify).count);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return { text: markdownTable(['Work', 'File', 'Time', 'Peak memory'], rows) };
}

export function startup() {
  const entries = ['struple', 'struple/core', 'struple/grammar', 'struple/node'];
  const rounds = Array.from({ length: 9 }, () => entries.map((entry) => runJob('import', entry, true).milliseconds));
  const rows = entries.map((entry, index) => [
    `\`${entry}\``,
    `${median(rounds.map((round) => round[index])).toFixed(0)} ms`,
  ]);
  return { text: markdownTable(['Entry point', 'Import time'], rows) };
}
