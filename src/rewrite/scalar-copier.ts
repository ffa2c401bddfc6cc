// Writes valid keys and scalars as the writers spell them. Most are copied, and only the unusual ones are decoded.
import { Char, CLASSES, Class, ESCAPE_VALUES, isQuote } from '../../grammar/characters.js';
import { scalarEnd } from '../bytes/first-bytes.js';
import { binaryAt, type Decoding, isFloatAt, stringAt } from '../bytes/token-value.js';
import { decodeAscii, decodeUtf8 } from '../bytes/utf8.js';
import { SAFE_DIGITS } from '../text/numbers.js';
import { decodeString } from '../text/strings.js';
import { visible } from '../text/visible.js';
import type { WriteSettings } from '../write/settings.js';
import { spellBinary, spellKey, spellNumber, spellString } from '../write/spelling.js';
import type { ByteOutput } from './byte-output.js';

/** Starts the three bytes of a lone surrogate, which a source of strings may hold. */
const SURROGATE_LEAD = 0xed;
/** An escape, where a pair of surrogates counts as one. */
const ESCAPE = /\\(?:ud[89ab]..\\ud[c-f]..|u....|[^u])/gi;
/** What is drawn as a blank or not at all, though it is no control. U+2800 is the empty braille pattern. */
const BLANK = /(?! )[\p{Zs}\p{Default_Ignorable_Code_Point}\u2800]/u;

export interface CopySettings extends WriteSettings {
  /**
   * Keeps the escapes that an author meant: `\u200b` and `\u00a0`, which nobody could see or tell from a space,
   * and in JSON `\/`, which keeps `</script>` from ending a page's script.
   */
  keepsEscapes?: boolean;
}

function hasUnseen(text: string): boolean {
  return visible(text) !== text || BLANK.test(text);
}

/** Each method copies the token at `start`, and gives its end. The output must have room for twice its bytes. */
export class ScalarCopier {
  #bytes: Uint8Array = new Uint8Array(0);
  #view: DataView = new DataView(this.#bytes.buffer);
  #end = 0;
  #mayHoldSurrogates = false;
  readonly #quote: number;

  constructor(
    private readonly output: ByteOutput,
    private readonly settings: CopySettings,
    private readonly decoding: Decoding,
  ) {
    this.#quote = settings.usesSingleQuotes ? Char.SingleQuote : Char.DoubleQuote;
  }

  setSource(bytes: Uint8Array, start: number, end: number): void {
    if (bytes !== this.#bytes) this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#bytes = bytes;
    this.#end = end;
    this.#mayHoldSurrogates = this.decoding.decoder.isText && bytes.subarray(start, end).includes(SURROGATE_LEAD);
  }

  key(start: number): number {
    const bytes = this.#bytes;
    const { output } = this;
    const first = bytes[start];
    const nameStart = isQuote(first) ? start + 1 : start;
    if (!this.settings.isJson && CLASSES[bytes[nameStart]] & Class.IdentifierStart) {
      const target = output.bytes;
      let { length } = output;
      let position = nameStart;
      while (CLASSES[bytes[position]] & Class.IdentifierPart) target[length++] = bytes[position++];
      if (nameStart > start ? bytes[position++] === first : !(bytes[position] >= Char.FirstNonAscii)) {
        output.length = length;
        return position;
      }
    }
    if (nameStart > start) return this.string(start, true);
    output.put(this.#quote);
    const end = this.#word(start);
    output.put(this.#quote);
    return end;
  }

  string(start: number, isKey: boolean): number {
    if (this.#mayHoldSurrogates) return this.#respell(start, isKey);
    const bytes = this.#bytes;
    const view = this.#view;
    const { output } = this;
    const { bytes: target, view: targetView } = output;
    const quote = this.#quote;
    const closer = bytes[start];
    const quotes = Math.imul(quote, 0x01010101);
    const closers = Math.imul(closer, 0x01010101);
    const lastWord = bytes.length - 4;
    let position = start + 1;
    let length = output.length;
    target[length++] = quote;
    for (;;) {
      while (position <= lastWord) {
        // Four bytes at a time. Subtracting sets the top bit of the first that is a control, a quote or a backslash.
        const word = view.getInt32(position, true);
        targetView.setInt32(length, word, true);
        const marks =
          ((word ^ quotes) - 0x01010101) | ((word ^ closers) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101);
        const stops = (marks | (word - 0x20202020)) & ~word & 0x80808080;
        const count = stops === 0 ? 4 : (31 - Math.clz32(stops & -stops)) >> 3;
        position += count;
        length += count;
        if (stops !== 0) break;
      }
      let byte = bytes[position++];
      if (byte === closer) break;
      if (byte < Char.Space) return this.#respell(start, isKey);
      let isEscaped = byte === quote;
      if (byte === Char.Backslash) {
        byte = bytes[position++];
        if (byte === Char.LowerU) return this.#respell(start, isKey);
        isEscaped = byte === quote || byte === Char.Backslash || this.#keeps(byte) || ESCAPE_VALUES[byte] < Char.Space;
      }
      if (isEscaped) target[length++] = Char.Backslash;
      target[length++] = byte;
    }
    target[length++] = quote;
    output.length = length;
    return position;
  }

  #keeps(escapeLetter: number): boolean {
    return escapeLetter === Char.Slash && this.settings.isJson && this.settings.keepsEscapes === true;
  }

  #respell(start: number, isKey: boolean): number {
    const { settings } = this;
    const end = scalarEnd(this.#bytes, start, this.#end);
    const text = stringAt(this.#bytes, start, end, this.decoding);
    const mayKeep = settings.keepsEscapes && (hasUnseen(text) || text.includes('/'));
    const kept = mayKeep ? this.#spellKeepingEscapes(start, end) : undefined;
    this.#addText(kept ?? (isKey ? spellKey(text, settings) : spellString(text, settings)), end);
    return end;
  }

  /** Gives nothing if the string has no escape to keep. */
  #spellKeepingEscapes(start: number, end: number): string | undefined {
    const raw = decodeUtf8(this.#bytes, start + 1, end - 1, this.decoding.decoder.isText);
    const inner = (part: string): string => spellString(decodeString(part), this.settings).slice(1, -1);
    let spelled = '';
    let from = 0;
    for (const { 0: written, index } of raw.matchAll(ESCAPE)) {
      const character = decodeString(written);
      const isInvisible = character >= ' ' && hasUnseen(character);
      if (!isInvisible && !this.#keeps(written.charCodeAt(1))) continue;
      spelled += inner(raw.slice(from, index)) + written;
      from = index + written.length;
    }
    if (from === 0) return undefined;
    const quote = String.fromCharCode(this.#quote);
    return quote + spelled + inner(raw.slice(from)) + quote;
  }

  /** A number or a literal. */
  word(start: number): number {
    const { output } = this;
    const before = output.length;
    const end = this.#word(start);
    const bytes = this.#bytes;
    if (end - start <= SAFE_DIGITS || this.decoding.settings.integers !== 'number' || isFloatAt(bytes, start, end))
      return end;
    const rounded = Number(decodeAscii(bytes, start, end));
    if (!Number.isFinite(rounded)) return end;
    output.length = before;
    this.#addText(spellNumber(rounded, this.settings), end);
    return end;
  }

  #word(start: number): number {
    const bytes = this.#bytes;
    const end = scalarEnd(bytes, start, this.#end);
    const { output } = this;
    const target = output.bytes;
    let { length } = output;
    for (let index = start; index < end; index++) target[length++] = bytes[index];
    output.length = length;
    return end;
  }

  binary(start: number, end: number): void {
    this.#addText(spellBinary(binaryAt(this.#bytes, start, end), this.settings), end);
  }

  /** Keeps room for the source after `position`. */
  #addText(text: string, position: number): void {
    this.output.addText(text);
    this.output.reserve((this.#end - position + 1) * 2);
  }
}
