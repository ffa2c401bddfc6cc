import { expect, test } from 'vitest';
import { patternShape } from '../../src/diagrams/pattern.js';
import { standaloneSvg } from '../../src/diagrams/svg.js';
import { forSeeds } from '../support/checks.js';
import { pick } from '../support/documents.js';

function written(shape) {
  if (shape.type === 'box') return shape.role === 'literal' ? `'${shape.text}'` : `<${shape.text}>`;
  if (shape.type === 'optional') return `${written(shape.part)}?`;
  if (shape.type === 'loop') return `${written(shape.part)}+${written(shape.between).replace('()', '')}`;
  return `(${shape.parts.map(written).join(shape.type === 'choice' ? '|' : ' ')})`;
}

test.each([
  ['abc?', '', "('ab' 'c'?)"],
  ['a|b*|', '', "('a'|'b'+?|())"],
  ['(?<year>\\d{4})-\\d\\d', '', "(<4 of 0-9> '-' <2 of 0-9>)"],
  ['a{2,5}b{3,}c{0,2}', '', "('a'+<2 to 5 times> 'b'+<at least 3 times> 'c'+<at most 2 times>?)"],
  ['\\/\\*[\\s\\S]*?\\*\\/', '', "('/*' <any character>+<as few as possible>? '*/')"],
  ['a{b}', '', "'a{b}'"],
  ['[^\\S\\n]', '', '<white space, but not line feed>'],
  ['[^]|[]', '', '(<any character>|<no character>)'],
  ['[\\w-.]', '', '<A-Z a-z 0-9 _ - .>'],
  ['[^"\\\\]', '', '<any but " or \\>'],
  ['[^\\0- <]', '', '<any from U+0021 up, but not <>'],
  ['\\r\\n| \\x41\\cI\\0', '', "((<carriage return> <line feed>)|(<space> 'A' <tab> <U+0000>))"],
  ['\\p{L}\\P{Nd}\\u{1F642}+', 'u', "(<Unicode L> <any but Unicode Nd> '🙂'+)"],
  ['\\p{L}', '', "'p{L}'"],
  ['(?<!\\.)if\\b(?=[ (])', 'i', "(<not after /\\./> 'if' <word boundary> <followed by /[ (]/> <in any case>)"],
  ['(["`]).\\1', 's', "(('\"'|'`') <any character> <the same as group 1>)"],
  ['[\\w--\\d]', 'v', '</[\\w--\\d]/v>'],
])('/%s/%s', (source, flags, expected) => {
  expect(written(patternShape({ source, flags }))).toBe(expected);
});

test('any expression that the engine accepts is drawn', () => {
  const pieces = [
    ...'ab1-^$.|()[]{}?*+,\\\\<>=!:kpuxc 🙂',
    '(?:',
    '(?<n>',
    '{2}',
    '\\d',
    '\\S',
    '\\p{L}',
    '\\u00e9',
    '[^',
  ];
  let drawn = 0;
  forSeeds(5000, (random) => {
    const source = Array.from({ length: 1 + random(8) }, () => pick(random, pieces)).join('');
    let expression: RegExp;
    try {
      expression = new RegExp(source, pick(random, ['', 'u', 'i']));
    } catch {
      return;
    }
    expect(standaloneSvg('a', patternShape(expression)), source).not.toMatch(/NaN|undefined|Infinity/);
    drawn++;
  });
  expect(drawn).toBeGreaterThan(500);
});
