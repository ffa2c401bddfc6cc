// Passes over what lies between the tokens of a document: comments, invisible characters, colour codes and conflicts.
import { findBareEnd } from '../../syntax/bare-text.js';
import { COLOUR_CODE, type Lexeme, matchEnd, REST_OF_LINE } from '../../syntax/lexemes.js';
import { WIDE_BLANK } from '../../syntax/look-alikes.js';
import { expectsColon, inBrackets, Token } from '../../syntax/states.js';
import { readsCleanly } from './guesses.js';
import { Did, type Outcome, SKIPPED } from './outcome.js';
import type { Recovery } from './recovery.js';
import { moveEnd } from './spelling.js';

const BLANKS = /[\p{Z}\p{Cf}\v\f\x85]{0,4096}/uy;
const WORD_CHARACTER = /^[\p{L}\p{N}_$.+-]$/u;

export function passComment(recovery: Recovery, { start, end }: Lexeme): Outcome {
  const { text, checker } = recovery;
  const comment = text.slice(start, end);
  const mayBeValue = checker.last?.token === Token.Colon && /^#\S/.test(comment);
  if (mayBeValue && !readsCleanly(recovery.trials, end, checker.stack, 2)) {
    // As in `colour: #fff`.
    const value = { token: Token.String, start, end: findBareEnd(text, start, {}) };
    recovery.fixes.replace(start, value.end, JSON.stringify(text.slice(start, value.end)));
    recovery.take(value, Token.String, true);
    return { did: Did.Took, isUnsure: true };
  }
  recovery.remove(start, end);
  // It may have swallowed the rest of the document, as in `{url: //host}`.
  const isUnclosed = comment.startsWith('/*') ? !comment.endsWith('*/') : /[\]}]/.test(comment);
  return { did: Did.Skipped, isUnsure: end === text.length && isUnclosed && inBrackets(checker.state) };
}

/** A run of invisible characters is one mistake, plain spaces included, as where a line is indented with no-break spaces. */
export function passBlanks(recovery: Recovery, blank: Lexeme): Outcome {
  const { text, fixes } = recovery;
  const { start } = blank;
  const end = Math.max(blank.end, matchEnd(BLANKS, text, start));
  const run = text.slice(start, end);
  const spaces = Array.from(run, (character) => (WIDE_BLANK.test(character) ? ' ' : '')).join('');
  const { last, state } = recovery.checker;
  const isInWord = !spaces && WORD_CHARACTER.test(text.charAt(start - 1)) && WORD_CHARACTER.test(text.charAt(end));
  if (isInWord && last?.end === start && start > recovery.history.rereadUntil) {
    const wordEnd = findBareEnd(text, end, { isKey: expectsColon(state), spansSpaces: false });
    moveEnd(recovery, wordEnd);
    return { did: Did.Reread, rereadUntil: wordEnd };
  }
  // Dropping a control character is not safe, as it may be a sign of damage.
  fixes.replace(start, end, spaces, !isInWord && !/[^\p{Z}\p{Cf}\v\f\x85]/u.test(run));
  recovery.position = end;
  return SKIPPED;
}

/** One fix removes every colour code, since they have one cause. */
export function removeColours({ text, fixes }: Recovery, from: number): void {
  for (let start = text.indexOf('\x1b', from); start >= 0; start = text.indexOf('\x1b', start + 1)) {
    const end = matchEnd(COLOUR_CODE, text, start);
    if (end >= 0) fixes.replace(start, end, '');
  }
}

/**
 * Passes over a marker line of a merge conflict. Only the first side is read, as that fits the text round it, so any
 * marker but the first leads to the end of the conflict.
 */
export function passConflictMarker(recovery: Recovery, marker: Lexeme): Outcome {
  const { text } = recovery;
  const isFirst = text[marker.start] === '<';
  const nextMarker = /^(?:<{7}|>{7})/gm;
  nextMarker.lastIndex = marker.start;
  const found = isFirst || !recovery.history.isInConflict ? undefined : nextMarker.exec(text);
  recovery.position = matchEnd(REST_OF_LINE, text, found?.[0][0] === '>' ? found.index : marker.start);
  return { did: Did.Skipped, isUnsure: true, isInConflict: isFirst };
}
