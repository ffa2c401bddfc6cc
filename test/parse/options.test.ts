import { describe, expect, test } from 'vitest';
import { parse, parseCst, parseTrusted, treeValue, validate } from '../../src/index.js';
import { thrown } from '../support/checks.js';
import { runModule } from '../support/processes.js';

const places = (text, options) => validate(text, options).map(({ code, column }) => `${code} at ${column}`);

describe('prototypeKeys', () => {
  const options = { prototypeKeys: 'error' };

  test.each([
    ['{"__proto__": {}}', 2],
    ["[{a: {'__pr\\u006fto__': 1}}]", 7],
    ['__proto__: 1', 1],
    ['{constructor: {a: 1, prototype: {}}}', 2],
  ])('%s is refused', (text, column) => {
    expect(places(text, options)).toEqual([`prototype-key at ${column}`]);
    expect(thrown(() => parse(text, options))).toMatchObject({ code: 'prototype-key', column });
    expect(places(text)).toEqual([]);
  });

  test.each(['{prototype: 1}', '{constructor: 1}', '{constructor: [{prototype: 1}]}', "['__proto__']"])(
    '%s is harmless',
    (text) => expect(parse(text, options)).toEqual(parse(text)),
  );

  test('by default __proto__ is an ordinary member', () => {
    const value = parse('{__proto__: {isAdmin: true}}');
    expect(Object.keys(value)).toEqual(['__proto__']);
    expect(value.isAdmin).toBeUndefined();
  });
});

describe('JSONC', () => {
  const options = { dialect: 'jsonc' };

  test('has comments and trailing commas, on every strict path', () => {
    const text = '// a\n{"a" /* b */ : [9007199254740993, "// c",], /* , */ } // d';
    const value = { a: [9007199254740993n, '// c'] };
    expect(parse(text, options)).toEqual(value);
    expect(validate(text, options)).toEqual([]);
    expect(treeValue(parseCst(text, options).cst)).toEqual(value);
  });

  test.each(['{a: 1}', "['a']", '[,]', '[1,,]', '[1] /* open', '# a\n1', '// nothing else'])(
    '%j is refused',
    (text) => {
      expect(validate(text, options)).toHaveLength(1);
      expect(thrown(() => parse(text, options)).name).toBe('ParseError');
    },
  );
});

describe.each([
  ['parse', parse],
  ['parseTrusted', parseTrusted],
])('%s', (_name, read) => {
  test('a reviver gets the source of each scalar', () => {
    const reviver = (_key, value, { source }) => source ?? value;
    expect(read("a: 0, b: [1.10, 'x\\n', ^AQ, null, {}], a: 1e2", { reviver })).toEqual({
      a: '1e2',
      b: ['1.10', "'x\\n'", '^AQ', 'null', {}],
    });
  });

  test.each([
    (_key, _value, { source } = {}) => source,
    (_key, _value, ...rest) => rest[0].source,
    ((_key, _value, { source }) => source).bind(null),
    new Function('key', 'value', 'return arguments[2].source'),
  ])('however a reviver asks for the source, it gets it: %#', (reviver) => {
    expect(read('1.10', { reviver })).toBe('1.10');
  });

  test('a value that the reviver replaced has no source', () => {
    function reviver(key, value, context) {
      if (key === '0') this[1] = 5;
      return key === '1' ? context : value;
    }
    expect(read('[1, 2]', { reviver })).toEqual([1, {}]);
  });
});

test("an integer that is too large for integers: 'number' is refused", () => {
  const text = `[${'9'.repeat(400)}]`;
  const options = { integers: 'number' };
  expect(places(text, options)).toEqual(['number-overflow at 2']);
  expect(thrown(() => parse(text, options)).code).toBe('number-overflow');
  expect(parseCst(text, options).diagnostics).toEqual(validate(text, options));
});

test('treeValue takes the integers option', () => {
  expect(treeValue(parseCst('a: [1, 1.5]').cst, { integers: 'bigint' })).toEqual({ a: [1n, 1.5] });
});

test.each([
  ['index keys', `s.parse(text = '[' + '{"1000":0},'.repeat(90000) + '0]').length + s.validate(text).length`, 90_001],
  ['objects of one index', `s.parse('[' + '{"1000":0},'.repeat(7e5) + '0]').length`, 700_001],
  ['raw carriage returns', `s.parse('"' + '\\r'.repeat(2e7) + '"').length`, 2e7],
  [
    'schema issues',
    `s.validate('[' + '0,'.repeat(1e6) + '0]', { schema: { '~standard': {
      validate: (all) => ({ issues: all.map((_, index) => ({ message: 'No', path: [index] })) }) } } }).length`,
    100,
  ],
])('many %s fit a small heap', (_name, expression, expected) => {
  const source = `import * as s from 'struple'; let text; console.log(${expression});`;
  expect(runModule(source, ['--max-old-space-size=256'])).toBe(String(expected));
});
