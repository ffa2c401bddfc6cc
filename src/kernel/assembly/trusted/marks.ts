// The marks of trusted input are its brackets and colons outside strings. One pass lists them all, and the trusted
// reader then moves along that list and not along the text.
import { Address } from '../../layout.js';
import { bitsOf, maskOf, splat } from '../blocks.js';
import { Char } from '../constants.js';
import { giveUpAt } from '../items.js';
import { beginBlocks, isPlainBlock, otherQuote, outsidePlainStrings, outsideStrings, quote } from '../string-mask.js';
import { byteAt } from '../tokens.js';

/** With these bits set, the four brackets all become 0x7F. So do `Y`, `y` and `_`, whose marks change no depth. */
const BRACKET_BITS = 0x26;

/** The entry at which the last search of the list stopped. */
let cursor: i32 = Address.Marks;

function markLanes(bytes: v128, bracketBits: v128, bracket: v128, colon: v128): v128 {
  return v128.or(i8x16.eq(v128.or(bytes, bracketBits), bracket), i8x16.eq(bytes, colon));
}

function marksOf(a: v128, b: v128, c: v128, d: v128, bracketBits: v128, bracket: v128, colon: v128): u64 {
  return bitsOf(
    markLanes(a, bracketBits, bracket, colon),
    markLanes(b, bracketBits, bracket, colon),
    markLanes(c, bracketBits, bracket, colon),
    markLanes(d, bracketBits, bracket, colon),
  );
}

/** Lists the first four marks, whether or not there are so many, and gives the rest. */
function listFour(entry: i32, block: i32, marks: u64): u64 {
  const second = marks & (marks - 1);
  const third = second & (second - 1);
  const fourth = third & (third - 1);
  store<i32>(entry, block + i32(ctz(marks)));
  store<i32>(entry, block + i32(ctz(second)), 4);
  store<i32>(entry, block + i32(ctz(third)), 8);
  store<i32>(entry, block + i32(ctz(fourth)), 12);
  return fourth & (fourth - 1);
}

/** Stores a mask of the marks of each block. Plain blocks have a loop of their own, whose vectors all fit in registers. */
function maskMarks(from: i32, end: i32): void {
  const bracketBits = splat(BRACKET_BITS);
  const bracket = splat(0x7f);
  const colon = splat(Char.Colon);
  beginBlocks(0, 0);
  for (let block = from, mask: i32 = Address.MarkMasks; block < end; block += 64, mask += 8) {
    const backslash = splat(Char.Backslash);
    const own = splat(quote);
    const other = splat(otherQuote());
    for (; block < end; block += 64, mask += 8) {
      const a = v128.load(block);
      const b = v128.load(block, 16);
      const c = v128.load(block, 32);
      const d = v128.load(block, 48);
      if (!isPlainBlock(a, b, c, d, backslash, other)) break;
      store<u64>(mask, marksOf(a, b, c, d, bracketBits, bracket, colon) & outsidePlainStrings(maskOf(a, b, c, d, own)));
    }
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    store<u64>(mask, marksOf(a, b, c, d, bracketBits, bracket, colon) & outsideStrings(a, b, c, d, 64));
  }
}

/**
 * `from` must be outside strings. The last entry is `end`, where the zeros after the input start. Two short loops are a
 * fifth faster than one, in which the processor would wait for each mask before it could list it.
 */
export function listMarks(from: i32, end: i32): void {
  maskMarks(from, end);
  let listEnd: i32 = Address.Marks;
  for (let block = from, mask: i32 = Address.MarkMasks; block < end; block += 64, mask += 8) {
    let marks = load<u64>(mask);
    // Writing too many entries costs less than a branch for each, which the processor could not predict.
    let entry = listEnd;
    listEnd += i32(popcnt(marks)) * 4;
    do {
      marks = listFour(entry, block, marks);
      entry += 16;
    } while (marks !== 0);
  }
  store<i32>(listEnd, end);
  cursor = Address.Marks;
}

/** The entry of the first mark at or after an address. */
export function seekMark(address: i32): i32 {
  let entry = cursor;
  while (load<i32>(entry) < address) entry += 4;
  return entry;
}

/** Says that no later search is for an earlier entry. */
export function stopAtMark(entry: i32): void {
  cursor = entry;
}

/** Allows searches from this address on again. */
export function rewindMarks(address: i32): void {
  while (load<i32>(cursor - 4) >= address) cursor -= 4;
}

export function depthChangeAt(address: i32): i32 {
  return load<i16>(byteAt(address) * 2, Address.DepthChanges);
}

/**
 * The entry after the bracket that closes a container, given the entry after the one that opens it. `UNSURE` if the
 * input ends first, or the nesting passes `maxDepth`.
 */
export function passContainer(from: i32, maxDepth: i32): i32 {
  let entry = from;
  let nesting = 0;
  // As an unsigned number, -1 is too deep as well, so one test serves for all three ends.
  while (u32(nesting) < u32(maxDepth)) {
    nesting += depthChangeAt(load<i32>(entry));
    entry += 4;
  }
  return nesting < 0 ? entry : giveUpAt(load<i32>(entry - 4));
}
