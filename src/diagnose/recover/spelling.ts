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
import { Did, type Outcome, REREAD, TOOK } from './outcome.js';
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

/** Gives the key or the value that was taken last another end, and makes the fix rewrite it anew. */
export function moveEnd(recovery: Recovery, end: number, isSure = false): void {
  const { last } = recovery.checker;
  if (!last) return;
  recovery.fixes.revoke(last.start);
  recovery.retake(end);
  respell(recovery, isSure);
}

/** A key or a value that is in its place, but badly spelled. */
export function takeMisspelled(recovery: Recovery, code: DiagnosticCode, lexeme: Lexeme): Outcome {
  const { checker } = recovery;
  if (checker.state === State.Document && (code === 'missing-colon' || looksLikeKey(checker, lexeme))) {
    checker.openFragment(lexeme);
  }
  if (!isWord(lexeme.token)) return takeString(recovery, lexeme);
  if (transition(checker.state, lexeme.token) === State.Refused) return takeBareText(recovery, code, lexeme);
  // Either a limit refuses it, or the dialect does, or it is the first key of a fragment and lacks its colon.
  recovery.take(lexeme, lexeme.token, false);
  if (code === 'not-json') respell(recovery, true);
  const touchesText = /^(?:["'\\]|[^\s:#/]+:)/.test(recovery.following(lexeme.end));
  return { did: Did.Took, isUnsure: code === 'missing-colon' || (code === 'not-json' && touchesText) };
}

function takeString(recovery: Recovery, string: Lexeme): Outcome {
  const { text, history } = recovery;
  recovery.take(string, Token.String, string.token !== Token.String);
  const typed = text.slice(string.start, string.end);
  // A string that holds a line break, and has nonsense after it, has lost its quote.
  const runsOn = (): boolean => /[\r\n]/.test(typed) && /^[^\s,:\]}/#)]/.test(recovery.following(string.end));
  if (string.end > history.rereadUntil && (!isClosed(text, string) || runsOn())) {
    return { ...moveStringEnd(recovery), did: Did.Took };
  }
  respell(recovery, true);
  return TOOK;
}

function takeBareText(recovery: Recovery, code: DiagnosticCode, word: Lexeme): Outcome {
  const { checker, text, trials } = recovery;
  const isKey = expectsKey(checker.state);
  if (code === 'missing-value' || code === 'unexpected-token') {
    // It turns out to be a key, and is left as it is: the repair at its colon sorts the rest out.
    recovery.take(word, Token.String, true);
    return { did: Did.Took, isUnsure: true };
  }
  const joined = isKey && joinNumber(recovery, word);
  if (joined) return joined;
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
  if (code === 'bare-value') endPastQuote(recovery, end, () => trials.read(end, checker.stack, 0.5));
  return { did: Did.Took, isUnsure: isKey && !/^\s*[:：]/.test(recovery.following(recovery.position)) };
}

/** As in Python's `u'text'`. */
function isPrefix(recovery: Recovery, { start, end }: Lexeme): boolean {
  return end === start + 1 && /^[ub](["'])(?![,:\]}])/.test(recovery.following(start));
}

/** In an object, `1,000` and `1,5` can only be one number. */
function joinNumber(recovery: Recovery, digits: Lexeme): Outcome | undefined {
  const { last, beforeLast } = recovery.checker;
  if (last?.token !== Token.Comma || beforeLast?.token !== Token.Integer) return undefined;
  const [rest] = /^(?:\d{3}(?:,\d{3})*(?:\.\d+)?|\d+)(?=\s*[,}]|\s*$)/.exec(recovery.following(digits.start)) ?? [];
  if (!rest || beforeLast.end + 1 !== digits.start) return undefined;
  recovery.checker.withdrawComma();
  recovery.retake(digits.start + rest.length);
  const joined = /^\d{3}\b/.test(rest) ? rest.replaceAll(',', '') : `.${rest}`;
  recovery.fixes.replace(last.start, recovery.position, joined);
  return REREAD;
}

/** The string that was taken last has lost a quote, or holds one too many. */
export function moveStringEnd(recovery: Recovery): Outcome {
  const { last, stack } = recovery.checker;
  return last ? moveStringEndTo(recovery, last, chooseStringEnd(recovery.trials, last, stack)) : REREAD;
}

/** In `["a, "[b]"]` what seems to close the first string opens the second. Moves the end, if the text then reads better. */
export function endAtOpeningQuote(recovery: Recovery, next: Lexeme): Outcome | undefined {
  const { checker, history, text, trials } = recovery;
  const { last, stack } = checker;
  if (last?.token !== Token.String || last.end !== next.start || last.end <= history.rereadUntil) return undefined;
  if (!/[,:[{]\s*["']$/.test(text.slice(Math.max(last.start, last.end - LOOKAHEAD), last.end))) return undefined;
  const end = chooseStringEnd(trials, last, stack);
  return end === last.end ? undefined : moveStringEndTo(recovery, last, end);
}

function moveStringEndTo(recovery: Recovery, { start, end: lexedEnd }: Lexeme, end: number): Outcome {
  moveEnd(recovery, start + recovery.text.slice(start, end).trimEnd().length);
  return { did: Did.Reread, isUnsure: true, rereadUntil: lexedEnd };
}

/** A stray character where a key or a value is due starts unquoted text, unless what is due comes right after it. */
export function takeStray(recovery: Recovery, stray: Lexeme): Outcome {
  const { text, checker } = recovery;
  const { state } = checker;
  const isPrefix = !'(\\'.includes(text[stray.start]) && /^[\s"'[{]/.test(text.charAt(stray.end));
  const next = isPrefix && scanLexeme(text.slice(0, stray.end + LOOKAHEAD), stray.end);
  if (next && recovery.fits(next) && !closes(next.token)) return recovery.remove(stray.start, stray.end);
  const end = Math.max(stray.end, bareEnd(recovery, stray.start, expectsKey(state)));
  recovery.take({ ...stray, end }, Token.String, true);
  respell(recovery, true);
  return { did: Did.Took, isUnsure: expectsKey(state) || state === State.Document };
}

/** Stretches the last word over a lexeme that is part of it, as in `12:30`, `50%`, `10 MB` and `first name: 1`. */
export function extendWord(recovery: Recovery, next: Lexeme): Outcome | undefined {
  const { text, checker } = recovery;
  const { last, state } = checker;
  const isKey = expectsColon(state);
  if (!last || isPunctuation(last.token) || CLOSING_QUOTES.has(text[last.start]) || last.start === last.end)
    return undefined;
  if (last.end !== next.start) {
    if (next.token !== Token.Identifier || inArray(state) || !(isKey || goesOnAsText(recovery, last))) return undefined;
    const words = isKey ? /^(?:[ \t]+\p{L}[\p{L}\d_-]*)+[ \t]*:(?![/\\])/u : /^(?:[ \t]+\p{L}+)+[ \t]*(?:[,}\r\n]|$)/u;
    if (!words.test(recovery.following(last.end))) return undefined;
  } else if (isKey) {
    if (next.token !== Token.Stray || !/^[^\s"',[\]{}]+[ \t]*:/.test(recovery.following(next.start))) return undefined;
  } else if (next.token !== Token.Stray && (next.token !== Token.Colon || last.token !== Token.Integer))
    return undefined;
  // In `[1, 2)` the parenthesis is a bracket of the wrong kind.
  if (last.end <= recovery.history.rereadUntil || text[next.start] === ')') return undefined;
  const end = Math.max(next.end, bareEnd(recovery, next.end, isKey));
  moveEnd(recovery, end, true);
  return { did: Did.Reread, rereadUntil: end };
}

/** Stretches the last key or value to a quote beyond `after`, if the text then reads better than `rival`. */
export function endPastQuote(recovery: Recovery, after: number, rival: () => Reading): Outcome | undefined {
  const { last, stack } = recovery.checker;
  const isScalar = last && last.end > last.start && !isPunctuation(last.token);
  const end = isScalar && findEndPastQuote(recovery.trials, last.start, stack, rival);
  if (!end || end <= after) return undefined;
  moveEnd(recovery, end);
  return REREAD;
}
