// The SIMD twin of `skip` in src/bytes/portable-scans.ts, which says what it means.
import { ALL, lanesOf, maskOf, report } from './blocks.js';

const DOUBLE_QUOTE: i32 = 0x22;
const SINGLE_QUOTE: i32 = 0x27;
const ODD_BITS: u64 = (ALL / 3) << 1;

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

export function skip(from: i32, end: i32, startDepth: i32, startQuote: i32, startsEscaped: i32, maxDepth: i32): i32 {
  const backslash = i8x16.splat(0x5c);
  const caseBit = i8x16.splat(0x20);
  const leftBrace = i8x16.splat(0x7b);
  const rightBrace = i8x16.splat(0x7d);
  let depth = startDepth;
  let carry = u64(startsEscaped);
  // The kind of quote last seen, and all ones while its string is open.
  let quote = startQuote === 0 ? DOUBLE_QUOTE : startQuote;
  let open: u64 = startQuote === 0 ? 0 : ALL;
  let own = i8x16.splat(i8(quote));
  let other = i8x16.splat(i8(quote ^ DOUBLE_QUOTE ^ SINGLE_QUOTE));

  for (let block = from; block < end; block += 64) {
    let a = v128.load(block);
    let b = v128.load(block, 16);
    let c = v128.load(block, 32);
    let d = v128.load(block, 48);
    const length = min(end - block, 64);
    let live = ALL >> u64(64 - length);
    let quotes = maskOf(a, b, c, d, own);
    let others: u64 = 0;

    if (v128.any_true(v128.or(lanesOf(a, b, c, d, backslash), lanesOf(a, b, c, d, other))) || carry !== 0) {
      const escapers = escapersOf(maskOf(a, b, c, d, backslash) & live & ~carry);
      live &= ~((escapers << 1) | carry);
      carry = (escapers >> u64(length - 1)) & 1;
      others = maskOf(a, b, c, d, other) & live;
    }
    quotes &= live;
    if (quotes === 0 && open !== 0) continue;
    if (depth === 0) {
      report(0, 0, 0);
      return block + i32(ctz(quotes)) + 1;
    }

    let inside = prefixParity(quotes) ^ open;
    // Where the other kind of quote opens a string, the two kinds change roles from there on.
    let strays = others & ~inside;
    while (strays !== 0) {
      const fromThere = ALL << ctz(strays);
      const formerQuotes = quotes;
      quotes = others & fromThere;
      others = formerQuotes & fromThere;
      inside = (inside & ~fromThere) | prefixParity(quotes);
      strays = others & ~inside;
      const formerOwn = own;
      own = other;
      other = formerOwn;
      quote ^= DOUBLE_QUOTE ^ SINGLE_QUOTE;
    }
    open = u64(i64(inside) >> 63);

    // The case bit turns square brackets into braces.
    a = v128.or(a, caseBit);
    b = v128.or(b, caseBit);
    c = v128.or(c, caseBit);
    d = v128.or(d, caseBit);
    const openers = maskOf(a, b, c, d, leftBrace) & live & ~inside;
    const closers = maskOf(a, b, c, d, rightBrace) & live & ~inside;
    const openerCount = i32(popcnt(openers));
    const closerCount = i32(popcnt(closers));
    if (closerCount < depth && openerCount <= maxDepth - depth) {
      depth += openerCount - closerCount;
      continue;
    }
    for (let brackets = openers | closers; brackets !== 0; brackets &= brackets - 1) {
      const index = ctz(brackets);
      depth += i32((openers >> index) & 1) * 2 - 1;
      if (depth === 0 || depth > maxDepth) {
        report(depth, 0, 0);
        return block + i32(index) + 1;
      }
    }
  }
  report(depth, open === 0 ? 0 : quote, i32(carry));
  return end;
}
