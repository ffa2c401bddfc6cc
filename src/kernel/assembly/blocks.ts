// Shared by the scans that take 64 bytes a round, as four vectors.

export const ALL: u64 = u64.MAX_VALUE;

/** Results go to the first three words of memory. */
export function report(first: i32, second: i32, third: i32): void {
  store<i32>(0, first);
  store<i32>(4, second);
  store<i32>(8, third);
}

/** A bit for each of 64 bytes that equals `wanted`. */
export function maskOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  const low = u32(i8x16.bitmask(i8x16.eq(a, wanted)) | (i8x16.bitmask(i8x16.eq(b, wanted)) << 16));
  const high = u32(i8x16.bitmask(i8x16.eq(c, wanted)) | (i8x16.bitmask(i8x16.eq(d, wanted)) << 16));
  return u64(low) | (u64(high) << 32);
}

/** Lanes in which any of the four vectors equals `wanted`. */
export function lanesOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): v128 {
  return v128.or(v128.or(i8x16.eq(a, wanted), i8x16.eq(b, wanted)), v128.or(i8x16.eq(c, wanted), i8x16.eq(d, wanted)));
}

/** A bit for each of 64 bytes whose `top` bits equal `wanted`. */
export function maskOfTop(a: v128, b: v128, c: v128, d: v128, top: v128, wanted: v128): u64 {
  return maskOf(v128.and(a, top), v128.and(b, top), v128.and(c, top), v128.and(d, top), wanted);
}
