import { Char } from '../../grammar/characters.js';
import { type Diagnostic, errorAt } from './errors.js';
import type { IntegerMode } from './options.js';
import type { Place } from './places.js';

/** Any integer of this many digits is exact as a double. */
export const SAFE_DIGITS = 15;
/** One of this many is still finite. */
export const SURELY_FINITE_DIGITS = 300;

/** The value of an integer token. */
export function decodeInteger(digits: string, mode: IntegerMode): number | bigint {
  if (mode === 'bigint') return digits === '-0' ? -0 : BigInt(digits);
  const rounded = Number(digits);
  return mode === 'number' || Number.isSafeInteger(rounded) ? rounded : BigInt(digits);
}

/** The number that four digits spell, or -1 if they are not all digits. */
export function fourDigitsAt(codes: Uint16Array, at: number): number {
  const a = codes[at] - Char.Zero;
  const b = codes[at + 1] - Char.Zero;
  const c = codes[at + 2] - Char.Zero;
  const d = codes[at + 3] - Char.Zero;
  return a >>> 0 > 9 || b >>> 0 > 9 || c >>> 0 > 9 || d >>> 0 > 9 ? -1 : (a * 1000 + b * 100 + c * 10 + d) | 0;
}

/** Every power of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** Multiplying by 2^27 + 1 splits a double into two halves whose products are exact. */
const SPLITTER = 134217729;
/** Far more than the relative error of the correction below, and far less than would often change a result. */
const SLACK = 2 ** -40;

/** `a * b - product` exactly, where `product` is `a * b` rounded (Dekker's method). */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * `(high × 10^lowDigits + low) × 10^exponent`, correctly rounded, or NaN where that takes more than doubles can do.
 * `high` has at most 15 digits, and `low` follows on from it.
 */
export function composeFloat(high: number, low: number, lowDigits: number, exponent: number): number {
  if (exponent < -22 || exponent > 22 || lowDigits > 8) return Number.NaN;
  // Both operands are exact, so the one rounding is the right one.
  if (lowDigits === 0) return exponent < 0 ? high / POWERS_OF_TEN[-exponent] : high * POWERS_OF_TEN[exponent];
  if (exponent > 0) return Number.NaN;

  const scale = POWERS_OF_TEN[lowDigits];
  const divisor = POWERS_OF_TEN[-exponent];
  const mantissa = high * scale;
  const mantissaRest = productError(high, scale, mantissa) + low;
  const quotient = mantissa / divisor;
  const product = quotient * divisor;
  const correction = (mantissa - product - productError(quotient, divisor, product) + mantissaRest) / divisor;
  // The true value lies between these two, so if they round alike, it rounds the same way.
  const result = quotient + correction * (1 + SLACK);
  return result === quotient + correction * (1 - SLACK) ? result : Number.NaN;
}

/** Where records have separators, white space must follow a number, or `12` may be the start of `125` (RFC 7464, 2.4). */
export function cutNumberError(place: Place, length: number): Diagnostic {
  const message = 'The number may be cut off: where records have separators, a line break must follow it';
  return errorAt(place, length, 'unexpected-end', message);
}
