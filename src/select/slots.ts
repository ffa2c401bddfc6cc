import type { Path } from '../text/value.js';

/** A member that is wanted, or that holds one that is. */
export interface Slot {
  readonly number: number;
  /** How many steps lead to it. */
  readonly depth: number;
  readonly inner: Map<string | number, Slot>;
}

/** The members of a value that a filter or a row needs, as a tree, so that one reading finds them all. */
export class Slots {
  /** The value itself. */
  readonly root: Slot;
  /** The number after the last. */
  end: number;

  constructor(first = 0) {
    this.root = { number: first, depth: 0, inner: new Map() };
    this.end = first + 1;
  }

  add(path: Path): Slot {
    let slot = this.root;
    for (const step of path) {
      const inner = slot.inner.get(step) ?? { number: this.end++, depth: slot.depth + 1, inner: new Map() };
      slot.inner.set(step, inner);
      slot = inner;
    }
    return slot;
  }
}
