// The token diagrams are drawn from the declared patterns, so those must be what the lexer accepts.
import { expect, test } from 'vitest';
import { createLexer, tokenPatterns } from '../../src/grammar.js';
import { forSeeds } from '../support/checks.js';
import { pick } from '../support/documents.js';

const lexer = createLexer();
const expressions = Object.entries(tokenPatterns).map(([name, source]) => [name, new RegExp(`^(?:${source})$`, 'u')]);

function lexedAs(text) {
  const { tokens, errors } = lexer.tokenize(text);
  const name = errors.length === 0 && tokens[0]?.image === text ? tokens[0].tokenType.name.toLowerCase() : '';
  if (['true', 'false', 'null'].includes(name)) return 'identifier';
  return name in tokenPatterns ? name : undefined;
}

const declaredAs = (text) => expressions.find(([, expression]) => expression.test(text))?.[0];

test.each([
  ['string', ['"', "'"], [...'"\'\\\\ubn/x0aF é\t\n\r\0\u001f🙂', '\\u00e9', '\\u12', '\ud800'], ['"', "'"]],
  ['integer', ['', '-', '+'], [...'00129-'], ['']],
  ['float', ['1', '-0', '0', '-'], [...'019..eE+-'], ['', '1']],
  ['binary', ['^'], [...'AAz9+/-_= '], ['', '=', '==']],
  ['identifier', ['', 'true'], [...'aZ_$9-é·名𝑥€\u0301\u200d', '\ud835'], ['']],
])('%s', (name, starts, parts, ends) => {
  const verdicts = new Set();
  forSeeds(3000, (random) => {
    const middle = Array.from({ length: random(7) }, () => pick(random, parts)).join('');
    const text = pick(random, starts) + middle + pick(random, ends);
    expect(lexedAs(text), JSON.stringify(text)).toBe(declaredAs(text));
    verdicts.add(lexedAs(text) === name);
  });
  expect(verdicts).toEqual(new Set([true, false]));
});

const sticky = Object.entries(tokenPatterns).map(([name, source]) => [name, new RegExp(source, 'uy')]);

/** The longest match of any pattern at the start of a text, as a tool that lexes by them would take it. */
function firstByPatterns(text) {
  const matches = sticky.map(([name, expression]) => ({ name, image: new RegExp(expression).exec(text)?.[0] ?? '' }));
  const [longest] = matches.sort((one, other) => other.image.length - one.image.length);
  return longest.image ? longest : undefined;
}

function firstByLexer(text) {
  const [first] = lexer.tokenize(text).tokens;
  const name = first?.startOffset === 0 ? lexedAs(first.image) : undefined;
  return name && { name, image: first.image };
}

test.each(['^AQI=', '^AQI', '^AQIDAQI=', '^AQ=='])('binary takes all of %s', (text) => {
  expect(new RegExp(tokenPatterns.binary, 'u').exec(`${text},`)[0]).toBe(text);
});

test('with any text after it, a pattern ends a token where the lexer does', () => {
  const starts = ['^', '^AQ', '"', "'", '-', '1', '1.5', '0', 'a', 'true', '名'];
  const parts = [...'AQIe019.+-/=="\'\\u_$ ,]\né𝑥', '\\n', '\\u00e9'];
  const found = new Set();
  forSeeds(5000, (random) => {
    const text = pick(random, starts) + Array.from({ length: random(8) }, () => pick(random, parts)).join('');
    expect(firstByPatterns(text), JSON.stringify(text)).toEqual(firstByLexer(text));
    found.add(firstByLexer(text)?.name);
  });
  expect([...found]).toEqual(expect.arrayContaining(['string', 'integer', 'float', 'binary', 'identifier', undefined]));
});

test('every character, in each place where a token has a choice', () => {
  const differences = [];
  for (let code = 0; code <= 0x10ffff; code += code < 0x3100 ? 1 : 37) {
    const character = String.fromCodePoint(code);
    const places = code < 0x100 ? ['#', 'a#', '"#"', "'\\#'", '"\\u00#0"', '^AA#', '1#1', '-#'] : ['#', 'a#', '"#"'];
    const texts = places.map((place) => place.replace('#', () => character));
    differences.push(...texts.filter((text) => lexedAs(text) !== declaredAs(text)));
  }
  expect(differences).toEqual([]);
});
