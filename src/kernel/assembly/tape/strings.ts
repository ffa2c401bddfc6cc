// Checks a string and writes its value in one pass: to the narrow pool if it is ASCII, and otherwise as UTF-16 to the wide one.
import { Address, Op } from '../../layout.js';
import { splat } from '../blocks.js';
import { Char } from '../constants.js';
import { byteAt, hexUnitAt, specialEnd, UNSURE } from '../tokens.js';
import { addNarrow, addWide, narrowEnd, wideEnd } from './tape.js';

/** A bit for each of 16 bytes that is not plain ASCII, or is a backslash or the closing quote. */
function stopsIn(bytes: v128, quotes: v128): i32 {
  const marks = v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, splat(Char.Backslash)));
  // As signed numbers, the bytes beyond ASCII are lower than a space too.
  return i8x16.bitmask(v128.or(marks, i8x16.lt_s(bytes, splat(Char.Space))));
}

/** Copies the plain bytes from here on, and gives their number. */
function copyPlain(from: i32, target: i32, quotes: v128): i32 {
  let length = 0;
  let stops = 0;
  do {
    const bytes = v128.load(from + length);
    v128.store(target + length, bytes);
    stops = stopsIn(bytes, quotes);
    length += 16;
  } while (stops === 0);
  return length - 16 + ctz(stops);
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
  const length = copyPlain(opening + 1, narrowEnd, v128.load8_splat(opening));
  const position = opening + 1 + length;
  const target = narrowEnd + length;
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
    const length = copyPlain(end, target, quotes);
    position = end + length;
    target += length;
  }
  addNarrow(Op.NarrowString, target);
  return position + 1;
}

function storeWidened(target: i32, bytes: v128): void {
  v128.store(target, i16x8.extend_low_i8x16_u(bytes));
  v128.store(target, i16x8.extend_high_i8x16_u(bytes), 16);
}

/** Decodes the characters of three bytes, as in Chinese and Japanese, that these 16 start with. Gives how many: up to five. */
function storeTriples(target: i32, bytes: v128): i32 {
  // Each lane of 16 bits gets one character's first byte, or its other two. Index 16 is a zero.
  const zeros = i32x4.splat(0);
  const leads = i8x16.shuffle(bytes, zeros, 0, 16, 3, 16, 6, 16, 9, 16, 12, 16, 16, 16, 16, 16, 16, 16);
  const tails = i8x16.shuffle(bytes, bytes, 2, 1, 5, 4, 8, 7, 11, 10, 14, 13, 0, 0, 0, 0, 0, 0);
  const last = v128.and(tails, i16x8.splat(0x3f));
  const middle = v128.and(i16x8.shr_u(tails, 2), i16x8.splat(0x3f << 6));
  v128.store(target, v128.or(i16x8.shl(leads, 12), v128.or(middle, last)));
  return ctz(~i16x8.bitmask(i16x8.eq(i16x8.shr_u(leads, 4), i16x8.splat(0xe))));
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
      const count = storeTriples(target, v128.load(position));
      position += count * 3;
      target += count * 2;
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
      let stops = 0;
      do {
        const bytes = v128.load(position);
        storeWidened(target, bytes);
        stops = stopsIn(bytes, quotes);
        position += 16;
        target += 32;
      } while (stops === 0);
      position -= 16 - ctz(stops);
      target -= (16 - ctz(stops)) * 2;
    }
  }
  addWide(target);
  return position + 1;
}
