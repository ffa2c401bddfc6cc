import { Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { stringify, writeTo } from '../../src/core.js';

function* count(end, seen = {}) {
  try {
    for (seen.made = 0; seen.made < end; seen.made++) yield { id: seen.made };
  } finally {
    seen.isClosed = true;
  }
}

const nodeStream = (take) => new Writable({ write: (chunk, _encoding, done) => take(chunk).then(() => done(), done) });
const webStream = (take) => new WritableStream({ write: take });

test.each([nodeStream, webStream])('%o gets bounded chunks of whole characters, and stays open', async (open) => {
  const chunks = [];
  const stream = open(async (chunk) => chunks.push(chunk));
  async function* later() {
    yield 'é🙂'.repeat(50_000);
    yield count(2);
  }
  await writeTo(stream, { rows: count(20_000), later: later(), none: count(0) }, { indent: 1 });
  await writeTo(stream, 7);
  const whole = { rows: [...count(20_000)], later: ['é🙂'.repeat(50_000), [...count(2)]], none: [] };
  const decoder = new TextDecoder('utf-8', { fatal: true });
  expect(chunks.map((chunk) => decoder.decode(chunk)).join('') === `${stringify(whole, { indent: 1 })}7`).toBe(true);
  expect(Math.max(...chunks.map((chunk) => chunk.length))).toBeLessThanOrEqual(65_536);
});

test.each([nodeStream, webStream])('%o holds the source back, and its failure closes the source', async (open) => {
  const seen = {};
  const failure = new Error('The disk is full');
  let fail = () => {};
  const writing = writeTo(
    open(() => new Promise((_resolve, reject) => (fail = reject))),
    count(Infinity, seen),
  );
  for (let turn = 0; turn < 20; turn++) await nextTurn();
  expect(seen.made).toBeLessThan(10_000);
  fail(failure);
  await expect(writing).rejects.toBe(failure);
  expect(seen.isClosed).toBe(true);
});

test('a fault in an item names its path', async () => {
  const writing = writeTo(
    webStream(async () => {}),
    { rows: [1, NaN].values() },
  );
  await expect(writing).rejects.toMatchObject({ code: 'non-finite-number', path: ['rows', 1] });
});

test('text does not wait for a slow source', async () => {
  let arrive = () => {};
  const first = new Promise((resolve) => (arrive = resolve));
  async function* slow() {
    yield 1;
    await first;
  }
  await writeTo(webStream(arrive), slow());
  expect(Buffer.from(await first).toString()).toBe('[1');
});

async function writtenAsRecords(records, options = {}) {
  const chunks = [];
  await writeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }), records, {
    multiple: true,
    ...options,
  });
  return Buffer.concat(chunks).toString();
}

test('with multiple, each item of any iterable is a record on a line of its own', async () => {
  const records = [{ id: 2n ** 60n, note: 'a\nb' }, [1, []], 'text', null, {}];
  async function* later() {
    yield* records;
  }
  for (const source of [records, new Set(records), records.values(), later(), ReadableStream.from(records)]) {
    expect(await writtenAsRecords(source, { dialect: 'json' })).toBe(
      '{"id":1152921504606846976,"note":"a\\nb"}\n[1,[]]\n"text"\nnull\n{}\n',
    );
  }
  expect(await writtenAsRecords([])).toBe('');
  const many = Array.from({ length: 9000 }, (_, id) => ({ id, tags: [id].values() }));
  expect(await writtenAsRecords(many)).toBe(many.map(({ id }) => `{id:${id},tags:[${id}]}\n`).join(''));
});

test.each([
  [{ a: 1 }, {}, 'invalid-argument'],
  ['text', {}, 'invalid-argument'],
  [[1, undefined], {}, 'unsupported-value'],
  [[1], { indent: 2 }, 'invalid-option'],
])('with multiple, %j and %j are refused', async (records, options, code) => {
  await expect(writtenAsRecords(records, options)).rejects.toMatchObject({ code });
});

test('a stream that writes at once has called back before its next chunk, so that no chunks pile up', async () => {
  const stream = new Writable({ highWaterMark: 1 << 20, write: (_chunk, _encoding, done) => done() });
  const write = stream.write.bind(stream);
  const waitingAtWrite = [];
  let waiting = 0;
  stream.write = (chunk, callback) => {
    waitingAtWrite.push(waiting++);
    return write(chunk, (error) => {
      waiting--;
      callback(error);
    });
  };
  await writeTo(stream, count(100_000));
  expect(waitingAtWrite.length).toBeGreaterThan(5);
  expect(Math.max(...waitingAtWrite)).toBe(0);
});
