import { expect, test } from 'vitest';
import { formatDiagnostic, validate } from '../../src/index.js';

const draw = (text, options) => formatDiagnostic(validate(text)[0], text, options).split('\n');

test('the excerpt has carets under the mistake', () => {
  expect(draw('{\r\n  a: None\r\n}', { file: 'x.struple' })).toEqual([
    "x.struple:2:6: error: None is Python's spelling: write null [foreign-literal]",
    ' 2 |   a: None',
    '   |      ^^^^',
  ]);
});

test('a long line is clipped on both sides', () => {
  const [, line, carets] = draw(`[${'1, '.repeat(5000)}None${', 1'.repeat(5000)}]`, { width: 40 });
  expect(line).toMatch(/^ 1 \| ….{40}…$/);
  expect(line.slice(carets.indexOf('^'), carets.length)).toBe('None');
});

test('wide characters and tabs move the carets with them', () => {
  expect(draw("[\t'日本', None]").slice(1)).toEqual([" 1 | [  '日本', None]", '   |            ^^^^']);
});

test('control and direction characters are made visible, and colour is a choice', () => {
  const text = "['\u001b[2J\u0007\u009b\u202e']";
  expect(draw(text, { file: 'a\u001b' }).join('')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(draw('[1 2]', { color: true })[0]).toContain('\u001b[31m');
});

test('bytes are decoded', () => {
  expect(draw(Buffer.from("['é' 2]", 'utf16le'))).toEqual(draw("['é' 2]"));
});
