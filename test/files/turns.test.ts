// Writers in other processes and threads, which run the built package.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { replaceFile } from '../../src/files/replace-file.js';
import { inTurn } from '../../src/files/save/turn.js';
import { editFile, parseFile } from '../../src/node.js';
import { struple } from '../support/command.js';
import { COMMAND, ROOT } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const LIBRARY = JSON.stringify(pathToFileURL(`${ROOT}dist/src/node.js`));
const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];
const JSON_SYNTAX = { dialect: 'json', lines: false };

const node = (...args) => promisify(execFile)(process.execPath, args);
const read = (path) => fs.readFileSync(path, 'utf8');
const listing = (path) => fs.readdirSync(dirname(path));
const appending = (path, n) => `import(${LIBRARY}).then(async ({ editFile }) => {
  for (let round = 0; round < 5; round++) await editFile(${JSON.stringify(path)}, 'k${n}', round, { append: true });
})`;

/** One file by its own name, and by a link in another folder. */
function namesOf(link) {
  const path = scratchFile('a.json', JSON.stringify({ padding: Array(20_000).fill(0) }));
  const other = join(scratchFolder(), 'b.json');
  link(path, other);
  return [path, other];
}

test.each([
  ['symbolic', fs.symlinkSync],
  ['hard', fs.linkSync],
])('eight commands at once make eight changes, also through a %s link', async (_kind, link) => {
  const names = namesOf(link);
  await Promise.all(EIGHT.map((n) => node(COMMAND, 'set', `k${n}`, `${n}`, names[n % 2], '--write')));
  expect(await parseFile(names[0])).toMatchObject(Object.fromEntries(EIGHT.map((n) => [`k${n}`, n])));
  expect(names.map(listing)).toEqual([['a.json'], ['b.json']]);
});

test.each([
  ['processes', fs.symlinkSync, (source) => node('-e', source)],
  ['threads', fs.linkSync, (source) => once(new Worker(source, { eval: true }), 'exit')],
])('eight %s that call editFile lose nothing, while the file is also formatted', async (_kind, link, start) => {
  const names = namesOf(link);
  const writers = EIGHT.map((n) => start(appending(names[n % 2], n)));
  await Promise.all([...writers, node(COMMAND, 'fmt', '--write', dirname(names[0]))]);
  expect(await parseFile(names[0])).toMatchObject(Object.fromEntries(EIGHT.map((n) => [`k${n}`, [0, 1, 2, 3, 4]])));
  expect(names.map(listing)).toEqual([['a.json'], ['b.json']]);
});

/** A writer that says when it is about to save, and then waits in its turn for a line of input. */
const stalling = (path) => `(async () => {
  const handle = await require('node:fs').promises.open(${JSON.stringify(path)});
  await handle.close();
  Object.getPrototypeOf(handle).sync = () => new Promise((resolve) => {
    process.stdin.once('data', resolve);
    console.log('in turn');
  });
  await (await import(${LIBRARY})).editFile(${JSON.stringify(path)}, 'first', 1).catch((error) => console.log(error.message));
})()`;

async function startStalling(path) {
  const child = spawn(process.execPath, ['-e', stalling(path)]);
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  return child;
}

/** Makes each look at the clock seem a second later. */
function hurry() {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  onTestFinished(() => clock.mockRestore());
  return () => now;
}

test.each(['SIGKILL', 'SIGINT'])('after %s ends a writer in its turn, the next one saves', async (signal) => {
  const path = scratchFile('a.json', '{}');
  const child = await startStalling(path);
  expect(listing(path)).toHaveLength(2);
  const waiting = [editFile(path, 'a', 1), node(COMMAND, 'set', 'b', '2', path, '--write')];
  child.kill(signal);
  await Promise.all(waiting);
  expect([await parseFile(path), listing(path)]).toEqual([{ a: 1, b: 2 }, ['a.json']]);
});

test('after a thread is ended in its turn, the next writer saves', async () => {
  const path = scratchFile('a.json', '{}');
  const worker = new Worker(stalling(path), { eval: true, stdin: true, stdout: true });
  await once(worker.stdout, 'data');
  await worker.terminate();
  hurry();
  await editFile(path, 'a', 1);
  expect([read(path), listing(path)]).toEqual(['{"a":1}', ['a.json']]);
});

test.runIf(process.platform === 'linux')('a slow writer that still runs keeps its turn', async () => {
  const path = scratchFile('a.json', '{}');
  const child = await startStalling(path);
  const now = hurry();
  const waiting = editFile(path, 'a', 1);
  await vi.waitUntil(() => now() > 60_000, { timeout: 30_000 });
  child.stdin.end('\n');
  await waiting;
  expect(read(path)).toBe('{"first":1,"a":1}');
});

test('a writer that was suspended loses its turn, saves nothing when it wakes, and says so', async () => {
  const path = scratchFile('a.json', '{}');
  const child = await startStalling(path);
  child.kill('SIGSTOP');
  hurry();
  await inTurn(path, async (turn) => {
    child.kill('SIGCONT');
    child.stdin.end('\n');
    expect(String(await once(child.stdout, 'data'))).toMatch(/a.json: left alone: .* another took its turn/);
    await turn.save((write) => write('[]'), JSON_SYNTAX);
  });
  expect([read(path), listing(path)]).toEqual(['[]', ['a.json']]);
});

test.runIf(process.getuid?.() === 0)("another user's abandoned lock is moved aside", async () => {
  const path = scratchFile('a.json', '{}');
  fs.chmodSync(dirname(path), 0o777);
  fs.chmodSync(path, 0o666);
  const child = await startStalling(path);
  child.kill('SIGKILL');
  await once(child, 'exit');
  const source = `const { editFile, parseFile } = await import(${LIBRARY});
    // The other user may be unable to read the code, so it is loaded first.
    await editFile(process.argv[2], 'a', 1);
    process.setuid(4321);
    await editFile(process.argv[1], 'a', 1);`;
  await node('--input-type=module', '-e', source, path, scratchFile('b.json', '{}'));
  expect(read(path)).toBe('{"a":1}');
});

test.each([
  ['{ // c}', { dialect: 'jsonc', lines: false }],
  ['{a: 1}', JSON_SYNTAX],
  ['[1]\n[2\n', { dialect: 'json', lines: true }],
  [Buffer.from('"\xe9"', 'latin1'), JSON_SYNTAX],
])('%j is not saved as %j', async (text, syntax) => {
  const path = scratchFile('a', '0');
  await expect(replaceFile(path, (write) => write(text), syntax)).rejects.toThrow('the result would not be valid');
  expect([read(path), listing(path)]).toEqual(['0', ['a']]);
});

test.each(['fmt', 'fix'])('%s --write does not touch the folder of a file that is fine', async (command) => {
  const folder = dirname(scratchFile('a.json', '[]\n'));
  fs.utimesSync(folder, 1000, 1000);
  expect((await struple([command, '--write', folder])).status).toBe(0);
  expect(fs.statSync(folder).mtimeMs).toBe(1_000_000);
});

test('a search passes over the lock of a save', async () => {
  const path = scratchFile('a.json', '{}');
  await inTurn(path, (turn) =>
    turn.save(async (write) => {
      await write('[');
      expect(await struple(['check', '-q', `${dirname(path)}/**/*`])).toMatchObject({ status: 0 });
      await write(']');
    }, JSON_SYNTAX),
  );
});
