import { createSecretKey } from 'node:crypto';
import { Writable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { edit, format, stringify, toJson, Writer, writeTo } from '../../src/core.js';

class NamedError extends Error {
  name = 'NamedError';
}
class TaggedMap extends Map {
  [Symbol.toStringTag] = 'Registry';
}

const WRITERS = {
  stringify: (value) => stringify(value),
  toJson: (value) => toJson(value),
  'toJson with an indent': (value) => toJson(value, null, 2),
  'toJson with a replacer': (value) => toJson(value, (_key, inner) => inner),
  'the result of toJSON': (value) => toJson({ e: { toJSON: () => value.e } }),
  writeTo: (value) => writeTo(new Writable({ write: (_chunk, _encoding, done) => done() }), value),
  Writer: (value) => new Writer(() => {}).beginObject().key('e').value(value.e),
  edit: (value) => edit('{}', 'e', value.e),
  format: (value) => format('{e}', value),
};

describe.each([
  ['an Error', new Error('disk full')],
  ['an Error', new AggregateError([new TypeError('a')], 'b', { cause: 1 })],
  ['an Error', new NamedError('disk full')],
  ['an Error', new DOMException('stopped', 'AbortError')],
  ['an Error', runInNewContext("new Error('from another realm')")],
  ['a Response', new Response('body')],
  ['a Request', new Request('http://example.test/')],
  ['a WeakRef', new WeakRef({ a: 1 })],
  ['a SharedArrayBuffer', new SharedArrayBuffer(4)],
  ['a Symbol', Object(Symbol('s'))],
  ['an AbortSignal', AbortSignal.abort()],
  ['a TextDecoder', new TextDecoder()],
  ['a TransformStream', new TransformStream()],
  ['an Intl.Locale', new Intl.Locale('en')],
  ['a KeyObject', createSecretKey(Buffer.from('key'))],
  ['a Registry', new TaggedMap([[1, 2]])],
])('%#: %s is refused', (name, e) => {
  test.each(Object.entries(WRITERS))('by %s', async (_name, write) => {
    await expect(async () => write({ e })).rejects.toMatchObject({
      name: 'ValueError',
      code: 'unsupported-value',
      message: expect.stringContaining(`Cannot write ${name}: `),
      path: ['e'],
    });
  });
});

test.each([
  ['an instance with no fields', new (class Empty {})()],
  ['an object of another realm', runInNewContext('({})')],
  ['an object with no prototype', Object.create(null)],
  ['an empty typed array', new Int16Array(0)],
  ['an error with fields of its own', Object.assign(new Error('gone'), { code: 'ENOENT' })],
  ['an error with toJSON', Object.assign(new Error('gone'), { toJSON: () => 'gone' })],
])('%s is written as JSON.stringify writes it', (_name, value) => {
  expect(toJson([value])).toBe(JSON.stringify([value]));
});

test('a replacer or a list of keys says what to write of an error or a response', () => {
  const e = new Error('disk full');
  expect(toJson({ e }, (_key, value) => (value instanceof Error ? value.message : value))).toBe('{"e":"disk full"}');
  expect(toJson(e, ['name', 'message'])).toBe('{"name":"Error","message":"disk full"}');
  expect(toJson(new Response(null, { status: 204 }), ['status'])).toBe('{"status":204}');
});
