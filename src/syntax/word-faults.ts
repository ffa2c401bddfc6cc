// Faults in what is not quoted: bare keys, numbers, binary, and the literals of other languages.
import { type Diagnostic, errorAt } from '../text/errors.js';
import { hasTooManyDigits, limitError, type SyntaxSettings } from '../text/limits.js';
import { describePlace } from '../text/places.js';
import { clipped, codePointName } from '../text/visible.js';
import { type BareTextOptions, findBareEnd } from './bare-text.js';
import type { Lexeme } from './lexemes.js';
import { faultAt, LOOKAHEAD, looksLikeKey, peekAfter, type Situation, shown } from './situation.js';
import {
  callArgument,
  disguisedValue,
  explainSlip,
  findSlip,
  hasStringPrefix,
  lacksOpeningQuote,
  mendBareKey,
} from './slips.js';
import { canBeKey, inArray, isJsonToken, isScalar, State, Token, unhandled } from './states.js';

/** Any integer of this many digits is finite as a double. */
const FINITE_DIGITS = 308;

export function keyFault(situation: Situation, lexeme: Lexeme): Diagnostic | undefined {
  const isBareKey = canBeKey(lexeme.token);
  if (isBareKey && !situation.settings.jsonOnly) return undefined;
  const word = shown(situation, lexeme);
  const quoted = example(mendBareKey(bareText(situation, lexeme, { isKey: true, spansSpaces: false }), true).text);
  if (isBareKey) {
    const advice = quoted ? `write ${quoted}` : 'put it in double quotes';
    return faultAt(situation, lexeme, 'not-json', `A bare key is not JSON: ${advice}`);
  }
  if (/^\d+$/.test(word) && /[,}\r\n]/.test(situation.text.charAt(peekAfter(situation, lexeme)))) {
    const advice = 'a number is written without commas, as in 1000.5, and a list in [ ]';
    return faultAt(situation, lexeme, 'invalid-key', `Expected a key but found ${word}: ${advice}`);
  }
  let problem = 'can hold only letters, digits, _ and $';
  if (/^\d/.test(word)) problem = 'cannot start with a digit';
  else if (word.includes('-')) problem = 'cannot hold a hyphen';
  return faultAt(situation, lexeme, 'invalid-key', `A bare key ${problem}: put it in quotes${quoted && `, ${quoted}`}`);
}

/** The unquoted text that starts with a word, as far as a message may look. */
function bareText(situation: Situation, word: Lexeme, options: BareTextOptions): string {
  const end = findBareEnd(situation.text.slice(0, word.end + LOOKAHEAD), word.end, options);
  peekAfter(situation, { ...word, end });
  return situation.text.slice(word.start, Math.min(end, word.start + LOOKAHEAD));
}

/** Text for the user to copy, or nothing if a message cannot show it exactly. */
function example(text: string): string {
  return clipped(text) === text ? text : '';
}

/** Whether an integer would be `Infinity`, as one of 400 digits is with `integers: 'number'`. */
function overflowsAsNumber(text: string, start: number, end: number, settings: SyntaxSettings): boolean {
  return (
    settings.integers === 'number' && end - start > FINITE_DIGITS && !Number.isFinite(Number(text.slice(start, end)))
  );
}

/** What is wrong with a word where a value is due, if anything. */
export function valueFault(situation: Situation, lexeme: Lexeme): Diagnostic | undefined {
  const { text, settings } = situation;
  const { token, start, end } = lexeme;
  if (token === Token.BadBinary && !settings.jsonOnly) {
    return faultAt(situation, lexeme, 'invalid-binary', explainBinary(text.slice(start + 1, end)));
  }
  const meant = token === Token.BadBinary ? Token.Binary : token;
  if (!isScalar(meant)) return misplacedKeyFault(situation, lexeme) ?? bareValueFault(situation, lexeme);
  if (settings.jsonOnly && !isJsonToken(meant)) {
    const [what, advice] = meant === Token.Binary ? ['Binary', 'base64 '] : [shown(situation, lexeme), ''];
    return faultAt(situation, lexeme, 'not-json', `${what} is not JSON: write a ${advice}string`);
  }
  switch (meant) {
    case Token.Integer: {
      if (hasTooManyDigits(text, start, end, settings)) {
        return limitError('maxIntegerDigits', settings.maxIntegerDigits, situation.placeAt(start), end - start);
      }
      if (!overflowsAsNumber(text, start, end, settings)) return undefined;
      const message = `${shown(situation, lexeme)} is too large for a number: read it with integers set to 'auto'`;
      return faultAt(situation, lexeme, 'number-overflow', message);
    }
    case Token.Float: {
      if (Number.isFinite(Number(text.slice(start, end)))) return undefined;
      const message = `${shown(situation, lexeme)} is too large for a float: write it as an integer or a string`;
      return faultAt(situation, lexeme, 'number-overflow', message);
    }
    case Token.Binary:
    case Token.String:
    case Token.True:
    case Token.False:
    case Token.Null:
      return undefined;
    default:
      return unhandled(meant);
  }
}

function explainBinary(base64: string): string {
  if (/[-_]/.test(base64)) return 'URL-safe base64 is not allowed in binary: write + for - and / for _';
  const foreign = /[^A-Za-z0-9+/=]/u.exec(base64);
  if (foreign) return `"${clipped(foreign[0])}" is not a base64 digit: binary takes A-Z, a-z, 0-9, + and /`;
  if (base64.includes('=')) {
    return 'The padding of this binary is wrong: end with = up to a multiple of four characters, or leave every = out';
  }
  return 'This base64 is one character past a multiple of four, so it is incomplete: write it whole, with no white space';
}

/** A word where a value is due may be the key of a member, and the real mistake something near it. */
function misplacedKeyFault(situation: Situation, lexeme: Lexeme): Diagnostic | undefined {
  const { state, text } = situation;
  const word = shown(situation, lexeme);
  if (state === State.Document) {
    if (looksLikeKey(situation, lexeme)) return keyFault(situation, lexeme);
    if (lexeme.token !== Token.Identifier || !/["'[{=^\d]/.test(text.charAt(peekAfter(situation, lexeme)))) return;
    return faultAt(
      situation,
      lexeme,
      'missing-colon',
      `Expected ":" after the key ${word}: write ${word}: and its value`,
    );
  }
  if (lexeme.token !== Token.Identifier || !looksLikeKey(situation, lexeme)) return undefined;
  if (inArray(state)) return faultAt(situation, lexeme, 'unexpected-token', keyInArray(situation));
  const colon = situation.previous()?.end;
  if (!colon || colon.line === situation.placeAt(lexeme.start).line) return undefined;
  return errorAt(colon, 0, 'missing-value', `A value is missing before the key ${word}: write one, or null`);
}

export function keyInArray(situation: Situation): string {
  const array = `the array opened at ${describePlace(situation.opener())}`;
  return `An array holds no keys: close ${array} with "]" first, or put the member in braces`;
}

function bareValueFault(situation: Situation, lexeme: Lexeme): Diagnostic {
  const word = situation.text.slice(lexeme.start, lexeme.end);
  const slip = findSlip(word);
  if (slip) return faultAt(situation, lexeme, slip.code, explainSlip(slip, word));
  const isNumeric = /^[-+.\d]/.test(word);
  const text = bareText(situation, lexeme, { spansSpaces: !isNumeric });
  if (isNumeric) return faultAt(situation, lexeme, 'invalid-number', explainNumber(word, text));
  const advice = bareValueAdvice(text, situation.settings.jsonOnly);
  return faultAt(situation, lexeme, 'bare-value', `The bare word ${clipped(word)} is not a value: ${advice}`);
}

function explainNumber(word: string, text: string): string {
  if (word === '-') return 'A minus sign needs digits right after it';
  if (/^-?[\d.]+e[+-]?$/i.test(text)) return `The exponent of ${clipped(word)} has no digits: add them`;
  return `${clipped(text)} is not a number: ${disguiseAdvice(text) ?? 'if it is text, put it in quotes'}`;
}

function bareValueAdvice(text: string, jsonOnly: boolean): string {
  if (hasStringPrefix(text)) return `it is Python's prefix of a string, so remove the ${text[0]}`;
  if (lacksOpeningQuote(text)) return 'the quote that should open the string is missing';
  const argument = example(callArgument(text, jsonOnly) ?? '');
  if (argument) return `keep only what the call holds, as in ${argument}`;
  const quoted = example(JSON.stringify(text));
  return disguiseAdvice(text) ?? `put text in quotes${quoted && `, as in ${quoted}`}`;
}

function disguiseAdvice(text: string): string | undefined {
  const meant = disguisedValue(text);
  return meant && `it holds ${codePointName(text.replace(/^[ -~]+/, ''))}, so write ${clipped(meant)}`;
}
