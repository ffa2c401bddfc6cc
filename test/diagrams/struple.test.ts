import { expect, test } from 'vitest';
import { diagrams, StrupleParser } from '../../src/grammar.js';
import { labelsOf } from './grammars.js';

const names = diagrams().map(({ name }) => name);

test('there is a diagram for each rule and each token with a value', () => {
  const rules = Object.keys(new StrupleParser().getGAstProductions());
  expect(names).toEqual([...rules, 'string', 'integer', 'float', 'binary', 'identifier']);
});

test.each(diagrams())('$name is a standalone SVG', ({ name, svg, references }) => {
  expect(svg).toMatch(/^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg"/);
  expect(svg).toMatch(new RegExp(`<title>[^<]*${name}`));
  expect(svg.replace(/xmlns(:\w+)?="[^"]*"/g, '')).not.toMatch(/<script|https?:|url\(|@import/);
  expect(names).toEqual(expect.arrayContaining(references));
});

const ESCAPES = `\\ " double quote ' single quote \\ backslash / slash b backspace f form feed n line feed r carriage return t tab`;
const quoted = (quote) =>
  `${quote} any from U+0020 up, but not ${quote} or \\ tab, line feed, carriage return ${ESCAPES} u 4 of 0-9 a-f A-F ${quote}`;

test('each says what the language is', () => {
  expect(Object.fromEntries(diagrams().map(({ name, svg }) => [name, labelsOf(svg).join(' ')]))).toEqual({
    document: 'fragment value',
    fragment: 'member ,',
    member: 'key : value',
    key: 'string identifier true false null',
    value: 'object array string integer float binary true false null',
    object: '{ member , }',
    array: '[ value , ]',
    string: `${quoted('"')} ${quoted("'")}`,
    integer: '- 0 1-9 0-9',
    float: '- 0 1-9 0-9 . 0-9 e E + - 0-9 e E + - 0-9',
    binary: '^ 4 of A-Z a-z 0-9 + / 2 of A-Z a-z 0-9 + / == 3 of A-Z a-z 0-9 + / =',
    identifier: '_ $ Unicode ID_Start $ Unicode ID_Continue',
  });
});

test('each is saved under its name', () => {
  expect(diagrams().map(({ file }) => file)).toEqual(names.map((name) => `${name}.svg`));
});
