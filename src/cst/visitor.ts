// This file imports only types, so that a class can extend the visitor without loading Chevrotain.
import type { CstNode } from 'chevrotain';
import type {
  ArrayCstNode,
  DocumentCstNode,
  FragmentCstNode,
  KeyCstNode,
  MemberCstNode,
  ObjectCstNode,
  TreeNode,
  ValueCstNode,
} from '../../generated/cst.js';

/** A rule that has no method is a compile error. */
type Methods = { [Node in TreeNode as Node['name']]: (node: Node) => void };

/**
 * Walks a tree from `parseCst` in the order of the text. Override the method of a rule, and call `super` in it to go on
 * into that node.
 *
 * @example
 * const keys: string[] = [];
 * class Keys extends TreeVisitor {
 *   override key(node: import('struple').KeyCstNode) {
 *     keys.push(treeKey(node));
 *   }
 * }
 * new Keys().visit(parseCst('a: {b: 1}, c: 2').cst);
 * keys; // => ['a', 'b', 'c']
 */
export class TreeVisitor implements Methods {
  /** Calls the method that is named after the node's rule. For a rule that has none, it visits the nodes inside. */
  visit(node: CstNode): void {
    const method = (this as Record<string, unknown>)[node.name];
    if (typeof method === 'function') method.call(this, node);
    else this.visitChildren(node);
  }

  /** Visits the nodes directly inside a node. */
  visitChildren(node: CstNode): void {
    for (const children of Object.values(node.children)) {
      for (const child of children) if ('children' in child) this.visit(child);
    }
  }

  /** The root. */
  document(node: DocumentCstNode): void {
    this.visitChildren(node);
  }

  /** The members of a root object that has no braces. */
  fragment(node: FragmentCstNode): void {
    this.visitChildren(node);
  }

  /** A key and its value. */
  member(node: MemberCstNode): void {
    this.visitChildren(node);
  }

  /** A key, which `treeKey` reads. */
  key(node: KeyCstNode): void {
    this.visitChildren(node);
  }

  /** Any value, which `treeValue` reads. An `object` or `array` node is inside one. */
  value(node: ValueCstNode): void {
    this.visitChildren(node);
  }

  /** An object in braces. */
  object(node: ObjectCstNode): void {
    this.visitChildren(node);
  }

  /** An array. */
  array(node: ArrayCstNode): void {
    this.visitChildren(node);
  }
}
