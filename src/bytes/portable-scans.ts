// The two scans that look at every byte and build nothing. The SIMD kernel does the same, faster.
import { Char } from '../../grammar/characters.js';

export interface Bytes {
  readonly bytes: Uint8Array;
  readonly end: number;
  /** Changes whenever the bytes do, and is never shared. */
  readonly stamp: number;
}

/** Where a skip stands between two pieces. */
export interface SkipState {
  /** Open brackets. */
  depth: number;
  /** The quote of the open string, or 0. */
  quote: number;
  /** 1 after a backslash that escapes the next byte. */
  escaped: number;
}

export interface TextCounts {
  /** LF, CRLF and CR, each counted once. */
  lines: number;
  /** UTF-16 units. */
  units: number;
  /** UTF-16 units after the last LF or CR, or -1 if there is none. */
  lastLineUnits: number;
}

export interface Scans {
  /**
   * Moves by quotes and brackets alone. Stops after the byte that leaves nothing open, after the bracket that passes
   * `maxDepth`, or at the end of the bytes.
   */
  skip(source: Bytes, from: number, state: SkipState, maxDepth: number): number;
  countText(source: Bytes, from: number, to: number): TextCounts;
}

export const portableScans: Scans = {
  skip({ bytes, end }, from, state, maxDepth) {
    let { depth, quote } = state;
    let position = from + state.escaped;
    while (position < end) {
      const byte = bytes[position++];
      if (byte === Char.Backslash) position++;
      else if (quote !== 0) {
        if (byte === quote) quote = 0;
      } else if (byte === Char.DoubleQuote || byte === Char.SingleQuote) quote = byte;
      else if ((byte | 0x20) === Char.LeftBrace) {
        if (++depth > maxDepth) break;
      } else if ((byte | 0x20) === Char.RightBrace && --depth === 0) break;
    }
    state.depth = depth;
    state.quote = quote;
    state.escaped = position > end ? 1 : 0;
    return Math.min(position, end);
  },

  countText({ bytes }, from, to) {
    // Without `| 0` V8 may count in floats, at a third of the speed.
    const start = from | 0;
    const end = to | 0;
    let lines = 0;
    /** How many more bytes than units there have been. */
    let surplus = 0;
    let unitsBeforeLine = -1;
    for (let index = start; index < end; index++) {
      const byte = bytes[index];
      if (byte > Char.CarriageReturn && byte < Char.FirstNonAscii) continue;
      if (byte >= Char.FirstNonAscii) surplus += byte < 0xc0 ? 1 : byte >= 0xf0 ? -1 : 0;
      if (byte !== Char.LineFeed && byte !== Char.CarriageReturn) continue;
      if (byte === Char.CarriageReturn || index === start || bytes[index - 1] !== Char.CarriageReturn) lines++;
      unitsBeforeLine = index + 1 - start - surplus;
    }
    const units = end - start - surplus;
    return { lines, units, lastLineUnits: unitsBeforeLine < 0 ? -1 : units - unitsBeforeLine };
  },
};
