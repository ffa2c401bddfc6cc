import { EOF, Lexer } from 'chevrotain';
import { expect, test } from 'vitest';
import { diagrams, diagramsPage, StrupleParser, tokens } from '../../src/grammar.js';
import { awkwardParser, HOSTILE, labelsOf, parserOf, sequenceParser, sizeOf, token } from './grammars.js';

const serialized = (rules) => ({ getSerializedGastProductions: () => rules });
const emptyRules = (names) => serialized(names.map((name) => ({ type: 'Rule', name, definition: [] })));

test('each construct has a picture of its own', () => {
  const [A, B] = [token('A', 'a'), token('B', 'b')];
  const body = (parser) => () => parser.CONSUME(A);
  const constructs = [
    [(parser) => parser.CONSUME(A), 'a'],
    [(parser) => parser.OPTION(body(parser)), 'a'],
    [(parser) => parser.MANY(body(parser)), 'a'],
    [(parser) => parser.AT_LEAST_ONE(body(parser)), 'a'],
    [(parser) => parser.MANY_SEP({ SEP: B, DEF: body(parser) }), 'a b'],
    [(parser) => parser.AT_LEAST_ONE_SEP({ SEP: B, DEF: body(parser) }), 'a b'],
    [(parser) => parser.OR([{ ALT: body(parser) }, { ALT: () => parser.CONSUME(B) }]), 'a b'],
    [(parser) => parser.OR([{ ALT: body(parser) }, { ALT: () => {} }]), 'a'],
    [(parser) => [parser.CONSUME(A), parser.SUBRULE(parser.only)], 'a only'],
  ];
  const pictures = constructs.map(([only]) => diagrams(parserOf([A, B], { only }))[0].svg);
  expect(pictures.map((svg) => labelsOf(svg).join(' '))).toEqual(constructs.map(([, labels]) => labels));
  expect(new Set(pictures).size).toBe(constructs.length);
});

test('only a token with a regular expression gets a diagram', () => {
  const types = [
    token('Dot', '.'),
    token('Any', /./),
    token('Select', /select(?!\w)/i),
    token('Custom', () => null, { label: 'an indent', line_breaks: false }),
    token('Exec', { exec: () => null }, { line_breaks: false }),
    token('Category', Lexer.NA),
    token('Bare', undefined),
    EOF,
  ];
  const [rule, ...rest] = diagrams(sequenceParser(types));
  expect(labelsOf(rule.svg)).toEqual(['.', 'Any', 'select', 'an indent', 'Exec', 'Category', 'Bare', 'EOF']);
  expect(rule.references).toEqual(['Any', 'Select']);
  expect(rest.map(({ name, kind }) => `${kind} ${name}`)).toEqual(['token Any', 'token Select']);
});

test('a category is one box, whose diagram has its own pattern and then its members', () => {
  const Operator = token('Operator', Lexer.NA);
  const Additive = token('Additive', Lexer.NA, { categories: Operator });
  const Name = token('Name', /[a-z]+/);
  const members = [
    token('Plus', '+', { categories: Additive }),
    token('Shift', /<{2,3}/, { categories: Operator }),
    token('Let', 'let', { categories: Name }),
  ];
  const only = (parser) => [parser.CONSUME(Operator), parser.CONSUME(Name)];
  const all = diagrams(parserOf([Operator, Additive, ...members, Name], { only }));
  expect(all.map(({ name, svg, references }) => [name, labelsOf(svg), references])).toEqual([
    ['only', ['Operator', 'Name'], ['Operator', 'Name']],
    ['Operator', ['+', 'Shift'], ['Shift']],
    ['Name', ['a-z', 'let'], []],
    ['Shift', ['<', '2 to 3 times'], []],
  ]);
});

test("a subclass shows its changes, and keeps Struple's tokens", () => {
  const Day = token('Day', /\d{8}/);
  class Dated extends StrupleParser {
    analyse() {
      this.OVERRIDE_RULE('array', () => this.CONSUME(Day));
      super.analyse();
    }
  }
  const all = diagrams(new Dated({}, [Day, ...Object.values(tokens)]));
  expect(all.find(({ name }) => name === 'array').references).toEqual(['Day']);
  expect(all.slice(-6, -1)).toEqual(diagrams().slice(-5));
});

test('a subclass that asks for validation learns of two options with one index, on any Node', () => {
  class Careless extends StrupleParser {
    analyse() {
      this.OVERRIDE_RULE('array', () => {
        this.CONSUME(tokens.LeftBracket);
        this.OPTION(() => this.CONSUME(tokens.Colon));
        this.OPTION(() => this.CONSUME(tokens.RightBracket));
      });
      super.analyse();
    }
  }
  expect(() => new Careless({ skipValidations: false })).toThrow(/OPTION.*appears more than once/s);
  expect(diagrams(new StrupleParser({ skipValidations: false }))).toEqual(diagrams());
});

test("another grammar's String is not taken for Struple's", () => {
  expect(labelsOf(diagrams(sequenceParser([token('String', /`/)]))[1].svg)).toEqual(['`']);
});

test('a serialized grammar is enough, with the Flat of older versions and a node of a later one', () => {
  const terminals = ['||', 'c++', '\\d'].map((pattern, index) => ({ type: 'Terminal', name: `T${index}`, pattern }));
  const definition = [{ type: 'Alternation', definition: [{ type: 'Flat', definition: terminals }] }, { type: 'Cut' }];
  const all = diagrams(serialized([{ type: 'Rule', name: 'old', definition }]));
  expect(all.map(({ svg }) => labelsOf(svg))).toEqual([['||', 'c++', 'T2', 'Cut'], ['0-9']]);
});

test('names get distinct files that are safe on every system', () => {
  const names = [
    'value',
    'Value',
    'VALUE',
    'Value-2',
    '../up',
    'a/b',
    'a:b',
    'con',
    '',
    '-rf',
    '名前',
    'é'.repeat(300),
  ];
  expect(diagrams(emptyRules(names)).map(({ file }) => file.slice(0, -'.svg'.length))).toEqual([
    ...['value', 'Value-2', 'VALUE-3', 'Value-2-2', '___up', 'a_b', 'a_b-2', 'con_', '_', '_rf', '名前'],
    'é'.repeat(60),
  ]);
});

test('a rule and a token of one name stay apart, and links follow the files', () => {
  const word = token('word', /\w+/);
  const [rule, drawn] = diagrams(parserOf([word], { word: (parser) => parser.CONSUME(word) }));
  expect([rule.references, drawn.name, drawn.file]).toEqual([['word (token)'], 'word (token)', 'word-2.svg']);
  expect(rule.svg).toContain('href="word-2.svg"');
});

test('labels stay text', () => {
  const all = diagrams(awkwardParser());
  const page = diagramsPage(all, HOSTILE[0]);
  expect(page).not.toMatch(/<script|<img|href="#?x|\]\]>|[\0\ud800\uffff\u202e]/u);
  expect(labelsOf(all[1].svg)).toEqual(expect.arrayContaining(HOSTILE.slice(0, 3)));
});

test('a long sequence wraps, and keeps its order', () => {
  const words = Array.from({ length: 200 }, (_, index) => `word${index}`);
  const [{ svg }] = diagrams(sequenceParser(words.map((word) => token(word, word))));
  expect(labelsOf(svg)).toEqual(words);
  expect(sizeOf(svg)[0]).toBeLessThan(1000);
});

test.each([
  [null, 'takes a Chevrotain parser, not null'],
  [{}, 'takes a Chevrotain parser'],
  [StrupleParser, 'make one from the class'],
  [serialized([]), 'performSelfAnalysis'],
])('what is no parser is refused: %#', (value, words) => {
  expect(() => diagrams(value)).toThrow(
    expect.objectContaining({ code: 'invalid-argument', message: expect.stringContaining(words) }),
  );
});
