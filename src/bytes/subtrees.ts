import { cutOff } from '../syntax/misplaced.js';
import { inArray, Token } from '../syntax/states.js';
import { Assembler } from '../text/assembler.js';
import { encodingError } from '../text/encoding.js';
import { ParseError } from '../text/errors.js';
import type { Value } from '../text/value.js';
import { NEEDS_INPUT, type NeedsInput } from './needs-input.js';
import type { SkipState } from './portable-scans.js';
import { buildValues } from './tape/builder.js';
import { parseBytes, scalarAt, tokenKey } from './token-value.js';
import { Step, type Tokenizer } from './tokenizer.js';

const NONE = -1;
/** The most bytes that are kept in order to build a container at once. */
const LONGEST_HOLD = 1 << 22;

const enum Phase {
  /** On an opening bracket. */
  Opening,
  /** Skipping to the closing bracket, with the bytes held. */
  Measuring,
  /** Inside a container that is built item by item. */
  Assembling,
}

/**
 * Skips or reads the container that a tokenizer has just opened. After `NEEDS_INPUT`, make the same call again.
 */
export class Subtrees {
  /** The depth at which the skip under way ends. */
  #floor = NONE;
  readonly #brackets: SkipState = { depth: 0, quote: 0, escaped: 0 };
  readonly #assembler = new Assembler();
  readonly #skipsByBrackets: boolean;
  #phase = Phase.Opening;
  /** Containers before this stream offset are assembled, as an attempt to read them at once has failed. */
  #assembleUntil: number;

  constructor(private readonly tokenizer: Tokenizer) {
    const { trusted, jsonOnly, refuseDuplicates, refusePrototypeKeys, maxLength } = tokenizer.settings;
    this.#skipsByBrackets = trusted;
    // Reading at once would not see the keys, nor, when trusted, the dialect or the length of a token.
    const needsTokens =
      refuseDuplicates || (trusted && refusePrototypeKeys) || (trusted && (jsonOnly || maxLength < LONGEST_HOLD));
    this.#assembleUntil = needsTokens ? Infinity : 0;
  }

  /** With `validates`, even trusted input is validated. */
  skip(validates = false): true | NeedsInput {
    const { tokenizer } = this;
    if (this.#floor === NONE) {
      this.#floor = tokenizer.depth - 1;
      this.#brackets.depth = this.#skipsByBrackets && !validates && !tokenizer.isOnFragment ? 1 : 0;
      this.#brackets.quote = 0;
      this.#brackets.escaped = 0;
    }
    if (this.#brackets.depth > 0 && !this.#skipBrackets()) return NEEDS_INPUT;
    if (!tokenizer.skipToDepth(this.#floor)) return NEEDS_INPUT;
    this.#floor = NONE;
    return true;
  }

  #skipBrackets(): true | NeedsInput {
    const { tokenizer } = this;
    const { buffer, decoder, positions, state } = tokenizer;
    const maxDepth = tokenizer.settings.maxDepth - this.#floor;
    do {
      tokenizer.position = buffer.scans.skip(buffer, tokenizer.position, this.#brackets, maxDepth);
      if (this.#brackets.depth > maxDepth) throw tokenizer.limitError('maxDepth', tokenizer.position - 1);
      if (this.#brackets.depth === 0) {
        tokenizer.start = tokenizer.position - 1;
        tokenizer.close(inArray(state) ? Token.RightBracket : Token.RightBrace);
        return true;
      }
    } while (tokenizer.refill());
    if (!tokenizer.pieces.isExhausted) return NEEDS_INPUT;
    if (decoder.hasFailed) throw new ParseError(encodingError(decoder.encoding, positions.placeAt(buffer.end - 1)));
    throw new ParseError(cutOff({ state, opener: () => positions.opener() }, positions.placeAt(buffer.end)));
  }

  /**
   * Gives the value of the container. The kernel tapes all of it, or else as many of its items at a time as it can.
   * Without a kernel, a container of modest size is skipped first, which validates it unless the reader is trusted, and
   * its text then goes to the trusted parser: several times faster than by tokens.
   */
  read(): Value | NeedsInput {
    const { tokenizer } = this;
    for (;;) {
      const value = this.#step();
      if (value === NEEDS_INPUT) return NEEDS_INPUT;
      if (this.#phase !== Phase.Assembling || this.#assembler.isBuilding) continue;
      this.#phase = Phase.Opening;
      tokenizer.valueLimit.end();
      return value;
    }
  }

  /** Gives the container that this step has finished, and otherwise `null`. */
  #step(): Value | NeedsInput {
    if (this.#phase === Phase.Opening) return this.#open();
    return this.#phase === Phase.Measuring ? this.#measure() : this.#assemble();
  }

  #open(): Value {
    const { tokenizer } = this;
    const { accelerator, buffer, start, isOnFragment } = tokenizer;
    if (!this.#assembler.isBuilding) tokenizer.valueLimit.begin();
    const kernel = isOnFragment ? null : accelerator.affordable();
    if (kernel && accelerator.tapeContainer(kernel)) return this.#addWhole(buildValues(kernel, tokenizer.settings)[0]);
    if (accelerator.kernel || isOnFragment || buffer.base + start < this.#assembleUntil) {
      this.#assembler.open(inArray(tokenizer.state));
      this.#phase = Phase.Assembling;
    } else {
      tokenizer.pin.keep(LONGEST_HOLD);
      this.#phase = Phase.Measuring;
    }
    return null;
  }

  #addWhole(value: Value): Value {
    this.#assembler.add(value);
    this.#phase = Phase.Assembling;
    return value;
  }

  #measure(): Value | NeedsInput {
    const { tokenizer } = this;
    const isMeasured = this.skip();
    if (isMeasured) tokenizer.valueLimit.check(tokenizer.end);
    if (!isMeasured && !tokenizer.pin.isFull) return NEEDS_INPUT;
    const value = isMeasured ? this.#parseHeld() : undefined;
    if (value !== undefined) return this.#addWhole(value);
    this.#startOver();
    return null;
  }

  #assemble(): Value | NeedsInput {
    const { tokenizer } = this;
    const assembler = this.#assembler;
    this.#tapeItems();
    if (tokenizer.accelerator.awaitsRest) return tokenizer.refill() ? null : NEEDS_INPUT;
    const step = tokenizer.nextToken();
    if (step === NEEDS_INPUT) return NEEDS_INPUT;
    if (step === Step.Key) assembler.key = tokenKey(tokenizer);
    else if (step === Step.Value)
      assembler.add(scalarAt(tokenizer.buffer.bytes, tokenizer.start, tokenizer.end, tokenizer));
    else if (step >= Step.BeginObject) this.#phase = Phase.Opening;
    else return assembler.close();
    return null;
  }

  /** Adds the items that the kernel can take from here. */
  #tapeItems(): void {
    const { accelerator, settings, state } = this.tokenizer;
    const assembler = this.#assembler;
    const isArray = inArray(state);
    for (let kernel = accelerator.tapeItems(); kernel; kernel = accelerator.tapeItems()) {
      const values = buildValues(kernel, settings);
      for (let index = 0; index < values.length; index++) {
        if (!isArray) assembler.key = values[index++] as string;
        assembler.add(values[index]);
      }
    }
  }

  #parseHeld(): Value | undefined {
    const { tokenizer } = this;
    try {
      const value = parseBytes(tokenizer.buffer.bytes, tokenizer.pin.start, tokenizer.end, tokenizer);
      tokenizer.pin.release();
      return value;
    } catch {
      // Too deep for the stack, or not valid after all. The tokens will give the value, or an error with its place.
      return undefined;
    }
  }

  #startOver(): void {
    const { tokenizer } = this;
    this.#assembleUntil = tokenizer.buffer.base + tokenizer.position;
    this.#floor = NONE;
    this.#phase = Phase.Opening;
    tokenizer.pin.rewind();
  }
}
