import { expect, test } from 'vitest';
import { get, getAs, query, remove, set, typeOf } from '../../src/core.js';
import { thrown, valuesOf } from '../support/checks.js';

const sample = () => ({ a: { b: [10, { c: null }, 30] }, 'any key': 1.5, $ref: 2n ** 64n, data: Uint8Array.of(1) });

test.each([
  ['a.b[0]', 10],
  ['$.a.b[-1]', 30],
  ['$["a"][ \'b\' ][1].c', null],
  ["['any key']", 1.5],
  ['$ref', 2n ** 64n],
  [['a', 'b', -3], 10],
  ['$', sample()],
  ...['a.x.y', 'a.b[3]', 'a.b[-4]', 'a.b.length', "a.b['0']", 'data[0]', 'constructor', '__proto__'].map((path) => [
    path,
    undefined,
  ]),
])('get %j', (path, value) => {
  expect(get(sample(), path)).toEqual(value);
});

test.each([
  ['a.', 2, 'Expected a name'],
  ['a[1', 3, 'Expected "]"'],
  ["a['b]", 2, 'no closing quote'],
  ['a.0', 2, 'write an index as [0]'],
  ['content-type', 7, "['any key']"],
  ['a[?(@.b)]', 2, 'A filter is outside'],
  ['a[1:2]', 3, 'A slice is outside'],
  ['a[1,2]', 3, 'A union is outside'],
  ['a[*]', 2, 'use query'],
])('the error for %s points into it', (path, offset, words) => {
  const error = thrown(() => get({}, path));
  expect(error).toMatchObject({ code: 'invalid-path', offset, message: expect.stringContaining(words) });
  expect(error.message.split('\n').slice(1)).toEqual([`  ${path}`, `  ${' '.repeat(offset)}^`]);
});

test('getAs checks the type', () => {
  expect([getAs(sample(), 'a.b[0]', 'float'), getAs(sample(), '$ref', 'integer')]).toEqual([10, 2n ** 64n]);
  expect(thrown(() => getAs(sample(), '$ref', 'float'))).toMatchObject({ code: 'wrong-type', path: ['$ref'] });
  expect(() => getAs(sample(), 'a.b', 'object')).toThrow('Expected object at $.a.b but found array');
  expect(thrown(() => getAs(sample(), 'a.x', 'null'))).toMatchObject({ code: 'missing-path', path: ['a', 'x'] });
});

test('typeOf', () => {
  const types = [null, true, 1, 1n, 1.5, 1e20, '', Buffer.of(), [], {}].map(typeOf);
  expect(types.join(' ')).toBe('null boolean integer integer float float string binary array object');
  expect(thrown(() => typeOf(undefined)).code).toBe('unsupported-value');
});

test('set creates missing parents, replaces and appends', () => {
  const order = {};
  set(order, 'items[0].sku', 'A');
  set(order, 'items[1]', 2);
  set(order, 'items[-1]', 3);
  expect(order).toEqual({ items: [{ sku: 'A' }, 3] });
});

test.each([
  ['a.b[9]', 'missing-path'],
  ['x.y[1]', 'missing-path'],
  ['a.b.length', 'wrong-type'],
  ['a.b[0].x', 'wrong-type'],
  ['$', 'invalid-path'],
])('set refuses %s and changes nothing', (path, code) => {
  const document = sample();
  expect(thrown(() => set(document, path, 1)).code).toBe(code);
  expect(document).toEqual(sample());
});

test('no path changes a prototype', () => {
  const document = {};
  set(document, '__proto__.polluted', 1);
  set(document, 'constructor.prototype.polluted', 1);
  expect(JSON.stringify(document)).toBe('{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}');
  expect([document.polluted, {}.polluted, remove({}, '__proto__.toString')]).toEqual([undefined, undefined, false]);
});

test('remove says whether there was a value', () => {
  const document = sample();
  expect(['a.b[0]', 'a.b[0].c', 'a.x', 'a.b[5]'].map((path) => remove(document, path))).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(document.a).toEqual({ b: [{}, 30] });
});

test('query takes wildcards, descent and negative indices, and refuses a cycle', () => {
  const document = { x: [1, 2], y: { x: [3] } };
  expect(query(document, '..x[-1]')).toEqual([
    { path: ['x', 1], value: 2 },
    { path: ['y', 'x', 0], value: 3 },
  ]);
  expect(valuesOf(query(document, '*.*'))).toEqual([1, 2, [3]]);
  document.y.loop = document;
  expect(thrown(() => query(document, '..z')).code).toBe('circular-value');
});
