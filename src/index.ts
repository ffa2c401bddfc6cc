/**
 * Everything in `struple/core`, and the concrete syntax tree, which Chevrotain builds.
 *
 * @module struple
 */
export type * from '../generated/cst.js';
export * from './core.js';
export { type EditOptions, edit } from './tree/edit.js';
export { type CstResult, parseCst } from './tree/parse-cst.js';
export { treeValue } from './tree/tree-value.js';
