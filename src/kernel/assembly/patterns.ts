// `match` and `search`, for a pattern that is one literal with or without anchors.
import { Anchor } from '../layout.js';
import { isSameText } from './keys.js';

/** A vector of first and last bytes dismisses nearly every place, 16 at a time. */
function contains(text: i32, length: i32, literal: i32, literalLength: i32): bool {
  const firsts = v128.load8_splat(literal);
  const lasts = v128.load8_splat(literal + literalLength - 1);
  const last = text + length - literalLength;
  for (let position = text; position <= last; position += 16) {
    const ends = i8x16.eq(v128.load(position + literalLength - 1), lasts);
    for (
      let bits = i8x16.bitmask(v128.and(i8x16.eq(v128.load(position), firsts), ends));
      bits !== 0;
      bits &= bits - 1
    ) {
      const start = position + ctz(bits);
      if (start <= last && isSameText(start, literal, literalLength)) return true;
    }
  }
  return false;
}

export function fitsLiteral(text: i32, length: i32, literal: i32, literalLength: i32, anchors: i32): bool {
  if (length < literalLength) return false;
  if (anchors & Anchor.Start) {
    return ((anchors & Anchor.End) === 0 || length === literalLength) && isSameText(text, literal, literalLength);
  }
  if (anchors & Anchor.End) return isSameText(text + length - literalLength, literal, literalLength);
  return literalLength === 0 || contains(text, length, literal, literalLength);
}
