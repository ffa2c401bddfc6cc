// A string comes to the kernel as its UTF-16 units, which Node copies several times as fast as it encodes them.
import { Char } from '../constants.js';
import { isSurrogate, joinSurrogates, storeCharacter } from '../utf8.js';

/** Writes units as WTF-8, which spells a lone surrogate as any other unit, and gives the end of that. A zero must follow them. */
export function fromUtf16(from: i32, end: i32, firstTarget: i32): i32 {
  const beyondAscii = i16x8.splat(i16(-Char.FirstNonAscii));
  let position = from;
  let target = firstTarget;
  while (position < end) {
    const low = v128.load(position);
    const high = v128.load(position, 16);
    v128.store(target, i8x16.narrow_i16x8_u(low, high));
    if (!v128.any_true(v128.and(v128.or(low, high), beyondAscii)) && end - position >= 32) {
      position += 32;
      target += 16;
      continue;
    }
    for (const stop = min(position + 32, end); position < stop; position += 2) {
      let code: i32 = load<u16>(position);
      if (isSurrogate(code, 0xd800) && isSurrogate(load<u16>(position, 2), 0xdc00)) {
        position += 2;
        code = joinSurrogates(code, load<u16>(position));
      }
      target = storeCharacter(target, code);
    }
  }
  return target;
}
