// V8 remembers, for each assignment in the source, which key it has added to which kind of object. One that always adds
// the same is three times as fast as one in a loop over all keys. So the package ships a fixed number of copies of one
// function, and each serves the same keys for the life of the process. No code is made, so untrusted input may use them.
import { type Filler, KEYS_PER_FILLER, makeFillers } from '../../../generated/fillers.js';
import type { Members, Value } from '../../text/value.js';
import { likenessOf } from '../../text/wide-objects.js';

/** Some neighbouring keys of a shape, and the filler that serves them. */
export interface KeyGroup {
  keys: string[];
  fill: Filler;
  /** It is only held. Were no object of this kind alive, V8 would forget what the filler has learnt. */
  likeness: object;
}

/** By all the keys up to a group's last, so that shapes that start alike share their first groups. */
const groups = new Map<string, KeyGroup>();
let unused: Filler[] | undefined;

/** The engine's own copy of a key, which it can compare by its address. */
function interned(key: string): string {
  return Object.keys({ [key]: null })[0];
}

/** Gives nothing once the fillers have run out. A plain assignment must be able to add each key. */
export function groupKeys(keys: string[]): KeyGroup[] | undefined {
  const found: KeyGroup[] = [];
  for (let first = 0; first < keys.length; first += KEYS_PER_FILLER) {
    const keysSoFar = keys.slice(0, first + KEYS_PER_FILLER);
    const name = JSON.stringify(keysSoFar);
    let group = groups.get(name);
    if (!group) {
      unused ??= makeFillers();
      const fill = unused.pop();
      if (!fill) return undefined;
      group = { keys: keysSoFar.slice(first).map(interned), fill, likeness: likenessOf(keysSoFar) };
      groups.set(name, group);
    }
    found.push(group);
  }
  return found;
}

/** An object whose values are those from `first` on. */
export function fillGroups(keyGroups: KeyGroup[], values: Value[], first: number): Members {
  const object: Members = {};
  for (let index = 0; index < keyGroups.length; index++) {
    const { fill, keys } = keyGroups[index];
    fill(object, keys, keys.length, values, first + index * KEYS_PER_FILLER);
  }
  return object;
}
