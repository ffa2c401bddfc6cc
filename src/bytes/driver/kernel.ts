import { SIMD_KERNEL } from '../../../generated/simd-kernel.js';
import { BASE64_VALUES, Char, CLASSES, ESCAPE_VALUES, HEX_VALUES, isWhiteSpace } from '../../../grammar/characters.js';
import { matchIdentifier } from '../../../grammar/matchers.js';
import { Address, Digits, Integers, Mode, Register, Size } from '../../kernel/layout.js';
import {
  closes,
  expectsColon,
  JSON_TRANSITIONS,
  opens,
  State,
  stateInside,
  Token,
  TRANSITIONS,
} from '../../syntax/states.js';
import { decodeBase64 } from '../../text/base64.js';
import { POWERS_OF_TEN, SURELY_FINITE_DIGITS } from '../../text/numbers.js';
import type { IntegerMode } from '../../text/options.js';
import { FIRST_BYTE_TOKENS } from '../first-bytes.js';
import type { Bytes, Scans, SkipState, TextCounts } from '../portable-scans.js';
import { decodeUtf8, surelyValidEnd, validEnd } from '../utf8.js';

interface Exports {
  memory: { buffer: ArrayBuffer };
  skip(from: number, end: number, depth: number, quote: number, escaped: number, maxDepth: number): number;
  countText(from: number, end: number): void;
  takeItems(from: number): number;
  listMarks(from: number, end: number): void;
  takeTrustedItems(from: number): number;
  validUtf8End(from: number, end: number): number;
  tapeWindow(from: number, isFirst: boolean, addsToTape: boolean): number;
  fromUtf16(from: number, end: number, target: number): number;
  forgetShapes(): void;
}

/** The part of the standard API that is used, which Node's types do not declare. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** What `takeItems` must keep to. It is unsure of an item that comes near any of these. */
export interface ItemLimits {
  jsonOnly: boolean;
  maxDepth: number;
  maxLength: number;
  maxIntegerDigits: number;
  maxKeys: number;
  maxContainers: number;
  integers: IntegerMode;
}

/** A path, laid out for the kernel. */
export interface KernelRoute {
  /** The records that src/kernel/layout.ts describes. It is another object whenever they have changed. */
  readonly image: Uint8Array;
  readonly printing: Printing | undefined;
}

/** How the kernel prints matches. */
export interface Printing {
  /** Flags of `Print`. */
  flags: number;
  quote: number;
}

const INTEGERS = { auto: Integers.Auto, number: Integers.Number, bigint: Integers.BigInt };
const LARGEST_INT16 = 0x7fff;
const LARGEST_INT32 = 0x7fffffff;
/** Up to this many bytes before a scan's start are loaded with it, as a count of them will follow. */
const LOADED_BEHIND = 1 << 13;

/** The WebAssembly in src/kernel/assembly. One serves every reader, so its results last only until its next use. */
export class Kernel implements Scans {
  readonly memory: Uint8Array;
  /** The same memory, which starts with the registers. */
  readonly words: Int32Array;
  /** What to add to an index in the loaded bytes to get its address. */
  shift = 0;
  readonly #exports: Exports;
  /** Which bytes are loaded, so that many scans of one piece copy it once. */
  #stamp = -1;
  #from = 0;
  #to = 0;
  /** The range of indices that is known to be UTF-8. */
  #validFrom = 0;
  #validTo = -1;
  /** The index from which the marks of the loaded bytes are listed. */
  #markedFrom = Infinity;
  #route: Uint8Array | undefined;
  #lent: Uint8Array | undefined;

  constructor(exports: Exports) {
    this.#exports = exports;
    const memory = new Uint8Array(exports.memory.buffer);
    memory.set(FIRST_BYTE_TOKENS, Address.FirstTokens);
    memory.set(CLASSES, Address.Classes);
    memory.set(BASE64_VALUES, Address.Base64Values);
    memory.set(HEX_VALUES, Address.HexValues);
    memory.set(ESCAPE_VALUES, Address.EscapeValues);
    const depthChanges = new Int16Array(memory.buffer, Address.DepthChanges);
    for (const [byte, token] of FIRST_BYTE_TOKENS.entries()) {
      memory[Address.AllBytes + byte] = byte;
      if (ESCAPE_VALUES[byte] >= 0) memory[Address.EscapeLetters + ESCAPE_VALUES[byte]] = byte;
      memory[Address.WhiteSpace + byte] = Number(isWhiteSpace(byte));
      depthChanges[byte] = byte === Char.Nul ? LARGEST_INT16 : Number(opens(token)) - Number(closes(token));
    }
    memory.set(TRANSITIONS, Address.Transitions);
    memory.set(JSON_TRANSITIONS, Address.JsonTransitions);
    for (const state of new Set(TRANSITIONS)) memory[Address.FollowsKey + state] = expectsColon(state) ? 1 : 0;
    new Float64Array(memory.buffer, Address.PowersOfTen).set(POWERS_OF_TEN);
    new Uint32Array(memory.buffer, Address.SmallPowers).set(POWERS_OF_TEN.subarray(0, 9));
    writeWidePowers(new BigUint64Array(memory.buffer, Address.WidePowers));
    this.memory = memory;
    this.words = new Int32Array(memory.buffer);
    this.words[Register.ObjectStartState] = stateInside(Token.LeftBrace);
    this.words[Register.ArrayStartState] = stateInside(Token.LeftBracket);
    this.words[Register.ClosedState] = State.Closed;
  }

  /** Makes at least this range visible to the kernel. */
  #load(source: Bytes, from: number, to: number): void {
    if (source.stamp === this.#stamp && from >= this.#from && to <= this.#to) return;
    this.#stamp = source.stamp;
    this.#from = from <= LOADED_BEHIND && source.end <= Size.Input ? 0 : from;
    this.#to = Math.min(source.end, this.#from + Size.Input);
    this.#validTo = -1;
    this.#markedFrom = Infinity;
    // Zeros must follow the range, so it can stay where it is only if it is the end of the bytes.
    const staysInPlace = source.bytes === this.#lent && this.#to === source.end;
    this.shift = staysInPlace ? Address.LentBuffer : Address.Input - this.#from;
    if (!staysInPlace) this.memory.set(source.bytes.subarray(this.#from, this.#to), Address.Input);
    this.memory.fill(0, this.#to + this.shift, this.#to + this.shift + Size.Padding);
  }

  /** Memory that the kernel can scan with no copy, unless another buffer has it. */
  lendBuffer(): Uint8Array<ArrayBuffer> | undefined {
    if (this.#lent) return undefined;
    const lent = new Uint8Array(this.#exports.memory.buffer, Address.LentBuffer, Size.LentBuffer);
    this.#lent = lent;
    return lent;
  }

  takeBackBuffer(): void {
    this.#lent = undefined;
  }

  skip(source: Bytes, from: number, state: SkipState, maxDepth: number): number {
    const limit = Math.min(maxDepth, LARGEST_INT32);
    let position = from;
    while (position < source.end) {
      this.#load(source, position, position + 1);
      const { shift, words } = this;
      const { depth, quote, escaped } = state;
      position = this.#exports.skip(position + shift, this.#to + shift, depth, quote, escaped, limit) - shift;
      state.depth = words[0];
      state.quote = words[1];
      state.escaped = words[2];
      if (state.depth === 0 || state.depth > limit) break;
    }
    return position;
  }

  /** The range must fit `Size.Input`. */
  countText(source: Bytes, from: number, to: number): TextCounts {
    this.#load(source, from, to);
    this.#exports.countText(from + this.shift, to + this.shift);
    return { lines: this.words[0], units: this.words[1], lastLineUnits: this.words[2] };
  }

  /** Sets where the next `takeItems` starts in a route; node 0 follows none. */
  follow(node: number, index = -1, route?: KernelRoute): void {
    const { words, memory } = this;
    words[Register.Node] = node;
    words[Register.Index] = index;
    if (!route || route.image === this.#route) return;
    this.#route = route.image;
    words[Register.Print] = route.printing?.flags ?? 0;
    words[Register.PrintedQuote] = route.printing?.quote ?? 0;
    memory.set(route.image, Address.Route);
    memory.fill(0, Address.LeadIns, Address.LeadIns + Size.LeadIns);
  }

  /** After a run in an array, the index of the last element taken. */
  get lastIndex(): number {
    return this.words[Register.Index];
  }

  /** Gives the end of the whole, valid items at `from`. The registers say what was found. */
  takeItems(source: Bytes, from: number, state: State, mode: Mode, limits: ItemLimits): number {
    this.#prepare(source, from, state, mode, limits);
    const { shift } = this;
    if (from < this.#validFrom || from > this.#validTo) {
      this.#validFrom = from;
      this.#validTo = this.validUtf8End(from + shift, this.#to + shift) - shift;
    }
    this.words[Register.ValidEnd] = this.#validTo + shift;
    return this.#exports.takeItems(from + shift) - shift;
  }

  /** The same for trusted input, in which only what is reported is validated. */
  takeTrustedItems(source: Bytes, from: number, state: State, mode: Mode, limits: ItemLimits): number {
    this.#prepare(source, from, state, mode, limits);
    const { shift } = this;
    if (from < this.#markedFrom) {
      this.#markedFrom = from;
      this.#exports.listMarks(from + shift, this.#to + shift);
    }
    this.words[Register.ValidEnd] = this.#to + shift;
    return this.#exports.takeTrustedItems(from + shift) - shift;
  }

  /** An address up to which the memory from `from` on is surely UTF-8. */
  validUtf8End(from: number, end: number): number {
    return this.#exports.validUtf8End(surelyValidEnd(this.memory, from, end), end);
  }

  /** Gives `Address.Input` over to one document. Nothing else may use the kernel until it has been read. */
  beginDocument(mode: Mode, limits: ItemLimits): void {
    this.#stamp = -1;
    this.#setRules(mode, limits);
  }

  /** Writes the UTF-16 units at `Address.Scratch` to `target` as WTF-8, and gives the end of that. */
  fromUtf16(length: number, target: number): number {
    const end = Address.Scratch + length * 2;
    this.memory.fill(0, end, end + 2);
    return this.#exports.fromUtf16(Address.Scratch, end, target);
  }

  /**
   * Tapes the part of a document from `Address.Input` to `end`. If the value is whole, `rest` is where it ends. If not,
   * it is where the next window must start, and 0 if the kernel has given up. With `addsToTape`, what the tape holds
   * stays, which must be less than `Size.Taped`.
   */
  tapeWindow(end: number, isFirst: boolean, addsToTape: boolean): { isWhole: boolean; rest: number } {
    const { words } = this;
    this.memory.fill(0, end, end + Size.Padding);
    const valueEnd = this.#exports.tapeWindow(Address.Input, isFirst, addsToTape);
    if (words[Register.Containers] > words[Register.MaxContainers]) return { isWhole: false, rest: 0 };
    if (valueEnd > 0) return { isWhole: true, rest: valueEnd };
    return { isWhole: false, rest: words[Register.Reach] >= end ? words[Register.PausedAt] : 0 };
  }

  /** Not while a document is being read, as its open objects have shapes. */
  forgetShapes(): void {
    this.#exports.forgetShapes();
  }

  #prepare(source: Bytes, from: number, state: State, mode: Mode, limits: ItemLimits): void {
    this.#load(source, from, Math.min(source.end, from + Size.Input / 2));
    this.words[Register.State] = state;
    this.#setRules(mode, limits);
  }

  #setRules(mode: Mode, limits: ItemLimits): void {
    const { words } = this;
    words[Register.Mode] = mode | (limits.jsonOnly ? Mode.Json : 0);
    words[Register.Integers] = INTEGERS[limits.integers];
    words[Register.MaxLevels] = Math.min(limits.maxDepth, Size.Levels);
    words[Register.MaxItemLength] = Math.min(limits.maxLength, LARGEST_INT32);
    words[Register.MaxDigits] = Math.min(limits.maxIntegerDigits, SURELY_FINITE_DIGITS);
    words[Register.MaxKeys] = Math.min(limits.maxKeys, LARGEST_INT32);
    words[Register.MaxContainers] = Math.min(limits.maxContainers, LARGEST_INT32);
  }
}

/** The first 64 bits of a power of ten are those of the same power of five. */
function writeWidePowers(table: BigUint64Array): void {
  for (let exponent = 0, power = 1n; exponent <= Digits.WidestExponent; exponent++, power *= 5n) {
    const bits = BigInt(power.toString(2).length);
    table[Digits.WidestExponent - exponent] = (1n << (bits + 63n)) / power;
    table[Digits.WidestExponent + exponent] = (power << 64n) >> bits;
  }
}

/** The mode in which the kernel gives up at any key that may be repeated, or may be refused. */
export function keyCheckMode({ refusePrototypeKeys }: { refusePrototypeKeys: boolean }): Mode {
  return Mode.TracksKeys | (refusePrototypeKeys ? Mode.GuardsPrototype : 0);
}

/** Before it is optimised, our own decoder takes milliseconds longer than Node's. */
function decodeAtStart(base64: string): Uint8Array {
  return globalThis.Buffer?.from(base64, 'base64') ?? decodeBase64(base64, 0, base64.length);
}

let kernel: Kernel | null | undefined;

/** The kernel asks this of a bare key beyond ASCII, in its own memory. */
function isName(start: number, end: number): boolean {
  const { memory } = kernel as Kernel;
  if (validEnd(memory, start, end, false) < end) return false;
  const name = decodeUtf8(memory, start, end, false);
  return matchIdentifier(name, 0) === name.length;
}

/** The kernel, compiled on first use; `null` where WebAssembly or its SIMD is missing or forbidden. */
export function loadKernel(): Kernel | null {
  if (kernel !== undefined) return kernel;
  try {
    const module = new WebAssembly.Module(decodeAtStart(SIMD_KERNEL));
    kernel = new Kernel(new WebAssembly.Instance(module, { tokens: { isName } }).exports);
  } catch {
    kernel = null;
  }
  return kernel;
}
