import { Address, Mode, Register } from '../../kernel/layout.js';
import { expectsComma, expectsKey, inArray, inBrackets, State, type Token } from '../../syntax/states.js';
import { PIECE } from '../chunk-decoder.js';
import type { Bytes } from '../portable-scans.js';
import type { TokenizerState } from '../tokenizer-state.js';
import { type ItemLimits, type Kernel, keyCheckMode } from './kernel.js';

/** A stream shorter than this is not worth the kernel. */
const SHORT_STREAM = 256;
/**
 * What the kernel reads of an item that it gives up on is read again. To keep the time linear, as in `[[[[…` round a
 * long string, it may waste this much, and so much more for each byte of the stream.
 */
const WASTE_ALLOWED = 1 << 21;
const WASTE_PER_BYTE = 4;
/** A call costs as much as this many bytes. */
const CALL_COST = 128;
/** An item of which more than this has come is read on by tokens, as it may never fit the kernel. */
const LONGEST_AWAITED = PIECE / 4;

/** A tokenizer, without the import that would make a circle. */
type Tokenized = TokenizerState & { close(closer: Token): void };

/** Lets the kernel take whole records, elements or members, and leaves the tokenizer as if it had read them. */
export class Accelerator {
  /** How many bytes the kernel has taken. */
  taken = 0;
  /** If it is set, validating adds the start and the end of each run of items in compact JSON, as stream offsets. */
  compactRuns: number[] | undefined;
  readonly #limits: ItemLimits;
  readonly #keyChecks: number;
  #wasted = 0;
  /** The stream offset of the item that the kernel last gave up on. */
  #refusedAt = -1;
  /** If that item was only cut off by the end of the buffer, the buffer's stamp at the time. */
  #cutStamp: number | undefined;

  constructor(
    private readonly tokenizer: Tokenized,
    private readonly tracksKeys: boolean,
  ) {
    const { jsonOnly, maxDepth, maxIntegerDigits, maxKeys, maxContainers, maxValueLength, integers } =
      tokenizer.settings;
    const maxLength = Math.min(tokenizer.settings.maxLength, maxValueLength);
    this.#keyChecks = tracksKeys ? keyCheckMode(tokenizer.settings) : 0;
    this.#limits = { jsonOnly, maxDepth, maxLength, maxIntegerDigits, maxKeys, maxContainers, integers };
  }

  /** The kernel, if this stream may use it at all. */
  get kernel(): Kernel | null {
    const { settings, buffer } = this.tokenizer;
    return buffer.base + buffer.end >= SHORT_STREAM ? settings.loadKernel() : null;
  }

  /** The next piece should be taken first, so that the kernel can have the item that this one cuts off. */
  get awaitsRest(): boolean {
    if (this.#cutStamp === undefined) return false;
    const { buffer, pieces, position } = this.tokenizer;
    return this.#cutStamp === buffer.stamp && buffer.base + position === this.#refusedAt && !pieces.isExhausted;
  }

  /** The kernel, if it is worth a try at the position. */
  ready(): Kernel | null {
    const { buffer, position, state, depth, lexer, settings } = this.tokenizer;
    const offset = buffer.base + position;
    const hasGrown = this.#cutStamp !== undefined && this.#cutStamp !== buffer.stamp;
    if ((offset <= this.#refusedAt && !hasGrown) || position === buffer.end || lexer.covered > 0) return null;
    if (!(depth === 0 ? settings.multiple : inBrackets(state))) return null;
    // Only the tokenizer knows the earlier keys of an object that it has opened.
    const isBeforeKey = depth > 0 && !inArray(state) && (expectsKey(state) || expectsComma(state));
    return this.tracksKeys && isBeforeKey ? null : this.affordable();
  }

  /** The kernel, unless it has wasted too much of late. */
  affordable(): Kernel | null {
    const { buffer, position } = this.tokenizer;
    return this.#wasted > WASTE_ALLOWED + (buffer.base + position) * WASTE_PER_BYTE ? null : this.kernel;
  }

  validateItems(kernel: Kernel): void {
    const { compactRuns } = this;
    kernel.follow(0);
    if (!this.takeItems(kernel, false, compactRuns ? Mode.FindsCompactRuns : 0) || !compactRuns) return;
    const { words, shift } = kernel;
    const bounds = words.subarray(Address.Events / 4, words[Register.EventsEnd] / 4);
    for (const address of bounds) compactRuns.push(this.tokenizer.buffer.base + address - shift);
  }

  /** Says whether any item was taken. With `trusts`, only what is reported is validated. */
  takeItems(kernel: Kernel, trusts: boolean, extraMode = 0): boolean {
    const { tokenizer } = this;
    const { buffer, position, depth } = tokenizer;
    const kind = depth === 0 ? Mode.Records : inArray(tokenizer.state) ? Mode.Elements : 0;
    const mode = kind | extraMode | this.#keyChecks;
    const state = depth === 0 ? State.Document : tokenizer.state;
    const limits = this.#limitsAt(depth);
    const end =
      trusts && !this.tracksKeys
        ? kernel.takeTrustedItems(buffer, position, state, mode, limits)
        : kernel.takeItems(buffer, position, state, mode, limits);
    const { words, shift } = kernel;
    const reach = words[Register.Reach] - shift;
    if (words[Register.HasStoppedEarly] === 0) this.#refusedAt = buffer.base + end;
    this.#wasted += reach - end + CALL_COST;
    // A short piece may be all that a live source has for now, so its last matches must not wait for the next.
    const isCutOff = reach >= buffer.end && buffer.end - end < LONGEST_AWAITED && buffer.lastPieceLength >= PIECE;
    this.#cutStamp = isCutOff && end > position ? buffer.stamp : undefined;
    if (end === position) return false;

    this.taken += end - position;
    tokenizer.containers += words[Register.Containers];
    tokenizer.state = depth === 0 ? State.DocumentEnd : words[Register.State];
    tokenizer.token = words[Register.LastToken];
    tokenizer.start = words[Register.LastStart] - shift;
    tokenizer.end = end;
    tokenizer.position = end;
    return true;
  }

  /** Tapes a run of items from here, and gives the kernel if there were any. Another run may follow at once. */
  tapeItems(): Kernel | null {
    const { depth, state } = this.tokenizer;
    const isBetweenItems = depth === 0 || inArray(state) || expectsKey(state) || expectsComma(state);
    const kernel = isBetweenItems ? this.ready() : null;
    return kernel && this.takeItems(kernel, false, Mode.Tapes) ? kernel : null;
  }

  /** Tapes the whole of the container that the tokenizer has just opened, and closes it. Says whether it could. */
  tapeContainer(kernel: Kernel): boolean {
    const { tokenizer } = this;
    const { buffer, start, depth } = tokenizer;
    const mode = Mode.Elements | Mode.Tapes | Mode.OneItem | this.#keyChecks;
    const end = kernel.takeItems(buffer, start, State.ArrayStart, mode, this.#limitsAt(depth - 1));
    const { words, shift } = kernel;
    if (end === start) {
      this.#wasted += words[Register.Reach] - shift - start + CALL_COST;
      return false;
    }
    this.taken += end - start;
    // The tokenizer has counted the container itself.
    tokenizer.containers += words[Register.Containers] - 1;
    tokenizer.start = end - 1;
    tokenizer.position = end;
    tokenizer.close(words[Register.LastToken]);
    return true;
  }

  /** Follows a route through the records of another buffer, as long as each is valid and has a line to itself. Gives their end. */
  takeLines(kernel: Kernel, buffer: Bytes, from: number): number {
    const mode = Mode.Records | Mode.Lines | this.#keyChecks;
    const end = kernel.takeItems(buffer, from, State.Document, mode, this.#limitsAt(0));
    this.taken += end - from;
    return end;
  }

  #limitsAt(depth: number): ItemLimits {
    const { settings, containers } = this.tokenizer;
    this.#limits.maxDepth = settings.maxDepth - depth;
    this.#limits.maxContainers = settings.maxContainers - containers;
    return this.#limits;
  }
}
