import type { CstNode, IToken } from 'chevrotain';
import type { DocumentCstNode, KeyCstNode, MemberCstNode, ValueCstNode } from '../../generated/cst.js';
import { valueOfToken } from '../parse/assemble.js';
import { keyOf } from '../parse/walk-values.js';
import { scanLexeme } from '../syntax/lexemes.js';
import { ValueError } from '../text/errors.js';
import { choice, type DecodeOptions, INTEGER_MODES, type IntegerMode, optionsOf } from '../text/options.js';
import { type Members, setMember, type Value } from '../text/value.js';
import { describeArgument } from '../text/visible.js';

/**
 * The value of a tree from `parseCst`, or of one `value` node in it. For valid text it is what `parse` gives.
 *
 * @throws {@link ValueError} if the tree is empty, or if recovery made up one of its keys or values.
 * @example
 * treeValue(parseCst('id: 9007199254740993').cst); // => { id: 9007199254740993n }
 */
export function treeValue(cst: DocumentCstNode | ValueCstNode, options?: Pick<DecodeOptions, 'integers'>): Value {
  const integers = choice('integers', optionsOf(options).integers, INTEGER_MODES);
  if (cst?.name === 'value') return nodeValue(cst, integers);
  if (cst?.name !== 'document') {
    throw new ValueError('invalid-argument', `Expected the cst that parseCst gives, not ${describeArgument(cst)}`);
  }
  const { fragment, value } = cst.children;
  if (fragment) return membersValue(fragment[0].children.member, integers);
  if (value) return nodeValue(value[0], integers);
  throw new ValueError('invalid-argument', 'The tree is empty: the diagnostics of parseCst say why');
}

/** The key that a node spells. */
export function treeKey(node: KeyCstNode): string {
  return keyOf(spellingOf(node));
}

function nodeValue(node: ValueCstNode, integers: IntegerMode): Value {
  const { object, array } = node.children;
  if (object) return membersValue(object[0].children.member ?? [], integers);
  if (array) return (array[0].children.value ?? []).map((element) => nodeValue(element, integers));
  const spelling = spellingOf(node);
  return valueOfToken(scanLexeme(spelling, 0).token, spelling, integers);
}

function membersValue(members: MemberCstNode[], integers: IntegerMode): Members {
  const object: Members = {};
  for (const { children } of members)
    setMember(object, treeKey(children.key[0]), nodeValue(children.value[0], integers));
  return object;
}

/** The text of a node that is one token. */
function spellingOf({ name, children }: CstNode): string {
  const token = Object.values(children)[0][0] as IToken;
  if (!token.isInsertedInRecovery) return token.image;
  const place = `line ${token.startLine}, column ${token.startColumn}`;
  throw new ValueError('invalid-argument', `The ${name} at ${place} is not valid: the diagnostics of parseCst say why`);
}
