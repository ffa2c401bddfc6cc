// Questions about the white space and the comments between tokens.
import { isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import { type Lexeme, scanLexeme } from '../syntax/lexemes.js';
import { Token } from '../syntax/states.js';
import { contentStart } from '../text/places.js';

export function firstLineBreak(text: string): string | undefined {
  return /\r\n?|\n/.exec(text)?.[0];
}

export function spaceBefore(text: string, offset: number): string {
  let start = offset;
  while (start > 0 && isWhiteSpace(text.charCodeAt(start - 1))) start--;
  return text.slice(start, offset);
}

export function startsLine(text: string, offset: number): boolean {
  return firstLineBreak(spaceBefore(text, offset)) !== undefined;
}

/** The indent of the line that an offset is on. */
export function indentAt(text: string, offset: number): string {
  let start = offset;
  while (start > contentStart(text) && !isLineBreak(text.charCodeAt(start - 1))) start--;
  return /^[ \t]*/.exec(text.slice(start, offset))?.[0] ?? '';
}

/** The comments that follow an offset, up to the next token. */
export function commentsAfter(text: string, offset: number): Lexeme[] {
  const comments: Lexeme[] = [];
  for (let next = scanLexeme(text, offset); next.token === Token.Comment; next = scanLexeme(text, next.end)) {
    comments.push(next);
  }
  return comments;
}

export function isLineComment(text: string, comment: Lexeme | undefined): boolean {
  return comment !== undefined && text.startsWith('//', comment.start);
}
