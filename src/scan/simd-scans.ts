import { SIMD_KERNEL } from '../../generated/simd-kernel.js';
import { decodeBase64 } from '../text/base64.js';
import { type Bytes, portableScans, type Scans, type SkipState, type Tally } from './portable-scans.js';

interface Kernel {
  memory: { buffer: ArrayBuffer };
  skip(from: number, end: number, depth: number, quote: number, escaped: number, maxDepth: number): number;
  tally(from: number, end: number): void;
}

/** The part of the standard API that is used, which Node's types do not declare. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel };
};

/** Where the bytes go in the kernel's memory, after its results. */
const DATA = 64;
/** The most bytes that the kernel sees at once: a piece, and what was left of the one before. */
export const CAPACITY = 1 << 17;
const LARGEST_INT32 = 0x7fffffff;

class SimdScans implements Scans {
  readonly #kernel: Kernel;
  readonly #memory: Uint8Array;
  readonly #results: Int32Array;
  /** Which bytes are in the kernel's memory, so that many scans of one piece copy it once. */
  #stamp = -1;
  #from = 0;
  #to = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#memory = new Uint8Array(kernel.memory.buffer);
    this.#results = new Int32Array(kernel.memory.buffer, 0, 3);
  }

  /** Makes a range visible to the kernel, and gives what to add to an index to find it there. */
  #load(source: Bytes, from: number, to: number): number {
    if (source.stamp !== this.#stamp || from < this.#from || to > this.#to) {
      this.#stamp = source.stamp;
      // From the start where that fits, as a tally of those bytes will follow.
      this.#from = source.end <= CAPACITY ? 0 : from;
      this.#to = Math.min(source.end, this.#from + CAPACITY);
      this.#memory.set(source.bytes.subarray(this.#from, this.#to), DATA);
    }
    return DATA - this.#from;
  }

  skip(source: Bytes, from: number, state: SkipState, maxDepth: number): number {
    const limit = Math.min(maxDepth, LARGEST_INT32);
    let position = from;
    while (position < source.end) {
      const shift = this.#load(source, position, position + 1);
      const { depth, quote, escaped } = state;
      position = this.#kernel.skip(position + shift, this.#to + shift, depth, quote, escaped, limit) - shift;
      state.depth = this.#results[0];
      state.quote = this.#results[1];
      state.escaped = this.#results[2];
      if ((state.depth === 0 && state.quote === 0) || state.depth > limit) break;
    }
    return position;
  }

  /** The range must fit the capacity. */
  tally(source: Bytes, from: number, to: number): Tally {
    const shift = this.#load(source, from, to);
    this.#kernel.tally(from + shift, to + shift);
    return { lines: this.#results[0], units: this.#results[1], lastLineUnits: this.#results[2] };
  }
}

let fastest: Scans | undefined;

/** The SIMD scans, compiled on first use; the portable ones where WebAssembly or its SIMD is missing or forbidden. */
export function fastestScans(): Scans {
  if (fastest) return fastest;
  try {
    const module = new WebAssembly.Module(decodeBase64(SIMD_KERNEL, 0, SIMD_KERNEL.length));
    fastest = new SimdScans(new WebAssembly.Instance(module).exports);
  } catch {
    fastest = portableScans;
  }
  return fastest;
}
