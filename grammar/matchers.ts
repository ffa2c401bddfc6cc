// Each `match` function returns the end of the token that begins at `start`, or -1 if none does.
import {
  BASE64_VALUES,
  Char,
  CLASSES,
  Class,
  HEX_VALUES,
  IDENTIFIER_PART,
  IDENTIFIER_START,
  isAllowedControl,
  isQuote,
  isShortEscape,
  isWholeBase64,
} from './characters.js';

// Numbers are matched by regular expressions. Their sources are here so that a parser's bundle needs no other pattern.
const EXPONENT = '[eE][+-]?[0-9]+';
export const INTEGER_PATTERN = '-?(?:0|[1-9][0-9]*)';
export const FLOAT_PATTERN: string = `${INTEGER_PATTERN}(?:\\.[0-9]+(?:${EXPONENT})?|${EXPONENT})`;

/** The code unit that the four hex digits at `start` spell, or -1. */
export function hexUnitAt(text: string, start: number): number {
  let unit = 0;
  for (let index = start; index < start + 4; index++) {
    const digit = HEX_VALUES[text.charCodeAt(index)] ?? -1;
    if (digit < 0) return -1;
    unit = (unit << 4) | digit;
  }
  return unit;
}

/** Where the string opened at `start` stops being valid: at its closing quote, at a fault, or at the end of the text. */
export function scanString(text: string, start: number, jsonOnly: boolean): number {
  const quote = text.charCodeAt(start);
  let index = start + 1;
  while (index < text.length) {
    const code = text.charCodeAt(index);
    if (code === quote) break;
    if (code === Char.Backslash) {
      const letter = text.charCodeAt(index + 1);
      if (isShortEscape(letter, jsonOnly)) index += 2;
      else if (letter === Char.LowerU && hexUnitAt(text, index + 2) >= 0) index += 6;
      else break;
    } else if (code >= Char.Space || isAllowedControl(code, jsonOnly)) index++;
    else break;
  }
  return index;
}

export function matchString(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  if (!isQuote(quote)) return -1;
  const stop = scanString(text, start, false);
  return text.charCodeAt(stop) === quote ? stop + 1 : -1;
}

/** The end of a run of ASCII characters of one class and of any letters and digits beyond ASCII. */
export function scanRun(text: string, start: number, asciiClass: Class): number {
  let index = start;
  while (index < text.length) {
    const code = text.charCodeAt(index);
    if (code < Char.FirstNonAscii) {
      if ((CLASSES[code] & asciiClass) === 0) break;
      index++;
    } else {
      const character = characterAt(text, index);
      if (!IDENTIFIER_PART.test(character)) break;
      index += character.length;
    }
  }
  return index;
}

/** The whole character at `index`, astral or not. */
export function characterAt(text: string, index: number): string {
  return String.fromCodePoint(text.codePointAt(index) ?? 0);
}

export function matchIdentifier(text: string, start: number): number {
  const code = text.charCodeAt(start);
  const begins =
    code < Char.FirstNonAscii ? CLASSES[code] & Class.IdentifierStart : IDENTIFIER_START.test(characterAt(text, start));
  return begins ? scanRun(text, start, Class.IdentifierPart) : -1;
}

export function matchBinary(text: string, start: number): number {
  if (text.charCodeAt(start) !== Char.Caret) return -1;
  let digitsEnd = start + 1;
  while (digitsEnd < text.length && BASE64_VALUES[text.charCodeAt(digitsEnd)] >= 0) digitsEnd++;
  let end = digitsEnd;
  while (end < text.length && text.charCodeAt(end) === Char.Equals) end++;
  return isWholeBase64(digitsEnd - start - 1, end - digitsEnd) ? end : -1;
}
