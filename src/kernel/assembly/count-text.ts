// The SIMD twin of `countText` in src/bytes/portable-scans.ts, which says what it means.
import { lanesOf, report, splat } from './blocks.js';
import { Char } from './constants.js';
import { byteAt } from './tokens.js';

/** Counting is done in lanes of one byte, which hold the counts of this many bytes of text. */
const STRETCH = 31 * 64;

function sumOfLanes(counts: v128): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_s(counts));
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

/** A lane that compares as true holds -1. */
function negatedCount(a: v128, b: v128, c: v128, d: v128, wanted: v128): v128 {
  return i8x16.add(
    i8x16.add(i8x16.eq(a, wanted), i8x16.eq(b, wanted)),
    i8x16.add(i8x16.eq(c, wanted), i8x16.eq(d, wanted)),
  );
}

/** Carriage returns that no line feed follows, in whole vectors. */
function countLoneReturns(from: i32, end: i32): i32 {
  let counts = splat(0);
  for (let position = from; position < end; position += 16) {
    const returns = i8x16.eq(v128.load(position), splat(Char.CarriageReturn));
    counts = i8x16.sub(counts, v128.andnot(returns, i8x16.eq(v128.load(position + 1), splat(Char.LineFeed))));
  }
  return sumOfLanes(counts);
}

/** 1 in the lane of a continuation byte, and -1 in that of a byte that starts two units. */
function surplusOf(bytes: v128, firstLead: v128, firstAstralLead: v128): v128 {
  // As signed numbers, the continuation bytes 0x80 to 0xBF are the lowest.
  return i8x16.sub(i8x16.eq(i8x16.max_u(bytes, firstAstralLead), bytes), i8x16.gt_s(firstLead, bytes));
}

/** How many more bytes than UTF-16 units there are, in whole blocks. */
function countSurplusBytes(from: i32, end: i32): i32 {
  const lead = splat(0xc0);
  const astral = splat(0xf0);
  let counts = splat(0);
  for (let block = from; block < end; block += 64) {
    const low = i8x16.add(surplusOf(v128.load(block), lead, astral), surplusOf(v128.load(block, 16), lead, astral));
    const high = i8x16.add(
      surplusOf(v128.load(block, 32), lead, astral),
      surplusOf(v128.load(block, 48), lead, astral),
    );
    counts = i8x16.add(counts, i8x16.add(low, high));
  }
  return sumOfLanes(counts);
}

// The results of `count`.
let lines = 0;
let units = 0;

/** For whole blocks. Most text has no carriage return, and much is ASCII, so those take passes of their own. */
function countStretch(from: i32, end: i32): void {
  const lineFeed = splat(Char.LineFeed);
  const carriageReturn = splat(Char.CarriageReturn);
  let feeds = splat(0);
  let returns = feeds;
  let allBits = feeds;
  for (let block = from; block < end; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    feeds = i8x16.sub(feeds, negatedCount(a, b, c, d, lineFeed));
    returns = v128.or(returns, lanesOf(a, b, c, d, carriageReturn));
    allBits = v128.or(allBits, v128.or(v128.or(a, b), v128.or(c, d)));
  }
  lines += sumOfLanes(feeds) + (v128.any_true(returns) ? countLoneReturns(from, end) : 0);
  units += end - from - (i8x16.bitmask(allBits) !== 0 ? countSurplusBytes(from, end) : 0);
}

function count(from: i32, end: i32): void {
  lines = 0;
  units = 0;
  // The last byte is left to the second loop, which does not look past it.
  const blocksEnd = from + (max(end - from - 1, 0) & ~63);
  for (let start = from; start < blocksEnd; start += STRETCH) countStretch(start, min(start + STRETCH, blocksEnd));
  for (let position = blocksEnd; position < end; position++) {
    const byte = byteAt(position);
    const isBeforeFeed = position + 1 < end && byteAt(position + 1) === Char.LineFeed;
    lines += i32(byte === Char.LineFeed || (byte === Char.CarriageReturn && !isBeforeFeed));
    units += i32((byte & 0xc0) !== 0x80) + i32(byte >= 0xf0);
  }
}

/** The range must hold a line break. */
function lastLineStart(end: i32): i32 {
  let position = end;
  let breaks = 0;
  do {
    position -= 16;
    const bytes = v128.load(position);
    breaks = i8x16.bitmask(v128.or(i8x16.eq(bytes, splat(Char.LineFeed)), i8x16.eq(bytes, splat(Char.CarriageReturn))));
  } while (breaks === 0);
  return position + 32 - clz(breaks);
}

export function countText(from: i32, end: i32): void {
  count(from, end);
  const allLines = lines;
  const allUnits = units;
  if (allLines > 0) count(lastLineStart(end), end);
  report(allLines, allUnits, allLines > 0 ? units : -1);
}
