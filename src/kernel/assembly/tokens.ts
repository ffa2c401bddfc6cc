// Finds the end of a well-formed token, as src/bytes/byte-lexer.ts does. Anything unusual is `UNSURE`.
import { Address, Mode, Register } from '../layout.js';
import { splat } from './blocks.js';
import { Char, Class, Token } from './constants.js';

export const UNSURE = 0;
/** A float shorter than this, with an exponent of at most two digits, cannot overflow. */
const SURELY_FINITE_LENGTH = 200;
/** These four letters, read as one word. */
const TRUE = 0x65757274;
const NULL = 0x6c6c756e;
const FALS = 0x736c6166;

/** The last address at which the text was not compact JSON as the writers spell it. */
export let lastOtherSpelling = 0;

export function noteOtherSpelling(address: i32): void {
  lastOtherSpelling = address;
}

export function byteAt(address: i32): i32 {
  return load<u8>(address);
}

/** The token that a byte begins, where `Integer` stands for any number and `Identifier` for any name. */
export function firstToken(byte: i32): i32 {
  return load<u8>(byte, Address.FirstTokens);
}

export function isWhiteSpace(byte: i32): bool {
  return load<u8>(byte, Address.WhiteSpace) !== 0;
}

export function whiteSpaceEnd(from: i32): i32 {
  let position = from;
  while (isWhiteSpace(byteAt(position))) position++;
  return position;
}

export function isQuote(byte: i32): bool {
  return byte === Char.DoubleQuote || byte === Char.SingleQuote;
}

/** The case bit turns a square bracket into a brace. */
export function isOpener(byte: i32): bool {
  return (byte | 0x20) === Char.LeftBrace;
}

export function isCloser(byte: i32): bool {
  return (byte | 0x20) === Char.RightBrace;
}

export function isPunctuation(token: i32): bool {
  return token <= Token.Colon;
}

export function opens(token: i32): bool {
  return token <= Token.LeftBracket;
}

export function transition(table: i32, state: i32, token: i32): i32 {
  return load<u8>(table + (state << Token.Bits) + token);
}

export function isOfClass(address: i32, wanted: i32): bool {
  return (load<u8>(byteAt(address), Address.Classes) & wanted) !== 0;
}

/** The unit that four hex digits spell, or a negative number. */
export function hexUnitAt(address: i32): i32 {
  let unit = 0;
  for (let index = 0; index < 4; index++)
    unit = (unit << 4) | i32(load<i8>(byteAt(address + index), Address.HexValues));
  return unit;
}

/** The first closing quote, backslash or control character from here on, in the string that `opening` starts. */
export function nextSpecial(opening: i32, from: i32): i32 {
  const quotes = v128.load8_splat(opening);
  const backslashes = splat(Char.Backslash);
  const controls = splat(Char.Space - 1);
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
export function specialEnd(address: i32): i32 {
  const mode = load<i32>(Register.Mode * 4);
  const byte = byteAt(address);
  const letter = byteAt(address + 1);
  const isKept = letter !== Char.LowerU && letter !== Char.SingleQuote && letter !== Char.Slash;
  if (byte !== Char.Backslash || !isKept) noteOtherSpelling(address);
  if (byte !== Char.Backslash) return !(mode & (Mode.Json | Mode.Lines)) && isWhiteSpace(byte) ? address + 1 : UNSURE;
  if (letter === Char.LowerU) return hexUnitAt(address + 2) < 0 ? UNSURE : address + 6;
  return load<i8>(letter, Address.EscapeValues) < 0 || (letter === Char.SingleQuote && (mode & Mode.Json) !== 0)
    ? UNSURE
    : address + 2;
}

/** If it is unsure, minus the address up to which it looked. */
export function stringEnd(opening: i32, firstSpecial: i32): i32 {
  if (byteAt(opening) === Char.SingleQuote) noteOtherSpelling(opening);
  let position = firstSpecial;
  while (byteAt(position) !== byteAt(opening)) {
    const after = specialEnd(position);
    if (after === UNSURE) return -position;
    position = nextSpecial(opening, after);
  }
  return position + 1;
}

/** Of eight bytes, the lowest bit that is set lies in the first that is no digit. */
export function nonDigitBits(address: i32): u64 {
  const ones = u64.MAX_VALUE / 0xff;
  // A digit becomes its value, and adding 118 takes anything above 9 to the top bit.
  const values = load<u64>(address) ^ (ones * Char.Zero);
  return ((values + ones * 118) | values) & (ones * 0x80);
}

export function digitsEnd(from: i32): i32 {
  let position = from;
  let stops: u64 = 0;
  do {
    stops = nonDigitBits(position);
    position += 8;
  } while (stops === 0);
  return position - 8 + i32(ctz(stops) >> 3);
}

/** The end of a number's sign and first digits. */
export function wholeEnd(start: i32): i32 {
  const digits = start + i32(byteAt(start) === Char.Minus);
  const end = digitsEnd(digits);
  if (end === digits || end - digits > load<i32>(Register.MaxDigits * 4)) return UNSURE;
  return byteAt(digits) === Char.Zero && end > digits + 1 ? UNSURE : end;
}

/** For a float whose whole part has this length, and whose exponent has three digits or more. */
function isSurelyFinite(wholeLength: i32, exponent: i32, end: i32): bool {
  const power = byteAt(exponent) * 100 + byteAt(exponent + 1) * 10 + byteAt(exponent + 2) - Char.Zero * 111;
  return end === exponent + 3 && wholeLength + power <= 308;
}

/** The end of a fraction and an exponent, of which one at least starts at `from`. */
export function floatEnd(start: i32, from: i32): i32 {
  let position = from;
  if (byteAt(position) === Char.Dot) {
    position = digitsEnd(position + 1);
    if (position === from + 1) return UNSURE;
  }
  if ((byteAt(position) | 0x20) === Char.LowerE) {
    const sign = byteAt(position + 1);
    const exponent = position + (sign === Char.Plus || sign === Char.Minus ? 2 : 1);
    position = digitsEnd(exponent);
    if (position === exponent) return UNSURE;
    if (sign !== Char.Minus && position > exponent + 2 && !isSurelyFinite(from - start, exponent, position))
      return UNSURE;
  }
  return position - start < SURELY_FINITE_LENGTH && !isOfClass(position, Class.Word) ? position : UNSURE;
}

export function runsOn(address: i32): bool {
  return isOfClass(address, Class.Word);
}

export function nameEnd(start: i32): i32 {
  // Most names that are no keys are literals, whose first four letters need no loop.
  const letters = load<i32>(start);
  let position = letters === TRUE || letters === NULL || letters === FALS ? start + 4 : start;
  while (isOfClass(position, Class.IdentifierPart)) position++;
  return position === start || runsOn(position) ? UNSURE : position;
}

/** Whether these bytes are one bare key. The driver answers, as the engine has Unicode's tables. */
declare function isName(start: i32, end: i32): bool;

/** For a name with a character beyond ASCII. */
export function wideNameEnd(start: i32): i32 {
  let position = start;
  while (byteAt(position) >= Char.FirstNonAscii || isOfClass(position, Class.Word)) position++;
  return isName(start, position) ? position : UNSURE;
}

export function nameToken(start: i32, end: i32): i32 {
  const letters = load<i32>(start);
  if (end - start === 4) {
    if (letters === TRUE) return Token.True;
    if (letters === NULL) return Token.Null;
  }
  const isFalse = letters === FALS && end - start === 5 && byteAt(end - 1) === Char.LowerE;
  return isFalse ? Token.False : Token.Identifier;
}

function binaryEnd(start: i32): i32 {
  let position = start + 1;
  while (load<i8>(byteAt(position), Address.Base64Values) >= 0) position++;
  const rest = (position - start - 1) & 3;
  if (rest === 1) return UNSURE;
  if (rest === 3 && byteAt(position) === Char.Equals) position++;
  else if (rest === 2 && byteAt(position) === Char.Equals && byteAt(position + 1) === Char.Equals) position += 2;
  return isOfClass(position, Class.BinaryWord) ? UNSURE : position;
}

// A function has one result, so a lexeme packs three: the end of a token, whether it has escapes, and its kind.
const HAS_ESCAPES = 1 << Token.Bits;

export function lexemeOf(end: i32, token: i32): i32 {
  return (end << (Token.Bits + 1)) | token;
}

/** `UNSURE` or less if the token may be invalid. */
export function endOf(lexeme: i32): i32 {
  return lexeme >> (Token.Bits + 1);
}

export function tokenOf(lexeme: i32): i32 {
  return lexeme & (HAS_ESCAPES - 1);
}

export function hasEscapes(lexeme: i32): bool {
  return (lexeme & HAS_ESCAPES) !== 0;
}

export function readString(start: i32): i32 {
  const special = nextSpecial(start, start + 1);
  if (byteAt(special) === Char.DoubleQuote) return lexemeOf(special + 1, Token.String);
  return lexemeOf(stringEnd(start, special), Token.String | (isQuote(byteAt(special)) ? 0 : HAS_ESCAPES));
}

export function readNumber(start: i32): i32 {
  const end = wholeEnd(start);
  return end !== UNSURE && runsOn(end) ? lexemeOf(floatEnd(start, end), Token.Float) : lexemeOf(end, Token.Integer);
}

/** It is unsure of a kind of token that it does not know, so a new one is left to the tokenizer. */
export function readToken(start: i32, isJson: bool): i32 {
  const byte = byteAt(start);
  if (byte === Char.DoubleQuote || (byte === Char.SingleQuote && !isJson)) return readString(start);
  const token = firstToken(byte);
  if (isPunctuation(token)) return lexemeOf(start + 1, token);
  if (token === Token.Integer) return readNumber(start);
  if (token === Token.Identifier) {
    const end = nameEnd(start);
    if (byteAt(max(end, start)) >= Char.FirstNonAscii) return lexemeOf(wideNameEnd(start), token);
    return lexemeOf(end, nameToken(start, end));
  }
  if (token !== Token.Binary) return UNSURE;
  noteOtherSpelling(start);
  return lexemeOf(binaryEnd(start), token);
}
