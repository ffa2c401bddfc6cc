// Checks a string and writes its value in one pass: to the narrow pool if it is ASCII, and otherwise as UTF-16 to the wide one.
import { Address, Op } from '../../layout.js';
import { splat } from '../blocks.js';
import { Char } from '../constants.js';
import { byteAt, hexUnitAt, specialEnd, UNSURE } from '../tokens.js';
import { addNarrow, addWide, narrowEnd, wideEnd } from './tape.js';

/** How many of 16 bytes are plain ASCII before the first that is not, or is a backslash or the closing quote. */
function plainLength(bytes: v128, quotes: v128): i32 {
  const marks = v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, splat(Char.Backslash)));
  // As signed numbers, the bytes beyond ASCII are lower than a space too.
  return ctz(i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, splat(Char.Space)))) | 0x10000);
}

/** The unit that a valid escape or a raw control character stands for. A raw CR stands for a line feed. */
function specialUnit(position: i32): i32 {
  const byte = byteAt(position);
  if (byte !== Char.Backslash) return byte === Char.CarriageReturn ? Char.LineFeed : byte;
  const letter = byteAt(position + 1);
  return letter === Char.LowerU ? hexUnitAt(position + 2) : i32(load<u8>(letter, Address.EscapeValues));
}

/** As `specialEnd`, but a raw CR LF is one line break. */
function specialUnitEnd(position: i32): i32 {
  const end = specialEnd(position);
  const isPair = load<u16>(position) === ((Char.LineFeed << 8) | Char.CarriageReturn);
  return end !== UNSURE && isPair ? end + 1 : end;
}

/** Gives the end of the string. If it is unsure, it writes nothing and gives minus the address up to which it looked. */
export function tapeString(opening: i32): i32 {
  const quotes = v128.load8_splat(opening);
  let position = opening + 1;
  let target = narrowEnd;
  let length = 0;
  do {
    const bytes = v128.load(position);
    v128.store(target, bytes);
    length = plainLength(bytes, quotes);
    position += length;
    target += length;
  } while (length === 16);
  if (byteAt(position) !== byteAt(opening)) return tapeEscapedString(opening, position, target);
  addNarrow(Op.NarrowString, target);
  return position + 1;
}

/** Goes on from the first byte that is not plain. */
export function tapeEscapedString(opening: i32, from: i32, firstTarget: i32): i32 {
  const quotes = v128.load8_splat(opening);
  let position = from;
  let target = firstTarget;
  while (byteAt(position) !== byteAt(opening)) {
    if (byteAt(position) >= Char.FirstNonAscii) return tapeWideString(opening, position, target);
    const end = specialUnitEnd(position);
    if (end === UNSURE) return -position;
    const unit = specialUnit(position);
    if (unit >= Char.FirstNonAscii) return tapeWideString(opening, position, target);
    store<u8>(target++, unit);
    position = end;
    for (let length = 16; length === 16; position += length, target += length) {
      const bytes = v128.load(position);
      v128.store(target, bytes);
      length = plainLength(bytes, quotes);
    }
  }
  addNarrow(Op.NarrowString, target);
  return position + 1;
}

function storeWidened(target: i32, bytes: v128): void {
  v128.store(target, i16x8.extend_low_i8x16_u(bytes));
  v128.store(target, i16x8.extend_high_i8x16_u(bytes), 16);
}

function continuation(position: i32): i32 {
  return byteAt(position) & 0x3f;
}

/**
 * Goes on from the first character beyond ASCII, with the text before it taken from the narrow pool. The UTF-8 is checked
 * elsewhere. Here a bad byte gives a wrong unit, and may skip a quote, but the zeros after the input still end the loop.
 */
export function tapeWideString(opening: i32, from: i32, asciiEnd: i32): i32 {
  const quotes = v128.load8_splat(opening);
  const asciiLength = asciiEnd - narrowEnd;
  for (let offset = 0; offset < asciiLength; offset += 16) {
    storeWidened(wideEnd + offset * 2, v128.load(narrowEnd + offset));
  }
  let position = from;
  let target = wideEnd + asciiLength * 2;
  while (true) {
    const byte = byteAt(position);
    if (byte >= 0xf0) {
      const high = ((byte & 7) << 8) | (continuation(position + 1) << 2) | (continuation(position + 2) >> 4);
      store<u16>(target, 0xd7c0 + high);
      store<u16>(target, 0xdc00 | ((byteAt(position + 2) & 15) << 6) | continuation(position + 3), 2);
      position += 4;
      target += 4;
    } else if (byte >= 0xe0) {
      store<u16>(target, (byte << 12) | (continuation(position + 1) << 6) | continuation(position + 2));
      position += 3;
      target += 2;
    } else if (byte >= Char.FirstNonAscii) {
      store<u16>(target, ((byte & 0x1f) << 6) | continuation(position + 1));
      position += 2;
      target += 2;
    } else if (byte === byteAt(opening)) break;
    else if (byte === Char.Backslash || byte < Char.Space) {
      const end = specialUnitEnd(position);
      if (end === UNSURE) return -position;
      store<u16>(target, specialUnit(position));
      position = end;
      target += 2;
    } else {
      const bytes = v128.load(position);
      const length = plainLength(bytes, quotes);
      storeWidened(target, bytes);
      position += length;
      target += length * 2;
    }
  }
  addWide(target);
  return position + 1;
}
