/**
 * Everything in `struple/core`, and strict parsing through the Chevrotain grammar.
 *
 * @module struple
 */
export type * from '../generated/cst.js';
export * from './core.js';
export { type CstResult, parse, parseCst, validate } from './strict/parse.js';
export type { SchemaIssue, SchemaResult, StandardSchema } from './strict/schema.js';
export type { ParseOptions } from './strict/settings.js';
