import { describe, expect, test } from 'vitest';
import { parseCst, validate } from '../../src/index.js';

const membersOf = (cst) => cst.children.value[0].children.object[0].children.member;
const keyOf = (member) => Object.values(member.children.key[0].children)[0][0].image;

test('every node and token has its place', () => {
  const { cst, text, diagnostics } = parseCst(Buffer.from("\ufeff{\r\n  größe: 'a\nb'}"));
  const [member] = membersOf(cst);
  expect(diagnostics).toEqual([]);
  expect(member.location).toMatchObject({ startLine: 2, startColumn: 3, endLine: 3, endColumn: 2 });
  expect(text.slice(member.location.startOffset, member.location.endOffset + 1)).toBe("größe: 'a\nb'");
  expect(member.children.Colon[0]).toMatchObject({ image: ':', startLine: 2, startColumn: 8 });
});

test('the members on either side of a mistake are in the tree', () => {
  const { cst, diagnostics } = parseCst('{a: 1, b: {c}, d: 2}');
  expect(diagnostics).toHaveLength(1);
  expect(membersOf(cst).map(keyOf)).toEqual(['a', 'b', 'd']);
});

test('a token that recovery made up is marked', () => {
  const { children } = parseCst('[1 2').cst.children.value[0].children.array[0];
  expect(children.value).toHaveLength(2);
  expect(
    [children.LeftBracket, children.Comma, children.RightBracket].map(([token]) => token.isInsertedInRecovery),
  ).toEqual([undefined, true, true]);
});

test.each([
  ['depth', '['.repeat(201) + ']'.repeat(201)],
  ['tokens', `[${'1,'.repeat(500_000)}1]`],
])('past the budget of %s there is a refusal and no tree', (_budget, text) => {
  const { cst, diagnostics } = parseCst(text);
  expect(diagnostics.map(({ code }) => code)).toEqual(['tree-budget']);
  expect(cst.children).toEqual({});
});

const elementsOf = (cst) => cst.children.value[0].children.array[0].children.value;
const repeated = (item, count) => `[${Array(count).fill(item).join(', ')}]`;

describe.each([
  ["{'ok': True}", {}],
  ['{a: 1 b: 2,}', {}],
  ['{a: 1, a: 2}', { duplicateKeys: 'error' }],
  ['{a: 1}', { dialect: 'json' }],
])('500 times %s', (item, options) => {
  test.each([undefined, 1, 7])('has a whole tree, and maxDiagnostics of %s bounds only the list', (maxDiagnostics) => {
    const text = repeated(item, 500);
    const { cst, diagnostics } = parseCst(text, { ...options, maxDiagnostics });
    expect(elementsOf(cst)).toHaveLength(500);
    expect(cst).toEqual(parseCst(text, { ...options, maxDiagnostics: Infinity }).cst);
    expect(diagnostics).toHaveLength(maxDiagnostics ?? 100);
    expect(diagnostics).toEqual(validate(text, { ...options, maxDiagnostics }));
  });
});

test.each(['[1, 2]', '[1 2]', '[True, None]'])('maxTokens lowers the budget of %s', (text) => {
  expect(elementsOf(parseCst(text, { maxTokens: 5 }).cst)).toHaveLength(2);
  const { cst, diagnostics } = parseCst(text, { maxTokens: 4 });
  expect(cst.children).toEqual({});
  expect(diagnostics.at(-1)).toMatchObject({ code: 'tree-budget', offset: text.length - 1 });
  expect(diagnostics.at(-1).message).toContain('4 tokens: raise maxTokens');
});

test('maxTokens raises the budget', () => {
  expect(elementsOf(parseCst(`[${'1,'.repeat(500_000)}1]`, { maxTokens: Infinity }).cst)).toHaveLength(500_001);
});

test.each([1, 2, 100])('a full list of %i still says why the tree is empty', (maxDiagnostics) => {
  const { cst, diagnostics } = parseCst(repeated('True', 500), { maxTokens: 900, maxDiagnostics });
  expect(cst.children).toEqual({});
  expect(diagnostics).toHaveLength(maxDiagnostics);
  expect(diagnostics.slice(-2).map(({ code }) => code)).toEqual(
    ['tree-budget', 'max-diagnostics'].slice(0, maxDiagnostics),
  );
});

test.each([-1, 1.5, '9', null, Number.NaN])('maxTokens cannot be %j', (maxTokens) => {
  expect(() => parseCst('1', { maxTokens })).toThrow(expect.objectContaining({ code: 'invalid-option' }));
});
