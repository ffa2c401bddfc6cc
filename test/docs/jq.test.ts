// samples.test.ts holds each of our commands to the output on the page. This holds jq's line to the same output.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from '../support/processes.js';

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

// Not console.warn, which a reporter may hide for tests that pass.
if (!hasJq) process.stderr.write("\njq is not installed, so the manual's jq lines were not run.\n\n");
