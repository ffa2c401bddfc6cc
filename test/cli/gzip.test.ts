import { readFileSync } from 'node:fs';
import { constants, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { ByteQueue, gunzip } from '../../src/files/gzip.js';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

const GET = ['get', 'a', '--lines'];
const [ONE, TWO] = [gzipSync('{"a":1}\n'), gzipSync('{"a":2}\n')];
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const changed = (bytes, index, byte) => Buffer.from(bytes).fill(byte, index, index + 1);

/** TWO with an extra field, a name, a comment and a checksum in its header. */
const LABELLED = joined(changed(TWO.subarray(0, 10), 3, 0x1e), [3, 0, 1, 0, 1], 'a\0note\0', [7, 7], TWO.subarray(10));

test.each([[['check']], [['convert', '--to', 'json']], [['fmt']], [['get', 'a']], [['template', '{a}']]])(
  '%j knows gzip by its bytes',
  async (args) => {
    const text = Buffer.from("\ufeff{a: 'é'}", 'utf16le');
    const plain = await struple(args, { stdin: text });
    expect(plain.status).toBe(0);
    expect(await struple(args, { stdin: gzipSync(text) })).toEqual(plain);
    const path = scratchFile('data', gzipSync(text));
    expect((await struple([...args, path])).stdout).toBe(plain.stdout.replace('<stdin>', path));
  },
);

describe.each([1, 3, 1000])('in chunks of %i', (size) => {
  const get = (bytes) => struple(GET, { stdin: chunked(bytes, () => size) });

  test.each([
    ['several members', joined(ONE, gzipSync(''), TWO)],
    ['a record across members', joined(gzipSync('{"a":1}\n{"'), gzipSync('a":2}'))],
    ['zeros after and between', joined(ONE, Buffer.alloc(5), TWO, Buffer.alloc(600))],
    ['a header with every field', joined(ONE, LABELLED)],
  ])('%s', async (_name, bytes) => {
    expect(await get(bytes)).toMatchObject({ status: 0, stdout: '1\n2\n', stderr: '' });
  });

  test.each([
    ['a wrong checksum', changed(ONE, ONE.length - 8, 0), 'checksum'],
    ['a wrong length', changed(ONE, ONE.length - 4, 9), 'checksum'],
    ['text after it', joined(ONE, '{"a":2}'), 'not gzip'],
    ['text after zeros', joined(ONE, [0, 0], '{"a":2}'), 'not gzip'],
    ['an unknown method', joined(ONE, changed(TWO, 2, 7)), 'header'],
    ['an unknown kind of block', joined(ONE, changed(TWO, 10, 7)), 'invalid block'],
  ])('%s is an error after the good record', async (_name, bytes, words) => {
    const stderr = expect.stringMatching(`:2:1: .*gzip data is damaged.*${words}.*invalid-gzip`);
    expect(await get(bytes)).toMatchObject({ status: 1, stdout: '1\n', stderr });
  });

  test('a cut anywhere in a member is an error that says so', async () => {
    for (let length = 1; length < LABELLED.length; length++) {
      expect(await get(joined(ONE, LABELLED.subarray(0, length))), `${length}`).toMatchObject({
        status: 1,
        stdout: expect.stringMatching(/^1\n(2\n)?$/),
        stderr: expect.stringMatching(/cut off.*invalid-gzip/),
      });
    }
  });
});

test('damage that garbles the text is named beside the mistake', async () => {
  const stored = gzipSync('{"a":1}\n{"a":2}\n', { level: 0 });
  const garbled = changed(stored, stored.indexOf('2}'), '?');
  const fromFile = await struple([...GET, scratchFile('log.gz', garbled)]);
  expect(fromFile).toMatchObject({ status: 1, stdout: '1\n', stderr: expect.stringContaining('[invalid-gzip]') });
  expect((await struple(GET, { stdin: garbled })).stderr).toContain('gzip data is damaged');
  expect((await struple([...GET, scratchFile('log', gzipSync('{"a":?}\n1'))])).stderr).not.toContain('gzip');
});

test('a record comes out before more input is asked for, and inflating keeps pace with the reader', async () => {
  const size = 64 * 2 ** 20;
  async function* live() {
    yield gzipSync(Buffer.alloc(size, '1\n'), { finishFlush: constants.Z_SYNC_FLUSH, level: 1 });
    throw new Error('Asked for more');
  }
  let [received, largest] = [0, 0];
  for await (const piece of gunzip(new ByteQueue(live()))) {
    if (received === 0) await new Promise((resolve) => setTimeout(resolve, 100));
    received += piece.length;
    largest = Math.max(largest, piece.length);
    if (received === size) break;
  }
  expect([received, largest <= 2 ** 20]).toEqual([size, true]);
});

test('a file that is read whole is bounded by its inflated length', async () => {
  const stdin = gzipSync(`[${'0,'.repeat(100_000)}0]`);
  for (const args of [['fix'], ['check'], ['fmt', '--check']]) {
    const { status, stdout, stderr } = await struple([...args, '--max-length', '10000'], { stdin });
    expect([status, stdout + stderr], args[0]).toEqual([1, expect.stringContaining('[max-length]')]);
  }
});

test('--write never leaves plain text in a compressed file', async () => {
  const path = scratchFile('a.json.gz', ONE);
  await struple(['fmt', '--write', path]);
  expect([...readFileSync(path).subarray(0, 2)]).toEqual([0x1f, 0x8b]);
});

test('progress shows for compressed input', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  function* slow() {
    yield ONE;
    vi.setSystemTime(Date.now() + 5000);
    yield TWO;
  }
  expect((await struple(GET, { stdin: slow(), isTTY: true })).stderr).toContain('<stdin>: 0 MB');
});

test.each([[['check']], [['get', 'a']], [['fmt', '--write']], [['fix']], [['convert', '--to', 'json']]])(
  'to %j, an empty .gz file is gzip that was cut off',
  async (args) => {
    const { status, stdout, stderr } = await struple([...args, scratchFile('z.jsonl.gz', '')]);
    expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(/cut off.*\[invalid-gzip\]/)]);
  },
);

test.each([[['get', '$', '--lines']], [['check', '--lines']]])('%j keeps no piece that it has freed', async (args) => {
  const lines = Array.from({ length: 9000 }, (_, id) => JSON.stringify({ id, text: 'é'.repeat(id % 90) }));
  const text = Buffer.from(`${lines.join('\n')}\n{"long": "${'x'.repeat(100_000)}", "mistake": }\n`);
  const plain = await struple(args, { stdin: text });
  expect(plain.stdout + plain.stderr).toContain(':9001:');
  const { status, stdout, stderr } = await struple(args, { stdin: gzipSync(text) });
  expect([status, stdout]).toEqual([1, expect.stringContaining(plain.stdout)]);
  expect(stderr).toContain(plain.stderr);
});
