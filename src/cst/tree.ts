// Runs the Chevrotain lexer and parser, within the budget that keeps them off the limits of the stack and the heap.
import type { IToken, Lexer } from 'chevrotain';
import type { DocumentCstNode } from '../../generated/cst.js';
import { StrupleParser } from '../../grammar/rules.js';
import { createLexer, tokens } from '../../grammar/tokens.js';
import type { RepairedToken } from '../diagnose/check/checker.js';
import { scanLexeme } from '../syntax/lexemes.js';
import { isInGrammar, TOKEN_NAMES, Token } from '../syntax/states.js';
import { contentStart, Places } from '../text/places.js';

/** Chevrotain overflows the stack between 256 and 512 nested objects. */
export const MAX_TREE_DEPTH = 200;
/** A tree takes some 250 bytes a token. */
export const DEFAULT_MAX_TOKENS = 1_000_000;

// Built on first use, so that a program that asks for no tree does not pay for them.
let lexer: Lexer | undefined;
let parser: StrupleParser | undefined;

/** The tokens of a valid text, unless there are too many. */
export function tokenize(text: string, maxTokens: number): IToken[] | undefined {
  lexer ??= createLexer();
  return text.length <= maxTokens || hasFewTokens(text, maxTokens) ? lexer.tokenize(text).tokens : undefined;
}

function hasFewTokens(text: string, maxTokens: number): boolean {
  let position = contentStart(text);
  for (let count = 0; count <= maxTokens; count++) {
    const { token, end } = scanLexeme(text, position);
    if (!isInGrammar(token)) return token === Token.End;
    position = end;
  }
  return false;
}

/** The first token that takes the tree past its budget. */
export function findTokenPastBudget(input: IToken[], maxTokens: number): IToken | undefined {
  const { LeftBrace, LeftBracket, RightBrace, RightBracket } = tokens;
  let depth = 0;
  for (const token of input) {
    const type = token.tokenType;
    if (type === RightBrace || type === RightBracket) depth--;
    else if ((type === LeftBrace || type === LeftBracket) && ++depth > MAX_TREE_DEPTH) return token;
  }
  return input[maxTokens];
}

/** The tree, with offsets, lines and columns on every token and node. The tokens must be within the budget. */
export function buildTree(input: IToken[], text: string): DocumentCstNode | undefined {
  const places = new Places(text);
  for (const token of input) {
    const start = places.at(token.startOffset);
    // Chevrotain's ends are inclusive.
    const end = places.at(token.startOffset + Math.max(token.image.length - 1, 0));
    token.startLine = start.line;
    token.startColumn = start.column;
    token.endOffset = token.startOffset + token.image.length - 1;
    token.endLine = end.line;
    token.endColumn = end.column;
  }
  parser ??= new StrupleParser({ nodeLocationTracking: 'full' });
  parser.input = input;
  try {
    const tree = parser.document() as DocumentCstNode;
    return parser.errors.length === 0 ? tree : undefined;
  } finally {
    parser.input = [];
  }
}

export function toChevrotainToken({ token, start, end, isGuess }: RepairedToken, text: string): IToken {
  const tokenType = isInGrammar(token) ? tokens[TOKEN_NAMES[token]] : tokens.String;
  const made = { image: text.slice(start, end), startOffset: start, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx };
  return (isGuess ? { ...made, isInsertedInRecovery: true } : made) as IToken;
}
