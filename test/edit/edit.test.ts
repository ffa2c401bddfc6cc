import { describe, expect, test } from 'vitest';
import { formatJsonc } from '../../src/edit/restyle.js';
import { edit, get, locate, ParseError, parse, query, remove, set, stringify } from '../../src/index.js';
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
  ['{\n  // above\n  "a": 1, // beside\n  "b": 2\n}', 'a', undefined, '{\n  // above\n  "b": 2\n}'],
  ['[\n  1,\n  2 // two\n]', '[1]', undefined, '[\n  1\n]'],
  ['[1, 2, // both\n3]', '[1]', undefined, '[1, // both\n3]'],
  ['[ 1 // one\n, 2 // two\n, 3\n]', '[1]', undefined, '[ 1 // one\n, 3\n]'],
  ['', 'a.b', 1, '{\n  "a": {\n    "b": 1\n  }\n}\n'],
  ['// mine\r\n', 'a', 1, '// mine\r\n{\r\n  "a": 1\r\n}\r\n'],
  ['// mine', 'a', undefined, '// mine'],
  ['[1, // one\n2]', '[1]', undefined, '[1 // one\n]'],
  ['[1 /* , */, 2]', '[0]', undefined, '[/* , */ 2]'],
  ['{ // c\n  "a": 0, /* c */\n  "a": 1}', 'a', undefined, '{ // c\n  }'],
  ['{\n  "k": 0\n, "a": 1 // old\n, "a": 2\n}', 'a', undefined, '{\n  "k": 0\n}'],
  ['{"a":0//c\n,"a":1//c\n,}', 'a', undefined, '{\n}'],
])('JSONC %j: %j becomes %o', (text, path, value, expected) => {
  expect(edit(text, path, value, JSONC)).toBe(expected);
});

test('it refuses what parse, set and stringify refuse', () => {
  expect(thrown(() => edit('[1,]', '[0]', 1))).toMatchObject({ name: 'ParseError', code: 'trailing-comma' });
  expect(() => edit('{a: 1}', 'b', undefined, { dialect: 'json' })).toThrow(ParseError);
  expect(thrown(() => edit('[[[]]]', '[0]', 1, { maxDepth: 2 })).code).toBe('max-depth');
  expect(thrown(() => edit('[[1], 2]', '[-2][5]', 1))).toMatchObject({ code: 'missing-path', path: [-2, 5] });
  expect(thrown(() => edit('{a: 1}', 'a.b', 1))).toMatchObject({ code: 'wrong-type', path: ['a'] });
  expect(thrown(() => edit('{}', 'a[1]', 1))).toMatchObject({ code: 'missing-path', path: ['a', 1] });
  expect(thrown(() => edit('{}', 'a', [Number.NaN]))).toMatchObject({ code: 'non-finite-number', path: ['a', 0] });
  for (const path of ['$', 'a[*]']) expect(thrown(() => edit('{}', path, 1)).code).toBe('invalid-path');
});

test.each([
  ['{"a": [1]}', 'a', { append: true }, '{"a": [1, 0]}'],
  ['{"a": 1}', 'b.c', { append: true }, '{"a": 1, "b": {"c": [0]}}'],
  ['[\n  1 // one\n]', '$', { append: true }, '[\n  1, // one\n  0\n]'],
  ['[1, 2]', '[-1]', { insert: true }, '[1, 0, 2]'],
  ['[1, 2]', '[2]', { insert: true }, '[1, 2, 0]'],
  ['[1, /* two */ 2]', '[1]', { insert: true }, '[1, 0, /* two */ 2]'],
  ['[\n  1, // one\n  // two\n  2\n]', '[1]', { insert: true }, '[\n  1, // one\n  0,\n  // two\n  2\n]'],
])('%j gets a 0 at %j with %j', (text, path, options, expected) => {
  expect(edit(text, path, 0, { ...JSONC, ...options })).toBe(expected);
});

test('append and insert refuse what they cannot do', () => {
  expect(thrown(() => edit('{a: {}}', 'a', 1, { append: true })).code).toBe('wrong-type');
  expect(thrown(() => edit('[]', '$', undefined, { append: true })).code).toBe('invalid-argument');
  expect(thrown(() => edit('[]', '[1]', 1, { insert: true })).code).toBe('missing-path');
  expect(thrown(() => edit('{}', 'a', 1, { insert: true })).code).toBe('invalid-path');
  expect(thrown(() => edit('[]', '[0]', 1, { insert: true, append: true })).code).toBe('invalid-option');
});

test('it takes two million tokens, and 900 levels', () => {
  expect(edit(`[${'0,'.repeat(1_000_000)}0]`, '[-1]', 7).slice(-5)).toBe(',0,7]');
  expect(edit(`${'['.repeat(900)}${']'.repeat(900)}`, Array(900).fill(0), 7)).toContain('[7]');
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

  test('locate gives the text of the value', () => {
    forPlaces(({ text, place: { path, value } }) => {
      const { line, column, offset, length } = locate(text, path, options) ?? expect.unreachable();
      expect(read(text.slice(offset, offset + length))).toEqual(value);
      const lines = text.slice(0, offset).split(/\r\n?|\n/);
      expect([line, column]).toEqual([lines.length, lines[lines.length - 1].length + 1]);
      expect(locate(text, [...path, 'no such key'], options)).toBeUndefined();
    });
  });

  test('an inserted element reads as splice gives it, and every comment stays', () => {
    forPlaces(({ text, document, place: { path }, fresh }) => {
      if (typeof path.at(-1) !== 'number') return;
      const edited = edit(text, path, fresh, { ...options, insert: true });
      (get(document, path.slice(0, -1)) as unknown[]).splice(path.at(-1), 0, fresh);
      expect(read(edited)).toEqual(document);
      if (dialect === 'jsonc') expect(commentsOf(edited)).toEqual(commentsOf(text));
    });
  });

  test('a removal reads as remove gives it, and takes no comment but those after it on its line', () => {
    forPlaces(({ text, document, place: { path, value } }) => {
      if (path.length === 0) return;
      const edited = edit(text, path, undefined, options);
      remove(document, path);
      expect(read(edited)).toEqual(document);
      // A comment inside a member or a container goes with it.
      if (dialect === 'jsonc' && typeof path.at(-1) === 'number' && typeof value !== 'object') {
        const { offset, length } = locate(text, path, options) ?? expect.unreachable();
        const onItsLine = commentsOf(
          text
            .slice(offset + length)
            .replace(/^\s*,/, '')
            .split(/[\r\n]/)[0],
        );
        const others = (of) => commentsOf(of).filter((comment) => !onItsLine.includes(comment));
        expect(others(edited)).toEqual(others(text));
      }
    });
  });
});

test.each([
  [
    '{"a":1, // one\n\n\n// two\n"b":[1,/* x */2,],}',
    '{\n  "a": 1, // one\n\n  // two\n  "b": [\n    1,\n    /* x */ 2,\n  ],\n}\n',
  ],
  [
    '\n// top\n\n[\n\n1 // one\n,"\\/" /* s */, 1.50\n\n] // end',
    '// top\n\n[\n  1, // one\n  "\\/" /* s */,\n  1.50\n] // end\n',
  ],
  [
    '{"a":{/* none */},"b":[\r\n// none\r\n]}',
    '{\r\n  "a": { /* none */ },\r\n  "b": [\r\n    // none\r\n  ]\r\n}\r\n',
  ],
  ['{\n/**\n * a\n\n */\n"a":1}', '{\n  /**\n   * a\n\n   */\n  "a": 1\n}\n'],
  ['[\r\n\t\t/* a\r\n\t\t\tb */\r\n1]', '[\r\n  /* a\r\n  \tb */\r\n  1\r\n]\r\n'],
  ['{"a":1, /* a\n           b */\n"b":2}', '{\n  "a": 1, /* a\n             b */\n  "b": 2\n}\n'],
  ['[\n    1, /*\n      a\n    */\n2]', '[\n  1, /*\n    a\n  */\n  2\n]\n'],
  ['[\n      /*\n a\n   b */\n1]', '[\n  /*\na\n  b */\n  1\n]\n'],
  ['\ufeff  /* a\n     b */1', '\ufeff/* a\n   b */ 1\n'],
  ['  // alone', '// alone\n'],
  ['', ''],
])('JSONC %j is formatted as %j', (text, formatted) => {
  expect(formatJsonc(text)).toBe(formatted);
});

test('long JSONC is formatted whole, unless its indents would make it too long to be read again', () => {
  const zeros = (depth) => `${'['.repeat(depth)}${'0,'.repeat(100_000)}0${']'.repeat(depth)}`;
  expect(formatJsonc(zeros(2))).toBe(`${JSON.stringify(JSON.parse(zeros(2)), null, 2)}\n`);
  expect(thrown(() => formatJsonc(zeros(999)))).toMatchObject({ name: 'ParseError', code: 'max-length' });
});

test('formatted JSONC has the same value and comments, and formatting again changes nothing', () => {
  forSeeds(1500, (random) => {
    const { text: json } = randomDocument(random, true);
    const options = { indent: pick(random, [0, 2, '\t']), braces: pick(random, ['same-line', 'own-line'] as const) };
    const text = asJsonc(json, random);
    const formatted = formatJsonc(text, options);
    expect(parse(formatted, JSONC), text).toEqual(parse(text, JSONC));
    expect(commentsOf(formatted), text).toEqual(commentsOf(text));
    expect(formatJsonc(formatted, options), text).toBe(formatted);
    const plain = stringify(parse(json), { dialect: 'json' });
    expect(formatJsonc(plain, options)).toBe(`${stringify(parse(json), { ...options, dialect: 'json' })}\n`);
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
