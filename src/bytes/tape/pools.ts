// The text and the numbers that the tape's instructions refer to.
import { Address, Register } from '../../kernel/layout.js';
import { utf8Decoder } from '../../text/encoding.js';
import type { Kernel } from '../driver/kernel.js';

/** So many units can be passed as arguments. */
const UNITS_AT_ONCE = 1 << 13;

export class Pools {
  /** Two views of all the kernel's memory. */
  readonly doubles: Float64Array;
  readonly bigInts: BigInt64Array;
  /** Present where the platform has Node's `Buffer`, which makes strings natively. */
  readonly #buffer: Buffer | undefined;

  constructor(private readonly kernel: Kernel) {
    const { buffer } = kernel.memory;
    this.doubles = new Float64Array(buffer);
    this.bigInts = new BigInt64Array(buffer);
    this.#buffer = globalThis.Buffer?.from(buffer);
  }

  /** Copies a text to `Address.Scratch` as UTF-16. It needs `Buffer`. */
  writeUnits(text: string): void {
    (this.#buffer as Buffer).write(text, Address.Scratch, 'utf16le');
  }

  narrowText(): string {
    const { memory, words } = this.kernel;
    const end = words[Register.NarrowEnd];
    if (end === Address.Narrow) return '';
    return (
      this.#buffer?.toString('latin1', Address.Narrow, end) ?? utf8Decoder.decode(memory.subarray(Address.Narrow, end))
    );
  }

  wideText(): string {
    const { memory, words } = this.kernel;
    const end = words[Register.WideEnd];
    if (end === Address.Wide) return '';
    if (this.#buffer) return this.#buffer.toString('utf16le', Address.Wide, end);
    // Not by `TextDecoder`, which would replace a lone surrogate.
    const units = new Uint16Array(memory.buffer, Address.Wide, (end - Address.Wide) / 2);
    let text = '';
    for (let from = 0; from < units.length; from += UNITS_AT_ONCE) {
      text += Reflect.apply(String.fromCharCode, undefined, units.subarray(from, from + UNITS_AT_ONCE));
    }
    return text;
  }
}
