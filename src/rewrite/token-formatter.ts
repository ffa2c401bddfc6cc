import { Char } from '../../grammar/characters.js';
import { FIRST_BYTE_TOKENS, type ScalarStart, scalarEnd, tokenBoundary } from '../bytes/first-bytes.js';
import type { Decoding } from '../bytes/token-value.js';
import { Token, unhandled } from '../syntax/states.js';
import { rootHasNoText } from '../write/walker.js';
import { ByteOutput } from './byte-output.js';
import { type CopySettings, ScalarCopier } from './scalar-copier.js';

/** Output is handed on once there is this much. */
export const BATCH_LENGTH = 1 << 16;
const LONGEST_PART = 1 << 21;
const NULL = new TextEncoder().encode('null');

/**
 * Writes valid bytes in another layout or dialect, as `Layout` would write their tokens, and builds no value. It makes
 * its own commas and colons, so it may be given any tokens that come in a valid order.
 */
export class TokenFormatter {
  readonly output = new ByteOutput();
  /** Whether a root object is written without its braces. */
  isFragment: boolean;
  /** Sees each binary token before it is written. */
  onBinary: ((start: number, end: number) => void) | undefined;
  depth = 0;
  private readonly copier: ScalarCopier;
  private readonly indent: Uint8Array;
  private readonly isArray: boolean[] = [];
  private isInObject = false;
  private isAfterKey = false;
  /** The innermost container has no item yet. */
  private isEmpty = false;
  /** 1 inside a root object that has no braces, since that takes no level of indentation. */
  private hiddenLevels = 0;
  /** Where the last key and its comma start, in case the member is left out; and whether it was the first. */
  private memberStart = 0;
  private wasEmpty = false;
  /** For each open container whose bracket has a line of its own, where that starts, in case it proves empty. */
  private readonly gapStarts: (number | undefined)[] = [];
  /** The end of the output that cannot change any more. */
  private settled = 0;

  constructor(
    private readonly settings: CopySettings,
    decoding: Decoding,
  ) {
    this.isFragment = settings.fragment;
    this.copier = new ScalarCopier(this.output, settings, decoding);
    this.indent = new TextEncoder().encode(settings.indent);
  }

  take(): Uint8Array<ArrayBuffer> {
    const { output } = this;
    return output.take(this.depth === 0 ? output.length : Math.max(this.settled - output.base, 0));
  }

  /** Writes tokens until a batch of output is ready, and gives the position after the last. */
  write(bytes: Uint8Array, start: number, textEnd: number): number {
    // Room is reserved for all that is to be written, so a long text is taken a part at a time.
    const end = textEnd - start > LONGEST_PART ? tokenBoundary(bytes, start, start + BATCH_LENGTH, textEnd) : textEnd;
    const { output } = this;
    const copier = this.copier;
    const isIndented = this.indent.length > 0;
    const limit = output.length + BATCH_LENGTH;
    copier.setSource(bytes, start, end);
    output.reserve((end - start + 2) * 2);
    let position = start;
    while (position < end && output.length < limit) {
      const byte = bytes[position];
      if (byte <= Char.Space || byte === Char.Comma || byte === Char.Colon) position++;
      else if ((byte | 0x20) === Char.RightBrace) {
        this.close(byte, end - position++);
      } else if (this.isInObject && !this.isAfterKey) {
        this.memberStart = output.base + output.length;
        this.wasEmpty = this.isEmpty;
        this.#beginItem(end - position);
        position = copier.key(position);
        output.put(Char.Colon);
        this.isAfterKey = true;
      } else if ((byte | 0x20) === Char.LeftBrace) {
        this.open(byte, end - position++);
      } else {
        const token: ScalarStart = FIRST_BYTE_TOKENS[byte];
        switch (token) {
          case Token.String:
          case Token.Integer:
          case Token.Identifier:
            if (!this.isAfterKey) this.#beginItem(end - position);
            else if (isIndented) output.put(Char.Space);
            position = token === Token.String ? copier.string(position, false) : copier.word(position);
            this.#endValue();
            break;
          case Token.Binary:
            position = this.#binary(position, scalarEnd(bytes, position, end), end);
            break;
          default:
            unhandled(token);
        }
      }
    }
    return position;
  }

  /** Adds compact JSON that needs no change: a whole value, or several elements or members with the commas between. */
  copy(bytes: Uint8Array, start: number, end: number): void {
    const isAfterSeparator = bytes[start] === Char.Comma || bytes[start] === Char.Colon;
    this.output.reserve(1);
    if (!this.isAfterKey) this.#beginItem(0);
    this.output.addBytes(bytes, isAfterSeparator ? start + 1 : start, end);
    this.#endValue();
  }

  /** `pending` is how many bytes of input the output must keep room for. */
  open(bracket: number, pending = 0): void {
    const { output } = this;
    const isArray = bracket === Char.LeftBracket;
    const hasOwnLine = this.isAfterKey && this.settings.bracesOnOwnLine;
    output.reserve(2);
    if (this.settings.bracesOnOwnLine)
      this.gapStarts[this.depth] = hasOwnLine ? output.base + output.length : undefined;
    if (hasOwnLine) this.#newLine(pending);
    else if (!this.isAfterKey) this.#beginItem(pending);
    else if (this.indent.length > 0) output.put(Char.Space);
    if (this.depth === 0) this.hiddenLevels = this.isFragment && !isArray ? 1 : 0;
    if (this.depth >= this.hiddenLevels) output.put(bracket);
    this.isArray[this.depth++] = isArray;
    this.isInObject = !isArray;
    this.isAfterKey = false;
    this.isEmpty = true;
  }

  close(bracket: number, pending = 0): void {
    const { output } = this;
    const depth = --this.depth;
    const isBraceless = depth < this.hiddenLevels;
    const opener = bracket === Char.RightBrace ? Char.LeftBrace : Char.LeftBracket;
    output.reserve(3);
    if (this.isEmpty) {
      const gapStart = this.gapStarts[depth];
      if (gapStart !== undefined) {
        output.length = gapStart - output.base;
        output.put(Char.Space);
      }
      if (isBraceless || gapStart !== undefined) output.put(opener);
    } else if (!isBraceless && this.indent.length > 0) this.#newLine(pending);
    if (this.isEmpty || !isBraceless) output.put(bracket);
    this.isInObject = depth > 0 && !this.isArray[depth - 1];
    this.isEmpty = false;
    this.#endValue();
  }

  /** Writes what comes before a key or an element. */
  #beginItem(pending: number): void {
    if (this.depth === 0) return;
    if (!this.isEmpty) this.output.put(Char.Comma);
    if (this.indent.length > 0 && (!this.isEmpty || this.depth > this.hiddenLevels)) this.#newLine(pending);
    this.isEmpty = false;
  }

  #endValue(): void {
    this.isAfterKey = false;
    this.settled = this.output.base + this.output.length;
  }

  #newLine(pending: number): void {
    const { output } = this;
    const indent = this.indent;
    const levels = this.depth - this.hiddenLevels;
    output.reserve(1 + levels * indent.length + (pending + 2) * 2);
    const target = output.bytes;
    let { length } = output;
    target[length++] = Char.LineFeed;
    for (let level = 0; level < levels; level++) {
      for (let index = 0; index < indent.length; index++) target[length++] = indent[index];
    }
    output.length = length;
  }

  #binary(start: number, tokenEnd: number, end: number): number {
    const { output } = this;
    const { omitsBinary } = this.settings;
    this.onBinary?.(start, tokenEnd);
    if (omitsBinary && this.depth === 0) throw rootHasNoText('omitted binary');
    if (omitsBinary && this.isAfterKey) {
      output.length = this.memberStart - output.base;
      this.isEmpty = this.wasEmpty;
      this.isAfterKey = false;
      return tokenEnd;
    }
    if (!this.isAfterKey) this.#beginItem(end - start);
    else if (this.indent.length > 0) output.put(Char.Space);
    if (omitsBinary) {
      output.addBytes(NULL);
      output.reserve((end - tokenEnd + 2) * 2);
    } else this.copier.binary(start, tokenEnd);
    this.#endValue();
    return tokenEnd;
  }
}
