// What JSONC allows beyond JSON. The diagnosis passes over it, so the tokens that it hands on are JSON's.
import { type Lexeme, scanPastComments } from '../syntax/lexemes.js';
import { State, Token } from '../syntax/states.js';

/** Whether the lexeme is a whole comment, or a comma between the last item and its closing bracket. */
export function isJsoncExtra(text: string, { token, start, end }: Lexeme, state: State): boolean {
  if (token === Token.Comment) {
    if (text.startsWith('/*', start)) return end - start >= '/**/'.length && text.startsWith('*/', end - 2);
    return text.startsWith('//', start);
  }
  if (token !== Token.Comma || (state !== State.ArrayComma && state !== State.ObjectComma)) return false;
  return scanPastComments(text, end).token === (state === State.ArrayComma ? Token.RightBracket : Token.RightBrace);
}
