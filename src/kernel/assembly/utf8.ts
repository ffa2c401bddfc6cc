import { splat } from './blocks.js';

const LONGEST_CHARACTER = 4;

/** Lanes with a byte that is above `limit`, as a value other than zero. */
function above(bytes: v128, limit: i32): v128 {
  return i8x16.sub_sat_u(bytes, splat(limit));
}

/** Lanes in which a byte does not fit the three before it. */
function faultsAt(address: i32): v128 {
  const bytes = v128.load(address);
  const previous = v128.load(address - 1);
  const leads = v128.or(above(v128.load(address - 2), 0xdf), above(v128.load(address - 3), 0xef));
  const mustContinue = i8x16.gt_s(v128.or(above(previous, 0xbf), leads), splat(0));
  // As signed numbers, the continuation bytes 0x80 to 0xBF are the lowest.
  const misplaced = v128.xor(mustContinue, i8x16.lt_s(bytes, splat(0xc0)));
  const neverUsed = v128.or(i8x16.eq(v128.or(bytes, splat(1)), splat(0xc1)), above(bytes, 0xf4));
  // A low second byte makes 0xE0 and 0xF0 overlong. A high one makes 0xED a surrogate, and 0xF4 too large.
  const badOfThree = v128.bitselect(splat(0xe0), splat(0xed), i8x16.lt_s(bytes, splat(0xa0)));
  const badOfFour = v128.bitselect(splat(0xf0), splat(0xf4), i8x16.lt_s(bytes, splat(0x90)));
  const outOfRange = v128.or(i8x16.eq(previous, badOfThree), i8x16.eq(previous, badOfFour));
  return v128.or(v128.or(misplaced, neverUsed), outOfRange);
}

/** An address up to which the bytes are surely UTF-8: `end`, or one just before the first fault. */
export function validUtf8End(from: i32, end: i32): i32 {
  for (let block = from; block < end; block += 32) {
    const all = v128.or(v128.or(v128.load(block), v128.load(block, 16)), v128.load(block - 1));
    if (i8x16.bitmask(all) === 0) continue;
    if (v128.any_true(v128.or(faultsAt(block), faultsAt(block + 16)))) return block - LONGEST_CHARACTER;
  }
  return end;
}

/** It also says no where a fault follows closely, which costs only time. */
export function isUtf8(from: i32, end: i32): bool {
  const isShortAscii = end - from <= 32 && i8x16.bitmask(v128.or(v128.load(from), v128.load(from, 16))) === 0;
  return isShortAscii || validUtf8End(from, end) === end;
}

/** `kind` is the first of the high surrogates, or of the low ones. */
export function isSurrogate(unit: i32, kind: i32): bool {
  return (unit & 0xfc00) === kind;
}

export function joinSurrogates(high: i32, low: i32): i32 {
  return 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff);
}

function continuationOf(bits: i32): i32 {
  return 0x80 | (bits & 0x3f);
}

/** Writes a code point as UTF-8, and gives the end of that. It may write up to three bytes more. */
export function storeCharacter(target: i32, code: i32): i32 {
  if (code < 0x80) {
    store<u8>(target, code);
    return target + 1;
  }
  const last = continuationOf(code);
  if (code < 0x800) {
    store<u16>(target, 0xc0 | (code >> 6) | (last << 8));
    return target + 2;
  }
  const lastTwo = continuationOf(code >> 6) | (last << 8);
  if (code < 0x10000) {
    store<i32>(target, 0xe0 | (code >> 12) | (lastTwo << 8));
    return target + 3;
  }
  store<i32>(target, 0xf0 | (code >> 18) | (continuationOf(code >> 12) << 8) | (lastTwo << 16));
  return target + 4;
}
