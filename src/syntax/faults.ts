import { type Diagnostic, errorAt } from '../text/errors.js';
import { describePlace, type Place } from '../text/places.js';
import { clipped } from '../text/visible.js';
import { explainFirstLexeme } from './intrusions.js';
import { FENCE, intendedToken, isString, isWord, type Lexeme } from './lexemes.js';
import { cutOff, misplaced } from './misplaced.js';
import { faultAt, type Situation } from './situation.js';
import { expectsKey, inBrackets, State, Token, transition } from './states.js';
import { stringFault } from './string-faults.js';
import { keyFault, valueFault } from './word-faults.js';

/** What is wrong with this lexeme in this situation, if anything. Every message about syntax comes through here. */
export function findFault(situation: Situation, lexeme: Lexeme): Diagnostic | undefined {
  const fault = syntaxFault(situation, lexeme);
  if (fault && situation.state === State.Document && lexeme.token !== Token.End) {
    fault.message = explainFirstLexeme(situation, lexeme) ?? fault.message;
  }
  return fault;
}

function syntaxFault(situation: Situation, lexeme: Lexeme): Diagnostic | undefined {
  const { state, text } = situation;
  const { token } = lexeme;
  if (text[lexeme.start] === FENCE[0]) situation.dependOn(lexeme.start + FENCE.length - 1);
  if (transition(state, intendedToken(token, state)) === State.Refused) return misplaced(situation, lexeme);
  if (isString(token)) return stringFault(situation, lexeme);
  if (!isWord(token)) return undefined;

  situation.dependOn(lexeme.end);
  // The rest of the word may have been lost, so it is neither a value to deliver nor a slip to correct.
  if (lexeme.end === text.length && inBrackets(state)) return cutOff(situation, situation.placeAt(lexeme.end));
  return expectsKey(state) ? keyFault(situation, lexeme) : valueFault(situation, lexeme);
}

export function fragmentFault(situation: Situation, firstKey: Lexeme): Diagnostic {
  return faultAt(situation, firstKey, 'not-json', 'A fragment is not JSON: put braces round the members');
}

export function duplicateKeyFault(key: string, place: Place, length: number, first: Place): Diagnostic {
  const message = `Duplicate key "${clipped(key)}", first used at ${describePlace(first)}: remove or rename one`;
  return errorAt(place, length, 'duplicate-key', message);
}

/** `key` is `__proto__`, or the `prototype` inside the `constructor` that is at the place. */
export function prototypeKeyFault(key: string, place: Place, length: number): Diagnostic {
  const culprit = key === 'prototype' ? 'A key "constructor" that holds "prototype"' : 'The key "__proto__"';
  const message = `${culprit} could change a prototype when the value is merged: remove or rename it`;
  return errorAt(place, length, 'prototype-key', message);
}
