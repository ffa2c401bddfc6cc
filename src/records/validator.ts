import { Char } from '../../grammar/characters.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import { ParseError } from '../text/errors.js';

const LINE_BREAK = Uint8Array.of(Char.LineFeed);

/** Finds out whether lines make records, as a reader would take them. After `'broken'` it is of no more use. */
export class RecordValidator {
  /** After `'next-record'`, the offset of that record's opening bracket. */
  nextStart = 0;
  readonly #tokenizer: Tokenizer;
  /** Turns an offset in what the tokenizer was given into one in the whole stream. */
  #shift = 0;
  #isAfterBrackets = false;
  #valueCount = 0;
  #hasDuplicate = false;

  constructor(settings: ReaderSettings, isText: boolean, findsDuplicates: boolean) {
    const onDuplicate = findsDuplicates ? () => (this.#hasDuplicate = true) : undefined;
    this.#tokenizer = new Tokenizer({ ...settings, encoding: undefined, multiple: true, onDuplicate });
    // The lines are decoded already. Two spaces settle the encoding, so that a line's own bytes are not taken for a mark.
    this.#tokenizer.decoder.push(isText ? '  ' : Uint8Array.of(Char.Space, Char.Space));
    this.advance();
  }

  /** Gives it a line, or a part of one, that starts at `offset`. Call only after `advance` has asked for more. */
  add(bytes: Uint8Array, offset: number): void {
    const { window, decoder } = this.#tokenizer;
    this.#shift = offset - window.base - window.end;
    decoder.push(bytes);
  }

  addLineBreak(): void {
    this.#tokenizer.decoder.push(LINE_BREAK);
  }

  /** Stops at `'next-record'` where a record in brackets follows another on its line, as in `{"a":1}{"a":2}`. */
  advance(): 'more' | 'next-record' | 'broken' {
    const tokenizer = this.#tokenizer;
    try {
      for (let step = tokenizer.next(0); step !== Step.More; step = tokenizer.next(0)) {
        const follows = this.#isAfterBrackets && step >= Step.BeginObject && !tokenizer.isInFragment;
        this.#isAfterBrackets = tokenizer.depth === 0 && (step === Step.EndObject || step === Step.EndArray);
        if (tokenizer.depth === 0) this.#valueCount++;
        if (!follows) continue;
        this.nextStart = this.#shift + tokenizer.window.base + tokenizer.start;
        return 'next-record';
      }
      return 'more';
    } catch (error) {
      if (error instanceof ParseError) return 'broken';
      throw error;
    }
  }

  /** Whether what was read since the last call is one value with no duplicate key. */
  takeIsPlain(): boolean {
    const isPlain = this.#valueCount === 1 && !this.#hasDuplicate;
    this.#valueCount = 0;
    this.#hasDuplicate = false;
    return isPlain;
  }

  /** How things stand once a line has been read to its end. */
  finishLine(): 'whole' | 'open' | 'broken' {
    const { depth, position, window, lexer } = this.#tokenizer;
    this.#isAfterBrackets = false;
    if (position === window.end) return depth === 0 ? 'whole' : 'open';
    // Only a string can run on. For any other token the tokenizer is just waiting to word its message.
    return lexer.covered > 0 ? 'open' : 'broken';
  }
}
