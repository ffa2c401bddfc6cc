// Documents repeat their keys in the same order. This table of fixed size remembers which key followed which, so most
// keys cost one comparison of raw text, and no new string.
import type { Units } from '../text/units.js';
import { PADDING } from './shared-units.js';

const SLOTS = 4096;
/** The longest raw key that is kept, with the character that ends it. A comparison can read this far past a text. */
const LONGEST_RAW = PADDING;
/** Room for the raw text of all keys. When it is used up, the table starts afresh. */
const POOL_UNITS = 1 << 17;
/** Slot 0 stands for any key that is not in the table. */
export const UNKNOWN_KEY = 0;

export class KeyCache {
  /** The key in each slot. */
  readonly keys: string[] = new Array(SLOTS).fill('');
  /** How many units its raw text has, counting one more after it: that tells `id` from `id_str`. */
  readonly lengths = new Uint16Array(SLOTS);
  readonly #starts = new Int32Array(SLOTS);
  readonly #raw = new Uint16Array(POOL_UNITS);
  #rawUsed = 0;
  readonly #rawView = new DataView(this.#raw.buffer);
  readonly #hashes = new Int32Array(SLOTS);
  readonly #nextEvicted = new Uint8Array(SLOTS);
  /** Two guesses for each slot's successor, the more recent first. */
  readonly #successors = new Uint16Array(SLOTS * 2);
  /** The hash of a key seen once. Only a second sight earns a slot, so a map of distinct keys evicts nothing. */
  readonly #candidates = new Int32Array(SLOTS);

  /** The slot of the key at `position`, if it has followed the one in `previous` before. */
  predict(previous: number, units: Units, position: number): number {
    const first = this.#successors[previous * 2];
    if (this.#holds(first, units, position)) return first;
    const second = this.#successors[previous * 2 + 1];
    return this.#holds(second, units, position) ? second : UNKNOWN_KEY;
  }

  /** Notes that `key`, whose raw text runs from `start` to `end`, followed the one in `previous`. Gives its slot. */
  learn(previous: number, key: string, units: Units, start: number, end: number): number {
    const length = end - start + 1;
    if (length > LONGEST_RAW) return UNKNOWN_KEY;
    const { codes, view } = units;
    let hash = Math.imul(length ^ (codes[end] << 16), 0x01000193);
    for (let index = start; index < end; index += 2) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(index * 2, true), 0x2c1b3c6d);
    }
    // Each key has two slots to choose from, so two that collide do not evict each other for ever.
    const home = (hash ^ (hash >>> 15)) & (SLOTS - 2) || 2;
    let slot = this.#hashes[home] === hash ? home : home + 1;

    if (this.lengths[slot] !== length || !this.#holds(slot, units, start)) {
      if (this.#candidates[home] !== hash && this.#candidates[home + 1] !== hash) {
        this.#candidates[home + 1] = this.#candidates[home];
        this.#candidates[home] = hash;
        return UNKNOWN_KEY;
      }
      // A zero in a kept key could match the end of a later text, and carry its scanner past that.
      if (key.includes('\0')) return UNKNOWN_KEY;
      slot = home + this.#nextEvicted[home];
      this.#nextEvicted[home] ^= 1;
      this.#candidates[home] = 0;
      this.#candidates[home + 1] = 0;
      this.#hashes[slot] = hash;
      this.#keep(slot, key, codes, start, length);
    }
    this.#successors[previous * 2 + 1] = this.#successors[previous * 2];
    this.#successors[previous * 2] = slot;
    return slot;
  }

  #keep(slot: number, key: string, codes: Uint16Array, start: number, length: number): void {
    if (this.#rawUsed + length > POOL_UNITS) {
      this.keys.fill('');
      this.lengths.fill(0);
      this.#rawUsed = 0;
    }
    this.keys[slot] = intern(key);
    this.lengths[slot] = length;
    this.#starts[slot] = this.#rawUsed;
    for (let index = 0; index < length; index++) this.#raw[this.#rawUsed++] = codes[start + index];
  }

  #holds(slot: number, { view }: Units, position: number): boolean {
    const raw = this.#rawView;
    const size = this.lengths[slot] * 2;
    const kept = this.#starts[slot] * 2;
    const given = position * 2;
    // Two or four units at a time. Two groups may overlap.
    if (size < 8) {
      const isSame = size > 0 && raw.getInt32(kept, true) === view.getInt32(given, true);
      return isSame && raw.getInt32(kept + size - 4, true) === view.getInt32(given + size - 4, true);
    }
    // Equal floats have equal bits, but for the two zeros, and no kept key holds a zero. A NaN only costs a miss.
    for (let offset = size - 8; offset > 0; offset -= 8) {
      if (raw.getFloat64(kept + offset, true) !== view.getFloat64(given + offset, true)) return false;
    }
    return raw.getFloat64(kept, true) === view.getFloat64(given, true);
  }
}

/** The engine's own copy of a property name, which is quick to look up and is no slice of the input. */
function intern(key: string): string {
  const holder = Object.create(null);
  holder[key] = true;
  return Object.keys(holder)[0];
}
