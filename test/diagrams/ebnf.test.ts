import { expect, test } from 'vitest';
import { ebnfTokens } from '../../src/diagrams/ebnf.js';
import { diagrams, tokenPatterns } from '../../src/grammar.js';
import { forSeeds } from '../support/checks.js';
import { pick } from '../support/documents.js';
import { parserOf, sequenceParser, token } from './grammars.js';

const ofPattern = (pattern) => diagrams(sequenceParser([token('T', pattern)]))[1].ebnf.replace('T ::= ', '');

/** What a production with no symbols matches, read by the rules of the notation. */
function expressionOf(ebnf) {
  const code = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;
  const codes = (text) => text.replace(/#x([\dA-F]+)/g, '\\u{$1}');
  const pieces = ebnfTokens(ebnf).map((piece) => {
    if (/^["']/.test(piece)) return `(?:${Array.from(piece.slice(1, -1), code).join('')})`;
    if (piece === ' ' || piece.startsWith('/*')) return '';
    return codes(piece);
  });
  const source = pieces
    .join('')
    .replaceAll('[\\u{0}-\\u{10FFFF}]-', '[^](?<!\0')
    .replace(/\0(\[.*?\]|\(.*?\))/g, '$1)');
  return new RegExp(`^(?:${source})$`, 'u');
}

test("Struple's rules", () => {
  expect(diagrams().map(({ ebnf }) => ebnf)).toEqual(
    expect.arrayContaining([
      'document ::= fragment | value',
      'fragment ::= member ("," member)*',
      'key ::= string | identifier | "true" | "false" | "null"',
      'object ::= "{" (member ("," member)*)? "}"',
      'integer ::= "-"? ("0" | [1-9] [0-9]*)',
    ]),
  );
});

test('each construct, with parentheses only where they are needed', () => {
  const [A, B, Custom] = [token('A', 'a'), token('B', `"b'`), token('Custom', () => null, { line_breaks: false })];
  const a = (parser) => () => parser.CONSUME(A);
  const aOrCustom = (parser) => () => parser.OR([{ ALT: a(parser) }, { ALT: () => parser.CONSUME(Custom) }]);
  const constructs = [
    [(parser) => parser.OPTION(a(parser)), '"a"?'],
    [(parser) => parser.MANY(() => parser.CONSUME(B)), `('"' "b'")*`],
    [(parser) => parser.AT_LEAST_ONE(aOrCustom(parser)), '("a" | Custom)+'],
    [(parser) => parser.AT_LEAST_ONE_SEP({ SEP: A, DEF: aOrCustom(parser) }), '("a" | Custom) ("a" ("a" | Custom))*'],
    [(parser) => parser.OPTION(() => parser.MANY(a(parser))), '("a"*)?'],
    [(parser) => [parser.OR([{ ALT: a(parser) }, { ALT: () => {} }]), parser.SUBRULE(parser.only)], '"a"? only'],
    [() => {}, '/* empty */'],
  ];
  for (const [only, ebnf] of constructs) {
    expect(diagrams(parserOf([A, B, Custom], { only }))[0].ebnf).toBe(`only ::= ${ebnf}`);
  }
});

test.each([
  [/\d{2}x{1,3}y{2,}/, '[0-9] [0-9] "x" "x"? "x"? "y" "y"+'],
  [/a{2,500}/, '"a"+ /* 2 to 500 times */'],
  [/[-\]a-f^]\n/, '[a-f#x2D#x5D#x5E] #xA'],
  [/if(?!a*)/i, '"if" /* not followed by /a* / */ /* in any case */'],
  [/\p{L}\P{Nd}/u, String.raw`[\p{L}] [^\p{Nd}]`],
])('%s', (pattern, ebnf) => {
  expect(ofPattern(pattern)).toBe(ebnf);
});

test('a name that is no symbol is written as its file is named', () => {
  const word = token('word', /\w+/);
  const all = diagrams(parserOf([word], { word: (parser) => parser.CONSUME(word) }));
  expect(all.map(({ ebnf }) => ebnf)).toEqual(['word ::= word-2', 'word-2 ::= [A-Za-z0-9_]+']);
});

test("a token's production matches what its expression does", () => {
  const atoms = String.raw`a b " ' - # \\ \n . \d \D \w \W \s \S [ab] [^a] [a-f#\-] [^\S\n] [\D1] [^\d\W] [^\0-\x08"] [^\0-\t\v-\x1f]`;
  const quantifiers = ['', '', '', '?', '*', '+', '{2}', '{0,2}', '{2,}', '{1,2}'];
  const sourceOf = (random, depth) => {
    const atom = () =>
      depth > 0 && random(4) === 0 ? `(?:${sourceOf(random, depth - 1)})` : pick(random, atoms.split(' '));
    const sequence = () => Array.from({ length: 1 + random(2) }, () => atom() + pick(random, quantifiers)).join('');
    return Array.from({ length: 1 + random(2) }, sequence).join('|');
  };
  let matches = 0;
  forSeeds(250, (random) => {
    const source = sourceOf(random, 1);
    const ebnf = ofPattern(new RegExp(source));
    // A count that is too long to write out is left to a comment.
    if (ebnf.includes('times */')) return;
    const [expected, written] = [new RegExp(`^(?:${source})$`), expressionOf(ebnf)];
    for (let count = 0; count < 40; count++) {
      const text = Array.from({ length: random(4) }, () => pick(random, [...'aab1"\'-#\\ \n\0é'])).join('');
      expect(written.test(text), `${source} as ${ebnf} on ${JSON.stringify(text)}`).toBe(expected.test(text));
      matches += Number(expected.test(text));
    }
  });
  expect(matches).toBeGreaterThan(500);
});

test.each(diagrams().filter(({ kind }) => kind === 'token'))(
  "Struple's $name agrees with its pattern",
  ({ name, ebnf }) => {
    const [expected, written] = [new RegExp(`^(?:${tokenPatterns[name]})$`, 'u'), expressionOf(ebnf.split(' ::= ')[1])];
    const whole = ['"a\\n"', "'\\u00e9\t'", '-10', '0.5e+1', '^AQI=', '^AQIDAQ==', '名_1'];
    forSeeds(1500, (random) => {
      const characters = [...pick(random, whole)];
      characters.splice(random(8), random(2), pick(random, ['', ...'"\'\\0e.=A\0']));
      expect(written.test(characters.join('')), characters.join('')).toBe(expected.test(characters.join('')));
    });
  },
);
