// The SIMD twin of `skip` in src/bytes/portable-scans.ts, which says what it means.
import { maskOf, report, splat } from './blocks.js';
import { Char } from './constants.js';
import {
  beginBlocks,
  escaped,
  isPlainBlock,
  openString,
  otherQuote,
  outsidePlainStrings,
  outsideStrings,
  quote,
} from './string-mask.js';

export function skip(from: i32, end: i32, startDepth: i32, startQuote: i32, startsEscaped: i32, maxDepth: i32): i32 {
  const caseBit = splat(0x20);
  const leftBrace = splat(Char.LeftBrace);
  const rightBrace = splat(Char.RightBrace);
  let depth = startDepth;
  beginBlocks(startQuote, startsEscaped);
  for (let block = from; block < end; block += 64) {
    let a = v128.load(block);
    let b = v128.load(block, 16);
    let c = v128.load(block, 32);
    let d = v128.load(block, 48);
    const isPlain = end - block >= 64 && isPlainBlock(a, b, c, d, splat(Char.Backslash), splat(otherQuote()));
    const outside = isPlain
      ? outsidePlainStrings(maskOf(a, b, c, d, splat(quote)))
      : outsideStrings(a, b, c, d, min(end - block, 64));
    if (outside === 0) continue;

    // The case bit turns square brackets into braces.
    a = v128.or(a, caseBit);
    b = v128.or(b, caseBit);
    c = v128.or(c, caseBit);
    d = v128.or(d, caseBit);
    const openers = maskOf(a, b, c, d, leftBrace) & outside;
    const closers = maskOf(a, b, c, d, rightBrace) & outside;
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
  report(depth, openString === 0 ? 0 : quote, i32(escaped));
  return end;
}
