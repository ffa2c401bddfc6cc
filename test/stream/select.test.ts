import { createReadStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { query, select, selectSync, stringify, ValueError } from '../../src/core.js';
import { collect, forSeeds, thrown, valuesOf } from '../support/checks.js';
import { pick, randomDocument } from '../support/documents.js';
import { scratchFile } from '../support/scratch.js';

const TEXT = "{rows: [{id: 1, é: 'x'}, {id: 9007199254740993}], id: 0}";

test.each([
  ['a string', () => TEXT],
  ['bytes', () => Buffer.from(TEXT)],
  ['strings', () => [...TEXT]],
  ['a reused buffer', () => chunked(Buffer.from(TEXT), () => 3)],
  ['a Node stream', () => createReadStream(scratchFile('a', TEXT), { highWaterMark: 7 })],
  ['a Node stream of text', () => createReadStream(scratchFile('a', TEXT), { encoding: 'utf8', highWaterMark: 7 })],
  ['a web stream', () => new Blob([TEXT]).stream()],
])('select reads %s', async (_kind, source) => {
  expect(await collect(select(source(), 'rows[*].id'))).toEqual([
    { path: ['rows', 0, 'id'], value: 1 },
    { path: ['rows', 1, 'id'], value: 9007199254740993n },
  ]);
});

describe.each([false, true])('trusted: %s', (trusted) => {
  test('query and select find the same matches', () => {
    const steps = [
      '.a',
      '.t',
      '.id',
      "['']",
      '.__proto__',
      '[0]',
      '[1]',
      '[*]',
      '[*]',
      '.*',
      '..a',
      '..id',
      '..*',
      '..[0]',
    ];
    let found = 0;
    forSeeds(2000, (random) => {
      const { value } = randomDocument(random);
      const path = `$${Array.from({ length: random(4) }, () => pick(random, steps)).join('')}`;
      const chunks = chunked(Buffer.from(stringify(value)), () => 1 + random(40));
      const matches = [...selectSync(chunks, path, { trusted })];
      expect(matches, path).toEqual(query(value, path));
      found += matches.length;
    });
    expect(found).toBeGreaterThan(1000);
  });

  test('a match may hold others', () => {
    expect([...selectSync('{t: [1], u: {t: {t: null}}}', '..t', { trusted })]).toEqual([
      { path: ['t'], value: [1] },
      { path: ['u', 't'], value: { t: null } },
      { path: ['u', 't', 't'], value: null },
    ]);
  });

  test('each of two duplicate keys matches, and with multiple each record does', () => {
    expect(valuesOf(selectSync('{a: 1, a: 2}', 'a', { trusted }))).toEqual([1, 2]);
    expect(valuesOf(selectSync('{a: 1}\n[0]\na: 2\n', 'a', { trusted, multiple: true }))).toEqual([1, 2]);
  });

  test('cut-off input gives its complete matches, then an error', () => {
    const matches = selectSync('[{n: 1}, {n: 2}', '[*]', { trusted });
    expect([matches.next().value.value, matches.next().value.value]).toEqual([{ n: 1 }, { n: 2 }]);
    expect(thrown(() => matches.next())).toMatchObject({ code: 'unexpected-end', line: 1, column: 16 });
  });

  test('input cut off in a skipped part is an error with its place', () => {
    const chunks = chunked(Buffer.from(`{a: [\r\n${"['é'],\n".repeat(50_000)}[1,`), () => 5000);
    expect(thrown(() => [...selectSync(chunks, 'b', { trusted })])).toMatchObject({ line: 50_002, column: 4 });
  });

  test('junk from a source that stays open is an error at once', async () => {
    const source = new PassThrough();
    source.write('{a: 1} @@@');
    await expect(collect(select(source, 'a', { trusted }))).rejects.toMatchObject({ column: 8 });
    expect(source.destroyed).toBe(true);
  });

  test('a record arrives before the next chunk does', async () => {
    const source = new PassThrough();
    source.write('{a: 1}\n');
    const records = select(source, '$', { trusted, multiple: true });
    expect((await records.next()).value.value).toEqual({ a: 1 });
    await records.return();
  });
});

test("a source's own error reaches the caller unchanged", async () => {
  const failure = new ValueError('invalid-argument', 'from the source');
  function* chunks() {
    yield '[1, ';
    throw failure;
  }
  expect(thrown(() => [...selectSync(chunks(), '[*]')])).toBe(failure);
  await expect(collect(select(ReadableStream.from(chunks()), '[*]'))).rejects.toBe(failure);
});

test('break closes the source', async () => {
  let closed = 0;
  function* endless() {
    try {
      yield '[';
      for (;;) yield '1, ';
    } finally {
      closed++;
    }
  }
  const stream = ReadableStream.from(endless());
  for (const _ of selectSync(endless(), '[*]')) break;
  for await (const _ of select(endless(), '[*]')) break;
  for await (const _ of select(stream, '[*]')) break;
  expect([closed, stream.locked]).toEqual([3, false]);
});

test('a stream counts from the end, but cannot go backwards', () => {
  expect([...selectSync('[1, [2], 3]', '[-2]')]).toEqual([{ path: [1], value: [2] }]);
  const refusal = { code: 'invalid-path', message: expect.stringContaining('query') };
  expect(thrown(() => [...selectSync('[1]', '[::-1]')])).toMatchObject(refusal);
});

test('a string that ran on for lack of its quote is no match', () => {
  const first = (text) => selectSync([...text], 'a', { multiple: true }).next().value.value;
  expect(thrown(() => first('{"a": "cut\n{"a": 3}\n'))).toMatchObject({ code: 'unclosed-string', line: 1 });
  expect([first('{a: "x\ny"}'), first('{a: "x\ny"'), first('a: "x\ny"')]).toEqual(Array(3).fill('x\ny'));
});

const MANY_RECORDS = Array.from({ length: 500 }, (_, id) => `{"id":${id}}\n`).join('');

test('calls of next that overlap get the matches in order', async () => {
  const matches = select([MANY_RECORDS, MANY_RECORDS], 'id', { multiple: true });
  const calls = [];
  for (let index = 0; index < 1000; index++) {
    calls.push(matches.next());
    if (index % 7 === 0) await (index % 2 ? calls[index >> 1] : calls[index]);
  }
  expect((await Promise.all(calls)).map(({ value }) => value.value)).toEqual(calls.map((_, index) => index % 500));
});

test.each([select, selectSync])(
  'after return or throw, %o gives none of the matches that it had built',
  async (from) => {
    for (const stop of [(matches) => matches.return(), async (matches) => matches.throw(new Error('Stop'))]) {
      const matches = from(MANY_RECORDS, 'id', { multiple: true });
      for (const id of [0, 1, 2]) expect((await matches.next()).value.value).toBe(id);
      const stopping = Promise.allSettled([stop(matches)]);
      expect(await matches.next()).toEqual({ done: true, value: undefined });
      await stopping;
    }
  },
);

test('a long string beyond ASCII keeps every character, a leading U+FEFF too', () => {
  const text = '\ufeffé東🙂\uffff'.repeat(200);
  expect(valuesOf(selectSync(Buffer.from(JSON.stringify(text)), '$'))).toEqual([text]);
  expect(valuesOf(selectSync(Buffer.from(JSON.stringify([text, text])), '[*]'))).toEqual([text, text]);
});
