/**
 * The Chevrotain grammar, for tools that build on it, and its railroad diagrams.
 *
 * @module struple/grammar
 */
export type { Diagram } from '../grammar/diagram.js';
export { tokenPatterns } from '../grammar/patterns.js';
export { type GrammarRule, StrupleParser } from '../grammar/rules.js';
export { createLexer, tokens } from '../grammar/tokens.js';
export { diagrams } from './diagrams.js';
