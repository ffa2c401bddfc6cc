/**
 * The Chevrotain grammar, for tools that build on it, and railroad diagrams of any Chevrotain grammar.
 *
 * @module struple/grammar
 */
export { tokenPatterns } from '../grammar/patterns.js';
export { type GrammarRule, StrupleParser } from '../grammar/rules.js';
export { createLexer, tokens } from '../grammar/tokens.js';
export { type Diagram, type DiagramsOptions, diagrams } from './diagrams/diagrams.js';
export { type DiagramsPageOptions, diagramsPage } from './diagrams/page.js';
export type { DrawableParser, LangiumParser } from './diagrams/read-grammar.js';
