import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { AsyncReader, Reader } from '../../src/core.js';
import { fileChunks } from '../../src/node.js';
import { thrown } from '../support/checks.js';
import { scratchFile } from '../support/scratch.js';

const byteByByte = (text) => chunked(Buffer.from(text), () => 1);

async function* slowly(chunks) {
  yield* chunks;
}

async function trace(reader) {
  const steps = [];
  while (await reader.read()) steps.push([reader.kind, reader.value, reader.depth, reader.path, reader.byteOffset]);
  return steps;
}

describe.each([
  ['Reader', (text, options) => new Reader(text, options)],
  ['Reader, a byte at a time', (text, options) => new Reader(byteByByte(text), options)],
  ['trusted Reader', (text, options) => new Reader(byteByByte(text), { ...options, trusted: true })],
  ['AsyncReader', (text, options) => new AsyncReader(slowly(byteByByte(text)), options)],
])('%s', (_name, open) => {
  const failure = (call) => expect((async () => call())()).rejects;

  test('each token has its kind, value, depth, path and byte offset', async () => {
    expect(await trace(open("{é: [1, ^AQ], b: 'x'}"))).toEqual([
      ['beginObject', undefined, 0, [], 0],
      ['key', 'é', 1, ['é'], 1],
      ['beginArray', undefined, 1, ['é'], 5],
      ['value', 1, 2, ['é', 0], 6],
      ['value', Uint8Array.of(1), 2, ['é', 1], 9],
      ['endArray', undefined, 1, ['é'], 12],
      ['key', 'b', 1, ['b'], 15],
      ['value', 'x', 1, ['b'], 18],
      ['endObject', undefined, 0, [], 21],
    ]);
  });

  test('a fragment reads as an object', async () => {
    expect((await trace(open('a: 1'))).map(([kind]) => kind)).toEqual(['beginObject', 'key', 'value', 'endObject']);
  });

  test('one reader gives the header, each row and the footer', async () => {
    const reader = open("{unit: 'kg', rows: [1, 2], total: 2}");
    const seen = [await reader.skipToField('unit'), await reader.parseSubtree(), await reader.skipToField('rows')];
    await reader.read();
    while ((await reader.read()) !== 'endArray') seen.push(await reader.parseSubtree());
    seen.push(await reader.skipToField('total'), await reader.parseSubtree(), await reader.read(), await reader.read());
    expect(seen).toEqual([true, 'kg', true, 1, 2, true, 2, 'endObject', null]);
  });

  test('skips chain, and pass over equal keys further down', async () => {
    const reader = open(`{x: {b: 0}, 'a': [['}'], "]", {c: 1, '\\u0062': [5]}]}`);
    const moves = [await reader.skipToField('a'), await reader.skipToIndex(2), await reader.skipToField('b')];
    expect([...moves, await reader.parseSubtree()]).toEqual([true, true, true, [5]]);
    expect([reader.kind, reader.path]).toEqual(['endArray', ['a', 2, 'b']]);
  });

  test('a skip that finds nothing ends on the closing bracket', async () => {
    const reader = open('[{a: {b: 1}}, 2]');
    await reader.skipToIndex(0);
    expect([await reader.skipToField('b'), reader.kind, reader.path]).toEqual([false, 'endObject', [0]]);
    expect([await reader.skipToIndex(5), reader.kind, await reader.read()]).toEqual([false, 'endArray', null]);
  });

  test('skipSubtree ends on the last token of the value', async () => {
    const reader = open('a: {b: [1]}, c: 2');
    await reader.skipToField('a');
    await reader.skipSubtree();
    expect([reader.kind, reader.path, await reader.read(), reader.value]).toEqual(['endObject', ['a'], 'key', 'c']);
  });

  test('multiple reads a sequence', async () => {
    const reader = open("{a: 1}\n[2] 'x'\r\n\nb: 3, c: 4\nb: 5\n6", { multiple: true });
    const values = [];
    while (await reader.read()) values.push(await reader.parseSubtree());
    expect(values).toEqual([{ a: 1 }, [2], 'x', { b: 3, c: 4 }, { b: 5 }, 6]);
    expect(await trace(open(' \n', { multiple: true }))).toEqual([]);
  });

  test('a wrong call leaves the reader usable, and a mistake in the text is final', async () => {
    const reader = open('[[], 1');
    await reader.skipToIndex(0);
    await reader.read();
    await failure(() => reader.parseSubtree()).toMatchObject({ code: 'invalid-sequence' });
    await failure(() => reader.skipToIndex(-1)).toMatchObject({ code: 'invalid-argument' });
    await failure(() => trace(reader)).toMatchObject({ code: 'unexpected-end', line: 1, column: 7 });
    await failure(() => reader.read()).toMatchObject({ code: 'unexpected-end' });
  });

  test('maxLength is for one token, and maxDepth holds while skipping', async () => {
    expect(await open(`[${"'abc',".repeat(50)}1]`, { maxLength: 8 }).parseSubtree()).toHaveLength(51);
    await failure(() => trace(open("['abcdefghij']", { maxLength: 8 }))).toMatchObject({ code: 'max-length' });
    await failure(() => open('[[[[]]]]', { maxDepth: 3 }).skipSubtree()).toMatchObject({ code: 'max-depth' });
  });
});

test('a split at any byte gives the same tokens', async () => {
  const bytes = Buffer.from('["€🙂", ^AQID, 1.5e3]');
  const whole = await trace(new Reader(bytes));
  expect(whole.map(([, value]) => value)).toEqual([undefined, '€🙂', Uint8Array.of(1, 2, 3), 1500, undefined]);
  for (let at = 0; at <= bytes.length; at++) {
    expect(await trace(new Reader([bytes.subarray(0, at), bytes.subarray(at)]))).toEqual(whole);
  }
});

test('what is skipped is validated, unless the reader is trusted', () => {
  const skip = (trusted) => new Reader('{keep: 1, drop: {z: 0]}', { trusted }).skipToField('absent');
  expect(thrown(() => skip(false))).toMatchObject({ code: 'mismatched-bracket', column: 22 });
  expect(skip(true)).toBe(false);
});

test('a subtree too large to hold at once, and a 30 MB string in 1 KB chunks', () => {
  const rows = new Reader(`{rows: [${"{id: 1, tags: ['a']},".repeat(300_000)}2]}`).parseSubtree().rows;
  expect([rows.length, rows[299_999], rows.at(-1)]).toEqual([300_001, { id: 1, tags: ['a'] }, 2]);
  const chunks = chunked(Buffer.from(`['${'ab\\n'.repeat(7.5e6)}']`), () => 1024);
  expect(new Reader(chunks).parseSubtree()[0] === 'ab\n'.repeat(7.5e6)).toBe(true);
});

test('calls on an AsyncReader run in the order made', async () => {
  const reader = new AsyncReader(slowly(byteByByte('{a: [1], b: 2}')));
  const calls = [reader.skipToField('a'), reader.parseSubtree(), reader.skipToField('b'), reader.parseSubtree()];
  expect(await Promise.all(calls)).toEqual([true, [1], true, 2]);
});

test('close releases the source, even one that was never read', async () => {
  const stream = Readable.from(['[1', ']']);
  const reader = new AsyncReader(stream);
  await reader.close();
  expect(stream.destroyed).toBe(true);
  await expect(reader.read()).rejects.toThrow('closed');
});

test('a Reader says what an asynchronous source needs', () => {
  expect(() => new Reader(Readable.from([]))).toThrow('needs AsyncReader');
});

test('fileChunks can be read twice, and its chunks may be kept', () => {
  const text = `[${'1234567,'.repeat(30_000)}0]`;
  const chunks = fileChunks(scratchFile('a.json', text));
  expect(Buffer.concat([...chunks]).toString() === text).toBe(true);
  expect(new Reader(chunks).parseSubtree()).toHaveLength(30_001);
});

test('an error of the source before the first read goes to that read', async () => {
  const source = new Readable();
  const reader = new AsyncReader(source);
  const failure = new Error('No such file');
  await new Promise((resolve) => source.destroy(failure).on('close', resolve));
  await expect(reader.read()).rejects.toBe(failure);
});
