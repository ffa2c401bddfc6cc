import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { ParseError, parse, parseTrusted, Reader, ValueError, validate } from '../../src/index.js';
import { forSeeds, thrown } from '../support/checks.js';
import { randomDocument } from '../support/documents.js';

const nested = (depth) => `${'{a:'.repeat(depth)}1${'}'.repeat(depth)}`;
const codes = (input, options) => validate(input, options).map(({ code }) => code);

function depthOf(value) {
  let depth = 0;
  for (let inner = value; typeof inner === 'object'; inner = inner.a) depth++;
  return depth;
}

test('a ParseError is a SyntaxError of one line, with its place', () => {
  const error = thrown(() => parse('{\n  a: [1 2]\n}'));
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error).toMatchObject({ name: 'ParseError', code: 'missing-comma', line: 2, column: 9, offset: 10 });
  expect(error.message).toMatch(/^[^\n]+ \(line 2, column 9\)$/);
});

test('one duplicate is one warning, which names the first place', () => {
  const text = "{valueOf: 1, n: 0, 'n': 0}";
  const message = expect.stringContaining('line 1, column 14');
  expect(validate(text)).toEqual([
    { severity: 'warning', code: 'duplicate-key', message, line: 1, column: 20, offset: 19, length: 3 },
  ]);
  expect(parse(text)).toEqual({ valueOf: 1, n: 0 });
});

test('a long text gives the values of its parts', () => {
  forSeeds(12, (random) => {
    const samples = Array.from({ length: 1500 }, () => randomDocument(random)).filter(({ text }) =>
      /^\s*[[{]/.test(text),
    );
    const commas = "a,b', ".repeat(random(4000));
    const text = `[${samples.map(({ text }) => text).join()}, "${commas}"]`;
    expect(isDeepStrictEqual(parse(text), [...samples.map(({ value }) => value), commas])).toBe(true);
    expect(codes(`${text.slice(0, -2)}]`)).toContain('unclosed-string');
  });
});

describe.each([
  ['parse', parse],
  ['parseTrusted', parseTrusted],
])('%s', (_name, read) => {
  test("a reviver gets the calls that JSON.parse's does", () => {
    const text = '{"a": [1, {"b": 2}, 3], "__proto__": {"c": null}, "drop": 4}';
    const run = (parser) => {
      const calls = [];
      const value = parser(function (key, value) {
        calls.push([key, JSON.stringify(value), JSON.stringify(this)]);
        return key === 'drop' || value === 3 ? undefined : typeof value === 'number' ? value * 2 : value;
      });
      return { calls, value };
    };
    const expected = run((reviver) => JSON.parse(text, reviver));
    expect(
      isDeepStrictEqual(
        run((reviver) => read(text, { reviver })),
        expected,
      ),
    ).toBe(true);
  });

  test('a reviver sees binary whole, and may parse or throw without harming the next call', () => {
    const reviver = (key, value) => (key === 'inner' ? read(value) : key === 'data' ? [...value] : value);
    const text = `{inner: "{x: ['y']}", data: ^AQID, last: 'z'}`;
    expect(() => read("{a: [1, 2, {b: 'c")).toThrow(ParseError);
    expect(() => read(text, { reviver: () => read('[[') })).toThrow(ParseError);
    expect(read(text, { reviver })).toEqual({ inner: { x: ['y'] }, data: [1, 2, 3], last: 'z' });
  });

  test('binary is a plain array that owns its buffer', () => {
    for (const length of [0, 3, 3000]) {
      const bytes = read(Buffer.from(`^${'AQID'.repeat(length / 3)}`));
      expect([bytes.constructor, bytes.length, bytes.buffer.byteLength]).toEqual([Uint8Array, length, length]);
    }
  });

  test('12 million base64 digits and a 30 MB string of escapes', () => {
    expect(read(`^${'A'.repeat(12e6)}`)).toHaveLength(9e6);
    expect(read(`'${'\\n'.repeat(15e6)}'`) === '\n'.repeat(15e6)).toBe(true);
  });

  test('an escape at every distance from the start of a long string', () => {
    for (let shift = 0; shift < 14; shift++) {
      const body = 'x'.repeat(shift) + '\\u00e9\\n\\\\a\\ud83d\\ude42'.repeat(1500);
      expect(read(`'${body}'`) === JSON.parse(`"${body}"`)).toBe(true);
    }
  });

  test('400 levels parse, and 50,000 get the depth error', () => {
    expect(depthOf(read(nested(400)))).toBe(400);
    expect(thrown(() => read(nested(50_000)))).toMatchObject({ name: 'ParseError', code: 'max-depth' });
  });

  test('a wrong argument or option is named', () => {
    expect(thrown(() => read(undefined))).toMatchObject({ name: 'ValueError', code: 'invalid-argument' });
    expect(() => read('1', { integers: 'exact' })).toThrow('integers must be');
    expect(() => read(Buffer.from('1'), { encoding: 'klingon' })).toThrow('encoding must be');
    expect(() => read('1', (_key, value) => value)).toThrow(ValueError);
  });
});

describe('limits', () => {
  test.each([
    [{}, nested(1000), nested(1001), 'max-depth'],
    [{}, '9'.repeat(10_000), '9'.repeat(10_001), 'max-integer-digits'],
    [{ maxLength: 5 }, '[1,2]', '[1, 2]', 'max-length'],
    [{ maxKeys: 2 }, '{a: 1, b: 2}', '{a: 1, b: 2, c: 3}', 'max-keys'],
    [{ maxContainers: 3 }, '[[], ^]', '[[], ^, {}]', 'max-containers'],
  ])('%#: just within, and just past', (options, within, past, code) => {
    expect(validate(within, options)).toEqual([]);
    expect(codes(past, options)).toEqual([code]);
    expect(thrown(() => parse(past, options)).code).toBe(code);
  });

  test('maxDiagnostics stops the list, and says so', () => {
    const listed = codes(`[${'1 '.repeat(100_000)}]`);
    expect(listed).toEqual([...Array(99).fill('missing-comma'), 'max-diagnostics']);
    expect(codes('[1 2 3]', { maxDiagnostics: 2 })).toEqual(['missing-comma', 'missing-comma']);
  });

  test('warnings never crowd out an error', () => {
    expect(codes(`{${'a: 1, '.repeat(500)}b: None}`)).toContain('foreign-literal');
  });

  test('a raised depth needs no stack', () => {
    expect(depthOf(parse(nested(100_000), { maxDepth: Infinity }))).toBe(100_000);
    expect(depthOf(new Reader(nested(100_000), { maxDepth: Infinity }).parseSubtree())).toBe(100_000);
  });

  test("input past the tree's budget parses, and all its mistakes are found", () => {
    const rows = '1234567,'.repeat(600_000);
    expect(parse(`[${rows}9007199254740993]`).at(-1)).toBe(9007199254740993n);
    expect(codes(`[True, ${rows}1,]`)).toEqual(['foreign-literal', 'trailing-comma']);
  });
});
