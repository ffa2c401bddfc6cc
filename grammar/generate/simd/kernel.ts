// AssemblyScript. The SIMD twin of src/stream/portable-scans.ts, which says what each function means.
// Results go to the first three words of memory. The caller leaves 64 readable bytes after `end`.

const DOUBLE_QUOTE: i32 = 0x22;
const SINGLE_QUOTE: i32 = 0x27;
const ALL: u64 = u64.MAX_VALUE;
const ODD_BITS: u64 = (ALL / 3) << 1;

function report(first: i32, second: i32, third: i32): void {
  store<i32>(0, first);
  store<i32>(4, second);
  store<i32>(8, third);
}

/** A bit for each of 64 bytes that equals `wanted`. */
function maskOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  const low = u32(i8x16.bitmask(i8x16.eq(a, wanted)) | (i8x16.bitmask(i8x16.eq(b, wanted)) << 16));
  const high = u32(i8x16.bitmask(i8x16.eq(c, wanted)) | (i8x16.bitmask(i8x16.eq(d, wanted)) << 16));
  return u64(low) | (u64(high) << 32);
}

/** Lanes in which any of the four vectors equals `wanted`. */
function lanesOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): v128 {
  return v128.or(v128.or(i8x16.eq(a, wanted), i8x16.eq(b, wanted)), v128.or(i8x16.eq(c, wanted), i8x16.eq(d, wanted)));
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

export function tally(from: i32, end: i32): void {
  const lineFeed = i8x16.splat(0x0a);
  const carriageReturn = i8x16.splat(0x0d);
  const pastBreaks = i8x16.splat(0x0e);
  let lines = 0;
  let units = end - from;
  let unitsBeforeLine = -1;

  for (let block = from; block < end; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    // As signed numbers, line breaks and all bytes beyond ASCII are below 0x0E.
    const least = i8x16.min_s(i8x16.min_s(a, b), i8x16.min_s(c, d));
    if (!v128.any_true(i8x16.lt_s(least, pastBreaks))) continue;

    const live = ALL >> u64(64 - min(end - block, 64));
    let continuations: u64 = 0;
    let astralLeads: u64 = 0;
    if (i8x16.bitmask(least) !== 0) {
      continuations = maskOfTop(a, b, c, d, i8x16.splat(i8(0xc0)), i8x16.splat(i8(0x80))) & live;
      astralLeads = maskOfTop(a, b, c, d, i8x16.splat(i8(0xf0)), i8x16.splat(i8(0xf0))) & live;
    }
    let breaks = maskOf(a, b, c, d, lineFeed) & live;
    if (v128.any_true(lanesOf(a, b, c, d, carriageReturn))) {
      const returns = maskOf(a, b, c, d, carriageReturn) & live;
      const feedFollows = block + 64 < end && load<u8>(block + 64) === 0x0a;
      lines -= i32(popcnt(returns & ((breaks >> 1) | (u64(feedFollows) << 63))));
      breaks |= returns;
    }
    lines += i32(popcnt(breaks));
    if (breaks !== 0) {
      const throughBreak = ALL >> clz(breaks);
      const extra = i32(popcnt(astralLeads & throughBreak)) - i32(popcnt(continuations & throughBreak));
      unitsBeforeLine = units - (end - block) + i32(popcnt(throughBreak)) + extra;
    }
    units += i32(popcnt(astralLeads)) - i32(popcnt(continuations));
  }
  report(lines, units, unitsBeforeLine < 0 ? -1 : units - unitsBeforeLine);
}

/** A bit for each of 64 bytes whose `top` bits equal `wanted`. */
function maskOfTop(a: v128, b: v128, c: v128, d: v128, top: v128, wanted: v128): u64 {
  return maskOf(v128.and(a, top), v128.and(b, top), v128.and(c, top), v128.and(d, top), wanted);
}
