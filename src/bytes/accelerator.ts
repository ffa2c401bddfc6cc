import { Mode, Register } from '../kernel/layout.js';
import { expectsComma, expectsKey, inArray, inBrackets, State } from '../syntax/states.js';
import { type ItemLimits, type Kernel, loadKernel } from './kernel.js';
import type { TokenizerState } from './tokenizer-state.js';

/** A stream shorter than this is not worth the kernel. */
const SHORT_STREAM = 256;
/**
 * What the kernel reads of an item that it gives up on is read again. To keep the time linear, as in `[[[[…` round a
 * long string, it may waste this much, and so much more for each byte of the stream.
 */
const WASTE_ALLOWED = 1 << 19;
const WASTE_PER_BYTE = 4;
/** A call costs as much as this many bytes. */
const CALL_COST = 128;

/** Lets the kernel take whole records, elements or members, and leaves the reading as the tokenizer would have. */
export class Accelerator {
  /** How many bytes the kernel has taken. */
  taken = 0;
  readonly #limits: ItemLimits;
  #wasted = 0;
  /** The stream offset of the item that the kernel last gave up on. */
  #refusedAt = -1;

  constructor(
    private readonly reading: TokenizerState,
    private readonly tracksKeys: boolean,
  ) {
    const { settings } = reading;
    this.#limits = { ...settings, maxLength: Math.min(settings.maxLength, settings.maxValueLength) };
  }

  /** The kernel, if this stream may use it at all. */
  get kernel(): Kernel | null {
    const { settings, window } = this.reading;
    return settings.simd && window.base + window.end >= SHORT_STREAM ? loadKernel() : null;
  }

  /** The kernel, if it is worth a try at the position. */
  ready(): Kernel | null {
    const { window, position, state, depth, lexer, settings } = this.reading;
    const offset = window.base + position;
    if (offset <= this.#refusedAt || position === window.end || lexer.covered > 0) return null;
    if (this.#wasted > WASTE_ALLOWED + offset * WASTE_PER_BYTE) return null;
    if (!(depth === 0 ? settings.multiple : inBrackets(state))) return null;
    // Only the tokenizer knows the earlier keys of an object that it has opened.
    const isBeforeKey = depth > 0 && !inArray(state) && (expectsKey(state) || expectsComma(state));
    return this.tracksKeys && isBeforeKey ? null : this.kernel;
  }

  /** Says whether any item was taken. With `trusts`, containers off the route are passed by their brackets. */
  takeItems(kernel: Kernel, trusts: boolean): boolean {
    const { reading } = this;
    const { window, position, depth, settings } = reading;
    const kind = depth === 0 ? Mode.Records : inArray(reading.state) ? Mode.Elements : 0;
    const mode = kind | (trusts ? Mode.Trusted : 0) | (this.tracksKeys ? Mode.TracksKeys : 0);
    this.#limits.maxDepth = settings.maxDepth - depth;
    this.#limits.maxContainers = settings.maxContainers - reading.containers;
    const end = kernel.takeItems(window, position, depth === 0 ? State.Document : reading.state, mode, this.#limits);
    const { words, shift } = kernel;
    this.#refusedAt = window.base + end;
    this.#wasted += words[Register.Reach] - shift - end + CALL_COST;
    if (end === position) return false;

    this.taken += end - position;
    reading.containers += words[Register.Containers];
    reading.state = depth === 0 ? State.DocumentEnd : words[Register.State];
    reading.token = words[Register.LastToken];
    reading.start = words[Register.LastStart] - shift;
    reading.end = end;
    reading.position = end;
    return true;
  }
}
