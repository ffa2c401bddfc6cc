// Recovers from a text that is cut off. It is closed where it ends, with no guess at what came before, so the value is a
// beginning of the true one.
import {
  CLOSING_QUOTES,
  isClosed,
  isString,
  type Lexeme,
  scanPastComments,
  skipWhiteSpace,
} from '../../syntax/lexemes.js';
import { requote } from '../../syntax/requote.js';
import { LOOKAHEAD } from '../../syntax/situation.js';
import { completeWord, findSlip, mendBinary } from '../../syntax/slips.js';
import {
  expectsColon,
  expectsKey,
  expectsValue,
  inArray,
  inBrackets,
  opens,
  State,
  Token,
  transition,
} from '../../syntax/states.js';
import type { Checker } from '../check/checker.js';
import { Did, type Outcome } from './outcome.js';
import { type Recovery, spell } from './recovery.js';
import { LONGEST_RESPELLED, respell } from './spelling.js';

/** What a cut leaves of an escape, or of a pair of surrogates. */
const STUMP = /(?:(?<=(?:^|[^\\])(?:\\\\)*)(?:\\ud[89ab]\w\w)?(?:\\(?:u[\da-f]{0,3})?)?|[\ud800-\udbff])$/i;

const TOOK_CUT_TOKEN: Outcome = { did: Did.Took, mayEndOpen: true };

/** Whether a string runs to the end of the text because that is cut off, and not because it has lost its quote. */
export function isCutString({ text, checker }: Recovery, string: Lexeme): boolean {
  if (!isString(string.token) || string.end < text.length || isClosed(text, string)) return false;
  return !closesDocument(text.slice(string.start), checker);
}

/** Whether the brackets that `rest` closes, without having opened them, are those of the document, as in `{"a": ["x]}`. */
function closesDocument(rest: string, checker: Checker): boolean {
  let { container } = checker;
  let depth = 0;
  // A line break is a second sign that the string has lost its quote, so a bracket of the wrong kind is then one more slip.
  const takesAnyKind = /[\r\n]/.test(rest.trimEnd());
  for (const { 0: bracket, index } of rest.matchAll(/[[\]{}]/g)) {
    if (bracket === '[' || bracket === '{') depth++;
    else if (depth > 0) depth--;
    else {
      const opener = bracket === ']' ? Token.LeftBracket : Token.LeftBrace;
      if (!container || (container.opener.token !== opener && !takesAnyKind)) return false;
      container = container.outer;
      // A fragment has no bracket to close.
      if (!container || !opens(container.opener.token))
        return container !== undefined || holdsNoToken(rest.slice(index + 1));
    }
  }
  return false;
}

function holdsNoToken(text: string): boolean {
  return scanPastComments(text.replace(/[^\S\r\n]|\p{Cf}/gu, ' '), 0).token === Token.End;
}

export function takeCutString(recovery: Recovery, string: Lexeme): Outcome {
  const { text, checker, fixes } = recovery;
  const { start } = string;
  // A line break at the very end was added to the text after the cut, as `echo` adds one.
  const trimmed = start + text.slice(start).trimEnd().length;
  const end = /[\r\n]/.test(text.slice(trimmed)) ? trimmed : text.length;
  recovery.take({ ...string, end }, Token.String, true);
  fixes.keepOpen();
  if (expectsColon(checker.state)) return TOOK_CUT_TOKEN;

  const kept = end - (STUMP.exec(text.slice(Math.max(start, end - LOOKAHEAD), end))?.[0].length ?? 0);
  const closer = CLOSING_QUOTES.get(text[start])?.[0] ?? '';
  if (kept - start > LONGEST_RESPELLED) fixes.insert(kept, closer);
  else {
    const whole = requote(text.slice(start, kept) + closer, checker.settings.jsonOnly, recovery.isJson5);
    fixes.replace(start, kept, whole.text);
  }
  fixes.replace(kept, end, '');
  return TOOK_CUT_TOKEN;
}

/** Whether a value such as `tr` or `1e` is cut off, though a line break was added after it. */
export function isCutLiteral({ text, checker: { state } }: Recovery, { token, start, end }: Lexeme): boolean {
  const isBare = token === Token.Identifier || token === Token.BadWord;
  if (!isBare || !inBrackets(state) || !expectsValue(state) || skipWhiteSpace(text, end) < text.length) return false;
  const typed = text.slice(start, end);
  return !findSlip(typed) && (typed === '-' || completeWord(typed) !== undefined);
}

export function takeCutWord(recovery: Recovery, word: Lexeme): Outcome {
  const { checker, text, fixes } = recovery;
  const typed = text.slice(word.start, word.end);
  const isValid = transition(checker.state, word.token) !== State.Refused;
  const isKey = expectsKey(checker.state);
  const isElement = inArray(checker.state);
  recovery.take(word, isValid ? word.token : Token.String, !isValid);
  if (isKey) return TOOK_CUT_TOKEN;

  const whole = completeWord(typed);
  if (typed === '-' && isElement) dropLastItem(recovery);
  else if (typed === '-') fixes.replace(word.start, word.end, 'null');
  else if (whole === undefined) respell(recovery, false);
  else {
    const meant = (whole[0] === '^' && mendBinary(whole, checker.settings.jsonOnly)?.text) || whole;
    if (meant !== typed) fixes.replace(word.start, word.end, meant);
  }
  return TOOK_CUT_TOKEN;
}

/** Makes the fix drop the last token, which starts an item, and the comma before it. */
function dropLastItem({ checker, fixes, text }: Recovery): void {
  const { last, beforeLast } = checker;
  // With no comma before it, it is more likely the rest of a value, as in `{"a": "say "hi`.
  if (!last || !beforeLast || beforeLast.start === beforeLast.end) {
    fixes.refuse();
    return;
  }
  fixes.revoke(last.start);
  if (beforeLast.token === Token.Comma) fixes.replace(beforeLast.start, beforeLast.end, '');
  const isNext = text.slice(beforeLast.end, last.start).trim() === '';
  fixes.replace(isNext ? beforeLast.end : last.start, last.end, '');
}

/** Ends the document as briefly as the grammar allows, so that the tree is whole. A key with no colon is dropped. */
export function closeAll(recovery: Recovery): Outcome {
  const { checker, fixes, text } = recovery;
  if (checker.last?.token === Token.Comma) recovery.removeComma();
  const { last } = checker;
  if (expectsColon(checker.state)) {
    dropLastItem(recovery);
    recovery.invent(Token.Colon);
    recovery.invent(Token.String);
  }
  const insert: Token[] = [];
  while (transition(checker.state, Token.End) === State.Refused) {
    const closer = inArray(checker.state) ? Token.RightBracket : Token.RightBrace;
    const canClose = transition(checker.state, closer) !== State.Refused;
    insert.push(canClose ? closer : expectsColon(checker.state) ? Token.Colon : Token.String);
    recovery.invent(insert[insert.length - 1]);
  }
  if (last) fixes.insert(last.end + Number(last.token === Token.Colon && text[last.end] === ' '), spell(insert));
  return { did: Did.Restructured };
}
