// Reads the rules and the tokens of a parser. It may come from another copy of Chevrotain, so nothing uses `instanceof`.
import { Lexer, type TokenType } from 'chevrotain';
import { tokenPatterns } from '../../grammar/patterns.js';
import { tokens } from '../../grammar/tokens.js';
import { ValueError } from '../text/errors.js';
import { describeArgument } from '../text/visible.js';
import type { Pattern } from './pattern.js';

/** A Chevrotain parser, of any recent version. */
export interface DrawableParser {
  /** Its rules, which are what is drawn. */
  getSerializedGastProductions(): readonly object[];
  /** Its token types, which tell the text `.` from the expression `/./`, and keep an expression's flags. */
  getGAstProductions?(): object;
}

/** A node of Chevrotain's serialized grammar. */
export interface Production {
  type: string;
  name: string;
  definition?: Production[];
  separator?: Production;
  label?: string;
  pattern?: unknown;
}

export interface Token {
  name: string;
  /** What its author calls it in messages. */
  label: string;
  /** Fixed text or an expression. A category or a custom matcher has neither. */
  pattern: string | Pattern | undefined;
}

export interface Grammar {
  rules: Production[];
  /** Those that the rules use, by the name that the rules use. */
  tokens: Map<string, Token>;
}

interface LiveProduction {
  definition?: LiveProduction[];
  nonTerminalName?: string;
  terminalType?: TokenType;
  separator?: TokenType;
}

export function isParser(value: unknown): value is DrawableParser {
  return typeof (value as DrawableParser | undefined)?.getSerializedGastProductions === 'function';
}

export function readGrammar(parser: DrawableParser): Grammar {
  if (!isParser(parser)) {
    const advice = typeof parser === 'function' ? ': make one from the class, with new' : '';
    throw new ValueError(
      'invalid-argument',
      `diagrams takes a Chevrotain parser, not ${describeArgument(parser)}${advice}`,
    );
  }
  const rules = parser.getSerializedGastProductions() as Production[];
  if (rules.length === 0) {
    throw new ValueError(
      'invalid-argument',
      'The parser has no rules: its constructor must call performSelfAnalysis()',
    );
  }
  const liveRules: LiveProduction[] = Object.values(parser.getGAstProductions?.() ?? {});
  const types = new Map(liveRules.flatMap(typesIn).map((type) => [type.name, type]));
  const used = new Map<string, Token>();
  // The lexer runs matchers for most of Struple's own tokens, so those are drawn from their declared patterns.
  for (const type of [tokens.String, tokens.Integer, tokens.Float, tokens.Binary, tokens.Identifier]) {
    const name = type.name.toLowerCase() as keyof typeof tokenPatterns;
    const pattern = { source: tokenPatterns[name], flags: 'u' };
    if (types.get(type.name) === type) used.set(type.name, { name, label: name, pattern });
  }
  for (const { name, label, pattern } of rules.flatMap(terminalsIn)) {
    if (used.has(name)) continue;
    const declared = types.has(name) ? types.get(name)?.PATTERN : guessPattern(pattern);
    used.set(name, { name, label: label || name, pattern: drawable(declared) });
  }
  return { rules, tokens: used };
}

function terminalsIn(production: Production): Production[] {
  if (production.type === 'Terminal') return [production];
  return [...(production.definition ?? []), production.separator ?? []].flat().flatMap(terminalsIn);
}

function typesIn(production: LiveProduction): TokenType[] {
  // The definition of a reference is that of its rule, which may lead back here.
  if (production.nonTerminalName !== undefined) return [];
  const own = production.terminalType ?? production.separator;
  return [...(own ? [own] : []), ...(production.definition ?? []).flatMap(typesIn)];
}

/** The serialized grammar gives fixed text and the source of an expression alike. `||` and `c++` can only be text. */
function guessPattern(pattern: unknown): unknown {
  if (typeof pattern !== 'string' || !/[\p{L}\p{N}]|\\.|\[.+\]/u.test(pattern)) return pattern;
  try {
    return new RegExp(pattern, /\\[pPu]\{/.test(pattern) ? 'u' : '');
  } catch {
    return pattern;
  }
}

function drawable(pattern: unknown): Token['pattern'] {
  if (typeof pattern === 'string') return pattern;
  const { source, flags = '' } = (pattern ?? {}) as Partial<Pattern>;
  return typeof source === 'string' && source !== Lexer.NA.source ? { source, flags } : undefined;
}
