// Recovers from a comma, a colon or a bracket that is missing, surplus or of the wrong kind.

import { isWord, type Lexeme, scanPastComments, skipWhiteSpace } from '../syntax/lexemes.js';
import { findSlip } from '../syntax/slips.js';
import {
  closes,
  expectsColon,
  expectsKey,
  expectsValue,
  inArray,
  inBrackets,
  opens,
  State,
  Token,
  transition,
} from '../syntax/states.js';
import { chooseRepair, hasStandIns, isBracket, readsAsOtherKind, readsOn } from './guesses.js';
import { endsAtOpeningQuote, endsPastQuote } from './recover-spelling.js';
import type { Recovery } from './recovery.js';
import { strayMeaning } from './trials.js';

/** By token, from `Token.LeftBrace` to `Token.Colon`. */
const PUNCTUATION = '{[}],:';

function spell(tokens: Token[]): string {
  return tokens
    .map((token) => PUNCTUATION[token] ?? 'null')
    .join('')
    .replace(':null', ': null');
}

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
  } else fixes.abandon();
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
  if (reading && endsAtOpeningQuote(recovery, lexeme)) return;
  if (reading && lexeme.token > Token.Colon && endsPastQuote(recovery, lexeme.start, () => reading)) return;
  // The message for `[1 red]` allows that the two are one text, so the bare word gets none of its own.
  const isSecondWord =
    lexeme.token === Token.Identifier &&
    inArray(checker.state) &&
    isWord(checker.last?.token ?? Token.End) &&
    !findSlip(recovery.text.slice(lexeme.start, lexeme.end));
  if (drop) writeDrop(recovery, insert, lexeme);
  else writeInsertion(recovery, insert, lexeme.token);
  for (const token of insert) recovery.invent(token);
  if (insert.some(opens)) fixes.keepOpen();
  if (drop && isBracket(lexeme.token)) checker.forgetKeys();
  if (drop) recovery.position = lexeme.end;
  recovery.isUnsure = drop && (lexeme.token === Token.Stray || recovery.isUnsure);
  recovery.isPlaceMended = !drop && !isSecondWord && (insert.length === 1 || insert.some(closes));
}

function writeDrop(recovery: Recovery, insert: Token[], { token, start, end }: Lexeme): void {
  const { checker, fixes, text } = recovery;
  const fragment = inBrackets(checker.state) ? undefined : checker.container;
  if (token > Token.Colon && token !== Token.Stray) fixes.abandon();
  else if (insert.length > 0 && insert[0] <= Token.Colon) fixes.replace(start, end, spell(insert));
  else if (fragment && token === Token.RightBrace && skipWhiteSpace(text, end) === text.length) {
    // `"a": 1}` has lost its first character.
    if (!checker.settings.jsonOnly) fixes.insert(fragment.opener.start, '{');
  } else {
    writeInsertion(recovery, insert, token);
    recovery.remove(start, end);
  }
}

/**
 * A lost bracket is noticed late: in `{"a": [1, "b": 2}` at the second colon, when `"b"` has been read as an element.
 * The grammar is given `] , key` there, but the fix puts the bracket where it belongs, after the 1.
 */
function writeInsertion({ checker, fixes, text }: Recovery, insert: Token[], next: Token): void {
  const { state, last, container } = checker;
  if (insert.length === 0) return;
  if (!last || !container) {
    fixes.abandon();
    return;
  }
  const isInMember = expectsKey(state) || expectsColon(state);
  const hasStandIn = hasStandIns(insert, next) && !(expectsValue(state) && insert.lastIndexOf(Token.String) === 0);
  const endsInKey = insert.at(-1) === Token.String && !isInMember && insert.length > 1;
  const mayBeKey = last.token >= Token.String && last.end > last.start;
  const closers = spell(insert.filter(closes));
  if (insert.includes(Token.LeftBracket) && hasStandIn && container.valueStart >= 0) {
    // What was taken for a key is an element, and needs no quotes.
    if (expectsColon(state)) fixes.revoke(last.start);
    fixes.insert(container.valueStart, '[');
  } else if (endsInKey && !mayBeKey) fixes.abandon();
  else if (hasStandIn && closers && (isInMember || endsInKey)) fixes.insert(container.itemEnd, closers);
  else if (endsInKey && insert.includes(Token.LeftBrace)) fixes.insert(last.start, '{');
  else if (endsInKey) fixes.insert(checker.beforeLast?.end ?? last.start, ' null,');
  // A key cannot be made up.
  else if (hasStandIn && !(expectsColon(state) && insert.length === 2)) fixes.abandon();
  else fixes.insert(last.end + Number(expectsValue(state) && text[last.end] === ' '), spell(insert));
}

/** Ends the document as briefly as the grammar allows, so that the tree is whole. */
export function closeAll(recovery: Recovery): void {
  const { checker, fixes } = recovery;
  if (checker.last?.token === Token.Comma) recovery.removeComma();
  const { last } = checker;
  const insert: Token[] = [];
  while (transition(checker.state, Token.End) === State.Refused) {
    const closer = inArray(checker.state) ? Token.RightBracket : Token.RightBrace;
    const canClose = transition(checker.state, closer) !== State.Refused;
    insert.push(canClose ? closer : expectsColon(checker.state) ? Token.Colon : Token.String);
    recovery.invent(insert[insert.length - 1]);
  }
  if (!last) return;
  fixes.insert(last.end + Number(last.token === Token.Colon && recovery.text[last.end] === ' '), spell(insert));
}
