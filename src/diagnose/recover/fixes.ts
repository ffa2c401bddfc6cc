import type { DiagnosticCode } from '../../text/errors.js';
import { clipped } from '../../text/visible.js';
import type { Draft } from './draft.js';

/** After this many tokens with no fault, a mistake is over. */
const TOKENS_TO_SETTLE = 3;
const MOST_NAMED_DROPS = 4;
/** Anything but white space, invisible characters and the punctuation of a document. */
const CONTENT = /[^\s\p{Z}\p{Cf}[\]{}(),:;="'，：；［］｛｝【】]/u;

/**
 * Sends each edit that a strategy makes to the draft of the mistake that called for it, and finishes a draft when no edit
 * can come. That is once the next mistake has been dealt with, so a fix is the same however far the diagnosis goes.
 */
export class Fixes {
  #current: Draft | undefined;
  /** The draft before, if its mistake was so near that recovery from this one may still take back its edits. */
  #previous: Draft | undefined;
  #tokensToSettle = 0;
  #isDisabled = false;
  /** The current draft takes no edits for the fault in hand. */
  #isMuted = false;
  /** The fault in hand only follows from the current draft's mistake. */
  #isResumed = false;
  #namedDrops = 0;

  /** With `namesDrops` a message says what its fix drops, for a caller that applies the fix unseen. */
  constructor(
    private readonly text: string,
    private readonly namesDrops: boolean,
  ) {}

  /** The current draft may still grow. */
  get isOpen(): boolean {
    return this.#current !== undefined && this.#tokensToSettle > 0;
  }

  /** The edits from now on go to this draft. Without one they are thrown away. */
  begin(draft?: Draft): void {
    this.#previous?.finish();
    this.#previous = this.isOpen ? this.#current : undefined;
    if (!this.#previous) this.#current?.finish();
    this.#current = draft;
    this.#tokensToSettle = TOKENS_TO_SETTLE;
    this.#isMuted = this.#isResumed = false;
    this.#namedDrops = 0;
  }

  /** For a fault that follows from the latest mistake. A safe fix is whole as it is, and takes on no guesses. */
  resume(isSamePlace: boolean): void {
    this.#previous?.finish();
    this.#previous = undefined;
    this.#isResumed = true;
    this.#isMuted = !this.isOpen || (!isSamePlace && this.#current?.hasSafeFix === true);
    if (!this.#isMuted) this.#tokensToSettle = Math.max(this.#tokensToSettle, TOKENS_TO_SETTLE);
  }

  /** Finishes every draft. Later edits, such as those that close the tree, are thrown away. */
  finish(): void {
    this.#previous?.finish();
    this.#current?.finish();
    this.#previous = this.#current = undefined;
  }

  /** For a text that holds no document, or two: no mistake in it gets a fix. */
  disable(): void {
    this.#isDisabled = true;
  }

  /** Replaces the message, when recovery has seen more of the text than the message did. */
  explain(message: string, onlyFor?: DiagnosticCode): void {
    const draft = this.#current;
    if (draft && !this.#isResumed && (!onlyFor || onlyFor === draft.fault.code)) draft.message = message;
  }

  passToken(): void {
    this.#tokensToSettle--;
  }

  /** After `[` is taken for `{`, the edit to its closing bracket may be far away. */
  keepOpen(): void {
    if (!this.#isMuted) this.#tokensToSettle = Infinity;
  }

  /** Leaves the mistake without a fix, as any edit would make something up or lose something. */
  refuse(): void {
    this.#current?.finish(!this.#isMuted);
    this.#current = undefined;
  }

  replace(start: number, end: number, text: string, isSafe = false): void {
    const draft = this.#current;
    if (!draft || this.#isMuted || this.#isDisabled || (start === end && text === '')) return;
    const dropped = this.namesDrops && !CONTENT.test(text) ? this.text.slice(start, end) : '';
    if (CONTENT.test(dropped) && ++this.#namedDrops <= MOST_NAMED_DROPS) {
      draft.message += ` (dropped: ${clipped(dropped.trim())})`;
    }
    draft.add({ offset: start, length: end - start, text }, isSafe);
  }

  insert(offset: number, text: string, isSafe = false): void {
    this.replace(offset, offset, text, isSafe);
  }

  /** Takes back the edits to a key or a value that turns out to end elsewhere, as `'it'` does in `'it's'`. */
  revoke(start: number): void {
    this.#previous?.revoke(start);
    if (!this.#isMuted) this.#current?.revoke(start);
  }
}
