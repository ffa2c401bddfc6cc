// Characters that pass for the grammar's own: what an input method, a word processor or a web page puts in their place.
import { type Lexeme, punctuationToken } from './lexemes.js';
import { Token } from './states.js';

/** Characters that take up no visible room, so that quoting them would show nothing. */
export const BLANK = /[\p{Z}\p{C}]/u;
/** The blanks that part two words, as a space does. */
export const WIDE_BLANK = /[\p{Z}\v\f\x85]/u;
export const DASH = /[\u2010-\u2015\u2212]/;

/** Unicode's compatibility forms give the rest, such as the full-width comma. */
const OTHERS: Record<string, string> = { '、': ',', '､': ',', '،': ',', '∶': ':', '︰': ':', '【': '[', '】': ']' };

/** The ASCII text that a text looks like, as far as there is one. */
export function plainForm(text: string): string {
  return OTHERS[text] ?? text.normalize('NFKC').replace(new RegExp(DASH, 'g'), '-');
}

/** The bracket, comma or colon that a character beyond ASCII looks like, or `Token.Stray`. */
export function lookAlikeToken(character: string): Token {
  const plain = character > '~' ? plainForm(character) : '';
  return plain.length === 1 ? punctuationToken(plain.charCodeAt(0)) : Token.Stray;
}

export function isBlank(text: string, { token, start }: Lexeme): boolean {
  return token === Token.Stray && BLANK.test(String.fromCodePoint(text.codePointAt(start) ?? 0));
}
