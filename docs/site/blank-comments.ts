import { scanLexeme } from '../../src/syntax/lexemes.js';
import { Token } from '../../src/syntax/states.js';

/** JSONC as `reformat` and `PartialParser` take it. Comments and trailing commas become spaces, so places stay. */
export function blankComments(text: string): string {
  const pieces: string[] = [];
  /** Which piece is a comma that no other token has followed yet. */
  let comma: number | undefined;
  let done = 0;
  let { token, start, end } = scanLexeme(text, text.startsWith('\ufeff') ? 1 : 0);
  while (token !== Token.End) {
    const piece = text.slice(start, end);
    pieces.push(text.slice(done, start), token === Token.Comment ? piece.replace(/[^\r\n]/g, ' ') : piece);
    if (comma !== undefined && (token === Token.RightBrace || token === Token.RightBracket)) pieces[comma] = ' ';
    if (token !== Token.Comment) comma = token === Token.Comma ? pieces.length - 1 : undefined;
    done = end;
    ({ token, start, end } = scanLexeme(text, end));
  }
  return pieces.join('') + text.slice(done);
}
