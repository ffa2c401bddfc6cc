import type { Diagnostic, DiagnosticCode, TextEdit } from '../../text/errors.js';
import { clipped } from '../../text/visible.js';
import type { CheckOptions } from '../check/checker.js';
import { inTextOrder } from '../edits.js';

/** After this many tokens with no fault, a mistake is over. */
const TOKENS_TO_SETTLE = 3;
const MOST_NAMED_DROPS = 4;
/** Anything but white space, invisible characters and the punctuation of a document. */
const CONTENT = /[^\s\p{Z}\p{Cf}[\]{}(),:;="'，：；［］｛｝【】]/u;

/**
 * Gathers the edits that recovery makes into the fix of the mistake that called for them. A fix gets nothing after the
 * next mistake has been dealt with, so it is the same whether or not the diagnosis goes further.
 */
export class Fixes {
  /** The text holds no document, so nothing that could be made of it was meant. */
  isDisabled = false;
  #cause: Diagnostic | undefined;
  #earlierCause: Diagnostic | undefined;
  #tokensToSettle = 0;
  #isMuted = false;
  /** The edits are now for a fault that followed from the cause, and not for the cause itself. */
  #isResumed = false;
  #namedDrops = 0;

  constructor(
    private readonly text: string,
    private readonly onSettled: CheckOptions['onSettled'],
  ) {}

  /** The latest fix may still grow. */
  get isOpen(): boolean {
    return this.#cause !== undefined && this.#tokensToSettle > 0;
  }

  /** The edits from now on belong to this mistake, or with none to nothing. */
  begin(cause: Diagnostic | undefined): void {
    this.#settle(this.#earlierCause);
    this.#earlierCause = this.isOpen ? this.#cause : undefined;
    if (!this.#earlierCause) this.#settle(this.#cause);
    this.#cause = cause;
    this.#tokensToSettle = TOKENS_TO_SETTLE;
    this.#isMuted = this.#isResumed = false;
    this.#namedDrops = 0;
  }

  /** For a fault that follows from the latest mistake. A safe fix is whole as it is, and takes on no guesses. */
  resume(isSamePlace: boolean): void {
    this.#settle(this.#earlierCause);
    this.#earlierCause = undefined;
    this.#isResumed = true;
    this.#isMuted = !this.isOpen || (!isSamePlace && this.#cause?.fix?.isSafe === true);
    if (!this.#isMuted) this.#tokensToSettle = Math.max(this.#tokensToSettle, TOKENS_TO_SETTLE);
  }

  /** No more edits will come. */
  finish(): void {
    this.#settle(this.#earlierCause);
    this.#settle(this.#cause);
    this.#earlierCause = this.#cause = undefined;
  }

  #settle(mistake: Diagnostic | undefined): void {
    if (mistake) this.onSettled?.(mistake, false);
  }

  /** Recovery has seen more of the text than the message did, and says what its fix does. */
  explain(message: string, onlyFor?: DiagnosticCode): void {
    const cause = this.#cause;
    if (cause && !this.#isResumed && (onlyFor ?? cause.code) === cause.code) cause.message = message;
  }

  passToken(): void {
    this.#tokensToSettle--;
  }

  /** After `[` is taken for `{`, the edit to its closing bracket may be far away. */
  keepOpen(): void {
    if (!this.#isMuted) this.#tokensToSettle = Infinity;
  }

  /** Any edit would make something up, or lose something. */
  refuse(): void {
    const cause = this.#cause;
    if (!cause) return;
    if (!this.#isMuted) delete cause.fix;
    this.onSettled?.(cause, !this.#isMuted);
    this.#cause = undefined;
  }

  replace(start: number, end: number, text: string, isSafe = false): void {
    const cause = this.#cause;
    if (!cause || this.#isMuted || this.isDisabled || (start === end && text === '')) return;
    // Whoever applies a fix unseen learns from its message what it drops.
    if (this.onSettled && !CONTENT.test(text)) this.#nameDrop(cause, this.text.slice(start, end));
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

  #nameDrop(cause: Diagnostic, dropped: string): void {
    if (!CONTENT.test(dropped) || ++this.#namedDrops > MOST_NAMED_DROPS) return;
    cause.message += ` (dropped: ${clipped(dropped.trim())})`;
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
