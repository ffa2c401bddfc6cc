// What keeps a stream's memory low must cost neither a match nor the kernel's help.
import { expect, onTestFinished, test, vi } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { loadKernel } from '../../src/bytes/driver/kernel.js';
import { builderOf } from '../../src/bytes/tape/builder.js';
import { parse, parseBody, reformat, select, selectSync, summarize } from '../../src/core.js';
import { fileChunks } from '../../src/node.js';
import { thrown, valuesOf } from '../support/checks.js';
import { scratchFile } from '../support/scratch.js';
import { selected } from '../support/streams.js';

const kernel = loadKernel();
const records = Array.from({ length: 6000 }, (_, id) => ({ id, text: `${id} `.repeat(10 + (id % 9)) }));
const lines = records.map((record) => `${JSON.stringify(record)}\n`).join('');
const array = JSON.stringify(records);
const chunks = (text) => chunked(Buffer.from(text), () => 65_536);

test.each([
  ['records', lines, '$', { multiple: true }],
  ['trusted records', lines, '$', { multiple: true, trusted: true }],
  ['elements', array, '[*]', {}],
  ['members', JSON.stringify({ ...records }), '*', { trusted: true }],
])('%s are built a few at a time, and all by the kernel', (_kind, text, path, options) => {
  const running = vi.spyOn(builderOf(kernel), 'run');
  onTestFinished(() => running.mockRestore());
  const { result, taken } = selected(chunks(text), path, options);
  expect(result.results.map(([, value]) => value)).toEqual(records);
  expect(Math.max(...running.mock.results.map(({ value }) => value.length))).toBeLessThan(300);
  expect(taken).toBeGreaterThan(text.length * 0.995);
});

function isMemoryFree() {
  const isFree = kernel.lendBuffer() !== undefined;
  if (isFree) kernel.takeBackBuffer();
  return isFree;
}

test.each([selectSync, select])("$name gives the kernel's memory back, however it ends", async (open) => {
  const endings = [
    (matches) => matches.return(),
    (matches) => matches.throw(new Error('Enough')),
    async (matches) => {
      for await (const _ of matches);
    },
  ];
  for (const text of [array, array.slice(0, -9)]) {
    for (const end of endings) {
      const matches = open(chunks(text), '[*]');
      await matches.next();
      expect(isMemoryFree()).toBe(false);
      await (async () => end(matches))().catch(() => {});
      expect(isMemoryFree()).toBe(true);
    }
  }
});

test("a mistake, and a token too long for the kernel's memory, are read as without it", () => {
  const read = (text, simd) => valuesOf(selectSync(chunks(text), '[*]', { simd }));
  const long = `[${array}, "${'x'.repeat(2e6)}", ${array}]`;
  expect(read(long, true)).toEqual(JSON.parse(long));
  const damaged = `${array.slice(0, -1)},\n {"é": tru}]`;
  const [withKernel, without] = [true, false].map((simd) => thrown(() => read(damaged, simd)).diagnostics);
  expect(withKernel).toMatchObject([{ line: 2, column: 8 }]);
  expect(withKernel).toEqual(without);
});

test('every reader of fileChunks copes with its one buffer', async () => {
  const file = fileChunks(scratchFile('a.json', array));
  expect(valuesOf(selectSync(file, '[*]', { trusted: true }))).toEqual(records);
  expect(await parseBody(file)).toEqual(records);
  expect(parse(reformat(file))).toEqual(records);
  expect(await summarize(file)).toEqual(await summarize(array));
});
