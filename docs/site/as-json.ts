import { reformat } from '../../src/index.js';
import { scanPastComments } from '../../src/syntax/lexemes.js';
import { Token } from '../../src/syntax/states.js';

/** Of valid text in any dialect. `reformat` keeps each number's digits, but takes no comments or trailing commas. */
export function asJson(text: string): string {
  const kept: string[] = [];
  let lexeme = scanPastComments(text, text.startsWith('\ufeff') ? 1 : 0);
  while (lexeme.token !== Token.End) {
    const isClosing = lexeme.token === Token.RightBrace || lexeme.token === Token.RightBracket;
    if (isClosing && kept.at(-1) === ',') kept.pop();
    kept.push(text.slice(lexeme.start, lexeme.end));
    lexeme = scanPastComments(text, lexeme.end);
  }
  return reformat(kept.join(''), { dialect: 'json', indent: 2 });
}
