/**
 * Everything in `struple/core`, and the concrete syntax tree, which Chevrotain builds.
 *
 * @module struple
 */
export type * from '../generated/cst.js';
export * from './core.js';
export { type CstOptions, type CstResult, parseCst } from './cst/parse-cst.js';
export { treeKey, treeValue } from './cst/tree-value.js';
export { TreeVisitor } from './cst/visitor.js';
