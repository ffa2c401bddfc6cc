// Tells which of 64 bytes are outside strings, by masks of their quotes and backslashes.
import { ALL, lanesOf, maskOf, splat } from './blocks.js';
import { Char } from './constants.js';

const ODD_BITS: u64 = (ALL / 3) << 1;
/** Turns either quote into the other. */
const OTHER_QUOTE: i32 = Char.DoubleQuote ^ Char.SingleQuote;

// What one block leaves to the next.
/** The kind of quote last seen. */
export let quote = 0;
/** All ones while its string is open. */
export let openString: u64 = 0;
/** 1 after a backslash that escapes the next byte. */
export let escaped: u64 = 0;

/** `openQuote` is 0 outside a string. */
export function beginBlocks(openQuote: i32, isEscaped: i32): void {
  quote = openQuote === 0 ? Char.DoubleQuote : openQuote;
  openString = openQuote === 0 ? 0 : ALL;
  escaped = u64(isEscaped);
}

/** Each bit becomes the parity of the bits up to it: set from an opening quote to just before the closing one. */
function prefixParity(quotes: u64): u64 {
  let bits = quotes ^ (quotes << 1);
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** The backslashes that escape something: the first, third, fifth… of each run. */
function escapersOf(backslashes: u64): u64 {
  const runStarts = backslashes & ~(backslashes << 1);
  // Adding a run's first bit carries through the run and clears it.
  const oddRuns = backslashes & ~(backslashes + (runStarts & ODD_BITS));
  return (oddRuns & ODD_BITS) | (backslashes & ~oddRuns & ~ODD_BITS);
}

/** Where the other kind of quote opens a string, the two kinds change roles from there on. */
function insideMixedStrings(ownQuotes: u64, otherQuotes: u64): u64 {
  let own = ownQuotes;
  let others = otherQuotes;
  let inside = prefixParity(own) ^ openString;
  for (let strays = others & ~inside; strays !== 0; strays = others & ~inside) {
    const fromThere = ALL << ctz(strays);
    const former = own;
    own = others & fromThere;
    others = former & fromThere;
    inside = (inside & ~fromThere) | prefixParity(own);
    quote ^= OTHER_QUOTE;
  }
  return inside;
}

export function otherQuote(): i32 {
  return quote ^ OTHER_QUOTE;
}

/** Whether a block has no backslash and no quote of the other kind, and its first byte is not escaped. */
export function isPlainBlock(a: v128, b: v128, c: v128, d: v128, backslash: v128, other: v128): bool {
  return (i8x16.bitmask(v128.or(lanesOf(a, b, c, d, backslash), lanesOf(a, b, c, d, other))) | i32(escaped)) === 0;
}

/** A bit for each byte of a whole, plain block that is not in a string. */
export function outsidePlainStrings(quotes: u64): u64 {
  const inside = prefixParity(quotes) ^ openString;
  openString = u64(i64(inside) >> 63);
  return ~inside;
}

/** For any block: a bit for each of the first `length` bytes that is neither in a string nor escaped. */
export function outsideStrings(a: v128, b: v128, c: v128, d: v128, length: i32): u64 {
  let live = ALL >> u64(64 - length);
  const escapers = escapersOf(maskOf(a, b, c, d, splat(Char.Backslash)) & live & ~escaped);
  live &= ~((escapers << 1) | escaped);
  escaped = (escapers >> u64(length - 1)) & 1;
  const quotes = maskOf(a, b, c, d, splat(quote));
  const inside = insideMixedStrings(quotes & live, maskOf(a, b, c, d, splat(otherQuote())) & live);
  openString = u64(i64(inside) >> 63);
  return live & ~inside;
}
