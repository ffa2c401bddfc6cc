import { describe, expect, test } from 'vitest';
import { edit, ParseError, parse, query, remove, set, stringify } from '../../src/index.js';
import { forSeeds, thrown } from '../support/checks.js';
import { pick, randomDocument } from '../support/documents.js';

const JSONC = { dialect: 'jsonc' };

test.each([
  ['{"a":1.50,"b":2}', 'b', 'x', '{"a":1.50,"b":"x"}'],
  ['{"a":1}', 'b', { c: [1, 2] }, '{"a":1,"b":{"c":[1,2]}}'],
  ['{ a: 1 }', 'b', { c: ['x', 2] }, "{ a: 1, b: { c: ['x', 2] } }"],
  ['{a: "x"}', ['b c'], 'y', '{a: "x", "b c": "y"}'],
  ["{'a': 1}", 'b', "it's", "{'a': 1, 'b': 'it\\'s'}"],
  ['{"a-b": 1, c: 2}', 'd', 3, '{"a-b": 1, c: 2, d: 3}'],
  [`{a: 'x', b: "y"}`, 'b', 'z', `{a: 'x', b: "z"}`],
  ['{"a" : 1}', 'b', 2, '{"a" : 1, "b" : 2}'],
  ['[1]', '[1]', { a: 'x' }, '[1,{"a":"x"}]'],
  ['[1, 2]', '[-1]', 2n ** 64n, '[1, 18446744073709551616]'],
  ['{}', 'a.b[0].c', -0, '{"a":{"b":[{"c":-0}]}}'],
  ['{ }', 'a', 1, '{ "a":1 }'],
  ['{\n}', 'a', [1], '{\n  "a": [\n    1\n  ]\n}'],
  ['{\r\n\t"a": 1\r\n}\r\n', 'b.c', 2, '{\r\n\t"a": 1,\r\n\t"b": {\r\n\t\t"c": 2\r\n\t}\r\n}\r\n'],
  ['{\n   "a": {}\n}', 'a.b', 2, '{\n   "a": {\n      "b": 2\n   }\n}'],
  ['{\n  "a": [1, 2]\n}', 'a', [3, 4], '{\n  "a": [3, 4]\n}'],
  ['[\n  {"a": []}\n]', '[0].a[0]', 1, '[\n  {"a": [1]}\n]'],
  ['{ a: 1\n, b: 2\n}', 'c', 3, '{ a: 1\n, b: 2\n, c: 3\n}'],
  ['a: 1', 'b', Uint8Array.of(1), 'a: 1, b: ^AQ=='],
  ['\ufeffa: 1\n', 'b', ['x'], "\ufeffa: 1,\nb: [\n  'x'\n]\n"],
  ['{a:1,a:2}', 'a', 3, '{a:1,a:3}'],
  ['{"\\u0061":1}', 'a', 2, '{"\\u0061":2}'],
  ['{}', '__proto__.a', 1, '{"__proto__":{"a":1}}'],
  ['[1, 2, 3]', '[0]', undefined, '[2, 3]'],
  ['[1, 2, 3]', '[1]', undefined, '[1, 3]'],
  ['[ 1, 2 ]', '[-1]', undefined, '[ 1 ]'],
  ['[1,\n 2]', '[0]', undefined, '[2]'],
  ['{\r\n  a: 1,\r\n  b: 2,\r\n\r\n  c: 3\r\n}', 'b', undefined, '{\r\n  a: 1,\r\n\r\n  c: 3\r\n}'],
  ['{\n  a: [\n    1\n  ]\n}', 'a[0]', undefined, '{\n  a: []\n}'],
  ['{a:1, b:2, a:3, a:4}', 'a', undefined, '{b:2}'],
  ['a: 1,\nb: 2\n', 'a', undefined, 'b: 2\n'],
  ['a: 1, a: 2\n', 'a', undefined, '{}\n'],
  ['{a: 1}', 'a.b', undefined, '{a: 1}'],
])('%j: %j becomes %o', (text, path, value, expected) => {
  expect(edit(text, path, value)).toBe(expected);
});

test.each([
  ['{\n  "a": 1 // one\n  // end\n}', 'b', 2, '{\n  "a": 1, // one\n  "b": 2\n  // end\n}'],
  ['{\n  "a": 1,\n}', 'b', 2, '{\n  "a": 1,\n  "b": 2,\n}'],
  ['{\n  // none\n}', 'a', 1, '{\n  // none\n  "a": 1\n}'],
  ['{"a": /* was */ 1 /* now */}', 'a', 2, '{"a": /* was */ 2 /* now */}'],
  ['[]', '[0]', Uint8Array.of(1), '["AQ=="]'],
  ['{\n  // above\n  "a": 1, // beside\n  "b": 2\n}', 'a', undefined, '{\n  // above\n  // beside\n  "b": 2\n}'],
  ['[\n  1,\n  2 // two\n]', '[1]', undefined, '[\n  1\n  // two\n]'],
  ['[1, // one\n2]', '[1]', undefined, '[1 // one\n]'],
  ['[1 /* , */, 2]', '[0]', undefined, '[/* , */ 2]'],
])('JSONC %j: %j becomes %o', (text, path, value, expected) => {
  expect(edit(text, path, value, JSONC)).toBe(expected);
});

test('it refuses what parse, set and stringify refuse', () => {
  expect(thrown(() => edit('[1,]', '[0]', 1))).toMatchObject({ name: 'ParseError', code: 'trailing-comma' });
  expect(() => edit('{a: 1}', 'b', undefined, { dialect: 'json' })).toThrow(ParseError);
  expect(thrown(() => edit(`${'['.repeat(300)}${']'.repeat(300)}`, '[0]', 1)).code).toBe('tree-budget');
  expect(thrown(() => edit('{a: 1}', 'a.b', 1))).toMatchObject({ code: 'wrong-type', path: ['a'] });
  expect(thrown(() => edit('{}', 'a[1]', 1))).toMatchObject({ code: 'missing-path', path: ['a', 1] });
  expect(thrown(() => edit('{}', 'a', [Number.NaN]))).toMatchObject({ code: 'non-finite-number', path: ['a', 0] });
  for (const path of ['$', 'a[*]']) expect(thrown(() => edit('{}', path, 1)).code).toBe('invalid-path');
});

test('a key that is repeated many times goes in one pass', () => {
  expect(edit(`{${'a:1,b:2,'.repeat(20_000)}a:1}`, 'a', undefined)).toBe(`{${'b:2,'.repeat(19_999)}b:2}`);
});

const STRING = /"(?:[^"\\]|\\.)*"/.source;
const commentsOf = (text) =>
  (text.match(new RegExp(`${STRING}|/\\*.*?\\*/|//.*`, 'g')) ?? []).filter(([first]) => first === '/');

/** Puts numbered comments, and trailing commas, between the tokens of JSON. */
function asJsonc(json, random) {
  let count = 0;
  const comment = () =>
    random(4) ? '' : pick(random, ['/*#,]*/', ' /* # */ ', ' // #, \n', '\n  //#\r\n  ']).replace('#', count++);
  return json.replace(new RegExp(`${STRING}|[[{]\\s*[\\]}]|[[\\]{},:]`, 'g'), (token) => {
    if (/^[[{]./s.test(token)) return token[0] + comment() + token.slice(1);
    return comment() + (/^[\]}]/.test(token) && random(3) === 0 ? `,${comment()}` : '') + token + comment();
  });
}

describe.each(['struple', 'json', 'jsonc'])('seeded %s', (dialect) => {
  const options = dialect === 'jsonc' ? JSONC : undefined;
  const read = (text) => parse(text, { dialect });

  /** Runs a check on a value that is picked from each document. */
  function forPlaces(check) {
    forSeeds(500, (random) => {
      const sample = randomDocument(random, dialect !== 'struple');
      const isTidy = random(3) === 0;
      const plain = isTidy
        ? stringify(sample.value, { indent: 2, dialect: dialect === 'struple' ? dialect : 'json' })
        : sample.text;
      const text = dialect === 'jsonc' ? asJsonc(plain, random) : plain;
      const document = read(text);
      const place = pick(random, [{ path: [], value: document }, ...query(document, '..*')]);
      check({ text, document, place, fresh: randomDocument(random, dialect !== 'struple').value, random });
    });
  }

  test('a new value reads as set gives it, and only the old value is replaced', () => {
    forPlaces(({ text, document, place: { path }, fresh }) => {
      if (path.length === 0) return;
      const edited = edit(text, path, fresh, options);
      const [head, tail] = edit(text, path, 'MARK', options).split(/["']MARK["']/);
      for (const version of [text, edited])
        expect([version.startsWith(head), version.endsWith(tail)]).toEqual([true, true]);
      const old = text.slice(head.length, text.length - tail.length);
      expect([old.trim(), read(old)]).toEqual([old, query(document, path)[0].value]);
      set(document, path, fresh);
      expect(read(edited)).toEqual(document);
    });
  });

  test('an added item reads as set gives it, and removing it gives back the text', () => {
    forPlaces(({ text, document, place: { path, value }, fresh, random }) => {
      if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return;
      const added = [...path, Array.isArray(value) ? value.length : pick(random, ['fresh', 'a "new" key'])];
      const deeper = [...added, ...pick(random, [[], [], ['x'], [0, 'y']])];
      const edited = edit(text, deeper, fresh, options);
      set(document, deeper, fresh);
      expect(read(edited)).toEqual(document);
      expect(edit(edited, added, undefined, options)).toBe(text);
    });
  });

  test('a removal reads as remove gives it, and keeps the comments round a scalar', () => {
    forPlaces(({ text, document, place: { path, value } }) => {
      if (path.length === 0) return;
      const edited = edit(text, path, undefined, options);
      remove(document, path);
      expect(read(edited)).toEqual(document);
      // A comment inside a member or a container goes with it.
      if (dialect === 'jsonc' && typeof path.at(-1) === 'number' && typeof value !== 'object') {
        expect(commentsOf(edited)).toEqual(commentsOf(text));
      }
    });
  });
});

test('an indented document stays as stringify would write it', () => {
  forSeeds(500, (random) => {
    const layout = { indent: pick(random, [2, 4, '\t']), dialect: pick(random, ['json', 'struple']) };
    const write = (value) => stringify(value, layout);
    const [inner, fresh] = [0, 1].map(() => parse(write(randomDocument(random, true).value)));
    const document = { name: 'x', inner };
    const { path, value } = pick(random, query(document, '..*').slice(1));
    const text = write(document);
    const target = Array.isArray(value) ? [...path, value.length] : path;
    const isRemoval = random(2) === 0;
    if (isRemoval) remove(document, path);
    else set(document, target, fresh);
    expect(isRemoval ? edit(text, path, undefined) : edit(text, target, fresh)).toBe(write(document));
  });
});
