// Makes, combines and applies edits to a text.
import type { Diagnostic, TextEdit } from '../text/errors.js';

/** Insertions at one offset keep their order, and go before what is replaced there. */
export function inTextOrder(one: TextEdit, other: TextEdit): number {
  return one.offset - other.offset || Math.sign(one.length) - Math.sign(other.length);
}

/** The edits must be in order, and must not overlap. */
export function applyEdits(text: string, edits: TextEdit[], start = 0, end = text.length): string {
  const pieces: string[] = [];
  let from = start;
  for (const edit of edits) {
    pieces.push(text.slice(from, edit.offset), edit.text);
    from = edit.offset + edit.length;
  }
  pieces.push(text.slice(from, end));
  return pieces.join('');
}

/** The diagnostics whose fixes can be applied together, and their edits in order. Of two that overlap, the first wins. */
export function withoutClashes(diagnostics: Diagnostic[]): { chosen: Diagnostic[]; edits: TextEdit[] } {
  const owned = diagnostics.flatMap((owner) => owner.fix?.edits.map((edit) => ({ edit, owner })) ?? []);
  owned.sort((one, other) => inTextOrder(one.edit, other.edit));
  const losers = new Set<Diagnostic>();
  let end = 0;
  for (const { edit, owner } of owned) {
    if (edit.offset < end) losers.add(owner);
    else if (!losers.has(owner)) end = edit.offset + edit.length;
  }
  return {
    chosen: diagnostics.filter((diagnostic) => !losers.has(diagnostic)),
    edits: owned.filter(({ owner }) => !losers.has(owner)).map(({ edit }) => edit),
  };
}

/** Gives, for an offset in the edited text, the offset that it had before. New text maps to where it was put. */
export function offsetBefore(edits: TextEdit[]): (offset: number) => number {
  let growth = 0;
  const newEnds = edits.map(({ offset, length, text }) => {
    growth += text.length - length;
    return offset + length + growth;
  });
  return (offset) => {
    let passed = 0;
    for (let limit = edits.length; passed < limit; ) {
      const middle = (passed + limit) >>> 1;
      if (newEnds[middle] <= offset) passed = middle + 1;
      else limit = middle;
    }
    const last = edits[passed - 1];
    const unshifted = last ? offset - newEnds[passed - 1] + last.offset + last.length : offset;
    return Math.min(unshifted, edits[passed]?.offset ?? Infinity);
  };
}
