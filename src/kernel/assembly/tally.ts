// The SIMD twin of `tally` in src/bytes/portable-scans.ts, which says what it means.
import { ALL, lanesOf, maskOf, maskOfTop, report } from './blocks.js';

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
