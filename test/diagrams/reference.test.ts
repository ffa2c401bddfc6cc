// What makes a large grammar readable, on small grammars with the same features.
import { expect, test } from 'vitest';
import { diagrams, diagramsPage } from '../../src/grammar.js';
import { HOSTILE, labelsOf, oneOf, parserOf, sequenceParser, sizeOf, token } from './grammars.js';

const words = (count, more) => Array.from({ length: count }, (_, at) => token(`Word${at}`, `word${at}`, more));
const namesOf = (all) => all.map(({ name }) => name);
const all = (text, pattern) => Array.from(text.matchAll(pattern), ([, found]) => found);
const sectionsOf = (page) => all(page, /<section id="([^"]+)"/g);
const rowsOf = (svg) => new Set(all(svg, /<text x="[^"]+" y="([^"]+)"/g)).size;

/** Each rule calls those that it lists. */
function callers(calls) {
  const calling = (names) => (parser) => names.map((name) => parser.SUBRULE(parser[name]));
  return parserOf([], Object.fromEntries(Object.entries(calls).map(([name, names]) => [name, calling(names)])));
}

test('a rule that uses a large category twice fits in two rows', () => {
  const Name = token('Name', () => null, { line_breaks: false, label: "'Name'" });
  const Dot = token('Dot', '.');
  const part = (parser) => {
    parser.MANY(() => parser.SUBRULE(parser.decoration));
    parser.CONSUME(Name);
    parser.OPTION(() => parser.SUBRULE(parser.genericArguments));
  };
  const rules = {
    typeName: (parser) => [part(parser), parser.MANY(() => [parser.CONSUME(Dot), part(parser)])],
    decoration: () => {},
    genericArguments: () => {},
  };
  const drawn = diagrams(parserOf([Name, Dot, ...words(18, { categories: Name })], rules));
  expect(labelsOf(drawn[0].svg).join(' ')).toBe('decoration Name genericArguments . decoration Name genericArguments');
  expect(rowsOf(drawn[0].svg)).toBe(2);
  expect(drawn.at(-1).ebnf).toMatch(/^Name ::= \/\* its custom matcher \*\/ \| "word0" \| .* "word17"$/);
});

test.each([11, 23, 55, 300])('a choice of %i boxes is set in columns, in its order', (count) => {
  const types = words(count);
  const [{ svg }] = diagrams(parserOf(types, { any: oneOf(types) }));
  expect(labelsOf(svg)).toEqual(types.map(({ PATTERN }) => PATTERN));
  expect(rowsOf(svg)).toBeLessThanOrEqual(Math.max(5, Math.ceil(count / 7)));
  expect(sizeOf(svg)[0]).toBeLessThan(1000);
});

test('a short choice stays in one column', () => {
  const types = words(10);
  expect(rowsOf(diagrams(parserOf(types, { any: oneOf(types) }))[0].svg)).toBe(10);
});

test('the rule that reaches the most comes first, or the chosen one, and the files stay the same', () => {
  const parser = callers({
    leaf: [],
    Leaf: [],
    spare: ['Leaf'],
    right: ['leaf'],
    top: ['left', 'right'],
    left: ['leaf'],
  });
  expect(namesOf(diagrams(parser))).toEqual(['top', 'left', 'leaf', 'right', 'spare', 'Leaf']);
  const chosen = diagrams(parser, { start: 'spare' });
  expect(namesOf(chosen)).toEqual(['spare', 'Leaf', 'top', 'left', 'leaf', 'right']);
  expect(chosen).toEqual(expect.arrayContaining(diagrams(parser)));
  expect(() => diagrams(parser, { start: 'Top' })).toThrow(
    expect.objectContaining({ code: 'invalid-option', message: expect.stringContaining("such as 'top'") }),
  );
});

test('the page keeps that order, and its index is sorted', () => {
  const page = diagramsPage(diagrams(callers({ a: [], Z: ['m', 'B', 'a'], m: [], B: [] })));
  expect(sectionsOf(page)).toEqual(['Z', 'm', 'B', 'a']);
  expect(all(page, /<li><a href="#(\w+)"/g)).toEqual(['a', 'B', 'm', 'Z']);
});

test("Langium's parser is unwrapped, and its names lose their U+200B", () => {
  const wrapper = callers({ 'Item\u200b': [], 'Model\u200b': ['Item\u200b'] });
  expect(diagrams({ wrapper, getRule() {} }, { start: 'Model' })).toMatchObject([
    { name: 'Model', file: 'Model.svg', references: ['Item'], ebnf: 'Model ::= Item' },
    { name: 'Item', file: 'Item.svg', svg: expect.stringContaining('<title>Item</title>') },
  ]);
});

test('the page leaves out a keyword that has no description, and no link leads to it', () => {
  const drawn = diagrams(sequenceParser([token('Select', /select\b/i), token('Plus', /\+/), token('Name', /\w+/)]));
  const page = diagramsPage(drawn);
  expect(sectionsOf(page)).toEqual(['all', 'Name']);
  expect(new Set(all(page, /href="#(\w+)"/g))).toEqual(new Set(['all', 'Name']));
  expect(page).toContain('1 keyword may be written in any case</summary>select<');
  expect(sectionsOf(diagramsPage(drawn, 'A', { descriptions: { Plus: 'Adds.' } }))).toEqual(['all', 'Plus', 'Name']);
});

test('the EBNF under a picture links its symbols, and not a string that spells one', () => {
  const page = diagramsPage(diagrams(sequenceParser([token('Text', 'Name'), token('Name', /\w+/)])));
  expect(page).toContain('all ::= <span class="string">&quot;Name&quot;</span> <a href="#Name">Name</a>');
});

test('descriptions stay text, and a rule may be named like a member of every object', () => {
  const drawn = diagrams({
    getSerializedGastProductions: () => ['a', 'toString'].map((name) => ({ type: 'Rule', name, definition: [] })),
  });
  const page = diagramsPage(drawn, 'A', { descriptions: { a: `${HOSTILE.join('\n')}\n\n$& 👩\u200d🔬` } });
  expect(page).not.toMatch(/<script|<img|href="#?x|\]\]>|[\0\ud800\uffff\u202e]|native code/u);
  expect(page).toContain('<p>&lt;/text&gt;&lt;script&gt;');
  expect(page).toContain('<p>$&amp; 👩\u200d🔬</p>');
});

test("Struple's own diagrams have descriptions, which a caller's replace", () => {
  expect(namesOf(diagrams().filter(({ description }) => !description))).toEqual([]);
  const page = diagramsPage(diagrams(), 'A', { descriptions: { fragment: 'No braces.' } });
  expect([page.includes('No braces.'), page.includes('without its braces')]).toEqual([true, false]);
});

test('a diagram with only the members of an earlier release is shown', () => {
  const [{ name, kind, file, references, svg }] = diagrams();
  expect(sectionsOf(diagramsPage([{ name, kind, file, references, svg }]))).toEqual(['document']);
});
