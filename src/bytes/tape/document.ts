// A whole document through the kernel, a window at a time. It gives the value or gives up, and never says why.
import { Char, isWhiteSpace } from '../../../grammar/characters.js';
import { Address, type Mode, Register, Size } from '../../kernel/layout.js';
import { detectEncoding } from '../../text/encoding.js';
import { contentStart } from '../../text/places.js';
import type { Input, Value } from '../../text/value.js';
import { type ItemLimits, type Kernel, keyCheckMode } from '../driver/kernel.js';
import { builderOf } from './builder.js';

export interface DocumentRules extends ItemLimits {
  encoding: string | undefined;
  refuseDuplicates: boolean;
  refusePrototypeKeys: boolean;
}

/** In bytes or characters. A window, its tape and its strings all stay in the processor's cache. */
const PIECE = 1 << 16;
/**
 * The values of a longer input outlive the young generation, and the collector copies each twice on its way out. So several
 * windows are built at once: their strings are then slices of one text that is too large to be copied.
 */
const LONG_INPUT = 1 << 23;
const INPUT_END = Address.Input + Size.Input;
const SAMPLES = 64;

/** The value, if the input surely is a valid document within the limits. */
export function buildDocument(kernel: Kernel, input: Input, rules: DocumentRules, trusted: boolean): Value | undefined {
  const start = contentStartOf(input, rules.encoding);
  if (start < 0) return undefined;
  const builder = builderOf(kernel);
  const windows = new Windows(kernel, input, start, !rules.jsonOnly);
  const settings = { integers: rules.integers, trusted };
  const earlier: Value[][] = [];
  const manner = { isDocument: true, copiesStrings: false, listsMembers: false, earlier, columns: undefined };
  builder.shapes.renewIfFull();
  kernel.beginDocument(rules.refuseDuplicates || rules.refusePrototypeKeys ? keyCheckMode(rules) : (0 as Mode), rules);
  const leastTaped = input.length < LONG_INPUT ? 0 : Size.Taped / 2;
  for (let isFirst = true, addsToTape = false; windows.fill(); isFirst = false) {
    const { isWhole, rest } = kernel.tapeWindow(windows.end, isFirst, addsToTape);
    if (rest === 0 || (isWhole && !windows.endsAt(rest))) return undefined;
    if (isWhole) return builder.run(settings, manner)[0];
    addsToTape = kernel.words[Register.TapedSize] < leastTaped;
    if (!addsToTape) earlier.push(builder.run(settings, manner));
    windows.keepFrom(rest);
  }
  return undefined;
}

/** Whether a quarter of a string seems to be beyond ASCII. It would be encoded only to be decoded again. */
export function isMostlyWide(text: string): boolean {
  let count = 0;
  // Squares, so that the samples do not keep step with records of one length.
  for (let sample = 0; sample < SAMPLES; sample++) {
    if (text.charCodeAt(Math.floor((text.length * sample ** 2) / SAMPLES ** 2)) >= Char.FirstNonAscii) count++;
  }
  return count > SAMPLES / 4;
}

/** Where the text starts, after any byte-order mark; or -1 if it is not in UTF-8. */
function contentStartOf(input: Input, label: string | undefined): number {
  if (typeof input === 'string') return contentStart(input);
  try {
    const { name, markLength } = detectEncoding(input, label);
    return name === 'utf-8' ? markLength : -1;
  } catch {
    return -1;
  }
}

/** Puts the input in the kernel as UTF-8. A window ends before a comma, so the only token that it can cut is a string. */
class Windows {
  /** The address at which the window ends. */
  end: number = Address.Input;
  /** The document has no braces of its own, and is given a pair. */
  readonly #isFragment: boolean;

  constructor(
    private readonly kernel: Kernel,
    private readonly input: Input,
    /** How much of the input has been taken. */
    private position: number,
    allowsFragment: boolean,
  ) {
    while (isWhiteSpace(this.#codeAt(this.position))) this.position++;
    this.#isFragment = allowsFragment && (this.#codeAt(this.position) | 0x20) !== Char.LeftBrace;
    if (this.#isFragment) kernel.memory[this.end++] = Char.LeftBrace;
  }

  #codeAt(index: number): number {
    return typeof this.input === 'string' ? this.input.charCodeAt(index) : this.input[index];
  }

  /** Adds to what is left of the last window. Says whether there was more, and the kernel can take it. */
  fill(): boolean {
    const { input, kernel } = this;
    if (this.position === input.length) return false;
    do {
      if (!this.#append(this.#pieceEnd())) return false;
    } while (this.position < input.length && this.#codeAt(this.position) !== Char.Comma);
    if (this.#isFragment && this.position === input.length) kernel.memory[this.end++] = Char.RightBrace;
    if (typeof input === 'string') return true;
    // The check of UTF-8 looks a little past the end.
    kernel.memory.fill(0, this.end, this.end + Size.Padding);
    return kernel.validUtf8End(Address.Input, this.end) === this.end;
  }

  /** At the last comma of the next piece, if it has one. */
  #pieceEnd(): number {
    const { input, position } = this;
    const most = position + PIECE;
    if (most >= input.length) return input.length;
    let end = most;
    while (end > position && this.#codeAt(end) !== Char.Comma) end--;
    if (end > position) return end;
    // A pair of surrogates stays together.
    return (this.#codeAt(most) & 0xfc00) === 0xdc00 ? most - 1 : most;
  }

  #append(pieceEnd: number): boolean {
    const { input, kernel, position, end } = this;
    const length = pieceEnd - position;
    this.position = pieceEnd;
    if (end + length * (typeof input === 'string' ? 3 : 1) >= INPUT_END) return false;
    if (typeof input !== 'string') {
      kernel.memory.set(input.subarray(position, pieceEnd), end);
      this.end += length;
      return true;
    }
    builderOf(kernel).pools.writeUnits(input.slice(position, pieceEnd));
    this.end = kernel.fromUtf16(length, end);
    return true;
  }

  /** Whether nothing but white space follows this address. */
  endsAt(address: number): boolean {
    return this.position === this.input.length && this.kernel.memory.subarray(address, this.end).every(isWhiteSpace);
  }

  /** Starts the next window with the bytes from this address on. */
  keepFrom(address: number): void {
    this.kernel.memory.copyWithin(Address.Input, address, this.end);
    this.end -= address - Address.Input;
  }
}
