import { seededRandom } from '../../conformance/random.js';

/** What a call throws. */
export function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

/** Runs a check with each of the first seeds, and names the one that fails. */
export function forSeeds(count, check) {
  for (let seed = 1; seed <= count; seed++) {
    try {
      check(seededRandom(Math.imul(seed, 0x2c1b3c6d)));
    } catch (error) {
      error.message = `Seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

export const valuesOf = (matches) => [...matches].map(({ value }) => value);
