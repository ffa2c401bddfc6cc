import { expect, test } from 'vitest';
import { parseCst } from '../../src/index.js';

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
