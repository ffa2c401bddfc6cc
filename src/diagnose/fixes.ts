import type { Diagnostic, TextEdit } from '../text/errors.js';
import { inTextOrder } from './edits.js';

/** After this many tokens with no fault, a mistake is over. */
const TOKENS_TO_SETTLE = 3;

/**
 * Gathers the edits that recovery makes into the fix of the mistake that called for them. A fix gets nothing after the
 * next mistake has been dealt with, so it is the same whether or not the diagnosis goes further.
 */
export class Fixes {
  #cause: Diagnostic | undefined;
  #earlierCause: Diagnostic | undefined;
  #tokensToSettle = 0;
  #isMuted = false;

  /** A part of a larger input gets no fixes, as its offsets are not those of the text in hand. */
  constructor(private readonly isWanted: boolean) {}

  /** The latest fix may still grow. */
  get isOpen(): boolean {
    return this.#cause !== undefined && this.#tokensToSettle > 0;
  }

  /** The edits from now on belong to this mistake, or with none to nothing. */
  begin(cause: Diagnostic | undefined): void {
    this.#earlierCause = this.isOpen ? this.#cause : undefined;
    this.#cause = this.isWanted ? cause : undefined;
    this.#tokensToSettle = TOKENS_TO_SETTLE;
    this.#isMuted = false;
  }

  /** For a fault that follows from the latest mistake. A safe fix is whole as it is, and takes on no guesses. */
  resume(isSamePlace: boolean): void {
    this.#earlierCause = undefined;
    this.#isMuted = !this.isOpen || (!isSamePlace && this.#cause?.fix?.isSafe === true);
    if (!this.#isMuted) this.#tokensToSettle = Math.max(this.#tokensToSettle, TOKENS_TO_SETTLE);
  }

  passToken(): void {
    this.#tokensToSettle--;
  }

  /** After `[` is taken for `{`, the edit to its closing bracket may be far away. */
  keepOpen(): void {
    if (!this.#isMuted) this.#tokensToSettle = Infinity;
  }

  /** No edit would do the mistake justice. */
  abandon(): void {
    if (this.#cause && !this.#isMuted) delete this.#cause.fix;
    this.#cause = undefined;
  }

  replace(start: number, end: number, text: string, isSafe = false): void {
    const cause = this.#cause;
    if (!cause || this.#isMuted || (start === end && text === '')) return;
    const edit: TextEdit = { offset: start, length: end - start, text };
    if (!cause.fix) {
      cause.fix = { edits: [edit], isSafe };
      return;
    }
    const { edits } = cause.fix;
    cause.fix.isSafe &&= isSafe;
    let index = edits.length;
    while (index > 0 && inTextOrder(edits[index - 1], edit) > 0) index--;
    const [before, after] = [edits[index - 1], edits[index]];
    if ((before && before.offset + before.length > start) || (after && after.offset < end)) return;
    if (before && before.offset + before.length === start) {
      before.length += edit.length;
      before.text += text;
    } else edits.splice(index, 0, edit);
  }

  insert(offset: number, text: string, isSafe = false): void {
    this.replace(offset, offset, text, isSafe);
  }

  /** Takes back the edits to a key or a value that turns out to end elsewhere, as `'it'` does in `'it's'`. */
  revoke(start: number): void {
    for (const cause of [this.#earlierCause, this.#isMuted ? undefined : this.#cause]) {
      if (!cause?.fix) continue;
      const { edits } = cause.fix;
      const count = edits.length;
      while (edits.length > 0 && edits[edits.length - 1].offset >= start) edits.pop();
      if (edits.length === 0) delete cause.fix;
      else if (edits.length < count) cause.fix.isSafe = false;
    }
  }
}
