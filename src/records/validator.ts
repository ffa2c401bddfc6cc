// Finds where a valid record ends, by reading it as a reader would.

import { Char, isLineBreak } from '../../grammar/characters.js';
import { PIECE } from '../bytes/chunk-decoder.js';
import { NEEDS_INPUT } from '../bytes/needs-input.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import { Token } from '../syntax/states.js';
import { ParseError } from '../text/errors.js';
import type { LineBuffer, Waiting } from './line-buffer.js';

export type Verdict =
  /** `isPlain`: it is one value, with no duplicate key. `isWholeLine`: it ends with the line on which it starts. */
  | { kind: 'valid'; end: number; isPlain: boolean; isWholeLine: boolean }
  /** It ends in a number that a separator, or the end of the input, may have cut short. */
  | { kind: 'cut-number'; numberStart: number; end: number }
  | { kind: 'invalid'; cause: Cause };

/** After a `rule`, such as a limit or a refused key, the rest of the record may still be well formed. */
export type Cause = 'syntax' | 'rule' | 'long-token';

const LINE_BREAK = Uint8Array.of(Char.LineFeed);
/** A line is read in parts that double from this size, so that a mistake early in a long one costs little. */
const FIRST_PART = 256;
/** How often the lines that a failed record ran over may be read again as part of another. It keeps the work linear. */
const MOST_RETRIES = 4;

const REFUSED_KEYS = ['duplicate-key', 'prototype-key'];

export class RecordValidator {
  /** It serves one record after another, until a mistake. */
  #tokenizer: Tokenizer | undefined;
  /** Turns an offset in what the tokenizer was given into one in the whole stream. */
  #shift = 0;
  /** The end of what the tokenizer was given, and whether a line ends there. */
  #readUntil = 0;
  #lineEnd: 'none' | 'break' | 'separator' = 'none';
  /** Where the last record ended, if the tokenizer has already opened the next, as in `{"a":1}{"a":2}`. */
  #openedAt: number | undefined;
  #isAfterBrackets = false;
  #valueCount = 0;
  #hasDuplicate = false;
  /** The start of the furthest line that a failed record reached, and how many more have failed short of it. */
  #triedUntil = 0;
  #retries = 0;

  constructor(
    private readonly lines: LineBuffer,
    readonly settings: ReaderSettings,
    private readonly maxRecordLength: number,
    private readonly findsDuplicates: boolean,
  ) {}

  /** Reads from the buffer's `start` until a line ends with nothing open, or one record in brackets follows another. */
  *validate(): Waiting<Verdict> {
    const { lines } = this;
    const tokenizer = this.#begin();
    let lineStart = lines.start;
    try {
      for (;;) {
        const stop = this.#advance(tokenizer);
        const end = stop === 'next-record' ? this.#offsetOf(tokenizer, tokenizer.start) : this.#readUntil;
        const breakLength = stop === 'more' && this.#lineEnd === 'break' ? 1 : 0;
        if (end - breakLength - lines.start > this.maxRecordLength) return this.#fail(lineStart, 'syntax');
        if (stop === 'next-record') {
          this.#openedAt = end;
          return this.#pass(end, false);
        }
        if (this.#lineEnd !== 'none') {
          this.#isAfterBrackets = false;
          const state = stateAtLineEnd(tokenizer);
          if (state === 'whole') return this.#cutNumber(tokenizer) ?? this.#pass(end, lineStart === lines.start);
          const mayGoOn = state === 'open' && this.#lineEnd === 'break' && this.#retries < MOST_RETRIES;
          if (!mayGoOn) return this.#fail(lineStart, 'syntax');
          lineStart = end;
        }
        yield* this.#feed(tokenizer);
      }
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      return this.#fail(lineStart, causeOf(error));
    }
  }

  #begin(): Tokenizer {
    const { start, decoder } = this.lines;
    if (start >= this.#triedUntil) this.#retries = 0;
    if (this.#openedAt !== start) {
      if (this.#openedAt !== undefined) this.#tokenizer = undefined;
      this.#readUntil = start;
      this.#lineEnd = 'none';
    }
    this.#openedAt = undefined;
    this.#isAfterBrackets = false;
    this.#valueCount = 0;
    this.#hasDuplicate = false;
    if (this.#tokenizer) return this.#tokenizer;
    const onDuplicate = this.findsDuplicates ? () => (this.#hasDuplicate = true) : undefined;
    this.#tokenizer = new Tokenizer({ ...this.settings, encoding: undefined, multiple: true, onDuplicate });
    // The lines are decoded already. Two spaces settle the encoding, so that a line's own bytes are not taken for a mark.
    this.#tokenizer.decoder.push(decoder.isText ? '  ' : Uint8Array.of(Char.Space, Char.Space));
    return this.#tokenizer;
  }

  /** Gives the tokenizer the next part of the line. A separator, or the end of the input, becomes a line break. */
  *#feed({ buffer, decoder }: Tokenizer): Waiting<void> {
    const { lines } = this;
    const from = this.#readUntil;
    const isOver = from === lines.end && !(yield* lines.reach(from));
    const until = Math.min(lines.end, from + Math.min(Math.max(from - lines.start, FIRST_PART), PIECE - 1));
    const end = lines.findLineEnd(from, until);
    if (end < until && isLineBreak(lines.byteAt(end))) this.#lineEnd = 'break';
    else this.#lineEnd = end === from && (isOver || end < until) ? 'separator' : 'none';
    this.#readUntil = this.#lineEnd === 'break' ? end + 1 : end;
    this.#shift = from - buffer.base - buffer.end;
    decoder.push(this.#lineEnd === 'separator' ? LINE_BREAK : lines.bytesUntil(this.#readUntil, from));
  }

  #advance(tokenizer: Tokenizer): 'more' | 'next-record' {
    for (let step = tokenizer.nextDocumentEdge(); step !== NEEDS_INPUT; step = tokenizer.nextDocumentEdge()) {
      const follows = this.#isAfterBrackets && step >= Step.BeginObject && !tokenizer.isInFragment;
      this.#isAfterBrackets = tokenizer.depth === 0 && (step === Step.EndObject || step === Step.EndArray);
      if (follows) return 'next-record';
      if (tokenizer.depth > 0) continue;
      this.#valueCount++;
      // The limit is for one value, and not for all that the tokenizer has read.
      tokenizer.containers = 0;
    }
    return 'more';
  }

  #cutNumber(tokenizer: Tokenizer): Verdict | undefined {
    const { token, start, end } = tokenizer;
    if (this.#lineEnd !== 'separator' || !this.lines.hasSeparators) return undefined;
    if ((token !== Token.Integer && token !== Token.Float) || this.#offsetOf(tokenizer, end) < this.#readUntil) return;
    return { kind: 'cut-number', numberStart: this.#offsetOf(tokenizer, start), end: this.#readUntil };
  }

  #offsetOf({ buffer }: Tokenizer, index: number): number {
    return this.#shift + buffer.base + index;
  }

  #pass(end: number, isWholeLine: boolean): Verdict {
    return { kind: 'valid', end, isPlain: this.#valueCount === 1 && !this.#hasDuplicate, isWholeLine };
  }

  #fail(lastLineStart: number, cause: Cause): Verdict {
    if (lastLineStart > this.lines.start) this.#retries++;
    this.#triedUntil = Math.max(this.#triedUntil, lastLineStart);
    this.#tokenizer = undefined;
    return { kind: 'invalid', cause };
  }
}

function causeOf({ code }: ParseError): Cause {
  if (code === 'max-length') return 'long-token';
  return code.startsWith('max-') || REFUSED_KEYS.includes(code) ? 'rule' : 'syntax';
}

function stateAtLineEnd({ depth, position, buffer, lexer }: Tokenizer): 'whole' | 'open' | 'broken' {
  if (position === buffer.end) return depth === 0 ? 'whole' : 'open';
  // Only a string can run on. For any other token the tokenizer is just waiting to word its message.
  return lexer.covered > 0 ? 'open' : 'broken';
}
