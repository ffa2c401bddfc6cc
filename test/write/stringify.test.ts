import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, reformat, stringify, toJson } from '../../src/index.js';
import { thrown } from '../support/checks.js';
import { runModule } from '../support/processes.js';

const bytes = Uint8Array.of(1, 2, 3);
const circular = { list: [] };
circular.list.push(circular);

test.each([
  [{ id: 1, name: 'Honey', photo: bytes }, {}, "{id:1,name:'Honey',photo:^AQID}"],
  [{ größe: 1, 'a-b': 2, true: 3, '': 4, $_9: 5 }, {}, "{'größe':1,'a-b':2,true:3,'':4,$_9:5}"],
  ['\'"\\\n\0\ud800🙂', {}, "'\\'\"\\\\\\n\\u0000\\ud800🙂'"],
  [{ a: 'it\'s "x"' }, { quote: 'double' }, '{a:"it\'s \\"x\\""}'],
  [[-0, 1e20, 2 ** 53, 1e21, 5n, 0.1], {}, '[-0,1e+20,9.007199254740992e+15,1e+21,5,0.1]'],
  [[1, 1n, 1.5], { integers: 'bigint' }, '[1.0,1,1.5]'],
  [[Buffer.from([255]), new Date(0), undefined, () => {}], {}, "[^/w==,'1970-01-01T00:00:00.000Z',null,null]"],
  [{ a: bytes, b: [bytes] }, { binary: 'omit' }, '{b:[null]}'],
  [{ a: bytes, b: -0, c: 2n ** 64n }, { dialect: 'json' }, '{"a":"AQID","b":0,"c":18446744073709551616}'],
  [[NaN, -Infinity], { nonFinite: 'null' }, '[null,null]'],
  [{ a: 1, b: { c: 2 } }, { fragment: true }, 'a:1,b:{c:2}'],
  [{ a: undefined }, { fragment: true }, '{}'],
  [{ a: 1, b: [2] }, { fragment: true, indent: 2 }, 'a: 1,\nb: [\n  2\n]'],
  [{ a: { b: [] } }, { indent: '\t', braces: 'own-line' }, '{\n\ta:\n\t{\n\t\tb: []\n\t}\n}'],
  [{ a: 1, b: { a: 2, c: 3 }, c: 4 }, { replacer: ['b', 'a'] }, '{b:{a:2},a:1}'],
  [{ a: new Set([1]) }, { replacer: (_key, value) => (value instanceof Set ? [...value] : value) }, '{a:[1]}'],
])('%#: %o with %o', (value, options, text) => {
  expect(stringify(value, options)).toBe(text);
});

test.each([
  [{ a: [1, NaN] }, 'non-finite-number', ['a', 1]],
  [{ a: Infinity }, 'non-finite-number', ['a']],
  [circular, 'circular-value', ['list', 0]],
  [{ a: new Map() }, 'unsupported-value', ['a']],
  [[new URLSearchParams('a=1')], 'unsupported-value', [0]],
  [[new Set()], 'unsupported-value', [0]],
  [[[1].values()], 'unsupported-value', [0]],
  [undefined, 'unsupported-value', []],
])('%#: what would be lost is an error with its path', (value, code, path) => {
  for (const write of [stringify, toJson]) {
    expect(thrown(() => write(value))).toMatchObject({ name: 'ValueError', code, path });
  }
});

test('depth is limited, and a raised limit needs no stack', () => {
  let deep = [];
  for (let depth = 1; depth < 50_000; depth++) deep = [deep];
  expect(thrown(() => stringify(deep)).code).toBe('max-depth');
  expect(toJson(deep, { maxDepth: Infinity })).toHaveLength(100_000);
});

test('toJSON may write too, and a call that threw leaves nothing behind', () => {
  expect(() => stringify({ first: 'text', bad: NaN })).toThrow('$.bad');
  const inner = { toJSON: () => stringify({ b: 'c' }) };
  const withGetter = {
    get g() {
      return stringify(['x']);
    },
  };
  expect(stringify(['a', inner, withGetter])).toBe("['a','{b:\\'c\\'}',{g:'[\\'x\\']'}]");
});

test('toJson equals JSON.stringify on plain data', () => {
  const indent = fc.constantFrom(undefined, 2, 12, '\t');
  const property = fc.property(fc.jsonValue({ stringUnit: 'binary' }), indent, (value, indent) => {
    expect(toJson(value, { indent })).toBe(JSON.stringify(value, null, indent));
    expect(toJson([value, 1n]).slice(1, -3)).toBe(JSON.stringify(value));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("a replacer gets the calls that JSON.stringify's does", () => {
  const value = { a: [1, new Date(0), Object(2)], b: { toJSON: (key) => key }, c: 3, d: Symbol() };
  const run = (write) => {
    const calls = [];
    const text = write(function (key, item) {
      calls.push([key, item, this]);
      return key === 'c' ? undefined : item;
    });
    return [text, calls];
  };
  expect(run((replacer) => toJson(value, { replacer }))).toEqual(run((replacer) => JSON.stringify(value, replacer)));
});

test('integers and floats read back as distinct types', () => {
  const number = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer(), fc.bigInt());
  const property = fc.property(fc.array(fc.oneof(number, fc.uint8Array())), (value) =>
    isDeepStrictEqual(parse(stringify(value, { integers: 'bigint' }), { integers: 'bigint' }), value),
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('reformat keeps the order of keys, duplicates and the spelling of numbers', () => {
  const text = '{b: 3000000000, "2": 0.00003, "1": 2.50, b: -0E+1}';
  expect(reformat(text)).toBe("{b:3000000000,'2':0.00003,'1':2.50,b:-0E+1}");
  expect(reformat(text, { dialect: 'json' })).toBe('{"b":3000000000,"2":0.00003,"1":2.50,"b":-0E+1}');
  expect([reformat('a: 1'), reformat('a: 1', { fragment: 'keep' })]).toEqual(['{a:1}', 'a:1']);
  expect(thrown(() => reformat('[1,]')).code).toBe('trailing-comma');
});

test('long strings and keys are spelled alike by every writer, wherever a stretch ends', () => {
  for (const piece of ['🙂', '\ud800', '\udc00\ud800x', '\0', `'"\\\n`, 'a']) {
    for (let length = 1018; length < 1028; length++) {
      const texts = [`${'a'.repeat(length)}${piece}`, `${'a'.repeat(length)}${piece.repeat(9000)}`];
      const value = texts.map((text) => ({ [text]: text, [piece.repeat(length)]: 1n }));
      for (const options of [{}, { quote: 'double' }, { dialect: 'json' }]) {
        const byWalker = stringify(value, { ...options, replacer: (_key, item) => item });
        expect(stringify(value, options) === byWalker).toBe(true);
      }
    }
  }
});

test("JSON.stringify's positional arguments work", () => {
  const value = { a: [1, { b: 2 }], 1: 3, undefined: 4, null: 5, true: 6, '[object Object]': 7 };
  // biome-ignore lint/suspicious/noSparseArray: a hole is no key
  const keys = [, 'a', undefined, null, true, {}, Symbol('b'), Object('b'), Object(1), 1];
  for (const replacer of [null, undefined, false, keys, (key, item) => (key === 'b' ? undefined : item)]) {
    for (const indent of [undefined, null, 0, 2, 2.5, '\t', 20]) {
      expect(toJson(value, replacer, indent)).toBe(JSON.stringify(value, replacer, indent));
    }
  }
  expect(toJson(value, { replacer: keys })).toBe(JSON.stringify(value, keys));
  expect(stringify({ a: 'x' }, null, 1)).toBe("{\n a: 'x'\n}");
  expect(stringify({ a: 'x' }, { quote: 'double' }, 1)).toBe('{\n a: "x"\n}');
  expect([[1], [2]].map(toJson)).toEqual(['[1]', '[2]']);
  expect(thrown(() => toJson(value, null, '--')).code).toBe('invalid-option');
});

test('an object that only looks like a boxed value or raw JSON is an object', () => {
  const bare = (members) => Object.freeze(Object.assign(Object.create(null), members));
  expect(toJson(bare({ rawJSON: '1' }))).toBe('{"rawJSON":"1"}');
  expect(toJson(Object.assign(Object.create({ [Symbol.toStringTag]: 'String' }), { a: 1 }))).toBe('{"a":1}');
});

test('raw JSON is written as it is', () => {
  const source = `import { stringify, toJson } from 'struple/core';
    const value = { a: JSON.rawJSON('1.10'), b: [JSON.rawJSON('"x"')] };
    const replacer = (key, item) => (key === 'b' ? JSON.rawJSON('1e3') : item);
    console.log(toJson(value), stringify(value), toJson(value, replacer), toJson(value.a));`;
  const flags = 'rawJSON' in JSON ? [] : ['--harmony-json-parse-with-source'];
  expect(runModule(source, flags)).toBe('{"a":1.10,"b":["x"]} {a:1.10,b:["x"]} {"a":1.10,"b":1e3} 1.10');
});

test('plain data is laid out as the walker lays it out', () => {
  const numbers = fc.array(fc.oneof(fc.integer(), fc.float({ noNaN: true, min: -9, max: 9 })), { size: 'medium' });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { depthSize: 'small' },
      fc.jsonValue({ maxDepth: 1 }),
      numbers,
      fc.bigInt(),
      fc.uint8Array(),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(fc.string(), tie('value'), { maxKeys: 4, noNullPrototype: true }),
    ),
  }));
  const options = fc.record({
    indent: fc.constantFrom(0, 1, 2, 10, '\t', ' \t', '\n'),
    fragment: fc.boolean(),
    dialect: fc.constantFrom('struple', 'json'),
  });
  const byWalker = (value, options) => stringify(value, { ...options, replacer: (_key, item) => item });
  const property = fc.property(value, options, (value, options) => {
    expect(stringify(value, options)).toBe(byWalker(value, options));
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });

  let deep = ['\0'.repeat(1024), Array(600).fill(1)];
  for (let depth = 2; depth < 64; depth++) deep = depth % 2 ? [deep] : { ['k'.repeat(96)]: deep };
  expect(stringify(deep, { indent: 10 }) === byWalker(deep, { indent: 10 })).toBe(true);
});

test('no element is read many times over, in deep arrays or in a cycle', () => {
  let reads = 0;
  const counted = Object.defineProperty([], 0, { enumerable: true, get: () => ++reads });
  counted.push('not a number');
  let deep = counted;
  for (let depth = 0; depth < 60; depth++) deep = [deep];
  stringify(deep);
  expect(reads).toBeLessThan(8);

  reads = 0;
  const cycle = { counted, inner: {} };
  cycle.inner.outer = cycle;
  expect(thrown(() => stringify(cycle)).code).toBe('circular-value');
  expect(reads).toBeLessThan(12);
});

test('memory follows the length of the text, and not the number of its pieces', () => {
  const source = `import { stringify } from 'struple/core';
    const replacer = (key, item) => item;
    console.log(stringify(Array(3e6).fill(1), { replacer }).length, stringify("'".repeat(8e6), { replacer }).length);`;
  expect(runModule(source, ['--max-old-space-size=100'])).toBe('6000001 16000002');
});
