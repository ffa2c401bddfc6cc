// Tells a document, however broken, from prose.
import { isString, isWord, type Lexeme, scanPastComments } from '../../syntax/lexemes.js';
import { isBlank } from '../../syntax/look-alikes.js';
import { disguisedValue, findSlip, hasStringPrefix } from '../../syntax/slips.js';
import { closes, opens, Token } from '../../syntax/states.js';
import { scanPastNoise } from './find-document.js';

/**
 * Whether the text from here is a document, however broken. Quotes and braces can make one of any sentence, so a text
 * that starts with a word must be one literal, or have a member whose value is not bare text.
 */
export function looksLikeData(text: string, from: number): boolean {
  const first = scanPastNoise(text, from);
  if (first.token === Token.End || (startsValue(text, first) && text[first.start] !== '(')) return true;
  if (/^\(\s*[-\d"'[{(TFN)]|^[［｛【]/.test(text.slice(first.start, first.start + 16))) return true;
  if (!/^[^\r\n:=："']*(?:[=：]|\s*:)/.test(text.slice(first.start, first.start + 256)) && !isKey(text, first))
    return false;

  let startsItem = true;
  let depth = 0;
  let next: Lexeme;
  for (let lexeme = first; lexeme.token !== Token.End; lexeme = next) {
    next = scanPastComments(text, lexeme.end);
    if (startsItem && depth === 0 && isKey(text, lexeme) && startsValue(text, scanPastComments(text, next.end)))
      return true;
    depth = Math.max(depth + Number(opens(lexeme.token)) - Number(closes(lexeme.token)), 0);
    startsItem = endsItem(text, lexeme, next) || lexeme.token === Token.Comma;
  }
  return false;
}

function isKey(text: string, { end }: Lexeme): boolean {
  return /[:=：]/.test(text.charAt(scanPastComments(text, end).start));
}

function endsItem(text: string, lexeme: Lexeme, next: Lexeme): boolean {
  return next.token === Token.End || /[\r\n]/.test(text.slice(lexeme.end, next.start));
}

/** A bracket, a string, or a literal with no more words after it. */
function startsValue(text: string, lexeme: Lexeme): boolean {
  const { token, start, end } = lexeme;
  if (opens(token) || isString(token) || text[start] === '(' || hasStringPrefix(text.slice(start, start + 3)))
    return true;
  const word = text.slice(start, end);
  const isBare = token === Token.Identifier || token === Token.BadWord;
  if (!isWord(token) || (isBare && !findSlip(word) && !disguisedValue(word))) return false;
  const next = scanPastComments(text, end);
  return endsItem(text, lexeme, next) || /[,;，}]/.test(text[next.start]) || isBlank(text, next);
}
