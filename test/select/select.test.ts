import { createReadStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { chunked } from '../../conformance/random.js';
import { parse, query, Reader, select, selectSync, stringify, ValueError } from '../../src/core.js';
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

describe('prototypeKeys', () => {
  const padding = '{"a": {"prototype": 1, "constructor": 2}},'.repeat(40);
  test.each([`{"__proto__": 1}`, `{"x": {"\\u005f_proto__": 1}}`, `{"constructor":\n {"b": 1, prototype: {}}}`])(
    'refuses %s as parse does',
    (bad) => {
      const text = `[${padding}${bad}, 1]`;
      const options = { prototypeKeys: 'error' };
      const { diagnostics } = thrown(() => parse(text, options));
      for (const trusted of [false, true]) {
        for (const path of ['$', '[*]', '..*', '[?@]', '[-2]']) {
          expect(thrown(() => [...selectSync(text, path, { ...options, trusted })]).diagnostics).toEqual(diagnostics);
        }
        expect(thrown(() => new Reader(text, { ...options, trusted }).parseSubtree()).diagnostics).toEqual(diagnostics);
      }
      expect(valuesOf(selectSync(`[${padding}1]`, '[*]', options))).toHaveLength(41);
    },
  );

  test('makes a record a bad one', () => {
    const codes = [];
    const options = { multiple: true, prototypeKeys: 'error', onInvalid: ({ code }) => codes.push(code) };
    const text = `${MANY_RECORDS}{"id":-1,"__proto__":{}}\n${MANY_RECORDS}`;
    expect([valuesOf(selectSync(text, 'id', options)).length, codes]).toEqual([1000, ['prototype-key']]);
  });
});

describe('schema', () => {
  const schema = z.object({ id: z.number().transform(String) });
  const rows = Array.from({ length: 3000 }, (_, id) => `  {"é": 1, "id": ${id % 1000 === 999 ? '"x"' : id}}`);
  const text = `{"rows": [\n${rows.join(',\n')}\n]}`;

  test('gives its output for each match, and then an error with the line and the path', async () => {
    const values = [];
    const read = async () => {
      for await (const { value } of select(text, 'rows[*]', { schema })) values.push(value);
    };
    await expect(read()).rejects.toMatchObject({ code: 'schema', line: 1001, column: 3 });
    expect([values.length, values[7]]).toEqual([999, { id: '7' }]);
    const { diagnostics } = thrown(() => [...selectSync(text, 'rows[*]', { schema })]);
    expect(diagnostics).toMatchObject([
      { path: ['rows', 999, 'id'], message: expect.stringContaining('rows[999].id') },
    ]);
  });

  test.each(['rows[*]', 'rows[?@.id]', 'rows[?length(@) > 1]', 'rows[-2500:]', '..[?@.id]'])(
    'with onInvalid, reading of %s goes on',
    (path) => {
      for (const options of [{}, { simd: false }, { trusted: true }, { duplicateKeys: 'error' }]) {
        const places = [];
        const onInvalid = ({ line, column }) => places.push(`${line}:${column}`);
        const source = chunked(Buffer.from(text), () => 777);
        const values = valuesOf(selectSync(source, path, { ...options, schema, onInvalid }));
        expect([values.at(-1), places]).toEqual([{ id: '2998' }, ['1001:3', '2001:3', '3001:3']]);
      }
    },
  );

  test('a bad record and a refused match both go to onInvalid', () => {
    const seen = [];
    const options = { multiple: true, schema, onInvalid: ({ line, code }) => seen.push([line, code]) };
    expect(valuesOf(selectSync('{id: 1}\n{id: \n{id: true}\n{id: 4}\n', '$', options)).at(-1)).toEqual({ id: '4' });
    expect(seen.map(([, code]) => code === 'schema')).toEqual([false, true]);
    expect(seen[1][0]).toBe(3);
  });
});

test('throw and return close the source before the first match, and while a chunk is awaited', async () => {
  for (const stop of [(matches) => matches.return(), (matches) => matches.throw(new Error('Stop')).catch(() => {})]) {
    for (const isWaiting of [false, true]) {
      const source = new PassThrough();
      const matches = select(source, '[*]');
      const pending = isWaiting && matches.next();
      await setImmediate();
      await stop(matches);
      expect([source.destroyed, await (pending || matches.next())]).toEqual([true, { done: true, value: undefined }]);
    }
  }
});

test("matches inherit from the engine's iterators", () => {
  const rootOf = (generator) => Object.getPrototypeOf(Object.getPrototypeOf(generator.prototype));
  expect(
    Object.prototype.isPrototypeOf.call(
      rootOf(function* () {}),
      selectSync('1', '$'),
    ),
  ).toBe(true);
  expect(
    Object.prototype.isPrototypeOf.call(
      rootOf(async function* () {}),
      select('1', '$'),
    ),
  ).toBe(true);
});

test.each([1, 1000])('in json-seq, a number with nothing after it may be cut off, in chunks of %i', (size) => {
  const read = (text) =>
    valuesOf(
      selectSync(
        chunked(Buffer.from(text), () => size),
        '$',
        { multiple: true },
      ),
    );
  for (const text of ['\u001e12\u001e[]\n', '\u001e[]\n\u001e 1.5']) {
    expect(thrown(() => read(text))).toMatchObject({ code: 'unexpected-end' });
  }
  expect([read('\u001e12\n\u001e3 \u001e"a"'), read('1\n12')]).toEqual([
    [12, 3, 'a'],
    [1, 12],
  ]);
});
