import { expect, test } from 'vitest';
import { diagrams, StrupleParser } from '../../src/grammar.js';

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
