// Decides a filter on the bytes of the members that it reads. Its meaning is that of src/query/compare.ts. Where the
// bytes cannot tell for certain, the verdict is left to that code.
import { Anchor, GatherWord, LiteralKind, Order, TestWord } from '../layout.js';
import { Char, Token } from './constants.js';
import { samePrefix, textLength, textStart, wordOf } from './keys.js';
import { fitsLiteral } from './patterns.js';
import { slotStart } from './slots.js';
import { byteAt, endOf, firstToken, hasEscapes, isQuote, readString, UNSURE } from './tokens.js';
import { isUtf8 } from './utf8.js';

/** Up to this many digits, with no exponent, one division gives the very float that the parser would. */
const EXACT_DIGITS = 15;
/** With up to this many, the error stays far below `MARGIN`, so it cannot change the order of numbers further apart. */
const MOST_DIGITS = 40;
const MARGIN: f64 = 1e-12;

function orderOf<T>(left: T, right: T): i32 {
  if (left === right) return Order.Equal;
  return left < right ? Order.Less : Order.Greater;
}

function compareNumber(start: i32, literal: f64): i32 {
  const isNegative = byteAt(start) === Char.Minus;
  let position = start + i32(isNegative);
  let digits = 0;
  let whole: f64 = 0;
  let scale: f64 = 1;
  for (let isInFraction = false; digits <= MOST_DIGITS; position++) {
    const byte = byteAt(position);
    if (byte === Char.Dot) isInFraction = true;
    else if (u32(byte - Char.Zero) > 9) break;
    else {
      whole = whole * 10 + f64(byte - Char.Zero);
      if (isInFraction) scale *= 10;
      digits++;
    }
  }
  if (digits > MOST_DIGITS || (byteAt(position) | 0x20) === Char.LowerE) return Order.Undecided;
  const value = (isNegative ? -whole : whole) / scale;
  return digits <= EXACT_DIGITS || abs(value - literal) > abs(value) * MARGIN
    ? orderOf(value, literal)
    : Order.Undecided;
}

/** The order of UTF-8 is that of code points, which is the one that filters use. */
function compareString(start: i32, literal: i32, literalLength: i32): i32 {
  const lexeme = readString(start);
  if (endOf(lexeme) <= UNSURE) return Order.Undecided;
  const length = textLength(start, lexeme);
  if (length < 0) return Order.Undecided;
  const text = textStart(start, lexeme);
  const shorter = min(length, literalLength);
  let same = samePrefix(text, literal);
  for (let offset = 16; same === offset && same < shorter; offset += 16) {
    same += samePrefix(text + offset, literal + offset);
  }
  if (same >= shorter) return orderOf(length, literalLength);
  // Trusted text may hold a lone surrogate, whose order beside a pair is not that of its bytes.
  const isBeyondAscii = (byteAt(text + same) & byteAt(literal + same)) >= Char.FirstNonAscii;
  if (isBeyondAscii && !isUtf8(start, endOf(lexeme))) return Order.Undecided;
  return orderOf(byteAt(text + same), byteAt(literal + same));
}

function hasLineBreak(text: i32, length: i32): bool {
  for (let position = text; position < text + length; position++) {
    if (byteAt(position) === Char.LineFeed || byteAt(position) === Char.CarriageReturn) return true;
  }
  return false;
}

/** In UTF-8 the bytes of one character never match inside another. */
function comparePattern(start: i32, test: i32): i32 {
  const lexeme = readString(start);
  const length = endOf(lexeme) <= UNSURE ? -1 : textLength(start, lexeme);
  if (length < 0) return Order.Undecided;
  const text = textStart(start, lexeme);
  const anchors = wordOf(test, TestWord.Anchors);
  const fits = fitsLiteral(text, length, wordOf(test, TestWord.Literal), wordOf(test, TestWord.Length), anchors);
  if (!fits) return Order.Unrelated;
  return anchors & Anchor.OneLine && hasEscapes(lexeme) && hasLineBreak(text, length) ? Order.Undecided : Order.Equal;
}

function compare(test: i32): i32 {
  const start = slotStart(wordOf(test, TestWord.Slot));
  if (start === 0) return Order.Unrelated;
  const first = byteAt(start);
  const kind = wordOf(test, TestWord.Kind);
  const literal = wordOf(test, TestWord.Literal);
  if (kind === LiteralKind.String) {
    return isQuote(first) ? compareString(start, literal, wordOf(test, TestWord.Length)) : Order.Unrelated;
  }
  if (kind === LiteralKind.Pattern) return isQuote(first) ? comparePattern(start, test) : Order.Unrelated;
  if (kind === LiteralKind.Number) {
    const isNumber = firstToken(first) === Token.Integer;
    return isNumber ? compareNumber(start, load<f64>(test, TestWord.Literal * 4)) : Order.Unrelated;
  }
  return kind === LiteralKind.Any || first === literal ? Order.Equal : Order.Unrelated;
}

/** The node with which to read the value again, now that the slots are filled; 0 if it does not pass. */
export function verdictOf(filter: i32): i32 {
  let target = wordOf(filter, GatherWord.First);
  while (target < 0) {
    const order = compare(-target);
    if (order === Order.Undecided) return wordOf(filter, GatherWord.Undecided);
    target = wordOf(-target, order & wordOf(-target, TestWord.Accepts) ? TestWord.IfPasses : TestWord.IfFails);
  }
  return target;
}
