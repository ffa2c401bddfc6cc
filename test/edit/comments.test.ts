// Edits and formats JSONC that has comments in every gap, repeated keys, and commas at either end of a line.
import { expect, test } from 'vitest';
import { formatJsonc } from '../../src/edit/restyle.js';
import { edit, get, parse, query, remove, set } from '../../src/index.js';
import { forSeeds } from '../support/checks.js';
import { pick } from '../support/documents.js';

const JSONC = { dialect: 'jsonc' };
const SPACES = ['', '', ' ', '\n', '\n  ', '\n\n\t'];
const COMMENTS = [
  '/*#*/',
  ' /* #, */ ',
  '//#\n',
  ' // #"},\n  ',
  '\n// #\n',
  '/* #\n   * more\n */',
  '\n  /*#\n\t\n  more*/',
];
const COMMENT = /\/\*(\d+| \d+)[\s\S]*?\*\/|\/\/ ?\d+.*/g;

function randomJsonc(random) {
  let count = 0;
  const rarity = pick(random, [1, 2, 6]);
  const piece = () => (random(rarity) ? '' : pick(random, COMMENTS).replace('#', count++));
  const gap = () => pick(random, SPACES) + piece() + (random(4) ? '' : piece() + pick(random, SPACES));
  const comma = () => pick(random, [() => `,${gap()}`, () => `${gap()}\n, `, () => `${gap()},${gap()}`])();
  const container = (depth) => {
    const isObject = random(3) > 0;
    const value = () => (depth < 2 && random(4) === 0 ? container(depth + 1) : pick(random, ['0', '"//"', 'null']));
    const length = random(6);
    let text = (isObject ? '{' : '[') + gap();
    for (let index = 0; index < length; index++) {
      if (isObject) text += `"${pick(random, ['a', 'a', '\\u0061', 'b', 'c'])}"${gap()}:${gap()}`;
      text += value() + (index < length - 1 || random(3) === 0 ? comma() : gap());
    }
    return text + (isObject ? '}' : ']');
  };
  return (gap() + container(0) + gap()).replaceAll('\n', pick(random, ['\n', '\n', '\r\n', '\r']));
}

const commentsOf = (text) => (text.match(COMMENT) ?? []).map((comment) => comment.trimEnd());

test('every edit gives valid text with the right value, and changes no comment that it keeps', () => {
  forSeeds(1000, (random) => {
    const text = randomJsonc(random);
    const check = (path, value, change, options = {}) => {
      const expected = parse(text, JSONC);
      change(expected);
      const edited = edit(text, path, value, { ...JSONC, ...options });
      const what = JSON.stringify({ text, path, value, options, edited });
      expect(() => parse(edited, JSONC), what).not.toThrow();
      expect(parse(edited, JSONC), what).toEqual(expected);
      const kept = commentsOf(edited);
      expect(kept, what).toEqual(commentsOf(text).filter((comment) => kept.includes(comment)));
    };
    const document = parse(text, JSONC);
    const places = query(document, '..*');
    const last = Array.isArray(document) ? document.length : 'new';
    check([last], [1], (value) => set(value, [last], [1]));
    if (places.length === 0) return;
    const { path } = pick(random, places);
    for (const gone of [path, path.slice(0, 1)]) check(gone, undefined, (value) => remove(value, gone));
    check(path, { x: 1 }, (value) => set(value, path, { x: 1 }));
    if (typeof path.at(-1) !== 'number') return;
    check(path, 7, (value) => get(value, path.slice(0, -1)).splice(path.at(-1), 0, 7), { insert: true });
  });
});

test('formatting changes only the indents within a comment, and formatting again changes nothing', () => {
  forSeeds(1000, (random) => {
    const text = randomJsonc(random);
    const options = { indent: pick(random, [0, 2, '\t']) };
    const formatted = formatJsonc(text, options);
    const unindented = (of) => commentsOf(of).map((comment) => comment.replace(/^[ \t]+/gm, ''));
    expect([parse(formatted, JSONC), unindented(formatted)], text).toEqual([parse(text, JSONC), unindented(text)]);
    expect(formatJsonc(formatted, options), text).toBe(formatted);
  });
});
