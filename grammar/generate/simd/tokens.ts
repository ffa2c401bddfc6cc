// Finds the end of a well-formed token, as src/scan/byte-lexer.ts does. Anything unusual is `UNSURE`.
import { Address } from '../../../src/scan/kernel-layout.js';
import { Char, Class, Token } from './constants.js';

export const UNSURE = 0;
/** A float shorter than this, with an exponent of at most two digits, cannot overflow. */
const SURELY_FINITE_LENGTH = 200;

export function byteAt(address: i32): i32 {
  return load<u8>(address);
}

export function isWhiteSpace(byte: i32): bool {
  return byte === Char.Space || byte === Char.LineFeed || byte === Char.CarriageReturn || byte === Char.Tab;
}

function isOfClass(address: i32, wanted: i32): bool {
  return (load<u8>(byteAt(address), Address.Classes) & wanted) !== 0;
}

/** The unit that four hex digits spell, or a negative number. */
export function hexUnitAt(address: i32): i32 {
  let unit = 0;
  for (let index = 0; index < 4; index++)
    unit = (unit << 4) | i32(load<i8>(byteAt(address + index), Address.HexValues));
  return unit;
}

/** The first quote, backslash or control character from here on. */
export function nextSpecial(from: i32, quotes: v128, backslashes: v128, controls: v128): i32 {
  let position = from;
  let stops = 0;
  do {
    const bytes = v128.load(position);
    const marks = v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, backslashes));
    stops = i8x16.bitmask(v128.or(marks, i8x16.eq(i8x16.min_u(bytes, controls), bytes)));
    position += 16;
  } while (stops === 0);
  return position - 16 + ctz(stops);
}

/** Moves past an escape, or a control character that may stand raw. */
export function specialEnd(address: i32, isJson: bool, isOneLine: bool): i32 {
  const byte = byteAt(address);
  if (byte !== Char.Backslash) return !isJson && !isOneLine && isWhiteSpace(byte) ? address + 1 : UNSURE;
  const letter = byteAt(address + 1);
  if (letter === Char.LowerU) return hexUnitAt(address + 2) < 0 ? UNSURE : address + 6;
  return load<i8>(letter, Address.EscapeValues) < 0 || (isJson && letter === Char.SingleQuote) ? UNSURE : address + 2;
}

export function digitsEnd(from: i32): i32 {
  let position = from;
  while (u32(byteAt(position) - Char.Zero) < 10) position++;
  return position;
}

/** The end of a fraction and an exponent, of which one at least starts at `wholeEnd`. */
export function floatEnd(start: i32, wholeEnd: i32): i32 {
  let position = wholeEnd;
  if (byteAt(position) === Char.Dot) {
    position = digitsEnd(position + 1);
    if (position === wholeEnd + 1) return UNSURE;
  }
  if ((byteAt(position) | 0x20) === Char.LowerE) {
    const sign = byteAt(position + 1);
    const exponent = position + (sign === Char.Plus || sign === Char.Minus ? 2 : 1);
    position = digitsEnd(exponent);
    if (position === exponent || (sign !== Char.Minus && position > exponent + 2)) return UNSURE;
  }
  return position - start < SURELY_FINITE_LENGTH && !isOfClass(position, Class.Word) ? position : UNSURE;
}

export function runsOn(address: i32): bool {
  return isOfClass(address, Class.Word);
}

export function nameEnd(start: i32): i32 {
  let position = start;
  while (isOfClass(position, Class.IdentifierPart)) position++;
  return position === start || runsOn(position) ? UNSURE : position;
}

export function nameToken(start: i32, end: i32): i32 {
  const letters = load<i32>(end - 4);
  if (end - start === 4) {
    if (letters === 0x65757274 /* true */) return Token.True;
    if (letters === 0x6c6c756e /* null */) return Token.Null;
  }
  const isFalse = letters === 0x65736c61 /* alse */ && end - start === 5 && byteAt(start) === Char.LowerF;
  return isFalse ? Token.False : Token.Identifier;
}

export function binaryEnd(start: i32): i32 {
  let position = start + 1;
  while (load<i8>(byteAt(position), Address.Base64Values) >= 0) position++;
  const rest = (position - start - 1) & 3;
  if (rest === 1) return UNSURE;
  if (rest === 3 && byteAt(position) === Char.Equals) position++;
  else if (rest === 2 && byteAt(position) === Char.Equals && byteAt(position + 1) === Char.Equals) position += 2;
  return isOfClass(position, Class.BinaryWord) ? UNSURE : position;
}
