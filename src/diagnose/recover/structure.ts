// Recovers from a comma, a colon or a bracket that is missing, surplus or of the wrong kind.

import { isClosed, isWord, type Lexeme, scanPastComments, skipWhiteSpace } from '../../syntax/lexemes.js';
import { findSlip } from '../../syntax/slips.js';
import {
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
import { strayMeaning } from '../check/trials.js';
import { chooseRepair, hasStandIns, isBracket, readsAsOtherKind, readsOn } from './guesses.js';
import { PUNCTUATION, type Recovery, spell } from './recovery.js';
import { endsAtOpeningQuote, endsPastQuote } from './spelling.js';

const OPERATORS = '+-*/%<>&|?×÷';

/** `[1,,]` has more wrong with it than the comma, so there the fix is a guess. */
export function dropTrailingComma(recovery: Recovery, closer: Lexeme): void {
  const { last } = recovery.checker;
  const between = recovery.text.slice(last?.end, closer.start).replace(/[^\S\r\n]/g, ' ');
  recovery.removeComma(scanPastComments(between, 0).token === Token.End);
}

/** Takes a character for the punctuation that it stands for: `，` or `;` for a comma, `=` or `=>` for a colon. */
export function takesAsPunctuation(recovery: Recovery, { start, end }: Lexeme): boolean {
  const { text, checker, fixes } = recovery;
  const character = text[start];
  if (character === '(' && expectsValue(checker.state)) return entersTuple(recovery, start);
  const token = strayMeaning(character, checker.state);
  if (closes(token) && checker.last?.token === Token.Comma) recovery.removeComma(true);
  if (token === Token.Stray || !recovery.fits({ token, start, end })) return false;
  const mark = { token, start, end: text.startsWith('=>', start) ? start + 2 : end };
  fixes.replace(start, mark.end, PUNCTUATION[token], !';；='.includes(character) && end === start + 1);
  recovery.take(mark, token, true);
  return true;
}

function entersTuple(recovery: Recovery, start: number): boolean {
  const closer = recovery.tuples.enter(start);
  if (closer === undefined) return false;
  recovery.fixes.replace(start, start + 1, '[', true);
  recovery.fixes.replace(closer, closer + 1, ']', true);
  recovery.take({ token: Token.LeftBracket, start, end: start + 1 }, Token.LeftBracket, true);
  return true;
}

/** A comma after the root may follow a closing bracket too many. */
export function reopensRoot(recovery: Recovery, { token, start }: Lexeme): boolean {
  const { checker, fixes } = recovery;
  const { last } = checker;
  if (token !== Token.Comma || !last || !closes(last.token)) return false;
  const state = last.token === Token.RightBrace ? State.ObjectComma : State.ArrayComma;
  if (recovery.mayEndOpen || !readsOn(recovery.trials, start, { state, outer: checker.stack })) return false;
  // In `[1], [2]` the root is whole, and without its bracket the second array would move into the first.
  if (
    !/^,\s*[[{]/.test(recovery.text.slice(start, start + 256)) ||
    !recovery.trials.read(start, { state, outer: checker.stack }, 0).isStuck
  ) {
    fixes.replace(last.start, last.end, '');
    fixes.keepOpen();
  } else fixes.refuse();
  checker.reopenRoot(last, state);
  recovery.mayEndOpen = true;
  return true;
}

/** Trouble at the very start of a container may mean that its bracket is of the wrong kind. */
export function swapsKind(recovery: Recovery): boolean {
  const { checker, fixes } = recovery;
  const { container, last, beforeLast } = checker;
  if (!container || !last || !opens(container.opener.token) || container.opener.isGuess) return false;
  const { opener } = container;
  if (last !== opener && !(last.token === Token.String && beforeLast === opener)) return false;
  if (!readsAsOtherKind(recovery.trials, opener.start, container)) return false;
  checker.swapKind(opener);
  fixes.replace(opener.start, opener.end, PUNCTUATION[opener.token]);
  fixes.keepOpen();
  recovery.isUnsure = false;
  return true;
}

/** Gets past a lexeme that does not fit, by putting tokens before it or by dropping it. */
export function repairStructure(recovery: Recovery, lexeme: Lexeme): void {
  const { checker, fixes } = recovery;
  const { insert, drop, reading } = chooseRepair(recovery.trials, checker.stack, lexeme);
  if (endsAtOpeningQuote(recovery, lexeme)) return;
  if (reading && !isPunctuation(lexeme.token) && endsPastQuote(recovery, lexeme.start, () => reading)) return;
  // The message for `[1 red]` allows that the two are one text, so the bare word gets none of its own.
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
  recovery.isUnsure = drop && (lexeme.token === Token.Stray || recovery.isUnsure);
  recovery.isPlaceMended = !drop && !isSecondWord && (insert.length === 1 || insert.some(closes));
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

/** `[3 * 4]` is one value that is not known, and not two. */
function isOperator({ checker, text }: Recovery, { token, start, end }: Lexeme): boolean {
  const standsAlone = token === Token.Stray || end === start + 1;
  return standsAlone && OPERATORS.includes(text[start]) && expectsComma(checker.state);
}

/** Without its brace, `{a: 1, {b: 2}}` would be one object. */
function isDispensable({ checker }: Recovery, { token }: Lexeme, replacement?: Token): boolean {
  if (opens(token)) return checker.last?.token === token || (replacement !== undefined && opens(replacement));
  return isPunctuation(token) || token === Token.Stray;
}

/**
 * What the tokens that the grammar is given mean for the text. A lost bracket is noticed late: in `{"a": [1, "b": 2}` at
 * the second colon, when `"b"` has been read as an element. The grammar is given `] , key` there, but the bracket
 * belongs after the 1.
 */
type Insertion =
  /** `[1 2]` */
  | 'punctuation'
  /** `{"a": }` */
  | 'value'
  /** `{"a": "b": 1}` */
  | 'value before key'
  /** `{"a": 1, 2]}` */
  | 'array opener'
  /** `["a": 1}]` */
  | 'object opener'
  /** `{"a": [1, "b": 2}` */
  | 'earlier closers'
  /** `{: 1}` and `{"a"}`: a key or a value that the text has no sign of. */
  | 'made up';

function classify(recovery: Recovery, insert: Token[], next: Token): Insertion {
  const { state, last, beforeLast, container } = recovery.checker;
  if (!last || !container) return 'made up';
  if (!hasStandIns(insert, next))
    return insert[0] === Token.Colon && !isSurelyKey(recovery) ? 'made up' : 'punctuation';
  if (expectsValue(state) && insert.lastIndexOf(Token.String) === 0) return isTyped(last) ? 'value' : 'made up';
  if (insert.includes(Token.LeftBracket) && container.valueStart >= 0) return 'array opener';
  if (expectsKey(state) || expectsColon(state)) return insert.some(closes) ? 'earlier closers' : 'made up';

  const lastWasKey = insert.length > 1 && insert.at(-1) === Token.String && last.token >= Token.String && isTyped(last);
  if (!lastWasKey) return 'made up';
  if (insert.some(closes)) return 'earlier closers';
  if (insert.includes(Token.LeftBrace)) return 'object opener';
  return beforeLast?.token === Token.Colon && isTyped(beforeLast) ? 'value before key' : 'made up';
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
  if (kind === 'made up' || !last || !container) {
    fixes.refuse();
    return;
  }
  switch (kind) {
    case 'punctuation':
    case 'value':
      appendTokens(recovery, insert);
      break;
    case 'value before key':
      fixes.insert(beforeLast?.end ?? last.start, ' null,');
      break;
    case 'array opener':
      // What was taken for a key is an element, and needs no quotes.
      if (expectsColon(checker.state)) fixes.revoke(last.start);
      fixes.insert(container.valueStart, '[');
      break;
    case 'object opener':
      fixes.insert(last.start, '{');
      break;
    case 'earlier closers':
      fixes.insert(container.itemEnd, spell(insert.filter(closes)));
  }
}

/** Writes tokens after the last one, and after the space that follows a colon. */
function appendTokens({ checker, fixes, text }: Recovery, insert: Token[]): void {
  const end = checker.last?.end ?? 0;
  fixes.insert(end + Number(expectsValue(checker.state) && text[end] === ' '), spell(insert));
}
