// Recovers from the idioms of prose, of programs and of text that was quoted once too often. Taken a token at a time,
// each would give valid nonsense.
import { isClosed, isString, type Lexeme, scanLexeme, scanPastComments } from '../../syntax/lexemes.js';
import { requote } from '../../syntax/requote.js';
import { closes, isPunctuation, Token } from '../../syntax/states.js';
import { decodeString } from '../../text/strings.js';
import type { Recovery } from './recovery.js';

/** `[2, 3, ...]` and `{"a": 1, …}`: it goes with its comma. After a colon it leaves `null`. */
export function dropsEllipsis(recovery: Recovery, lexeme: Lexeme): boolean {
  const { text, checker, fixes } = recovery;
  const { start, end } = lexeme;
  if (!checker.last || end - start > 6 || !/^(?:\.{3,}|…+)$/.test(text.slice(start, end))) return false;
  const next = scanPastComments(text, end);
  const endsItem = closes(next.token) || next.token === Token.Comma || next.token === Token.End;
  const startsText = next.token === Token.Identifier && !/^[ \t]*[\r\n]/.test(recovery.following(end));
  if (startsText) return false;

  fixes.explain('An ellipsis stands for something that is left out: write that, or remove the ellipsis');
  const previous = checker.last.token;
  if (previous === Token.Colon) {
    fixes.replace(start, end, '');
    fixes.insert(end, 'null');
    recovery.take(lexeme, Token.String, true);
    return true;
  }
  const gap = text.slice(checker.last.end, start);
  const isLast = endsItem && next.token !== Token.Comma;
  const from = isLast && gap.trim() === '' ? start - gap.length : start;
  if (isLast && previous === Token.Comma) recovery.removeComma();
  recovery.remove(from, end);
  if (next.token === Token.Comma && isPunctuation(previous) && !closes(previous)) recovery.remove(next.start, next.end);
  return true;
}

/** `"Good " + "morning"` */
export function joinsStrings(recovery: Recovery, plus: Lexeme): boolean {
  const { text, checker } = recovery;
  const { last } = checker;
  if (text[plus.start] !== '+' || last?.token !== Token.String || !isClosed(text, last)) return false;
  const parts: Lexeme[] = [last];
  for (let sign = plus; text.slice(sign.start, sign.end) === '+'; ) {
    const part = scanLexeme(text, sign.end);
    if (!isString(part.token) || !isClosed(text, part)) break;
    parts.push(part);
    sign = scanLexeme(text, part.end);
  }
  if (parts.length === 1) return false;
  const bodies = parts.map(({ start, end }) =>
    requote(text.slice(start, end), true, recovery.isJson5).text.slice(1, -1),
  );
  recovery.fixes.explain('Strings cannot be joined with +: write them as one');
  rewriteLastString(recovery, parts[parts.length - 1].end, `"${bodies.join('')}"`);
  return true;
}

/** `"""text"""`, which reads as an empty string and another that touches it. */
export function takesTripleQuotes(recovery: Recovery, lexeme: Lexeme): boolean {
  const { text, checker } = recovery;
  const { last } = checker;
  if (last?.token !== Token.String || last.end !== lexeme.start || last.end - last.start !== 2) return false;
  const quotes = text[last.start].repeat(3);
  const close = text.startsWith(quotes, last.start) ? text.indexOf(quotes, last.start + 3) : -1;
  if (close < 0) return false;
  // In `"""say "hi""""` the last three close it.
  const end = close + (text[close + 3] === quotes[0] ? 4 : 3);
  const body = text.slice(last.start + 3, end - 3).replace(/^"/, '\\"');
  recovery.fixes.explain('Triple quotes do not make a string: use one quote at each end');
  rewriteLastString(recovery, end, requote(`"${body}"`, checker.settings.jsonOnly, recovery.isJson5).text);
  return true;
}

function rewriteLastString(recovery: Recovery, end: number, meant: string): void {
  const { last } = recovery.checker;
  if (!last) return;
  recovery.fixes.revoke(last.start);
  recovery.fixes.replace(last.start, end, meant);
  Object.assign(last, { end, isGuess: true });
  recovery.position = recovery.rereadUntil = end;
}

/**
 * `{\"a\": 1}` was cut out of a string, and `{""a"": 1}` out of a CSV file. If every quote of the document is so, the fix
 * undoes that one layer.
 */
export function undoesQuoting({ text, fixes, documentStart }: Recovery): boolean {
  const typed = text.slice(documentStart).trimEnd();
  const first = typed.search(/["']/);
  if (typed[first] !== '"') return false;
  let meant: string;
  if (typed[first - 1] === '\\' && !typed.replace(/\\[\\"]/g, '').includes('"')) {
    fixes.explain('Every quote has a backslash before it, as inside a string: remove one level of escapes');
    meant = typed.replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/g, decodeString);
  } else if (/^""[\p{L}\d_$@#]/u.test(typed.slice(first, first + 4)) && hasOnlyDoubledQuotes(typed)) {
    fixes.explain('Every quote is doubled, as in a CSV file: write each once');
    meant = typed.replaceAll('""', '"');
  } else return false;
  fixes.replace(documentStart, documentStart + typed.length, meant);
  return true;
}

function hasOnlyDoubledQuotes(text: string): boolean {
  const rest = text.replaceAll('""', '');
  return !rest.includes('"') && text.length - rest.length > 2;
}
