// Recovers from a key or a value that is badly spelled: finds where it ends, and rewrites it.
import { findBareEnd } from '../../syntax/bare-text.js';
import { CLOSING_QUOTES, isClosed, isWord, type Lexeme, scanLexeme } from '../../syntax/lexemes.js';
import { type Respelling, requote } from '../../syntax/requote.js';
import { LOOKAHEAD, looksLikeKey } from '../../syntax/situation.js';
import { findSlip, mendBareKey, mendBareValue, mendBinary } from '../../syntax/slips.js';
import {
  closes,
  expectsColon,
  expectsKey,
  inArray,
  isPunctuation,
  State,
  Token,
  transition,
} from '../../syntax/states.js';
import type { DiagnosticCode } from '../../text/errors.js';
import type { Reading } from '../check/trials.js';
import { chooseStringEnd, findEndPastQuote } from './guesses.js';
import type { Recovery } from './recovery.js';

/** Rewriting can make a string six times as long, and the engine's strings have a limit. */
export const LONGEST_RESPELLED = 1 << 25;
/** After a word: more words, as in `True story` and `+44 20 7946`, which are not the next key. */
const MORE_WORDS = /^[ \t]+(?![\p{L}\p{N}_$-]*\s*(?:\/\*.*?\*\/\s*)?:)([\p{L}\d][\p{L}\d]*)/u;

function goesOnAsText(recovery: Recovery, { start, end }: Lexeme): boolean {
  const word = MORE_WORDS.exec(recovery.following(end))?.[1];
  return word !== undefined && (/^\d/.test(word) ? recovery.text[start] === '+' : !findSlip(word));
}

function bareEnd(recovery: Recovery, from: number, isKey: boolean, spansSpaces = true): number {
  return findBareEnd(recovery.text, from, { isKey, spansSpaces, isInTuple: recovery.tuples.isInside });
}

/** Makes the fix rewrite the key or the value that was taken last. */
export function respell(recovery: Recovery, isSure: boolean): void {
  const { checker, text } = recovery;
  const { last, settings } = checker;
  if (!last || last.end - last.start > LONGEST_RESPELLED) return;
  const typed = text.slice(last.start, last.end);
  const after = recovery.following(last.end);
  let meant: Respelling | undefined;
  // Text that touches it may be part of it.
  let isApart = !/^["'\p{L}\p{N}]/u.test(after);
  if (CLOSING_QUOTES.has(typed[0])) meant = requote(typed, settings.jsonOnly, recovery.isJson5);
  else if (expectsColon(checker.state)) {
    meant = mendBareKey(typed, settings.jsonOnly);
    isApart = /^\s*(?:[:：#]|\/[/*])/.test(after);
  } else meant = (typed[0] === '^' ? mendBinary : mendBareValue)(typed, settings.jsonOnly);
  if (!meant || meant.text === typed) return;
  if (meant.decoded)
    recovery.fixes.explain(
      `${meant.decoded[0]} is another language's escape: write ${meant.decoded[1]}`,
      'invalid-escape',
    );
  recovery.fixes.replace(last.start, last.end, meant.text, meant.isSafe && isSure && isApart);
}

/** Gives the key or the value that was taken last another end. */
export function moveEnd(recovery: Recovery, end: number, isSure = false): void {
  const { last } = recovery.checker;
  if (!last) return;
  recovery.fixes.revoke(last.start);
  Object.assign(last, { token: Token.String, end, isGuess: true });
  recovery.position = end;
  respell(recovery, isSure);
}

/** A key or a value that is in its place, but badly spelled. */
export function takeMisspelled(recovery: Recovery, code: DiagnosticCode, lexeme: Lexeme): void {
  const { checker } = recovery;
  if (checker.state === State.Document && (code === 'missing-colon' || looksLikeKey(checker, lexeme))) {
    checker.openFragment(lexeme);
  }
  if (!isWord(lexeme.token)) takeString(recovery, lexeme);
  else if (transition(checker.state, lexeme.token) === State.Refused) takeBareText(recovery, code, lexeme);
  else {
    // Either a limit refuses it, or the dialect does, or it is the first key of a fragment and lacks its colon.
    recovery.take(lexeme, lexeme.token, false);
    if (code === 'not-json') respell(recovery, true);
    const touchesText = /^(?:["'\\]|[^\s:#/]+:)/.test(recovery.following(lexeme.end));
    recovery.isUnsure = code === 'missing-colon' || (code === 'not-json' && touchesText);
  }
}

function takeString(recovery: Recovery, string: Lexeme): void {
  const { text } = recovery;
  recovery.take(string, Token.String, string.token !== Token.String);
  const typed = text.slice(string.start, string.end);
  // A string that holds a line break, and has nonsense after it, has lost its quote.
  const runsOn = (): boolean => /[\r\n]/.test(typed) && /^[^\s,:\]}/#)]/.test(recovery.following(string.end));
  if (string.end > recovery.rereadUntil && (!isClosed(text, string) || runsOn())) moveStringEnd(recovery);
  else respell(recovery, true);
}

function takeBareText(recovery: Recovery, code: DiagnosticCode, word: Lexeme): void {
  const { checker, text, trials } = recovery;
  const isKey = expectsKey(checker.state);
  if (code === 'missing-value' || code === 'unexpected-token') {
    // It turns out to be a key, and is left as it is: the repair at its colon sorts the rest out.
    recovery.take(word, Token.String, true);
    recovery.isUnsure = true;
    return;
  }
  if (isKey && joinsNumber(recovery, word)) return;
  const typed = text.slice(word.start, word.end);
  const isLiteral = !isKey && findSlip(typed) !== undefined && !goesOnAsText(recovery, word);
  let end: number;
  if (isPrefix(recovery, word)) end = scanLexeme(text, word.end).end;
  else if (isLiteral && !/^(?:[:%(@\\]|\/[^/*])/.test(recovery.following(word.end))) end = word.end;
  else {
    const isText =
      code === 'bare-value' || code === 'invalid-binary' || typed.length === 1 || findSlip(typed) !== undefined;
    end = bareEnd(recovery, word.end, isKey, isText && !(isKey && /^\s+["'\d]/.test(recovery.following(word.end))));
  }
  recovery.take({ ...word, end }, Token.String, true);
  respell(recovery, true);
  if (code === 'bare-value') endsPastQuote(recovery, end, () => trials.read(end, checker.stack, 0.5));
  recovery.isUnsure = isKey && !/^\s*[:：]/.test(recovery.following(recovery.position));
}

/** As in Python's `u'text'`. */
function isPrefix(recovery: Recovery, { start, end }: Lexeme): boolean {
  return end === start + 1 && /^[ub](["'])(?![,:\]}])/.test(recovery.following(start));
}

/** In an object, `1,000` and `1,5` can only be one number. */
function joinsNumber(recovery: Recovery, digits: Lexeme): boolean {
  const { last, beforeLast } = recovery.checker;
  if (last?.token !== Token.Comma || beforeLast?.token !== Token.Integer) return false;
  const [rest] = /^(?:\d{3}(?:,\d{3})*(?:\.\d+)?|\d+)(?=\s*[,}]|\s*$)/.exec(recovery.following(digits.start)) ?? [];
  if (!rest || beforeLast.end + 1 !== digits.start) return false;
  recovery.checker.withdrawComma();
  recovery.position = digits.start + rest.length;
  const joined = /^\d{3}\b/.test(rest) ? rest.replaceAll(',', '') : `.${rest}`;
  recovery.fixes.replace(last.start, recovery.position, joined);
  Object.assign(beforeLast, { token: Token.String, end: recovery.position, isGuess: true });
  return true;
}

/** The string that was taken last has lost a quote, or holds one too many. */
export function moveStringEnd(recovery: Recovery): void {
  const { last, stack } = recovery.checker;
  if (!last) return;
  recovery.rereadUntil = last.end;
  moveStringEndTo(recovery, chooseStringEnd(recovery.trials, last, stack));
}

/** In `["a, "[b]"]` what seems to close the first string opens the second. Moves the end, if the text then reads better. */
export function endsAtOpeningQuote(recovery: Recovery, next: Lexeme): boolean {
  const { last, stack } = recovery.checker;
  if (last?.token !== Token.String || last.end !== next.start || last.end <= recovery.rereadUntil) return false;
  if (!/[,:[{]\s*["']$/.test(recovery.text.slice(Math.max(last.start, last.end - LOOKAHEAD), last.end))) return false;
  const end = chooseStringEnd(recovery.trials, last, stack);
  if (end === last.end) return false;
  recovery.rereadUntil = last.end;
  moveStringEndTo(recovery, end);
  return true;
}

function moveStringEndTo(recovery: Recovery, end: number): void {
  const start = recovery.checker.last?.start ?? 0;
  moveEnd(recovery, start + recovery.text.slice(start, end).trimEnd().length);
  recovery.isUnsure = true;
}

/** A stray character where a key or a value is due starts unquoted text, unless what is due comes right after it. */
export function takeStray(recovery: Recovery, stray: Lexeme): void {
  const { text, checker } = recovery;
  const { state } = checker;
  const isPrefix = !'(\\'.includes(text[stray.start]) && /^[\s"'[{]/.test(text.charAt(stray.end));
  const next = isPrefix && scanLexeme(text.slice(0, stray.end + LOOKAHEAD), stray.end);
  if (next && recovery.fits(next) && !closes(next.token)) {
    recovery.remove(stray.start, stray.end);
    return;
  }
  const end = Math.max(stray.end, bareEnd(recovery, stray.start, expectsKey(state)));
  recovery.take({ ...stray, end }, Token.String, true);
  respell(recovery, true);
  recovery.isUnsure = expectsKey(state) || state === State.Document;
}

/** Stretches the last word over a lexeme that is part of it, as in `12:30`, `50%`, `10 MB` and `first name: 1`. */
export function continuesWord(recovery: Recovery, next: Lexeme): boolean {
  const { text, checker } = recovery;
  const { last, state } = checker;
  const isKey = expectsColon(state);
  if (!last || isPunctuation(last.token) || CLOSING_QUOTES.has(text[last.start]) || last.start === last.end)
    return false;
  if (last.end !== next.start) {
    if (next.token !== Token.Identifier || inArray(state) || !(isKey || goesOnAsText(recovery, last))) return false;
    const words = isKey ? /^(?:[ \t]+\p{L}[\p{L}\d_-]*)+[ \t]*:(?![/\\])/u : /^(?:[ \t]+\p{L}+)+[ \t]*(?:[,}\r\n]|$)/u;
    if (!words.test(recovery.following(last.end))) return false;
  } else if (isKey) {
    if (next.token !== Token.Stray || !/^[^\s"',[\]{}]+[ \t]*:/.test(recovery.following(next.start))) return false;
  } else if (next.token !== Token.Stray && (next.token !== Token.Colon || last.token !== Token.Integer)) return false;
  // In `[1, 2)` the parenthesis is a bracket of the wrong kind.
  if (last.end <= recovery.rereadUntil || text[next.start] === ')') return false;
  recovery.rereadUntil = Math.max(next.end, bareEnd(recovery, next.end, isKey));
  moveEnd(recovery, recovery.rereadUntil, true);
  return true;
}

/** Stretches the last key or value to a quote beyond `after`, if the text then reads better than `rival`. */
export function endsPastQuote(recovery: Recovery, after: number, rival: () => Reading): boolean {
  const { last, stack } = recovery.checker;
  const isScalar = last && last.end > last.start && !isPunctuation(last.token);
  const end = isScalar && findEndPastQuote(recovery.trials, last.start, stack, rival);
  if (!end || end <= after) return false;
  moveEnd(recovery, end);
  return true;
}
