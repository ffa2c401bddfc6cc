// Recovers from a comma, a colon or a bracket that is missing, surplus or of the wrong kind.

import { isClosed, isWord, type Lexeme, scanPastComments, skipWhiteSpace } from '../../syntax/lexemes.js';
import { findSlip } from '../../syntax/slips.js';
import {
  canBeKey,
  closes,
  expectsColon,
  expectsComma,
  expectsKey,
  expectsValue,
  inArray,
  inBrackets,
  isPunctuation,
  opens,
  State,
  Token,
} from '../../syntax/states.js';
import type { RepairedToken } from '../check/checker.js';
import { type Stack, strayMeaning } from '../check/trials.js';
import { chooseRepair, hasStandIns, isBracket, readsAsOtherKind, readsOn } from './guesses.js';
import { Did, type Outcome, SKIPPED } from './outcome.js';
import { PUNCTUATION, type Recovery, spell } from './recovery.js';
import { endAtOpeningQuote, endPastQuote } from './spelling.js';

const OPERATORS = '+-*/%<>&|?×÷';

/** `[1,,]` has more wrong with it than the comma, so there the fix is a guess. */
export function dropTrailingComma(recovery: Recovery, closer: Lexeme): Outcome {
  const { last } = recovery.checker;
  const between = recovery.text.slice(last?.end, closer.start).replace(/[^\S\r\n]/g, ' ');
  recovery.removeComma(scanPastComments(between, 0).token === Token.End);
  return SKIPPED;
}

/** Takes a character for the punctuation that it stands for: `，` or `;` for a comma, `=` or `=>` for a colon. */
export function takeAsPunctuation(recovery: Recovery, { start, end }: Lexeme): Outcome | undefined {
  const { text, checker, fixes } = recovery;
  const character = text[start];
  if (character === '(' && expectsValue(checker.state)) return enterTuple(recovery, start);
  const token = strayMeaning(character, checker.state);
  // The comma in `[1,】` is a trailing one, even if the bracket proves to be of the wrong kind.
  if (closes(token) && checker.last?.token === Token.Comma) recovery.removeComma(true);
  if (token === Token.Stray || !recovery.fits({ token, start, end })) return undefined;
  const mark = { token, start, end: text.startsWith('=>', start) ? start + 2 : end };
  fixes.replace(start, mark.end, PUNCTUATION[token], !';；='.includes(character) && end === start + 1);
  return recovery.take(mark, token, true);
}

function enterTuple(recovery: Recovery, start: number): Outcome | undefined {
  const closer = recovery.tuples.enter(start);
  if (closer === undefined) return undefined;
  recovery.fixes.replace(start, start + 1, '[', true);
  recovery.fixes.replace(closer, closer + 1, ']', true);
  return recovery.take({ token: Token.LeftBracket, start, end: start + 1 }, Token.LeftBracket, true);
}

/** The situation inside the root that has just closed, after an item. */
function insideRoot({ checker }: Recovery): Stack {
  return {
    state: checker.last?.token === Token.RightBrace ? State.ObjectComma : State.ArrayComma,
    outer: checker.stack,
  };
}

/** Whether a comma after the root follows a closing bracket too many, as in `{a: 1}, b: 2}`. */
export function isRootClosedEarly(recovery: Recovery, { token, start }: Lexeme): boolean {
  const { checker, history, trials } = recovery;
  if (token !== Token.Comma || !checker.last || !closes(checker.last.token)) return false;
  return !history.mayEndOpen && readsOn(trials, start, insideRoot(recovery));
}

/** Goes back into the root. The fix drops the bracket that closed it. */
export function reopenRoot(recovery: Recovery, comma: Lexeme): Outcome {
  const { checker, fixes, text, trials } = recovery;
  const closer = checker.last as RepairedToken;
  const stack = insideRoot(recovery);
  // In `[1], [2]` the root is whole, and without its bracket the second array would move into the first.
  const isBeforeBracket = /^,\s*[[{]/.test(text.slice(comma.start, comma.start + 256));
  if (isBeforeBracket && trials.read(comma.start, stack, 0).isStuck) fixes.refuse();
  else {
    fixes.replace(closer.start, closer.end, '');
    fixes.keepOpen();
  }
  checker.reopenRoot(closer, stack.state);
  return { did: Did.Reread, mayEndOpen: true };
}

/** Whether trouble at the very start of a container means that its bracket is of the wrong kind. */
export function hasWrongKind({ checker, trials }: Recovery): boolean {
  const { container, last, beforeLast, state } = checker;
  if (!inBrackets(state) || !container || !opens(container.opener.token) || container.opener.isGuess) return false;
  const { opener } = container;
  const isAtStart = last === opener || (last?.token === Token.String && beforeLast === opener);
  return isAtStart && readsAsOtherKind(trials, opener.start, container);
}

/** Makes the open array an object, or the reverse. */
export function swapKind({ checker, fixes }: Recovery): Outcome {
  const opener = checker.container?.opener as RepairedToken;
  checker.swapKind(opener);
  fixes.replace(opener.start, opener.end, PUNCTUATION[opener.token]);
  fixes.keepOpen();
  return { did: Did.Restructured };
}

/** Gets past a lexeme that does not fit, by putting tokens before it or by dropping it. */
export function repairStructure(recovery: Recovery, lexeme: Lexeme): Outcome {
  const { checker, fixes } = recovery;
  const { insert, drop, reading } = chooseRepair(recovery.trials, checker.stack, lexeme);
  // The real mistake may be a quote in the token before.
  const reread =
    endAtOpeningQuote(recovery, lexeme) ??
    (reading && !isPunctuation(lexeme.token) && endPastQuote(recovery, lexeme.start, () => reading));
  if (reread) return reread;
  // The message for `[1 red]` already says that the two may be one text, so the bare word gets no message of its own.
  const isSecondWord =
    lexeme.token === Token.Identifier &&
    inArray(checker.state) &&
    isWord(checker.last?.token ?? Token.End) &&
    !findSlip(recovery.text.slice(lexeme.start, lexeme.end));
  if (isOperator(recovery, lexeme)) fixes.refuse();
  else if (drop) writeDrop(recovery, insert, lexeme);
  else writeInsertion(recovery, insert, lexeme.token);
  for (const token of insert) recovery.invent(token);
  if (insert.some(opens)) fixes.keepOpen();
  if (drop && isBracket(lexeme.token)) checker.forgetKeys();
  if (drop) recovery.position = lexeme.end;
  return {
    did: Did.Restructured,
    isUnsure: drop && (lexeme.token === Token.Stray || recovery.history.isUnsure),
    isPlaceMended: !drop && !isSecondWord && (insert.length === 1 || insert.some(closes)),
  };
}

function writeDrop(recovery: Recovery, insert: Token[], lexeme: Lexeme): void {
  const { checker, fixes, text } = recovery;
  const { token, start, end } = lexeme;
  const fragment = inBrackets(checker.state) ? undefined : checker.container;
  if (!isDispensable(recovery, lexeme, insert[0])) fixes.refuse();
  else if (insert.length > 0 && isPunctuation(insert[0])) fixes.replace(start, end, spell(insert));
  else if (fragment && token === Token.RightBrace && skipWhiteSpace(text, end) === text.length) {
    // `"a": 1}` has lost its first character.
    if (!checker.settings.jsonOnly) fixes.insert(fragment.opener.start, '{');
  } else {
    writeInsertion(recovery, insert, token);
    recovery.remove(start, end);
  }
}

/** `[3 * 4]` holds one value, which is not known, so no fix may make two of it. */
function isOperator({ checker, text }: Recovery, { token, start, end }: Lexeme): boolean {
  const standsAlone = token === Token.Stray || end === start + 1;
  return standsAlone && OPERATORS.includes(text[start]) && expectsComma(checker.state);
}

/** Whether dropping the lexeme loses nothing. Dropping the inner brace of `{a: 1, {b: 2}}` would merge two objects. */
function isDispensable({ checker }: Recovery, { token }: Lexeme, replacement?: Token): boolean {
  if (opens(token)) return checker.last?.token === token || (replacement !== undefined && opens(replacement));
  return isPunctuation(token) || token === Token.Stray;
}

/**
 * What the tokens that the grammar is given mean for the text. A lost bracket is noticed late: in `{"a": [1, "b": 2}` at
 * the second colon, when `"b"` has been read as an element. The grammar is given `] , key` there, but the bracket
 * belongs after the 1.
 */
const enum Insertion {
  /** `[1 2]` */
  Punctuation,
  /** `{"a": }` */
  Value,
  /** `{"a": "b": 1}` */
  ValueBeforeKey,
  /** `{"a": 1, 2]}` */
  ArrayOpener,
  /** `["a": 1}]` */
  ObjectOpener,
  /** `{"a": [1, "b": 2}` */
  EarlierClosers,
  /** `{: 1}` and `{"a"}`: a key or a value that the text has no sign of. */
  MadeUp,
}

function classify(recovery: Recovery, insert: Token[], next: Token): Insertion {
  const { state, last, beforeLast, container } = recovery.checker;
  if (!last || !container) return Insertion.MadeUp;
  if (!hasStandIns(insert, next))
    return insert[0] === Token.Colon && !isSurelyKey(recovery) ? Insertion.MadeUp : Insertion.Punctuation;
  if (expectsValue(state) && insert.lastIndexOf(Token.String) === 0)
    return isTyped(last) ? Insertion.Value : Insertion.MadeUp;
  if (insert.includes(Token.LeftBracket) && container.valueStart >= 0) return Insertion.ArrayOpener;
  if (expectsKey(state) || expectsColon(state))
    return insert.some(closes) ? Insertion.EarlierClosers : Insertion.MadeUp;

  const lastWasKey = insert.length > 1 && insert.at(-1) === Token.String && canBeKey(last.token) && isTyped(last);
  if (!lastWasKey) return Insertion.MadeUp;
  if (insert.some(closes)) return Insertion.EarlierClosers;
  if (insert.includes(Token.LeftBrace)) return Insertion.ObjectOpener;
  return beforeLast?.token === Token.Colon && isTyped(beforeLast) ? Insertion.ValueBeforeKey : Insertion.MadeUp;
}

/** Whether the token stands for something in the text. */
function isTyped({ start, end }: Lexeme): boolean {
  return end > start;
}

/** With no comma before it and no colon after it, a word is no key: `{"a": "x" + name}`. A string that stands apart is. */
function isSurelyKey({ checker: { last, beforeLast }, text }: Recovery): boolean {
  if (!last || !beforeLast || isTyped(beforeLast)) return true;
  return isClosed(text, last) && !/["'\w]/.test(text.charAt(last.start - 1) + text.charAt(last.end));
}

function writeInsertion(recovery: Recovery, insert: Token[], next: Token): void {
  const { checker, fixes } = recovery;
  const { last, beforeLast, container } = checker;
  if (insert.length === 0) return;
  const kind = classify(recovery, insert, next);
  if (kind === Insertion.MadeUp || !last || !container) {
    fixes.refuse();
    return;
  }
  switch (kind) {
    case Insertion.Punctuation:
    case Insertion.Value:
      appendTokens(recovery, insert);
      break;
    case Insertion.ValueBeforeKey:
      fixes.insert(beforeLast?.end ?? last.start, ' null,');
      break;
    case Insertion.ArrayOpener:
      // What was taken for a key is an element, and needs no quotes.
      if (expectsColon(checker.state)) fixes.revoke(last.start);
      fixes.insert(container.valueStart, '[');
      break;
    case Insertion.ObjectOpener:
      fixes.insert(last.start, '{');
      break;
    case Insertion.EarlierClosers:
      fixes.insert(container.itemEnd, spell(insert.filter(closes)));
  }
}

/** Writes tokens after the last one, and after the space that follows a colon. */
function appendTokens({ checker, fixes, text }: Recovery, insert: Token[]): void {
  const end = checker.last?.end ?? 0;
  fixes.insert(end + Number(expectsValue(checker.state) && text[end] === ' '), spell(insert));
}
