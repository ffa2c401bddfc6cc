import { Char } from '../../grammar/characters.js';
import { Size } from '../kernel/layout.js';
import { type Place, START } from '../text/places.js';
import { type Bytes, portableScans, type Scans, type TextCounts } from './portable-scans.js';

/** Room after the bytes for the closing zero, and for reading a word that starts on it. */
const PADDING = 8;
/** A buffer that grew past this for one long token is given back afterwards. */
const LARGEST_KEPT = 1 << 23;
/** A count of fewer bytes is not worth loading the kernel for. */
const SHORT_COUNT = 256;

/** The place of a stream offset, and what is needed to count on from it. */
interface Checkpoint {
  offset: number;
  place: Place;
  isAfterCarriageReturn: boolean;
}

const FIRST_CHECKPOINT: Checkpoint = { offset: 0, place: START, isAfterCarriageReturn: false };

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
  /** The furthest place that has been counted, and the earliest to which counting can go back. */
  #furthest = FIRST_CHECKPOINT;
  #earliest = FIRST_CHECKPOINT;

  constructor(private readonly loadKernel: () => Scans | null) {}

  get scans(): Scans {
    return this.loadKernel() ?? portableScans;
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

  /** The stream offset up to which places have been counted. It never falls behind `base`. */
  get placedUntil(): number {
    return this.#furthest.offset;
  }

  /** Says that the next piece starts at this place in the input. */
  resumeAt(origin: Place): void {
    this.#furthest = { offset: this.base + this.end, place: origin, isAfterCarriageReturn: false };
    this.#earliest = this.#furthest;
  }

  /** Call before the bytes up to a stream offset are dropped. */
  forgetPlacesBefore(offset: number): void {
    this.#earliest = this.#checkpointAt(offset);
  }

  /** The place of a stream offset. Going back costs a count from the earliest place that is kept. */
  placeAt(offset: number): Place {
    return this.#checkpointAt(offset).place;
  }

  #checkpointAt(offset: number): Checkpoint {
    let checkpoint = offset >= this.#furthest.offset ? this.#furthest : this.#earliest;
    while (checkpoint.offset < offset) checkpoint = this.#count(checkpoint, offset);
    if (checkpoint.offset > this.#furthest.offset) this.#furthest = checkpoint;
    return checkpoint;
  }

  /** Counts towards a stream offset, as far as one count goes. */
  #count({ offset, place, isAfterCarriageReturn }: Checkpoint, target: number): Checkpoint {
    const from = offset - this.base;
    const to = Math.min(target - this.base, from + Size.Input);
    const scans = to - from < SHORT_COUNT ? portableScans : this.scans;
    const counts = scans.countText(this, from, to);
    if (isAfterCarriageReturn && this.bytes[from] === Char.LineFeed) counts.lines--;
    return {
      offset: this.base + to,
      place: moved(place, counts),
      isAfterCarriageReturn: this.bytes[to - 1] === Char.CarriageReturn,
    };
  }
}

function moved({ offset, line, column }: Place, { lines, units, lastLineUnits }: TextCounts): Place {
  return { offset: offset + units, line: line + lines, column: lastLineUnits < 0 ? column + units : lastLineUnits + 1 };
}

/** The place of the token at `to`, given that of the token at `from`. */
export function placeAfter(place: Place, bytes: Uint8Array, from: number, to: number): Place {
  return moved(place, portableScans.countText({ bytes, end: to, stamp: 0 }, from, to));
}
