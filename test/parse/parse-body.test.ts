import { Readable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { parseBody } from '../../src/core.js';
import { jsonSchema } from '../../src/schema.js';

const TEXT = '{"id": 9007199254740993, "name": "é🙂"}';
const VALUE = { id: 9007199254740993n, name: 'é🙂' };
const bytes = () => new TextEncoder().encode(TEXT);
const request = (body) => new Request('https://a.invalid/', { method: 'POST', body });

function* inOneBuffer() {
  const buffer = new Uint8Array(1);
  for (const byte of bytes()) yield buffer.fill(byte);
}

test.each(
  Object.entries({
    'a Request': () => request(TEXT),
    'a Request that lacks body': () => ({ bodyUsed: false, arrayBuffer: async () => bytes().buffer }),
    'a Response': () => new Response(TEXT),
    'a Blob': () => new Blob([TEXT]),
    'a web stream': () => new Blob([TEXT]).stream(),
    'a Node stream': () => Readable.from([bytes().subarray(0, 37), bytes().subarray(37)]),
    'an ArrayBuffer': () => bytes().buffer,
    bytes,
    'a string': () => TEXT,
    strings: () => TEXT.split(''),
    'strings and bytes': () => [TEXT.slice(0, 5), Buffer.from(TEXT.slice(5, 9)), TEXT.slice(9)],
    'a buffer that is used again': inOneBuffer,
    'UTF-8 with a mark': () => Buffer.from(`\ufeff${TEXT}`),
  }),
)('it reads %s, up to maxLength', async (_, body) => {
  expect(await parseBody(body())).toEqual(VALUE);
  await expect(parseBody(body(), { maxLength: 30 })).rejects.toMatchObject({ name: 'ParseError', code: 'max-length' });
});

test('a body of exactly maxLength is taken', async () => {
  expect(await parseBody(inOneBuffer(), { maxLength: bytes().length })).toEqual(VALUE);
});

test.each([
  [{ maxLength: 1000 }, 'max-length'],
  [{ maxLength: -1 }, 'invalid-option'],
  [{ encoding: 'none' }, 'invalid-option'],
])('with %j, a stream without end is cancelled and unlocked', async (options, code) => {
  let pulls = 0;
  const cancel = vi.fn();
  const pull = (controller) => {
    pulls++;
    controller.enqueue(Buffer.alloc(100, ' '));
  };
  const response = new Response(new ReadableStream({ pull, cancel }));
  await expect(parseBody(response, options)).rejects.toMatchObject({ code });
  expect([cancel.mock.calls.length, response.body.locked, pulls < 15]).toEqual([1, false, true]);
});

test.each([request(undefined), new Response(null), new Response(''), new Blob([]), null])(
  'no body, as %o, is empty-input',
  (body) => expect(parseBody(body)).rejects.toMatchObject({ code: 'empty-input' }),
);

test('a body that was read, and what is no body, are refused', async () => {
  const used = request(TEXT);
  await used.text();
  for (const body of [used, undefined, 7, { a: 1 }, [7]]) {
    await expect(parseBody(body)).rejects.toMatchObject({ name: 'ValueError', code: 'invalid-argument' });
  }
});

test("a source's failure is passed on, even after a whole value", async () => {
  const failure = new Error('reset');
  async function* source() {
    yield bytes();
    throw failure;
  }
  await expect(parseBody(source())).rejects.toBe(failure);
});

test.each([TEXT, `\ufeff${TEXT}`])('UTF-16 is read only if it is asked for', async (text) => {
  const body = Buffer.from(text, 'utf16le');
  await expect(parseBody(body)).rejects.toMatchObject({ code: 'invalid-encoding' });
  expect(await parseBody(body, { encoding: 'utf-16le' })).toEqual(VALUE);
});

test('an asynchronous schema is awaited, after the reviver, and its issues have their places', async () => {
  const schema = z.array(z.number().refine(async (n) => n < 10, 'Too large')).transform((list) => list.join());
  const reviver = (_, value) => (typeof value === 'number' ? value * 2 : value);
  expect(await parseBody(new Response('[1, 2]'), { schema, reviver })).toBe('2,4');
  const error = await parseBody(new Response('[1,\n 20, 30, 40]'), { schema, maxDiagnostics: 2 }).catch(
    (thrown) => thrown,
  );
  expect(error.diagnostics).toMatchObject([
    { code: 'schema', line: 2, column: 2, path: [1] },
    { code: 'schema', line: 2, column: 6, path: [2] },
  ]);
});

test('it takes a JSON Schema, and the rules of parse', async () => {
  const schema = jsonSchema({ required: ['id'] });
  expect(await parseBody(request(TEXT), { schema })).toEqual(VALUE);
  await expect(parseBody(request('{}'), { schema })).rejects.toMatchObject({ code: 'schema' });
  await expect(parseBody(request('a: 1'), { dialect: 'json' })).rejects.toMatchObject({ code: 'not-json' });
});
