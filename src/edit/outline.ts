// Where the items of an object or an array lie in the text.
import type { CstNode } from 'chevrotain';
import type { DocumentCstNode, MemberCstNode, ValueCstNode } from '../../generated/cst.js';
import { treeKey } from '../cst/tree-value.js';
import { scanPastComments } from '../syntax/lexemes.js';
import { Token } from '../syntax/states.js';
import { contentStart } from '../text/places.js';

export interface Span {
  start: number;
  end: number;
}

/** A member or an element. */
export interface Item extends Span {
  /** The key of a member, or the index of an element. */
  slot: string | number;
  value: ValueCstNode;
  /** The offset of the comma after it. In JSONC the last item may have one too. */
  comma: number | undefined;
}

/** Its span is what lies between the brackets, or the whole text for a fragment. */
export interface Container extends Span {
  kind: 'object' | 'array' | 'fragment';
  items: Item[];
}

export function spanOf({ location }: CstNode): Span {
  // Chevrotain's ends are inclusive.
  return { start: Number(location?.startOffset), end: Number(location?.endOffset) + 1 };
}

export function rootContainer(text: string, { children }: DocumentCstNode): Container | undefined {
  if (!children.fragment) return children.value && containerOf(text, children.value[0]);
  const items = memberItems(text, children.fragment[0].children.member);
  return { kind: 'fragment', start: contentStart(text), end: text.length, items };
}

export function containerOf(text: string, node: ValueCstNode): Container | undefined {
  const { object, array } = node.children;
  const { start, end } = spanOf(node);
  const inside = { start: start + 1, end: end - 1 };
  if (object) return { kind: 'object', ...inside, items: memberItems(text, object[0].children.member ?? []) };
  if (!array) return undefined;
  const items = (array[0].children.value ?? []).map((value, index) => itemOf(text, value, index, value));
  return { kind: 'array', ...inside, items };
}

function memberItems(text: string, members: MemberCstNode[]): Item[] {
  return members.map((member) => itemOf(text, member, treeKey(member.children.key[0]), member.children.value[0]));
}

function itemOf(text: string, node: CstNode, slot: string | number, value: ValueCstNode): Item {
  const { start, end } = spanOf(node);
  const next = scanPastComments(text, end);
  return { start, end, slot, value, comma: next.token === Token.Comma ? next.start : undefined };
}

/** The items that a step of a path names. Of those with a repeated key, the last counts. */
export function itemsAt({ items }: Container, step: string | number): Item[] {
  const wanted = typeof step === 'number' && step < 0 ? items.length + step : step;
  return items.filter(({ slot }) => slot === wanted);
}
