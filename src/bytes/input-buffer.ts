import { Char } from '../../grammar/characters.js';
import { Size } from '../kernel/layout.js';
import { type Place, START } from '../text/places.js';
import type { ChunkDecoder } from './chunk-decoder.js';
import type { Kernel } from './driver/kernel.js';
import { type Bytes, portableScans, type Scans, type TextCounts } from './portable-scans.js';

/** Room after the bytes for the closing zero, and for reading a word that starts on it. */
const PADDING = 8;
/** A buffer that grew past this for one long token is given back afterwards. */
const LARGEST_KEPT = 1 << 23;
/** A count of fewer bytes is not worth loading the kernel for. */
const SHORT_COUNT = 256;
/** For a shorter piece, a second copy costs less than moving the buffer does. */
const LONG_PIECE = 1 << 14;

/** The place of a stream offset, and what is needed to count on from it. */
interface Checkpoint {
  offset: number;
  place: Place;
  isAfterCarriageReturn: boolean;
}

const FIRST_CHECKPOINT: Checkpoint = { offset: 0, place: START, isAfterCarriageReturn: false };

let lastStamp = 0;

/** A reader whose buffer takes all that its decoder gives. */
export interface DirectReader {
  readonly decoder: ChunkDecoder;
  readonly buffer: InputBuffer;
  allowReadingAgain?(read: ReadAgain): void;
}

export interface RecordReader extends DirectReader {
  /** It has used all that it was given, and no record is open. */
  isBetweenRecords(): boolean;
}

/** A piece of at most this length, which is read straight into the buffer. */
export interface UnreadPiece {
  readonly length: number;
  /** Gives the number of bytes that there were. */
  readInto(target: Uint8Array, start: number): number;
}

/** The rest of a stream, where that is a file which needs no decoding. */
export interface DirectSource {
  /** Nothing when the source must be asked for more. */
  take(): UnreadPiece | undefined;
}

/** Fills `target` with bytes that have been read before, from this offset on. */
export type ReadAgain = (target: Uint8Array, offset: number) => void;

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
  direct: DirectSource | undefined;
  /** Gets back the bytes that were dropped before their lines were counted. */
  readAgain: ReadAgain | undefined;
  /** The first long piece is to go into the kernel's memory. If `detach` never follows, other readers lose some speed. */
  borrows = false;
  /** The kernel, while it has lent its memory to this buffer. */
  #lender: Kernel | undefined;
  /** The furthest place that has been counted, and the earliest to which counting can go back. */
  #furthest = FIRST_CHECKPOINT;
  #earliest = FIRST_CHECKPOINT;

  constructor(private readonly loadKernel: () => Kernel | null) {}

  get scans(): Scans {
    return this.loadKernel() ?? portableScans;
  }

  /** From here on pieces come from this source, until `detach`, which must follow. */
  attach(source: DirectSource): void {
    this.direct = source;
    this.#borrow();
  }

  /** Moves into the kernel's memory, unless another buffer is there. That spares each piece a copy. */
  #borrow(): void {
    this.borrows = false;
    const kernel = this.end + PADDING <= Size.LentBuffer ? this.loadKernel() : null;
    const lent = kernel?.lendBuffer();
    if (!kernel || !lent) return;
    this.#lender = kernel;
    this.#moveTo(lent, 0);
  }

  detach(): void {
    this.direct = undefined;
    this.readAgain = undefined;
    if (!this.#lender) return;
    // A long token may have moved the bytes out already.
    if (this.bytes.buffer === this.#lender.memory.buffer) this.#moveTo(new Uint8Array(this.end + PADDING), 0);
    this.#lender.takeBackBuffer();
    this.#lender = undefined;
  }

  #moveTo(bytes: Uint8Array<ArrayBuffer>, keepFrom: number): void {
    bytes.set(this.bytes.subarray(keepFrom, this.end + 1));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.stamp = ++lastStamp;
  }

  /** Drops the bytes before `keepFrom`, whose places must have been taken or deferred, and appends a piece. */
  slide(keepFrom: number, piece: Uint8Array | UnreadPiece): void {
    if (this.borrows && piece.length >= LONG_PIECE) this.#borrow();
    const kept = this.end - keepFrom;
    const needed = kept + piece.length + PADDING;
    const capacity = this.bytes.length;
    if (needed > capacity || (capacity > LARGEST_KEPT && needed < capacity / 8)) {
      this.#moveTo(new Uint8Array(kept > 0 ? needed * 2 : needed), keepFrom);
    } else if (keepFrom > 0) this.bytes.copyWithin(0, keepFrom, this.end);
    let { length } = piece;
    if (ArrayBuffer.isView(piece)) this.bytes.set(piece, kept);
    else length = piece.readInto(this.bytes, kept);
    this.base += keepFrom;
    this.lastPieceLength = length;
    this.end = kept + length;
    this.bytes[this.end] = Char.Nul;
    this.stamp = ++lastStamp;
  }

  /** The stream offset up to which places have been counted. It falls behind `base` only if they are deferred. */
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
    const length = Math.min(target - offset, Size.Input);
    const source = offset < this.base ? this.#droppedBytes(offset, length) : this;
    const from = Math.max(offset - this.base, 0);
    const scans = length < SHORT_COUNT ? portableScans : this.scans;
    const counts = scans.countText(source, from, from + length);
    if (isAfterCarriageReturn && source.bytes[from] === Char.LineFeed) counts.lines--;
    return {
      offset: offset + length,
      place: moved(place, counts),
      isAfterCarriageReturn: source.bytes[from + length - 1] === Char.CarriageReturn,
    };
  }

  #droppedBytes(offset: number, length: number): Bytes {
    const bytes = new Uint8Array(length);
    this.readAgain?.(bytes, offset);
    return { bytes, end: length, stamp: ++lastStamp };
  }
}

function moved({ offset, line, column }: Place, { lines, units, lastLineUnits }: TextCounts): Place {
  return { offset: offset + units, line: line + lines, column: lastLineUnits < 0 ? column + units : lastLineUnits + 1 };
}

/** The place of the token at `to`, given that of the token at `from`. */
export function placeAfter(place: Place, bytes: Uint8Array, from: number, to: number): Place {
  return moved(place, portableScans.countText({ bytes, end: to, stamp: 0 }, from, to));
}
