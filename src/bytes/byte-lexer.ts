// Finds the end of a token in bytes. It knows well-formed tokens only, and leaves any doubt to the rules for text.
import {
  BASE64_VALUES,
  Char,
  CLASSES,
  Class,
  HEX_VALUES,
  isAllowedControl,
  isDigit,
  isShortEscape,
  isWholeBase64,
} from '../../grammar/characters.js';
import { Token } from '../syntax/states.js';
import { SURELY_FINITE_DIGITS } from '../text/numbers.js';
import { LONGEST_ESCAPE } from '../text/strings.js';
import type { ChunkDecoder } from './chunk-decoder.js';
import type { InputBuffer } from './input-buffer.js';
import type { ReaderSettings } from './settings.js';
import { sequenceLength } from './utf8.js';

/** What a scan gives instead of an end. */
export const enum Unsure {
  /** The buffer ends before the token is known to. */
  Incomplete = -1,
  /** Probably a mistake, but perhaps only unusual: a name beyond ASCII, a float near overflow. */
  Doubtful = -2,
}

/** A float shorter than this, with an exponent of at most two digits, cannot overflow. */
const SURELY_FINITE_LENGTH = 200;
const LONGEST_CHARACTER = 4;

/** Four letters as `DataView` reads them. */
const enum Letters {
  True = 0x65757274,
  Null = 0x6c6c756e,
  Alse = 0x65736c61,
}

export class ByteLexer {
  /** The kind of the last word scanned. */
  token = Token.End;
  /** The last string scanned is ASCII, with no escape and no raw CR. */
  isPlain = true;
  /** After an unsure scan, how many bytes it covered. An incomplete one resumes there, so long tokens stay linear. */
  covered = 0;
  readonly #jsonOnly: boolean;
  readonly #maxIntegerDigits: number;

  constructor(
    private readonly buffer: InputBuffer,
    private readonly decoder: ChunkDecoder,
    settings: ReaderSettings,
  ) {
    this.#jsonOnly = settings.jsonOnly;
    const mayOverflow = settings.integers === 'number' && !settings.trusted;
    this.#maxIntegerDigits = Math.min(settings.maxIntegerDigits, mayOverflow ? SURELY_FINITE_DIGITS : Infinity);
  }

  /**
   * The end of a token that is not punctuation, given what its first byte says. Sets `token`. A kind of token that has
   * no scan here is `Doubtful`, and so is read by the rules for text.
   */
  scan(first: Token, start: number): number {
    this.token = first;
    if (first === Token.String) return this.#scanString(start);
    if (this.covered > 0) {
      if (this.#giveUp(start, start + this.covered) === Unsure.Incomplete) return Unsure.Incomplete;
      this.covered = 0;
    }
    if (first === Token.Integer) return this.#scanNumber(start);
    if (first === Token.Identifier) return this.#scanName(start);
    return first === Token.Binary ? this.#scanBinary(start) : Unsure.Doubtful;
  }

  #scanString(start: number): number {
    const { bytes, view, end } = this.buffer;
    const quote = bytes[start];
    if (quote === Char.SingleQuote && this.#jsonOnly) return Unsure.Doubtful;
    const quotes = Math.imul(quote, 0x01010101);
    let isPlain = this.covered === 0 || this.isPlain;
    let position = start + (this.covered || 1);
    for (;;) {
      // Four bytes at a time. Subtracting sets the top bit of the first that is a control, the quote or a backslash.
      const word = view.getInt32(position, true);
      const stops =
        (word | (word - 0x20202020) | ((word ^ quotes) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & 0x80808080;
      if (stops === 0) {
        position += 4;
        continue;
      }
      position += (31 - Math.clz32(stops & -stops)) >> 3;
      if (bytes[position] === quote) {
        this.isPlain = isPlain;
        this.covered = 0;
        return position + 1;
      }
      const after = this.#passSpecial(position);
      if (after === position) break;
      position = after;
      isPlain = false;
    }
    this.isPlain = isPlain;
    this.covered = position - start;
    const byte = bytes[position];
    let needed = byte >= Char.FirstNonAscii ? LONGEST_CHARACTER : 1;
    if (byte === Char.Backslash) needed = bytes[position + 1] === Char.LowerU ? LONGEST_ESCAPE : 2;
    return position + needed > end ? Unsure.Incomplete : Unsure.Doubtful;
  }

  /** Moves past an escape, an allowed control character, or characters beyond ASCII. Stays put on a fault. */
  #passSpecial(start: number): number {
    const { bytes } = this.buffer;
    const byte = bytes[start];
    if (byte === Char.Backslash) {
      const letter = bytes[start + 1];
      if (isShortEscape(letter, this.#jsonOnly)) return start + 2;
      if (letter !== Char.LowerU) return start;
      const digits = HEX_VALUES[bytes[start + 2]] | HEX_VALUES[bytes[start + 3]];
      return (digits | HEX_VALUES[bytes[start + 4]] | HEX_VALUES[bytes[start + 5]]) < 0
        ? start
        : start + LONGEST_ESCAPE;
    }
    if (byte < Char.Space) return isAllowedControl(byte, this.#jsonOnly) ? start + 1 : start;
    const { isText } = this.decoder;
    let position = start;
    while (bytes[position] >= Char.FirstNonAscii) {
      const length = sequenceLength(bytes, position, isText);
      if (length === 0) break;
      position += length;
    }
    return position;
  }

  #scanNumber(start: number): number {
    const { bytes } = this.buffer;
    const digitsStart = bytes[start] === Char.Minus ? start + 1 : start;
    const wholeEnd = skipDigits(bytes, digitsStart);
    let isValid = wholeEnd === digitsStart + 1 || (wholeEnd > digitsStart && bytes[digitsStart] !== Char.Zero);
    let position = wholeEnd;
    if (bytes[position] === Char.Dot) {
      position = skipDigits(bytes, position + 1);
      isValid &&= position > wholeEnd + 1;
    }
    if (bytes[position] === Char.LowerE || bytes[position] === Char.UpperE) {
      const sign = bytes[position + 1];
      const exponentStart = position + (sign === Char.Plus || sign === Char.Minus ? 2 : 1);
      position = skipDigits(bytes, exponentStart);
      isValid &&= position > exponentStart && (sign === Char.Minus || position <= exponentStart + 2);
    }
    if (position === wholeEnd) isValid &&= position - digitsStart <= this.#maxIntegerDigits;
    else {
      this.token = Token.Float;
      isValid &&= position - start < SURELY_FINITE_LENGTH;
    }
    return isValid && this.#endsWord(position, Class.Word) ? position : this.#giveUp(start, position);
  }

  #scanName(start: number): number {
    const { bytes, view } = this.buffer;
    let position = start;
    while (CLASSES[bytes[position]] & Class.IdentifierPart) position++;
    if (!this.#endsWord(position, Class.Word)) return this.#giveUp(start, position);
    if (position - start === 4) {
      const letters = view.getInt32(start, true);
      if (letters === Letters.True) this.token = Token.True;
      else if (letters === Letters.Null) this.token = Token.Null;
    } else if (position - start === 5 && bytes[start] === Char.LowerF) {
      if (view.getInt32(start + 1, true) === Letters.Alse) this.token = Token.False;
    }
    return position;
  }

  #scanBinary(start: number): number {
    const { bytes } = this.buffer;
    let digitsEnd = start + 1;
    while (BASE64_VALUES[bytes[digitsEnd]] >= 0) digitsEnd++;
    let position = digitsEnd;
    while (bytes[position] === Char.Equals) position++;
    const isValid = isWholeBase64(digitsEnd - start - 1, position - digitsEnd);
    return isValid && this.#endsWord(position, Class.BinaryWord) ? position : this.#giveUp(start, position);
  }

  #endsWord(position: number, runsOn: Class): boolean {
    const byte = this.buffer.bytes[position];
    return byte < Char.FirstNonAscii && (CLASSES[byte] & runsOn) === 0 && position < this.buffer.end;
  }

  /** Finds how far the word may reach, so that the rules for text see all of it. */
  #giveUp(start: number, from: number): Unsure {
    const { bytes, end } = this.buffer;
    const runsOn = bytes[start] === Char.Caret ? Class.BinaryWord : Class.Word;
    let position = from;
    while (bytes[position] >= Char.FirstNonAscii || CLASSES[bytes[position]] & runsOn) position++;
    this.covered = position - start;
    return position >= end ? Unsure.Incomplete : Unsure.Doubtful;
  }
}

function skipDigits(bytes: Uint8Array, from: number): number {
  let position = from;
  while (isDigit(bytes[position])) position++;
  return position;
}
