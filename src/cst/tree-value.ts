// Reads values from a tree. A subclass of the parser may put anything in one, so each node's shape is checked: what has
// no meaning in Struple is refused, and is never guessed at or left out.
import type { CstElement, CstNode, IToken } from 'chevrotain';
import type { DocumentCstNode, KeyCstNode, ValueCstNode } from '../../generated/cst.js';
import { valueOfToken } from '../parse/assemble.js';
import { keyOf } from '../parse/walk-values.js';
import { isString, scanLexeme } from '../syntax/lexemes.js';
import { isScalar, Token } from '../syntax/states.js';
import { ValueError } from '../text/errors.js';
import { choice, type DecodeOptions, INTEGER_MODES, type IntegerMode, optionsOf } from '../text/options.js';
import { type Members, setMember, type Value } from '../text/value.js';
import { clipped, describeArgument } from '../text/visible.js';

/** A token without these is taken for punctuation, so a subclass may choose its own brackets and separators. */
const CONTENT = /[\p{L}\p{N}"'^]/u;

/**
 * The value of a tree from `parseCst`, or of one `value` node in it. For valid text it is what `parse` gives.
 *
 * @throws {@link ValueError} if the tree is empty, if recovery made up one of its keys or values, or if it holds a node
 * or a token that a subclass of the parser added.
 * @example
 * treeValue(parseCst('id: 9007199254740993').cst); // => { id: 9007199254740993n }
 */
export function treeValue(cst: DocumentCstNode | ValueCstNode, options?: Pick<DecodeOptions, 'integers'>): Value {
  const integers = choice('integers', optionsOf(options).integers, INTEGER_MODES);
  if (cst?.name === 'value') return nodeValue(cst, integers);
  if (cst?.name !== 'document') {
    throw new ValueError('invalid-argument', `Expected the cst that parseCst gives, not ${describeArgument(cst)}`);
  }
  if (elementsOf(cst).length === 0) {
    throw new ValueError('invalid-argument', 'The tree is empty: the diagnostics of parseCst say why');
  }
  const root = onlyOne(cst, nodesIn(cst, 'fragment', 'value'));
  return root.name === 'value' ? nodeValue(root, integers) : membersValue(root, integers);
}

/**
 * The string that a `key` node stands for, without its quotes and escapes.
 *
 * @throws {@link ValueError} if recovery made up the key.
 * @example
 * const { fragment = [] } = parseCst("'caf\\u00e9': 1").cst.children;
 * treeKey(fragment[0].children.member[0].children.key[0]); // => 'café'
 */
export function treeKey(node: KeyCstNode): string {
  if (node?.name !== 'key') {
    const found = node?.children ? `the node "${node.name}"` : describeArgument(node);
    throw new ValueError('invalid-argument', `Expected a key node of a tree, not ${found}`);
  }
  const element = onlyOne(node, elementsOf(node));
  const spelling = spellingOf(node, element);
  const { token, end } = scanLexeme(spelling, 0);
  if (isString(token) && (token !== Token.String || end < spelling.length)) throw foreign(node, element);
  return keyOf(spelling);
}

function nodeValue(node: CstNode, integers: IntegerMode): Value {
  const element = onlyOne(node, elementsOf(node));
  if (isNode(element) && element.name === 'object') return membersValue(element, integers);
  if (isNode(element) && element.name === 'array') {
    return nodesIn(element, 'value').map((item) => nodeValue(item, integers));
  }
  const spelling = spellingOf(node, element);
  const { token, start, end } = scanLexeme(spelling, 0);
  if (!isScalar(token) || end - start < spelling.length) throw foreign(node, element);
  return valueOfToken(token, spelling, integers);
}

function membersValue(container: CstNode, integers: IntegerMode): Members {
  const object: Members = {};
  for (const member of nodesIn(container, 'member')) {
    const parts = nodesIn(member, 'key', 'value');
    const [key, value] = parts;
    if (parts.length !== 2 || key.name !== 'key' || value.name !== 'value') throw foreignShape(member);
    setMember(object, treeKey(key as KeyCstNode), nodeValue(value, integers));
  }
  return object;
}

function isNode(element: CstElement): element is CstNode {
  return 'children' in element;
}

function elementsOf({ children }: CstNode): CstElement[] {
  const lists = Object.values(children);
  return lists.length === 1 ? lists[0] : lists.flat();
}

/** The nodes inside one, which must be of these rules. Beside them there may be only punctuation. */
function nodesIn(parent: CstNode, ...rules: string[]): CstNode[] {
  const nodes: CstNode[] = [];
  for (const elements of Object.values(parent.children)) {
    for (const element of elements) {
      if (isNode(element) ? !rules.includes(element.name) : isContent(element)) throw foreign(parent, element);
      if (isNode(element)) nodes.push(element);
    }
  }
  return nodes;
}

function isContent({ image, isInsertedInRecovery }: IToken): boolean {
  return !isInsertedInRecovery && CONTENT.test(image);
}

function onlyOne<Element extends CstElement>(parent: CstNode, elements: Element[]): Element {
  if (elements.length !== 1) throw foreignShape(parent);
  return elements[0];
}

/** The text of the token that a key or a value is. */
function spellingOf(parent: CstNode, element: CstElement): string {
  if (isNode(element)) throw foreign(parent, element);
  if (!element.isInsertedInRecovery) return element.image;
  const problem = `The ${parent.name}${placeOf(element)} is not valid`;
  throw new ValueError('invalid-argument', `${problem}: the diagnostics of parseCst say why`);
}

function foreign(parent: CstNode, element: CstElement): ValueError {
  const what = isNode(element)
    ? `node "${element.name}"`
    : `token ${element.tokenType.name} (${clipped(element.image)})`;
  return unreadable(`The ${what}${placeOf(element)} has no meaning in a node "${parent.name}" of Struple`);
}

function foreignShape(node: CstNode): ValueError {
  const held = Object.entries(node.children).map(([name, { length }]) => (length > 1 ? `${length} of ${name}` : name));
  return unreadable(`The node "${node.name}"${placeOf(node)} holds ${held.join(', ') || 'nothing'}, unlike Struple's`);
}

function unreadable(problem: string): ValueError {
  return new ValueError('invalid-argument', `${problem}: read this tree with a visitor of your own`);
}

/** As much as the lexer has tracked of where the first token is. */
function placeOf(element: CstElement | undefined): string {
  if (!element) return '';
  if (isNode(element)) return placeOf(elementsOf(element)[0]);
  const { startLine, startColumn, startOffset } = element;
  return startLine ? ` at line ${startLine}, column ${startColumn}` : ` at offset ${startOffset}`;
}
