/** Gives a whole number below `bound`. */
export type Random = (bound: number) => number;

/** The same numbers for the same seed. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % bound;
  };
}

/** Chunks of the lengths that `nextLength` gives, all in one buffer that is spoiled before each reuse. */
export function* chunked(bytes: Uint8Array, nextLength: () => number): Generator<Uint8Array> {
  const buffer = new Uint8Array(bytes.length);
  for (let start = 0; start < bytes.length; ) {
    const chunk = bytes.subarray(start, start + nextLength());
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
    buffer.fill(0x22, 0, chunk.length);
    start += chunk.length;
  }
}
