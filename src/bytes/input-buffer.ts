import { Char } from '../../grammar/characters.js';
import { Size } from '../kernel/layout.js';
import { type Place, START } from '../text/places.js';
import { loadKernel } from './kernel.js';
import { type Bytes, portableScans, type Scans } from './portable-scans.js';

/** Room after the bytes for the closing zero, and for reading a word that starts on it. */
const PADDING = 8;
/** A buffer that grew past this for one long token is given back afterwards. */
const LARGEST_KEPT = 1 << 23;
/** A tally of fewer bytes is not worth loading the kernel for. */
const SHORT_TALLY = 256;

let lastStamp = 0;

/**
 * The part of a stream that is in memory: `bytes[0..end)`, which starts `base` bytes into the stream. `bytes[end]` is
 * always zero, so a scan that stops at control characters needs no other check for the end.
 */
export class InputBuffer implements Bytes {
  bytes = new Uint8Array(PADDING);
  view = new DataView(this.bytes.buffer);
  end = 0;
  base = 0;
  stamp = ++lastStamp;
  lastPieceLength = 0;
  /** The stream offset that `#place` is for. It never goes back, and never falls behind `base`. */
  placedUntil = 0;
  #place = START;
  #isAfterCarriageReturn = false;

  constructor(private readonly usesSimd: boolean) {}

  get scans(): Scans {
    return (this.usesSimd && loadKernel()) || portableScans;
  }

  /** Drops the bytes before `keepFrom`, whose places must have been taken, and appends a piece. */
  slide(keepFrom: number, piece: Uint8Array): void {
    const kept = this.end - keepFrom;
    const needed = kept + piece.length + PADDING;
    const capacity = this.bytes.length;
    if (needed > capacity || (capacity > LARGEST_KEPT && needed < capacity / 8)) {
      const bytes = new Uint8Array(kept > 0 ? needed * 2 : needed);
      bytes.set(this.bytes.subarray(keepFrom, this.end));
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer);
    } else if (keepFrom > 0) this.bytes.copyWithin(0, keepFrom, this.end);
    this.bytes.set(piece, kept);
    this.base += keepFrom;
    this.lastPieceLength = piece.length;
    this.end = kept + piece.length;
    this.bytes[this.end] = Char.Nul;
    this.stamp = ++lastStamp;
  }

  /** Says that the next piece starts at this place in the input. */
  resumeAt(origin: Place): void {
    this.placedUntil = this.base + this.end;
    this.#place = origin;
    this.#isAfterCarriageReturn = false;
  }

  /** The place of a stream offset at or after the last one asked for. */
  placeAt(offset: number): Place {
    while (this.placedUntil < offset) {
      const from = this.placedUntil - this.base;
      const to = Math.min(offset - this.base, from + Size.Input);
      const { lines, units, lastLineUnits } = (to - from < SHORT_TALLY ? portableScans : this.scans).tally(
        this,
        from,
        to,
      );
      const endsSplitBreak = this.#isAfterCarriageReturn && this.bytes[from] === Char.LineFeed;
      this.#place = {
        offset: this.#place.offset + units,
        line: this.#place.line + lines - (endsSplitBreak ? 1 : 0),
        column: lastLineUnits < 0 ? this.#place.column + units : lastLineUnits + 1,
      };
      this.#isAfterCarriageReturn = this.bytes[to - 1] === Char.CarriageReturn;
      this.placedUntil = this.base + to;
    }
    return this.#place;
  }
}
