// Faults in what is not quoted: bare keys, numbers, binary, and the literals of other languages.
import { Char } from '../../grammar/characters.js';
import { type Diagnostic, type DiagnosticCode, errorAt } from '../text/errors.js';
import { limitError, type SyntaxSettings } from '../text/limits.js';
import { describePlace } from '../text/places.js';
import { clipped } from '../text/visible.js';
import { findBareEnd } from './bare-text.js';
import type { Lexeme } from './lexemes.js';
import { faultAt, LOOKAHEAD, looksLikeKey, peekAfter, type Situation, shown } from './situation.js';
import { canBeKey, inArray, State, Token } from './states.js';

type Slip = [pattern: RegExp, code: DiagnosticCode, explain: (word: string) => string];

/** A word is matched by its start alone, which keeps a huge one cheap. */
const SLIP_LENGTH = 400;
/** Any integer of this many digits is finite as a double. */
export const FINITE_DIGITS = 308;
const PYTHON: Record<string, string> = { True: 'true', False: 'false', None: 'null' };

const VALUE_SLIPS: Slip[] = [
  [/^(?:True|False|None)$/, 'foreign-literal', (word) => `${word} is Python's spelling: write ${PYTHON[word]}`],
  [/^(?:true|false|null)$/i, 'foreign-literal', (word) => `${word} must be in lower case: write ${word.toLowerCase()}`],
  [/^(?:t[rue]{2,4}|f[alse]{3,5}|n[uil]{2,4})$/, 'bare-value', misspelled],
  [/^undefined$/, 'foreign-literal', () => 'undefined is not a value: write null, or leave it out'],
  [
    /^[+-]?(?:nan|inf|infinity)$/i,
    'non-finite-number',
    (word) => `${word} is not allowed, as numbers must be finite: write null, or the string "${word}"`,
  ],
  [/^[+-]?0x[\da-f]+$/i, 'invalid-number', (word) => notDecimal('Hexadecimal', word)],
  [/^[+-]?0o[0-7]+$/i, 'invalid-number', (word) => notDecimal('Octal', word)],
  [/^[+-]?0b[01]+$/i, 'invalid-number', (word) => notDecimal('Base-2', word)],
  [/^\+\.?\d[\d.eE+-]*$/, 'invalid-number', (word) => rewrite('A number cannot start with a plus sign', word)],
  [/^-?\.\d+(?:e[+-]?\d+)?$/i, 'invalid-number', (word) => rewrite('A number needs a digit before its point', word)],
  [/^-?\d+\.(?:e[+-]?\d+)?$/i, 'invalid-number', (word) => rewrite('A number needs a digit after its point', word)],
  [
    /^-?0\d+(?:\.\d+)?$/,
    'invalid-number',
    (word) => `${rewrite('A number cannot have a leading zero', word)}, or the string "${clipped(word)}"`,
  ],
  [/^-?\d+(?:_\d+)+(?:\.\d+)?$/, 'invalid-number', (word) => rewrite('A number cannot hold underscores', word)],
  [/^-?\d+n$/, 'invalid-number', (word) => rewrite('An integer is exact without the n', word)],
  [/^-?[\d.]+e[+-]?$/i, 'invalid-number', (word) => `The exponent of ${clipped(word)} has no digits: add them`],
  [/^-$/, 'invalid-number', () => 'A minus sign needs digits right after it'],
];

function misspelled(word: string): string {
  const meant = ['true', 'false', 'null'].find((keyword) => keyword[0] === word[0]);
  return `The bare word ${word} is not a value: write ${meant} if you meant that, or put text in quotes, as in "${word}"`;
}

function notDecimal(base: string, word: string): string {
  const decimal = `${word[0] === '-' ? '-' : ''}${BigInt(word.replace(/^[+-]/, ''))}`;
  return `${base} numbers such as ${clipped(word)} are not allowed: write ${clipped(decimal)}`;
}

function rewrite(problem: string, word: string): string {
  const mended = word
    .replace(/^\+|_|n$/g, '')
    .replace(/^(-?)0+(?=\d)/, '$1')
    .replace(/(?<!\d)\./, '0.')
    .replace(/\.(?!\d)/, '.0');
  return `${problem}: write ${clipped(mended)} instead of ${clipped(word)}`;
}

export function keyFault(situation: Situation, lexeme: Lexeme): Diagnostic | undefined {
  const isBareKey = canBeKey(lexeme.token);
  if (isBareKey && !situation.settings.jsonOnly) return undefined;
  const word = shown(situation, lexeme);
  if (isBareKey) return faultAt(situation, lexeme, 'not-json', `A bare key is not JSON: write "${word}"`);
  if (/^\d+$/.test(word) && /[,}\r\n]/.test(situation.text.charAt(peekAfter(situation, lexeme)))) {
    const advice = 'a number is written without commas, as in 1000.5, and a list in [ ]';
    return faultAt(situation, lexeme, 'invalid-key', `Expected a key but found ${word}: ${advice}`);
  }
  let problem = 'can hold only letters, digits, _ and $';
  if (/^\d/.test(word)) problem = 'cannot start with a digit';
  else if (word.includes('-')) problem = 'cannot hold a hyphen';
  return faultAt(situation, lexeme, 'invalid-key', `A bare key ${problem}: put it in quotes, "${word}"`);
}

export function hasTooManyDigits(text: string, start: number, end: number, settings: SyntaxSettings): boolean {
  return end - start - (text.charCodeAt(start) === Char.Minus ? 1 : 0) > settings.maxIntegerDigits;
}

/** Whether an integer would be `Infinity`, as one of 400 digits is with `integers: 'number'`. */
export function overflowsAsNumber(text: string, start: number, end: number, settings: SyntaxSettings): boolean {
  return (
    settings.integers === 'number' && end - start > FINITE_DIGITS && !Number.isFinite(Number(text.slice(start, end)))
  );
}

export function valueFault(situation: Situation, lexeme: Lexeme): Diagnostic | undefined {
  const { text, settings } = situation;
  const { start, end } = lexeme;
  switch (lexeme.token) {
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
    case Token.BadBinary:
      if (settings.jsonOnly) return faultAt(situation, lexeme, 'not-json', 'Binary is not JSON: write a base64 string');
      if (lexeme.token === Token.Binary) return undefined;
      return faultAt(situation, lexeme, 'invalid-binary', explainBinary(text.slice(start + 1, end)));
    case Token.Identifier:
    case Token.BadWord:
      return misplacedKeyFault(situation, lexeme) ?? bareValueFault(situation, lexeme);
    default:
      return undefined;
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
  const word = situation.text.slice(lexeme.start, Math.min(lexeme.end, lexeme.start + SLIP_LENGTH));
  for (const [pattern, code, explain] of VALUE_SLIPS) {
    if (pattern.test(word)) return faultAt(situation, lexeme, code, explain(word));
  }
  const isNumeric = /^[-+.\d]/.test(word);
  const end = findBareEnd(situation.text.slice(0, lexeme.end + LOOKAHEAD), lexeme.end, false, !isNumeric);
  situation.dependOn(end);
  const text = clipped(situation.text.slice(lexeme.start, end));
  if (isNumeric)
    return faultAt(situation, lexeme, 'invalid-number', `${text} is not a number: if it is text, put it in quotes`);
  const advice = /["']$/.test(text)
    ? 'the quote that should open the string is missing'
    : `put text in quotes, as in "${text}"`;
  return faultAt(situation, lexeme, 'bare-value', `The bare word ${clipped(word)} is not a value: ${advice}`);
}
