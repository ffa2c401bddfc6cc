import type { Diagnostic, TextEdit } from '../../text/errors.js';
import { inTextOrder } from '../edits.js';

/** A mistake whose fix is still being worked out. Nothing outside `Fixes` sees it before it is finished. */
export class Draft {
  message: string;
  /** In the order of the text, and never overlapping. */
  readonly #edits: TextEdit[] = [];
  #isSafe = true;

  constructor(
    readonly fault: Diagnostic,
    private readonly publish: (mistake: Diagnostic, isRefused: boolean) => void,
  ) {
    this.message = fault.message;
  }

  get hasSafeFix(): boolean {
    return this.#edits.length > 0 && this.#isSafe;
  }

  /** An edit that overlaps an earlier one is left out. One that starts where another ends is joined to it. */
  add(edit: TextEdit, isSafe: boolean): void {
    const edits = this.#edits;
    this.#isSafe = isSafe && (this.#isSafe || edits.length === 0);
    let index = edits.length;
    while (index > 0 && inTextOrder(edits[index - 1], edit) > 0) index--;
    const [before, after] = [edits[index - 1], edits[index]];
    const gap = before ? edit.offset - before.offset - before.length : Infinity;
    if (gap < 0 || (after && after.offset < edit.offset + edit.length)) return;
    if (gap === 0) {
      before.length += edit.length;
      before.text += edit.text;
    } else edits.splice(index, 0, edit);
  }

  /** Takes back the edits from an offset on. What is left is only part of a fix, and so is not safe. */
  revoke(start: number): void {
    const edits = this.#edits;
    while (edits.length > 0 && edits[edits.length - 1].offset >= start) {
      edits.pop();
      this.#isSafe = false;
    }
  }

  /** Makes the diagnostic and hands it on. This is the only place where one gets a `fix`. */
  finish(isRefused = false): void {
    const mistake = { ...this.fault, message: this.message };
    if (this.#edits.length > 0 && !isRefused) mistake.fix = { edits: this.#edits, isSafe: this.#isSafe };
    this.publish(mistake, isRefused);
  }
}
