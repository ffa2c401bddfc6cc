// A value as a field of CSV or TSV. src/rewrite/csv.ts states the rules, and a test holds the two to the same bytes.
import { Address, RowWord } from '../../layout.js';
import { copyBytes, splat } from '../blocks.js';
import { Char } from '../constants.js';
import { wordOf } from '../keys.js';
import { byteAt, digitsEnd, isQuote, UNSURE } from '../tokens.js';
import { printValue } from './lines.js';

const AT_SIGN = 0x40;

/** How many fields have been given a quote to keep them from running. Its reader takes differences. */
export let guardedCount = 0;

function isSign(byte: i32): bool {
  return byte === Char.Plus || byte === Char.Minus;
}

/** For text that starts with a sign, and that a zero follows. */
function isPlainNumber(start: i32, end: i32): bool {
  const wholeEnd = digitsEnd(start + 1);
  let position = byteAt(wholeEnd) === Char.Dot ? digitsEnd(wholeEnd + 1) : wholeEnd;
  if (wholeEnd === start + 1 && position <= wholeEnd + 1) return false;
  if ((byteAt(position) | 0x20) === Char.LowerE) {
    const exponent = position + 1 + i32(isSign(byteAt(position + 1)));
    position = digitsEnd(exponent);
    if (position === exponent) return false;
  }
  return position === end;
}

function isFormula(start: i32, end: i32): bool {
  const first = byteAt(start);
  if (isSign(first)) return !isPlainNumber(start, end);
  return first === Char.Equals || first === AT_SIGN || first === Char.Tab || first === Char.CarriageReturn;
}

function needsQuotes(start: i32, end: i32, delimiter: i32): bool {
  for (let position = start; position < end; position += 16) {
    const bytes = v128.load(position);
    const marks = v128.or(i8x16.eq(bytes, splat(Char.DoubleQuote)), i8x16.eq(bytes, splat(delimiter)));
    const breaks = v128.or(i8x16.eq(bytes, splat(Char.LineFeed)), i8x16.eq(bytes, splat(Char.CarriageReturn)));
    const stops = i8x16.bitmask(v128.or(marks, breaks));
    if (stops !== 0) return position + ctz(stops) < end;
  }
  return start === end;
}

/** Writes the text at `start` again, with its guard and its quotes, and gives the new end. */
export function wrapField(start: i32, end: i32, isGuarded: bool, isQuoted: bool): i32 {
  const textEnd = copyBytes(start, end, Address.Scratch);
  let position: i32 = Address.Scratch;
  let target = start;
  if (isQuoted) store<u8>(target++, Char.DoubleQuote);
  if (isGuarded) store<u8>(target++, Char.SingleQuote);
  while (position < textEnd) {
    const bytes = v128.load(position);
    v128.store(target, bytes);
    const quote = ctz(i8x16.bitmask(i8x16.eq(bytes, splat(Char.DoubleQuote))) | 0x10000);
    const length = min(min(quote + 1, 16), textEnd - position);
    position += length;
    target += length;
    if (quote < length) store<u8>(target++, Char.DoubleQuote);
  }
  if (isQuoted) store<u8>(target++, Char.DoubleQuote);
  return target;
}

/** Gives the end of the field, or `UNSURE`. The registers must ask for raw strings, and for JSON. */
export function printField(row: i32, start: i32, target: i32): i32 {
  if (byteAt(start) === Char.LowerN) return target;
  const end = printValue(start, target);
  if (end === UNSURE) return UNSURE;
  store<u8>(end, 0);
  const isGuarded = isQuote(byteAt(start)) && wordOf(row, RowWord.GuardsFormulas) !== 0 && isFormula(target, end);
  const isQuoted = needsQuotes(target, end, wordOf(row, RowWord.Delimiter));
  if (isGuarded) guardedCount++;
  return isGuarded || isQuoted ? wrapField(target, end, isGuarded, isQuoted) : end;
}
