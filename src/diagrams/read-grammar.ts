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
  /** The names of the tokens that match it: itself if it has a pattern, and the members if it is a category. */
  members: string[];
}

export interface Grammar {
  rules: Production[];
  /** Those that the rules use, directly or through a category, by the name that the rules use. */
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
  // A category does not know its members, and Chevrotain has no public way to ask for a parser's vocabulary.
  const vocabulary = Object.values((parser as { tokensMap?: Record<string, TokenType> }).tokensMap ?? {});
  const membersOf = (category: TokenType | undefined) => vocabulary.filter((type) => isMember(type, category));
  const members = [...types.values()].flatMap(membersOf);
  for (const member of members) types.set(member.name, member);

  const used = new Map<string, Token>();
  const membersNamed = (name: string) => membersOf(types.get(name)).map((member) => member.name);
  // The lexer runs matchers for most of Struple's own tokens, so those are drawn from their declared patterns.
  for (const type of [tokens.String, tokens.Integer, tokens.Float, tokens.Binary, tokens.Identifier]) {
    const name = type.name.toLowerCase() as keyof typeof tokenPatterns;
    const pattern = { source: tokenPatterns[name], flags: 'u' };
    if (types.get(type.name) === type)
      used.set(type.name, { name, label: name, pattern, members: membersNamed(type.name) });
  }
  const terminals: Omit<Production, 'type'>[] = [
    ...rules.flatMap(terminalsIn),
    ...members.map(({ name, LABEL }) => ({ name, label: LABEL })),
  ];
  for (const { name, label, pattern } of terminals) {
    if (used.has(name)) continue;
    const declared = types.has(name) ? types.get(name)?.PATTERN : guessPattern(pattern);
    used.set(name, { name, label: label || name, pattern: drawable(declared), members: membersNamed(name) });
  }
  return { rules, tokens: used };
}

/** A category within a category matches no text itself, so its members stand for it. */
function isMember(type: TokenType, category: TokenType | undefined): boolean {
  if (!category || !matchesText(type)) return false;
  const above = new Set([type]);
  for (const one of above) for (const next of one.CATEGORIES ?? []) above.add(next);
  return above.has(category);
}

function matchesText({ PATTERN }: TokenType): boolean {
  return PATTERN !== undefined && (PATTERN as Partial<Pattern>).source !== Lexer.NA.source;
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
