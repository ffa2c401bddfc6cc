// V8 turns an object that is built key by key into a slow dictionary at about its 17th key, unless an object with the
// same keys in the same order exists already. So this keeps a blank likeness of the wide objects that are common.
// Records of 30 keys parse 1.8 times as fast for it.
import { defineMember } from './value.js';

export const FEWEST_KEYS = 17;
/** V8 keeps no wider object fast. */
const MOST_KEYS = 128;
const MOST_LIKENESSES = 64;
const LONGEST_SIGNATURE = 4096;
/** A prime, so that sampling does not keep step with a pattern in the data. */
const SAMPLING_PERIOD = 31;

const likenesses = new Map<string, object>();
let untilSample = 1;

/** Gives the object back. */
export function noteObject<Built extends object>(object: Built, keyCount: number): Built {
  if (keyCount >= FEWEST_KEYS && keyCount <= MOST_KEYS && --untilSample === 0) keepLikeness(object);
  return object;
}

function keepLikeness(object: object): void {
  untilSample = SAMPLING_PERIOD;
  const keys = Object.keys(object);
  const signature = keys.join();
  if (signature.length > LONGEST_SIGNATURE || likenesses.has(signature)) return;
  if (likenesses.size === MOST_LIKENESSES) likenesses.clear();
  likenesses.set(signature, likenessOf(keys));
}

export function likenessOf(keys: string[]): object {
  const likeness = {};
  for (const key of keys) defineMember(likeness, key, null);
  return likeness;
}

/** After this many unpredicted keys, the objects are taken to be maps, which share no shape. */
export const MANY_NEW_KEYS = 512;

/**
 * A plain empty object that V8 keeps as a hash table, as it does any object that has lost its first key. For keys that
 * never come in the same order again, that spares it a new hidden class for each.
 */
export function emptyDictionary(): object {
  const object: { first?: null; second?: null } = { first: null, second: null };
  delete object.first;
  delete object.second;
  return object;
}
