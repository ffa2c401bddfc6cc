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

/** The text from the start of an offset's line up to that offset. */
export function lineBefore(text: string, offset: number): string {
  let start = offset;
  while (start > contentStart(text) && !isLineBreak(text.charCodeAt(start - 1))) start--;
  return text.slice(start, offset);
}

/** The indent of the line that an offset is on. */
export function indentAt(text: string, offset: number): string {
  return indentOf(lineBefore(text, offset));
}

function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? '';
}

/**
 * Moves the later lines of a block comment as its first has moved. `before` and `after` are what preceded it on its line,
 * and what will. Lines that start under its opening keep to that, and others keep to the indent of its line.
 */
export function movedComment(comment: string, before: string, after: string): string {
  const laterLine = /(?<=[\r\n])[ \t]*(?=[^ \t\r\n])/g;
  const blanked = (line: string): string => line.replace(/[^\t]/g, ' ');
  const indents = comment.match(laterLine) ?? [];
  const column = blanked(before);
  const isAligned = indents.every((indent) => indent.startsWith(column));
  const [from, to] = [before, after].map(isAligned ? blanked : indentOf);
  let shared = from.length;
  for (const indent of indents) {
    let length = 0;
    while (length < shared && indent[length] === from[length]) length++;
    shared = length;
  }
  // Lines that stand to the left of the first stay as far to its left as there is room for.
  const margin = to.slice(0, Math.max(0, to.length - (from.length - shared)));
  return comment.replace(laterLine, (indent) => margin + indent.slice(shared));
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
