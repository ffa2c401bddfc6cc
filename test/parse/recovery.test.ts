import { expect, test } from 'vitest';
import { parseCst, stringify, validate } from '../../src/index.js';

const CONFIG = {
  name: 'app',
  port: 80,
  db: { host: 'local host', url: 'http://x/y', tags: ['a', 'b c'], pool: null },
  rows: [
    { id: 1, title: 'one' },
    { id: 2, title: 'two, too' },
  ],
  grid: [[1, 2], [3]],
};

function slipsOf(text) {
  return Array.from(text.matchAll(/["'{}[\],:]/g)).flatMap(({ 0: mark, index }) => {
    const otherBracket = { '{': '[', '[': '{', '}': ']', ']': '}' }[mark] ?? [];
    return ['', mark + mark].concat(otherBracket).map((typed) => text.slice(0, index) + typed + text.slice(index + 1));
  });
}

test.each([
  [{ indent: 2 }, 'struple'],
  [{ indent: 2, fragment: true }, 'struple'],
  [{ indent: 2, dialect: 'json' }, 'struple'],
  [{ indent: 2, dialect: 'json' }, 'json'],
  [{ dialect: 'json' }, 'json'],
])('any one mark lost, doubled or swapped in %j is at most one diagnostic as %s', (layout, dialect) => {
  const slips = slipsOf(stringify(CONFIG, layout));
  expect(slips.filter((text) => validate(text, { dialect }).length > 1)).toEqual([]);
  expect(slips.filter((text) => Object.keys(parseCst(text, { dialect }).cst.children).length === 0)).toEqual([]);
});

test.each([
  ['{url: https://example.com/x}', '"https://example.com/x"'],
  ['{title: Hello big world}', '"Hello big world"'],
  ['{ok: ture}', 'write true'],
  ['{\n colour: #fff,\n z: 1\n}', 'put it in quotes'],
  ["{first name: 'x'}", 'several words'],
  ['{size: 10 MB}', 'all one text'],
  ['{data: ^AQID\nAQID}', 'join the base64'],
  ['{n: 1,000, m: 2}', 'without commas'],
  ['{1, 2, 3}', 'a list in [ ]'],
  ['[a: 1, b: 2]', 'holds no keys'],
  ["{a: 'x'. b: 2}", 'write ","'],
  ['{"size": "5" disk", "b": 1}', 'backslash'],
  ['{n: −5}', 'minus sign'],
  ['```json\n{"a": 1}\n```\n', 'Markdown'],
])('%j is one mistake, with its remedy', (text, remedy) => {
  expect(validate(text).map(({ message }) => message)).toEqual([expect.stringContaining(remedy)]);
});

test.each([
  ['{\n  a: {x: 1}},\n  b: True\n}', ['trailing-content', 'foreign-literal']],
  ["{\n  a: 'x'',\n  b: 'y',\n  c: True\n}", ['missing-comma', 'foreign-literal']],
  ['{"a":"x""b":"y""c":1}', ['missing-comma', 'missing-comma']],
  ['{\n// a\nb: 2,\n// c\n}', ['comment', 'trailing-comma', 'comment']],
])('a mistake in %j hides no later one', (text, codes) => {
  expect(validate(text).map(({ code }) => code)).toEqual(codes);
});

test.each([
  ['[1, a', ':'],
  ['`\n@', "`'1"],
])('after %j an endless run of %j meets maxDiagnostics', (start, junk) => {
  expect(validate(start + junk.repeat(100_000)).at(-1).code).toBe('max-diagnostics');
});
