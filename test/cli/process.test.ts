import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { COMMAND } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const start = (...args) => spawn(process.execPath, [COMMAND, ...args]);
const largeFile = () => scratchFile('large', `[${"'a row of text',".repeat(200_000)}0]`);

test.each([
  [['check'], 0, '<stdin>: valid\n'],
  [['check', '--dialect', 'json', '-q', '--max-diagnostics', '1'], 1, expect.stringContaining('<stdin>:1:1: error')],
  [['convert', '--to', 'json'], 0, '{"a":[1]}\n'],
  [['fmt'], 0, 'a: [\n  1\n]\n'],
  [['get', 'a[0]'], 0, '1\n'],
  [['template', 'a is {a}'], 0, 'a is [1]\n'],
  [['diagrams', 'out'], 0, expect.stringContaining('12 diagrams')],
  [['get'], 2, ''],
])('%j as a real process', (args, status, stdout) => {
  const options = { input: 'a:[1]', encoding: 'utf8', cwd: scratchFolder() };
  expect(spawnSync(process.execPath, [COMMAND, ...args], options)).toMatchObject({ status, stdout });
});

test('all of a large result reaches a slow reader', async () => {
  const child = start('get', '[*]', largeFile());
  const closed = once(child, 'close');
  let length = 0;
  for await (const chunk of child.stdout) {
    await sleep(length === 0 ? 500 : 2);
    length += chunk.length;
  }
  expect([length, await closed]).toEqual([200_000 * 16 + 2, [0, null]]);
});

test.each([[['get', '[*]']], [['convert', '--to', 'json']], [['fmt']]])(
  '%j ends quietly on a closed pipe',
  async (args) => {
    const child = start(...args, largeFile());
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
  },
);

test('a mistake ends the process while its input is still open', async () => {
  const child = start('get', 'a');
  child.stdin.write('{a: 1} @@@');
  expect(await once(child, 'exit')).toEqual([1, null]);
});

test('an interrupted convert leaves its target as it was, and nothing beside it', async () => {
  const target = scratchFile('out.json', 'old');
  const child = start('convert', '--to', 'json', '-o', target);
  await vi.waitUntil(() => readdirSync(dirname(target)).length === 2, { timeout: 60_000 });
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect([readdirSync(dirname(target)), readFileSync(target, 'utf8')]).toEqual([['out.json'], 'old']);
});
