// samples.test.ts holds each of our commands to the output on the page. This holds jq's line to the same output.
import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, ROOT } from '../support/processes.js';
import { scratchFile } from '../support/scratch.js';

const page = readFileSync(`${ROOT}docs/jq.md`, 'utf8');
const jobs = Array.from(page.matchAll(/^With jq: `(.+)`\n\n```console\n\$ .*struple .+\n([^`]+)```/gm), (job) =>
  job.slice(1),
);
const hasJq = spawnSync('jq', ['--version']).status === 0;

test('the page has ten jobs', () => {
  expect(jobs).toHaveLength(10);
});

test.skipIf(!hasJq).each(jobs)('%s', (command, output) => {
  const { status, stdout } = spawnSync('sh', ['-c', command], { cwd: `${ROOT}docs/examples`, encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, output]);
});

const hasParallel = spawnSync('parallel', ['--version']).status === 0;

test.skipIf(!hasParallel)('the line for GNU parallel gives what one process gives', () => {
  const [, line] = /^```sh\n(parallel .+)\n```/m.exec(page);
  const records = readFileSync(`${ROOT}docs/examples/requests.ndjson`, 'utf8').repeat(2000);
  const folder = dirname(scratchFile('big.ndjson', records));
  symlinkSync(COMMAND, join(folder, 'struple'));
  const env = { ...process.env, PATH: `${folder}:${process.env.PATH}`, PARALLEL_HOME: folder };
  const { status, stdout } = spawnSync('sh', ['-c', line], { cwd: folder, env, encoding: 'utf8' });
  expect([status, stdout === '7\n9\n7\n'.repeat(2000)]).toEqual([0, true]);
});

// Not console.warn, which a reporter may hide for tests that pass.
if (!hasJq) process.stderr.write("\njq is not installed, so the manual's jq lines were not run.\n\n");
if (!hasParallel) process.stderr.write("\nGNU parallel is not installed, so the manual's line for it was not run.\n\n");
