import { isDeepStrictEqual } from 'node:util';

const SAMPLE_MS = 10;
const WARM_UP_MS = 150;

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

export function geometricMean(numbers) {
  return Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
}

async function millisecondsFor(run, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) {
    const result = run();
    if (result instanceof Promise) await result;
  }
  return performance.now() - start;
}

/**
 * The median milliseconds of each contender. They take turns, so that the machine's noise falls on all alike.
 * A contender is `[run, expected, normalise?]`, and must give the expected result before it is timed.
 */
export async function race(contenders, rounds = 25) {
  const entries = [];
  for (const [name, [run, expected, normalise = (result) => result]] of Object.entries(contenders)) {
    if (!isDeepStrictEqual(normalise(await run()), expected)) throw new Error(`${name} gives a wrong result`);
    let calls = 1;
    for (let spent = 0, last = 0; spent < WARM_UP_MS || (last < SAMPLE_MS && calls > 1); spent += last) {
      if (spent > 0 && last < SAMPLE_MS) calls *= 2;
      last = await millisecondsFor(run, calls);
    }
    entries.push({ name, run, calls, samples: [] });
  }
  for (let round = 0; round < rounds; round++) {
    for (const { run, calls, samples } of round % 2 ? entries.toReversed() : entries) {
      samples.push((await millisecondsFor(run, calls)) / calls);
    }
  }
  return Object.fromEntries(entries.map(({ name, samples }) => [name, median(samples)]));
}

/** A string in one piece, as one read from a file is. */
export function flat(text) {
  return Buffer.from(text).toString();
}

export function chunksOf(bytes, length = 1 << 16) {
  const count = Math.ceil(bytes.length / length);
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * length, (index + 1) * length));
}
