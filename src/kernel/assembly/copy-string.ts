// Copies the text of a valid string with other escapes, or with none.
import { Address } from '../layout.js';
import { splat } from './blocks.js';
import { Char } from './constants.js';
import { byteAt, hexUnitAt, UNSURE } from './tokens.js';
import { isSurrogate, joinSurrogates, storeCharacter } from './utf8.js';

/** The end of the last string that was copied. */
export let copiedUntil = 0;

/** Copies the bytes before the first quote of either kind, backslash or control character, and gives their number. */
function copyPlain(from: i32, target: i32, closers: v128, quotes: v128): i32 {
  let length = 0;
  let stops = 0;
  do {
    const bytes = v128.load(from + length);
    v128.store(target + length, bytes);
    const marks = v128.or(
      v128.or(i8x16.eq(bytes, closers), i8x16.eq(bytes, quotes)),
      i8x16.eq(bytes, splat(Char.Backslash)),
    );
    stops = i8x16.bitmask(v128.or(marks, i8x16.eq(i8x16.min_u(bytes, splat(Char.Space - 1)), bytes)));
    length += 16;
  } while (stops === 0);
  return length - 16 + ctz(stops);
}

/**
 * Writes the text between a string's quotes as the writers would spell it between two of `quote`; or if that is 0, as it
 * reads. Gives the end of the copy, which is at most twice as long; or `UNSURE`, as for a lone surrogate or a raw CR.
 */
export function copyString(opening: i32, firstTarget: i32, quote: i32): i32 {
  const length = copyPlain(opening + 1, firstTarget, v128.load8_splat(opening), splat(quote));
  const position = opening + 1 + length;
  const target = firstTarget + length;
  copiedUntil = position + 1;
  return byteAt(position) === byteAt(opening) ? target : copyEscapedString(opening, position, target, quote);
}

/** As `copyString`, from `from` on. It is not inlined. */
export function copyEscapedString(opening: i32, from: i32, firstTarget: i32, quote: i32): i32 {
  const closers = v128.load8_splat(opening);
  const quotes = splat(quote);
  let position = from;
  let target = firstTarget;
  while (true) {
    const length = copyPlain(position, target, closers, quotes);
    position += length;
    target += length;
    if (byteAt(position) === byteAt(opening)) break;
    let code = byteAt(position++);
    if (code === Char.CarriageReturn || code === Char.Nul) return UNSURE;
    if (code === Char.Backslash && byteAt(position) !== Char.LowerU) {
      code = load<u8>(byteAt(position++), Address.EscapeValues);
    } else if (code === Char.Backslash) {
      code = hexUnitAt(position + 1);
      position += 5;
      const isEscapeNext = load<u16>(position) === ((Char.LowerU << 8) | Char.Backslash);
      if (isSurrogate(code, 0xd800) && isEscapeNext && isSurrogate(hexUnitAt(position + 2), 0xdc00)) {
        code = joinSurrogates(code, hexUnitAt(position + 2));
        position += 6;
      } else if ((code & 0xf800) === 0xd800) return UNSURE;
    }
    if (quote !== 0 && (code === quote || code === Char.Backslash || code < Char.Space)) {
      code = load<u8>(code, Address.EscapeLetters);
      if (code === 0) return UNSURE;
      store<u8>(target++, Char.Backslash);
    }
    target = storeCharacter(target, code);
  }
  copiedUntil = position + 1;
  return target;
}
