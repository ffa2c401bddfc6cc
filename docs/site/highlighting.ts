// Colours Struple text with the library's own scanner, so the colours cannot disagree with the parser.
import { scanLexeme, scanPastComments } from '../../src/syntax/lexemes.js';
import { canBeKey, type ScalarToken, Token } from '../../src/syntax/states.js';

export interface Span {
  start: number;
  end: number;
  className: string;
}

const MOST_TOKENS = 50_000;
const KINDS: Partial<Record<Token, string>> & Record<ScalarToken, string> = {
  [Token.String]: 'string',
  [Token.Binary]: 'binary',
  [Token.Integer]: 'literal',
  [Token.Float]: 'literal',
  [Token.True]: 'literal',
  [Token.False]: 'literal',
  [Token.Null]: 'literal',
  [Token.Comment]: 'comment',
};

export function colouredSpans(text: string): Span[] {
  const spans: Span[] = [];
  let { token, start, end } = scanLexeme(text, 0);
  for (let count = 0; token !== Token.End && count < MOST_TOKENS; count++) {
    const kind = canBeKey(token) && scanPastComments(text, end).token === Token.Colon ? 'key' : KINDS[token];
    if (kind) spans.push({ start, end, className: `token-${kind}` });
    ({ token, start, end } = scanLexeme(text, end));
  }
  return spans;
}
