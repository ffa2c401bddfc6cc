// Recovers from the idioms of prose, of programs and of text that was quoted once too often. Taken a token at a time,
// each would give valid nonsense.
import { isClosed, isString, type Lexeme, scanLexeme, scanPastComments } from '../../syntax/lexemes.js';
import { requote } from '../../syntax/requote.js';
import { closes, isPunctuation, Token } from '../../syntax/states.js';
import { decodeString } from '../../text/strings.js';
import { Did, type Outcome, SKIPPED, STOPPED } from './outcome.js';
import type { Recovery } from './recovery.js';

/** `[2, 3, ...]` and `{"a": 1, …}`: it goes with its comma. After a colon it leaves `null`. */
export function dropEllipsis(recovery: Recovery, lexeme: Lexeme): Outcome | undefined {
  const { text, checker, fixes } = recovery;
  const { start, end } = lexeme;
  if (!checker.last || end - start > 6 || !/^(?:\.{3,}|…+)$/.test(text.slice(start, end))) return undefined;
  const next = scanPastComments(text, end);
  const endsItem = closes(next.token) || next.token === Token.Comma || next.token === Token.End;
  const startsText = next.token === Token.Identifier && !/^[ \t]*[\r\n]/.test(recovery.following(end));
  if (startsText) return undefined;

  fixes.explain('An ellipsis stands for something that is left out: write that, or remove the ellipsis');
  const previous = checker.last.token;
  if (previous === Token.Colon) {
    fixes.replace(start, end, '');
    fixes.insert(end, 'null');
    return recovery.take(lexeme, Token.String, true);
  }
  const gap = text.slice(checker.last.end, start);
  const isLast = endsItem && next.token !== Token.Comma;
  const from = isLast && gap.trim() === '' ? start - gap.length : start;
  if (isLast && previous === Token.Comma) recovery.removeComma();
  recovery.remove(from, end);
  if (next.token === Token.Comma && isPunctuation(previous) && !closes(previous)) recovery.remove(next.start, next.end);
  return SKIPPED;
}

/** `"Good " + "morning"` */
export function joinStrings(recovery: Recovery, plus: Lexeme): Outcome | undefined {
  const { text, checker } = recovery;
  const { last } = checker;
  if (text[plus.start] !== '+' || last?.token !== Token.String || !isClosed(text, last)) return undefined;
  const strings: Lexeme[] = [last];
  for (let sign = plus; text.slice(sign.start, sign.end) === '+'; ) {
    const string = scanLexeme(text, sign.end);
    if (!isString(string.token) || !isClosed(text, string)) break;
    strings.push(string);
    sign = scanLexeme(text, string.end);
  }
  if (strings.length === 1) return undefined;
  const bodies = strings.map(({ start, end }) =>
    requote(text.slice(start, end), true, recovery.isJson5).text.slice(1, -1),
  );
  recovery.fixes.explain('Strings cannot be joined with +: write them as one');
  return rewriteString(recovery, last.start, strings[strings.length - 1].end, `"${bodies.join('')}"`);
}

/** `"""text"""`, which reads as an empty string and another that touches it. */
export function takeTripleQuotes(recovery: Recovery, lexeme: Lexeme): Outcome | undefined {
  const { text, checker } = recovery;
  const { last } = checker;
  if (last?.token !== Token.String || last.end !== lexeme.start || last.end - last.start !== 2) return undefined;
  const quotes = text[last.start].repeat(3);
  const close = text.startsWith(quotes, last.start) ? text.indexOf(quotes, last.start + 3) : -1;
  if (close < 0) return undefined;
  // In `"""say "hi""""` the last three close it.
  const end = close + (text[close + 3] === quotes[0] ? 4 : 3);
  const body = text.slice(last.start + 3, end - 3).replace(/^"/, '\\"');
  recovery.fixes.explain('Triple quotes do not make a string: use one quote at each end');
  return rewriteString(
    recovery,
    last.start,
    end,
    requote(`"${body}"`, checker.settings.jsonOnly, recovery.isJson5).text,
  );
}

/** The string that was taken last, at `start`, goes on to `end`. */
function rewriteString(recovery: Recovery, start: number, end: number, meant: string): Outcome {
  recovery.fixes.revoke(start);
  recovery.fixes.replace(start, end, meant);
  recovery.retake(end);
  return { did: Did.Reread, rereadUntil: end };
}

/**
 * `{\"a\": 1}` was cut out of a string, and `{""a"": 1}` out of a CSV file. If every quote of the document is so, the fix
 * undoes that one layer.
 */
export function undoQuoting({ text, fixes, documentStart }: Recovery): Outcome | undefined {
  const typed = text.slice(documentStart).trimEnd();
  const first = typed.search(/["']/);
  if (typed[first] !== '"') return undefined;
  let meant: string;
  if (typed[first - 1] === '\\' && !typed.replace(/\\[\\"]/g, '').includes('"')) {
    fixes.explain('Every quote has a backslash before it, as inside a string: remove one level of escapes');
    meant = typed.replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/g, decodeString);
  } else if (/^""[\p{L}\d_$@#]/u.test(typed.slice(first, first + 4)) && hasOnlyDoubledQuotes(typed)) {
    fixes.explain('Every quote is doubled, as in a CSV file: write each once');
    meant = typed.replaceAll('""', '"');
  } else return undefined;
  fixes.replace(documentStart, documentStart + typed.length, meant);
  return STOPPED;
}

function hasOnlyDoubledQuotes(text: string): boolean {
  const rest = text.replaceAll('""', '');
  return !rest.includes('"') && text.length - rest.length > 2;
}
