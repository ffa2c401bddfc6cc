// Shared by the scans that take 64 bytes a round, as four vectors.
import { Address } from '../layout.js';

export const ALL: u64 = u64.MAX_VALUE;

/** Results go to the first three words of memory. */
export function report(first: i32, second: i32, third: i32): void {
  store<i32>(0, first);
  store<i32>(4, second);
  store<i32>(8, third);
}

/** A vector with this byte in every lane. */
export function splat(byte: i32): v128 {
  return v128.load8_splat(byte, Address.AllBytes);
}

/** A bit for each of 64 lanes that is set. */
export function bitsOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return u64(low) | (u64(high) << 32);
}

/** A bit for each of 64 bytes that equals `wanted`. */
export function maskOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  return bitsOf(i8x16.eq(a, wanted), i8x16.eq(b, wanted), i8x16.eq(c, wanted), i8x16.eq(d, wanted));
}

/** Lanes in which any of the four vectors equals `wanted`. */
export function lanesOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): v128 {
  return v128.or(v128.or(i8x16.eq(a, wanted), i8x16.eq(b, wanted)), v128.or(i8x16.eq(c, wanted), i8x16.eq(d, wanted)));
}

/** Gives the end of the copy. It may write up to 15 bytes past that. */
export function copyBytes(start: i32, end: i32, target: i32): i32 {
  for (let offset = 0; start + offset < end; offset += 16) v128.store(target + offset, v128.load(start + offset));
  return target + end - start;
}
