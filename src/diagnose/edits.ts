// Makes, combines and applies edits to a text.
import type { TextEdit } from '../text/errors.js';

const PIECES_AT_ONCE = 4096;

/** Insertions at one offset keep their order, and go before what is replaced there. */
export function inTextOrder(one: TextEdit, other: TextEdit): number {
  return one.offset - other.offset || Math.sign(one.length) - Math.sign(other.length);
}

/** The edits must be in order, and must not overlap. */
export function applyEdits(text: string, edits: Iterable<TextEdit>): string {
  let output = '';
  let pieces: string[] = [];
  let from = 0;
  for (const edit of edits) {
    pieces.push(text.slice(from, edit.offset), edit.text);
    from = edit.offset + edit.length;
    if (pieces.length < PIECES_AT_ONCE) continue;
    output += pieces.join('');
    pieces = [];
  }
  return output + pieces.join('') + text.slice(from);
}

/** Fixes to apply together. Their edits are held in columns, as a text of 20 MB may have five million. */
export class FixList {
  #count = 0;
  readonly #offsets: number[] = [];
  readonly #lengths: number[] = [];
  readonly #texts: string[] = [];
  /** The number of the fix that each edit belongs to. */
  readonly #owners: number[] = [];

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** Gives the number of the fix. */
  add(edits: TextEdit[]): number {
    for (const { offset, length, text } of edits) {
      this.#offsets.push(offset);
      this.#lengths.push(length);
      this.#texts.push(text);
      this.#owners.push(this.#count);
    }
    return this.#count++;
  }

  /** Of two fixes that overlap, the first in the text wins. `skipped` has the numbers of the others. */
  apply(text: string): { text: string; skipped: Set<number>; offsetBefore: (offset: number) => number } {
    const [offsets, lengths, texts, owners] = [this.#offsets, this.#lengths, this.#texts, this.#owners];
    let order = offsets.map((_, index) => index);
    order.sort((one, other) => offsets[one] - offsets[other] || Math.sign(lengths[one]) - Math.sign(lengths[other]));
    const skipped = new Set<number>();
    let end = 0;
    for (const index of order) {
      if (offsets[index] < end) skipped.add(owners[index]);
      else if (!skipped.has(owners[index])) end = offsets[index] + lengths[index];
    }
    if (skipped.size > 0) order = order.filter((index) => !skipped.has(owners[index]));
    function* edits(): Generator<TextEdit> {
      for (const index of order) yield { offset: offsets[index], length: lengths[index], text: texts[index] };
    }
    return { text: applyEdits(text, edits()), skipped, offsetBefore: offsetBefore(edits(), order.length) };
  }
}

/** Gives, for an offset in the edited text, the offset that it had before. New text maps to where it was put. */
function offsetBefore(edits: Iterable<TextEdit>, count: number): (offset: number) => number {
  const [starts, ends, newEnds] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  let growth = 0;
  let index = 0;
  for (const { offset, length, text } of edits) {
    growth += text.length - length;
    starts[index] = offset;
    ends[index] = offset + length;
    newEnds[index++] = offset + length + growth;
  }
  return (offset) => {
    let passed = 0;
    for (let limit = count; passed < limit; ) {
      const middle = (passed + limit) >>> 1;
      if (newEnds[middle] <= offset) passed = middle + 1;
      else limit = middle;
    }
    const unshifted = passed > 0 ? offset - newEnds[passed - 1] + ends[passed - 1] : offset;
    return Math.min(unshifted, starts[passed] ?? Infinity);
  };
}
