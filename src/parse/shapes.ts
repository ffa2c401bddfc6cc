// The objects at one place in a document mostly have the same keys in the same order. This table of fixed size remembers
// those shapes, as links from each key to the next, so most keys cost one comparison of raw text and no new string.
// A link is only a guess, which the comparison must bear out, so no earlier text can change a later result.
import type { Units } from '../text/units.js';
import { isOrdinaryKey } from '../text/value.js';

const SLOTS = 4096;
const DEPTHS = 16;
/** The longest raw key that is kept. */
const LONGEST_RAW = 128;
/** Units that are compared at once, as a float. Equal floats have equal bits, but for zeros, which no kept key holds. */
const GROUP = 4;

/** A key as it is written, and what has come after it. */
export class KnownKey {
  key = '';
  /** How many units its raw text has, from any white space before it through its colon. 0 if it stands for no one key. */
  length = 0;
  hash = 0;
  /** The raw text in groups, of which the last two may overlap. A text shorter than a group is in two pairs instead. */
  groups: number[] = [Number.NaN];
  /** Two guesses for the next key of its object, the more recent first. */
  next: KnownKey;
  otherNext: KnownKey = this;
  /** Stands before the first key of each object in its value. */
  inside: KnownKey | undefined = undefined;

  /** @param next A first guess. In a map of records, a new key's value has the shape that the unknown keys' have. */
  constructor(next?: KnownKey) {
    this.next = next ?? this;
  }

  isAt({ view }: Units, position: number): boolean {
    const { groups, length } = this;
    const start = position * 2;
    const end = start + length * 2;
    if (length < GROUP)
      return length > 0 && view.getInt32(start, true) === groups[0] && view.getInt32(end - 4, true) === groups[1];
    let index = 0;
    for (let at = start; at < end - 8; at += 8) if (view.getFloat64(at, true) !== groups[index++]) return false;
    return view.getFloat64(end - 8, true) === groups[index];
  }

  keep(key: string, hash: number, { view }: Units, position: number, length: number): void {
    const start = position * 2;
    const end = start + length * 2;
    this.key = intern(key);
    this.length = length;
    this.hash = hash;
    const { groups } = this;
    let index = 0;
    for (let at = start; at < end - 8; at += 8) groups[index++] = view.getFloat64(at, true);
    if (length >= GROUP) groups[index] = view.getFloat64(end - 8, true);
    else {
      groups[0] = view.getInt32(start, true);
      groups[1] = view.getInt32(end - 4, true);
    }
  }
}

export class Shapes {
  /** Each stands for any key that is not kept, at some depths. */
  readonly #unknown = Array.from({ length: DEPTHS }, () => new KnownKey());
  /** A key that loses its slot is written over, so the links keep no other alive. */
  readonly #slots: (KnownKey | undefined)[] = new Array(SLOTS).fill(undefined);
  readonly #nextEvicted = new Uint8Array(SLOTS);
  /** The hash of a key seen once. Only a second sight earns a slot, so a map of distinct keys evicts nothing. */
  readonly #candidates = new Int32Array(SLOTS);

  unknownAt(depth: number): KnownKey {
    return this.#unknown[depth % DEPTHS];
  }

  /** Notes that `key`, whose raw text runs from `start` to `end`, followed `previous` in an object at this depth. */
  learn(previous: KnownKey, key: string, depth: number, units: Units, start: number, end: number): KnownKey {
    const length = end - start;
    if (length > LONGEST_RAW) return this.unknownAt(depth);
    const { view } = units;
    // The depth keeps the "id" of a record apart from the "id" of its user, as other keys follow each.
    let hash = Math.imul(length ^ (depth << 8), 0x01000193);
    for (let index = start; index < end - 1; index += 2) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(index * 2, true), 0x2c1b3c6d);
    }
    // V8 keeps 30 bits as a small integer on any platform.
    hash >>= 2;
    // Each key has two slots to choose from, so two that collide do not evict each other for ever.
    const home = (hash ^ (hash >>> 15)) & (SLOTS - 2);
    let known = this.#slots[this.#slots[home]?.hash === hash ? home : home + 1];
    if (known?.hash !== hash || known.length !== length || !known.isAt(units, start)) {
      // A kept key is added by plain assignment. A zero in it could match the end of a later text, and lead past that.
      if (!this.#isSecondSight(home, hash) || !isOrdinaryKey(key) || key.includes('\0')) return this.unknownAt(depth);
      const slot = home + this.#nextEvicted[home];
      this.#nextEvicted[home] ^= 1;
      known = this.#slots[slot] ?? new KnownKey();
      this.#slots[slot] = known;
      known.keep(key, hash, units, start, length);
    }
    previous.otherNext = previous.next;
    previous.next = known;
    return known;
  }

  #isSecondSight(home: number, hash: number): boolean {
    const candidates = this.#candidates;
    const isSeen = candidates[home] === hash || candidates[home + 1] === hash;
    candidates[home + 1] = isSeen ? 0 : candidates[home];
    candidates[home] = isSeen ? 0 : hash;
    return isSeen;
  }
}

/** The engine's own copy of a property name, which is quick to look up and is no slice of the input. */
function intern(key: string): string {
  const holder = Object.create(null);
  holder[key] = true;
  return Object.keys(holder)[0];
}
