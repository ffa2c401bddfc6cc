// Cuts any text, however broken, into lexemes: the grammar's tokens, and the things people type in their place.
import { Char, Class, isWhiteSpace } from '../../grammar/characters.js';
import {
  characterAt,
  FLOAT_PATTERN,
  INTEGER_PATTERN,
  matchBinary,
  matchIdentifier,
  matchString,
  scanRun,
} from '../../grammar/matchers.js';
import {
  beginsFragment,
  canBeKey,
  expectsKey,
  isPunctuation,
  isScalar,
  type State,
  Token,
  tokenMarkedBy,
  unhandled,
} from './states.js';

export interface Lexeme {
  token: Token;
  start: number;
  end: number;
}

/** Of Markdown, round a document that was copied from a chat or a README. */
export const FENCE = '```';

/** A run of any other stray character is one lexeme. */
const SINGLY = '()（）［］｛｝【】，';
const INTEGER = new RegExp(INTEGER_PATTERN, 'y');
const FLOAT = new RegExp(FLOAT_PATTERN, 'y');
export const REST_OF_LINE = /[^\r\n]*/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: ESC starts a colour code
export const COLOUR_CODE = /\x1b\[[\d;:?]{0,48}[A-Za-z]/y;

/** The quotes that may close each opening one. Word processors often curl just one of the two. */
export const CLOSING_QUOTES = new Map([
  ...[...`"'\``].map((quote) => [quote, quote] as const),
  ...[...'“”„＂'].map((quote) => [quote, '“”＂"'] as const),
  ...[...'‘’‚＇'].map((quote) => [quote, "‘’＇'"] as const),
]);

/** The first lexeme at or after `from`. */
export function scanLexeme(text: string, from: number): Lexeme {
  const start = skipWhiteSpace(text, from);
  if (start >= text.length) return { token: Token.End, start, end: start };
  const token = tokenMarkedBy(text.charCodeAt(start));
  switch (token) {
    case Token.LeftBrace:
    case Token.RightBrace:
    case Token.LeftBracket:
    case Token.RightBracket:
    case Token.Comma:
    case Token.Colon:
      return { token, start, end: start + 1 };
    case Token.String: {
      const end = matchString(text, start);
      if (end >= 0) return { token, start, end };
      return { token: Token.BadString, start, end: Math.min(findClosingQuote(text, start) + 1, text.length) };
    }
    case Token.Binary: {
      const end = scanRun(text, start + 1, Class.BinaryWord);
      return { token: matchBinary(text, start) === end ? token : Token.BadBinary, start, end };
    }
    case Token.Stray: {
      const end = scanRun(text, start, Class.Word);
      const isFullStop = end === start + 1 && text.charCodeAt(start) === Char.Dot;
      return end > start && !isFullStop ? { token: wordToken(text, start, end), start, end } : scanForeign(text, start);
    }
    default:
      return unhandled(token);
  }
}

/** Whether the document whose first lexeme this is, is a fragment. */
export function startsFragment(text: string, first: Lexeme): boolean {
  return beginsFragment(first.token, tokenMarkedBy(text.charCodeAt(skipWhiteSpace(text, first.end))));
}

export function scanPastComments(text: string, from: number): Lexeme {
  let lexeme = scanLexeme(text, from);
  while (lexeme.token === Token.Comment) lexeme = scanLexeme(text, lexeme.end);
  return lexeme;
}

export function skipWhiteSpace(text: string, from: number): number {
  let index = from;
  while (index < text.length && isWhiteSpace(text.charCodeAt(index))) index++;
  return index;
}

/** The token that this one character is, or `Token.Stray`. */
export function punctuationToken(code: number): Token {
  const token = tokenMarkedBy(code);
  return isPunctuation(token) ? token : Token.Stray;
}

/** The first unescaped quote like the one at `start`, or the length of the text. */
function findClosingQuote(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  for (let index = start + 1; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === quote) return index;
    if (code === Char.Backslash) index++;
  }
  return text.length;
}

/** Whether a string of any kind has its closing quote. */
export function isClosed(text: string, { start, end }: Lexeme): boolean {
  if (end - start < 2 || !CLOSING_QUOTES.get(text[start])?.includes(text[end - 1])) return false;
  let backslashes = 0;
  while (text[end - 2 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 0;
}

/** A string in any quotes, valid or not. */
export function isString(token: Token): boolean {
  return token === Token.String || token === Token.BadString || token === Token.ForeignString;
}

function wordToken(text: string, start: number, end: number): Token {
  if (matchIdentifier(text, start) !== end) {
    if (matchEnd(INTEGER, text, start) === end) return Token.Integer;
    return matchEnd(FLOAT, text, start) === end ? Token.Float : Token.BadWord;
  }
  if (end - start === 4 && text.startsWith('true', start)) return Token.True;
  if (end - start === 4 && text.startsWith('null', start)) return Token.Null;
  return end - start === 5 && text.startsWith('false', start) ? Token.False : Token.Identifier;
}

function scanForeign(text: string, start: number): Lexeme {
  if (text.startsWith('/*', start)) {
    const close = text.indexOf('*/', start + 2);
    return { token: Token.Comment, start, end: close < 0 ? text.length : close + 2 };
  }
  if (text.startsWith('//', start) || text.startsWith(FENCE, start) || text.charCodeAt(start) === Char.Hash) {
    return { token: Token.Comment, start, end: matchEnd(REST_OF_LINE, text, start) };
  }
  // A colour code is passed over as a comment is.
  const colourEnd = matchEnd(COLOUR_CODE, text, start);
  if (colourEnd >= 0) return { token: Token.Comment, start, end: colourEnd };
  const closers = CLOSING_QUOTES.get(text[start]);
  if (closers) return { token: Token.ForeignString, start, end: findForeignEnd(text, start, closers) };
  const character = characterAt(text, start);
  let end = start + character.length;
  while (!SINGLY.includes(character) && text.startsWith(character, end)) end += character.length;
  return { token: Token.Stray, start, end };
}

/** A quote with a letter after it is inside the string, as in `‘it’s’`. Only backticks span lines. */
function findForeignEnd(text: string, start: number, closers: string): number {
  for (let index = start + 1; index < text.length; index++) {
    const character = text[index];
    if (character === '\\') index++;
    else if (closers !== '`' && (character === '\n' || character === '\r')) return index;
    else if (closers.includes(character) && !/\w/.test(text.charAt(index + 1))) return index + 1;
  }
  return text.length;
}

/** Where a sticky pattern's match at `start` ends, or -1. */
export function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** Whether the lexeme runs on until some other character stops it. */
export function isWord(token: Token): boolean {
  if (token === Token.BadWord || token === Token.BadBinary) return true;
  return (isScalar(token) || canBeKey(token)) && token !== Token.String;
}

/** The token that the writer meant: any word or string stands for a key or a value, whichever is due. */
export function intendedToken(token: Token, state: State): Token {
  if (isPunctuation(token)) return token;
  const fits = expectsKey(state) ? canBeKey(token) : isScalar(token);
  return !fits && (isWord(token) || isString(token)) ? Token.String : token;
}
