// Most fields that are taken from records are small counts and short names. The kernel does most of the building of
// those, which is quicker than a batch for the parser.
import { Address, EventWord, Form } from '../layout.js';
import { splat } from './blocks.js';
import { Char } from './constants.js';
import { setWord } from './keys.js';
import { byteAt, isQuote, nonDigitBits } from './tokens.js';

/** In bytes: one word of digits, and two vectors of text with its quotes. */
const LONGEST_INTEGER = 8;
const LONGEST_STRING = 32;

/** The end of the strings that have been copied to `Address.Strings`. */
export let stringsEnd = 0;

export function clearShortValues(): void {
  stringsEnd = Address.Strings;
}

/** The number that a valid token spells, or -1 unless it is all digits. */
function integerAt(start: i32, length: i32): i32 {
  const unused = u64(64 - length * 8);
  if (nonDigitBits(start) << unused !== 0) return -1;
  // The first digit is in the lowest byte. Each step joins neighbours: digits to pairs, pairs to fours, and fours to the sum.
  const digits = (load<u64>(start) << unused) & ((u64.MAX_VALUE / 0xff) * 0x0f);
  const pairs = (digits * 10 + (digits >> 8)) & ((u64.MAX_VALUE / 0xffff) * 0xff);
  const fours = pairs * 100 + (pairs >> 16);
  return i32(fours & 0xffff) * 10000 + i32((fours >> 32) & 0xffff);
}

function countLanes(low: v128, high: v128, length: i32): i32 {
  return popcnt((i8x16.bitmask(low) | (i8x16.bitmask(high) << 16)) << (LONGEST_STRING - length));
}

function needsDecoding(bytes: v128): v128 {
  return v128.or(i8x16.eq(bytes, splat(Char.Backslash)), i8x16.eq(bytes, splat(Char.CarriageReturn)));
}

/** Copies a string with its quotes, and gives the length of that in UTF-16 units; or -1 if it needs decoding. */
function copyString(start: i32, length: i32): i32 {
  const low = v128.load(start);
  const high = v128.load(start, 16);
  if (countLanes(needsDecoding(low), needsDecoding(high), length) !== 0) return -1;
  v128.store(stringsEnd, low);
  v128.store(stringsEnd, high, 16);
  stringsEnd += length;
  // As signed numbers, the continuation bytes 0x80 to 0xBF are the lowest. A byte from 0xF0 up starts two units.
  const continuations = countLanes(i8x16.lt_s(low, splat(0xc0)), i8x16.lt_s(high, splat(0xc0)), length);
  return length - continuations + countLanes(i8x16.ge_u(low, splat(0xf0)), i8x16.ge_u(high, splat(0xf0)), length);
}

/** Gives an event the form of its value, and says whether that is one of the short ones. */
export function takeShortValue(event: i32, start: i32, length: i32): bool {
  const isString = isQuote(byteAt(start));
  let number = -1;
  if (length <= (isString ? LONGEST_STRING : LONGEST_INTEGER)) {
    number = isString ? copyString(start, length) : integerAt(start, length);
  }
  setWord(event, EventWord.Form, number < 0 ? Form.InBatch : isString ? Form.String : Form.Integer);
  setWord(event, EventWord.Number, number);
  return number >= 0;
}
