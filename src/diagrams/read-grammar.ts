// Reads the rules and the tokens of a parser. It may come from another copy of Chevrotain, so nothing uses `instanceof`.
import { Lexer, type TokenType } from 'chevrotain';
import { BINARY_END, tokenPatterns } from '../../grammar/patterns.js';
import { tokens } from '../../grammar/tokens.js';
import { ValueError } from '../text/errors.js';
import { describeArgument } from '../text/visible.js';
import { TOKEN_DESCRIPTIONS } from './descriptions.js';
import type { Pattern } from './pattern.js';

/** A Chevrotain parser, of any recent version. */
export interface DrawableParser {
  /** Its rules, which are what is drawn. */
  getSerializedGastProductions(): readonly object[];
  /** Its token types, which tell the text `.` from the expression `/./`, and keep an expression's flags. */
  getGAstProductions?(): object;
}

/** What Langium has as `services.parser.LangiumParser`. It keeps a Chevrotain parser inside, which is what is drawn. */
export interface LangiumParser {
  /** Not called: it only tells this type from others. */
  getRule(name: string): unknown;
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
  /** False for a token that is only a category. */
  matchesText: boolean;
  /** The names of the other tokens that match it, if it is a category. */
  members: string[];
  description?: string;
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

/** The value itself, or the Chevrotain parser inside Langium's, to which there is no public way. */
export function chevrotainParser(value: unknown): DrawableParser | undefined {
  return [value, (value as { wrapper?: unknown } | undefined)?.wrapper].find(isParser);
}

export function readGrammar(given: DrawableParser | LangiumParser): Grammar {
  const parser = chevrotainParser(given);
  if (!parser) {
    const advice = typeof given === 'function' ? ': make one from the class, with new' : '';
    throw new ValueError(
      'invalid-argument',
      `diagrams takes a Chevrotain parser, not ${describeArgument(given)}${advice}`,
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
  const asCategory = (type: TokenType | undefined) => ({
    matchesText: !type || matchesText(type),
    members: membersOf(type).map((member) => member.name),
  });
  for (const [type, token] of ownTokens()) {
    if (types.get(type.name) === type) used.set(type.name, { ...token, ...asCategory(type) });
  }
  const terminals: Omit<Production, 'type'>[] = [
    ...rules.flatMap(terminalsIn),
    ...members.map(({ name, LABEL }) => ({ name, label: LABEL })),
  ];
  for (const { name, label, pattern } of terminals) {
    if (used.has(name)) continue;
    const declared = types.has(name) ? types.get(name)?.PATTERN : guessPattern(pattern);
    used.set(name, { name, label: labelOf(name, label), pattern: drawable(declared), ...asCategory(types.get(name)) });
  }
  return { rules, tokens: used };
}

/** The lexer runs matchers for most of Struple's own tokens, so those are drawn from their declared patterns. */
function ownTokens(): [TokenType, Omit<Token, 'matchesText' | 'members'>][] {
  const types = new Map(Object.values(tokens).map((type) => [type.name.toLowerCase(), type]));
  return Object.entries(tokenPatterns).map(([name, source]) => {
    // A picture shows a whole token, and needs no lookahead to say where it ends.
    const pattern = { source: source.replace(BINARY_END, ''), flags: 'u' };
    return [
      types.get(name.toLowerCase()) as TokenType,
      { name, label: name, pattern, description: TOKEN_DESCRIPTIONS[name] },
    ];
  });
}

/** Many grammars label each token with its name in quotes, for messages. In a box that would look like literal text. */
function labelOf(name: string, label: string | undefined): string {
  return !label || label.replace(/^(['"])(.*)\1$/, '$2') === name ? name : label;
}

/** A category within a category matches no text itself, so its members stand for it. */
function isMember(type: TokenType, category: TokenType | undefined): boolean {
  if (!category || type === category || !matchesText(type)) return false;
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
