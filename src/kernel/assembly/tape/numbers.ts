// Converts valid numbers exactly. One that 64 bits cannot settle goes on the tape as text, for src/text/numbers.ts.
import { Address, Digits, Integers, Op, Register } from '../../layout.js';
import { Char } from '../constants.js';
import { register } from '../frames.js';
import { byteAt, digitsEnd } from '../tokens.js';
import { addOp, addText, addWord, takeNumber } from './tape.js';

/** A double holds every integer below this. */
const SAFE_LIMIT: u64 = 1 << 53;

/** The number that up to eight digits spell. */
function shortValue(start: i32, length: i32): u64 {
  // The first digit is in the lowest byte. Each step joins neighbours: digits to pairs, pairs to fours, and fours to the sum.
  const digits = (load<u64>(start) << u64(64 - length * 8)) & ((u64.MAX_VALUE / 0xff) * 0x0f);
  const pairs = (digits * 10 + (digits >> 8)) & ((u64.MAX_VALUE / 0xffff) * 0xff);
  const fours = pairs * 100 + (pairs >> 16);
  return (fours & 0xffff) * 10000 + ((fours >> 32) & 0xffff);
}

/** `sum` with one or more digits written after it. It wraps round past `Digits.Exact`. */
function withDigits(sum: u64, start: i32, end: i32): u64 {
  let total = sum;
  let position = start;
  for (; end - position > 8; position += 8) total = total * 100000000 + shortValue(position, 8);
  return total * u64(load<u32>((end - position) * 4, Address.SmallPowers)) + shortValue(position, end - position);
}

function powerOfTen(exponent: i32): f64 {
  return load<f64>(exponent * 8, Address.PowersOfTen);
}

/** The upper 64 bits of a product. */
function highProduct(one: u64, other: u64): u64 {
  const low = u64(u32.MAX_VALUE);
  const first = (one >> 32) * (other & low) + (((one & low) * (other & low)) >> 32);
  const second = (one & low) * (other >> 32) + (first & low);
  return (one >> 32) * (other >> 32) + (first >> 32) + (second >> 32);
}

/**
 * `digits × 10^exponent`, correctly rounded, or NaN where that is not certain. After Eisel and Lemire: the power is cut to
 * 64 bits, so the true product is less than 2 above `product`, which matters only if it may pass the halfway point.
 */
function scaleWidely(digits: u64, exponent: i32): f64 {
  const zeros = clz(digits);
  const product = highProduct(digits << zeros, load<u64>((exponent + Digits.WidestExponent) * 8, Address.WidePowers));
  const dropped = 10 + (product >> 63);
  const half = u64(1) << (dropped - 1);
  const rest = product & (half * 2 - 1);
  if (rest === half || rest === half - 1) return Number.NaN;
  // 217706 / 2^16 is log2(10). Adding the mantissa's top bit raises the exponent by one, as does rounding up to 2^53.
  const biased = i64((217706 * exponent) >> 16) + i64(dropped - zeros) + 1075;
  return reinterpret<f64>((u64(biased) << 52) + (product >> dropped) + u64(rest > half));
}

function scale(digits: u64, exponent: i32): f64 {
  if (digits < SAFE_LIMIT && abs(exponent) <= Digits.ExactExponent) {
    // Both operands are exact, so the one rounding is the right one.
    return exponent < 0 ? f64(i64(digits)) / powerOfTen(-exponent) : f64(i64(digits)) * powerOfTen(exponent);
  }
  return digits === 0 || abs(exponent) > Digits.WidestExponent ? Number.NaN : scaleWidely(digits, exponent);
}

/** The zeros at the start of `0.00123`, which add nothing to the sum. */
function leadingZeros(start: i32): i32 {
  if (byteAt(start) !== Char.Zero) return 0;
  let position = start + 2;
  while (byteAt(position) === Char.Zero) position++;
  return position - start - 1;
}

/** The value of a float without its sign, or NaN. Its whole part ends at `wholeEnd`. */
function magnitudeOf(start: i32, wholeEnd: i32, end: i32): f64 {
  let digits = wholeEnd - start <= 8 ? shortValue(start, wholeEnd - start) : withDigits(0, start, wholeEnd);
  let decimals = 0;
  let position = wholeEnd;
  if (byteAt(position) === Char.Dot) {
    position = digitsEnd(position + 1);
    decimals = position - wholeEnd - 1;
    digits = withDigits(digits, wholeEnd + 1, position);
  }
  const count = wholeEnd - start + decimals;
  if (count > Digits.Exact && count - leadingZeros(start) > Digits.Exact) return Number.NaN;
  if (position === end) return scale(digits, -decimals);
  const sign = byteAt(position + 1);
  const first = position + 1 + i32(sign < Char.Zero);
  if (end - first > 8) return Number.NaN;
  const written = i32(shortValue(first, end - first));
  return scale(digits, (sign === Char.Minus ? -written : written) - decimals);
}

/** Puts a float in the pool of numbers, or an instruction on the tape that will. */
export function poolFloat(start: i32, wholeEnd: i32, end: i32): void {
  const isNegative = byteAt(start) === Char.Minus;
  const magnitude = magnitudeOf(start + i32(isNegative), wholeEnd, end);
  const place = takeNumber();
  store<f64>(place, isNegative ? -magnitude : magnitude);
  if (magnitude >= 0) return;
  addText(Op.SpelledFloat, start, end);
  addWord(place >> 3);
}

/** Puts an integer in the pool of numbers if it is to be a `number` and is surely exact as one, and says whether it is. */
export function poolInteger(start: i32, end: i32): bool {
  const isNegative = byteAt(start) === Char.Minus;
  const first = start + i32(isNegative);
  if (end - first > Digits.Safe || register(Register.Integers) === Integers.BigInt) return false;
  const magnitude = f64(i64(withDigits(0, first, end)));
  store<f64>(takeNumber(), isNegative ? -magnitude : magnitude);
  return true;
}

/** Whether an integer is to be a `number`, and surely fits in a word. A zero with a sign is a float to JavaScript. */
export function isSmallInteger(start: i32, end: i32): bool {
  const isNumber = register(Register.Integers) !== Integers.BigInt;
  return end - start <= 9 && isNumber && load<u16>(start) !== ((Char.Zero << 8) | Char.Minus);
}

function smallInteger(start: i32, end: i32): i32 {
  const isNegative = byteAt(start) === Char.Minus;
  const length = end - start - i32(isNegative);
  // With no branch on the length, which the processor could not predict.
  const ninth = (length >> 3) & length;
  const magnitude =
    i32(shortValue(end - length + ninth, length - ninth)) + ninth * (byteAt(start) - Char.Zero) * 100000000;
  return isNegative ? -magnitude : magnitude;
}

export function poolSmallInteger(start: i32, end: i32): void {
  store<f64>(takeNumber(), f64(smallInteger(start, end)));
}

export function tapeInteger(start: i32, end: i32): void {
  if (isSmallInteger(start, end)) {
    addOp(Op.Integer, 0);
    addWord(smallInteger(start, end));
  } else tapeLargeInteger(start, end);
}

export function tapeLargeInteger(start: i32, end: i32): void {
  const isNegative = byteAt(start) === Char.Minus;
  const first = start + i32(isNegative);
  const magnitude = withDigits(0, first, end);
  const mode = register(Register.Integers);
  const signed = isNegative ? -i64(magnitude) : i64(magnitude);
  if (end - first > Digits.Exact || i64(magnitude) < 0 || (isNegative && magnitude === 0)) {
    addText(Op.SpelledInteger, start, end);
  } else if (mode === Integers.BigInt || (mode === Integers.Auto && magnitude >= SAFE_LIMIT)) {
    store<i64>(takeNumber(), signed);
    addOp(Op.BigInt, 0);
  } else {
    store<f64>(takeNumber(), f64(signed));
    addOp(Op.Number, 0);
  }
}
