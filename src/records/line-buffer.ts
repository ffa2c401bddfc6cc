import { Char, isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import type { ChunkDecoder } from '../bytes/chunk-decoder.js';
import { InputBuffer } from '../bytes/input-buffer.js';
import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { BYTE_ORDER_MARK, decodeUtf8, validEnd } from '../bytes/utf8.js';
import type { Place } from '../text/places.js';

/** Work that yields `NEEDS_INPUT` each time that the decoder needs another chunk. */
export type Waiting<Result> = Generator<NeedsInput, Result>;

/** The bytes of a sequence from the current record on, read line by line. Offsets count from the start of the stream. */
export class LineBuffer {
  readonly buffer: InputBuffer;
  /** Where the current record starts. What lies before it may be dropped. */
  start = 0;
  /** The white space at the start of the current record's line. */
  indent = 0;
  /** Another record stands before the current one on its line. */
  isMidLine = false;
  /** The sequence has record separators, so one ends a record as a line break does. */
  hasSeparators = false;

  constructor(
    readonly decoder: ChunkDecoder,
    loadKernel: ReaderSettings['loadKernel'],
  ) {
    this.buffer = new InputBuffer(loadKernel);
  }

  /** The end of what has arrived. */
  get end(): number {
    return this.buffer.base + this.buffer.end;
  }

  byteAt(offset: number): number {
    return this.buffer.bytes[offset - this.buffer.base];
  }

  /** From the current record's start. They are valid until more is read. */
  bytesUntil(end: number, from = this.start): Uint8Array {
    return this.buffer.bytes.subarray(from - this.buffer.base, end - this.buffer.base);
  }

  /** The text stops at the first bytes that are not valid. */
  textUntil(end: number): { text: string; isWhole: boolean } {
    const bytes = this.bytesUntil(end);
    const length = validEnd(bytes, 0, bytes.length, this.decoder.isText);
    return { text: decodeUtf8(bytes, 0, length, this.decoder.isText), isWhole: length === bytes.length };
  }

  /** The place where the current record starts. */
  origin(): Place {
    const place = this.buffer.placeAt(this.start);
    // An offset indexes the caller's own string, mark and all.
    return this.decoder.isText && this.decoder.markLength > 0 ? { ...place, offset: place.offset + 1 } : place;
  }

  /** Reads on until the byte at `offset` has arrived. Gives `false` if the input ends first. */
  *reach(offset: number): Waiting<boolean> {
    while (offset >= this.end) {
      if (this.#takePiece()) continue;
      if (this.decoder.isExhausted) return false;
      yield NEEDS_INPUT;
    }
    return true;
  }

  /** Says whether there was one at hand. */
  #takePiece(): boolean {
    const piece = this.decoder.take() ?? this.buffer.direct?.take();
    if (!piece) return false;
    this.buffer.placeAt(this.start);
    this.buffer.slide(this.start - this.buffer.base, piece);
    return true;
  }

  /**
   * Reads on until the current line has arrived, or `most` bytes of it. It stops sooner where one record may follow
   * another, as in `{"a":1}{"a"`, because on a live pipe the first must not wait for the line to end.
   */
  *reachLineEnd(most: number): Waiting<void> {
    // What is at hand is taken first, which in a long input spares the search for the line's end.
    while (this.end - this.start < most && this.#takePiece());
    let isAfterCloser = false;
    let scanned = this.start;
    for (let from = this.start; this.end - this.start < most && this.findLineEnd(from) === this.end; ) {
      from = this.end;
      if (this.#takePiece()) continue;
      const { bytes, base } = this.buffer;
      for (; scanned < from; scanned++) {
        const byte = bytes[scanned - base];
        if (isAfterCloser && opensRecord(byte)) return;
        if (byte > Char.Space) isAfterCloser = byte === Char.RightBrace || byte === Char.RightBracket;
      }
      if (!(yield* this.reach(from))) return;
    }
  }

  endsLine(byte: number): boolean {
    return isLineBreak(byte) || (byte === Char.RecordSeparator && this.hasSeparators);
  }

  /** The offset of the byte that ends the line, or `until` if there is none before that. */
  findLineEnd(from: number, until = this.end): number {
    const { bytes, base } = this.buffer;
    const end = until - base;
    let index = from - base;
    while (index < end && (bytes[index] >= Char.Space || !this.endsLine(bytes[index]))) index++;
    return base + index;
  }

  /** Makes the current record start at `offset`, once the text before it is dealt with. */
  moveTo(offset: number): void {
    this.isMidLine = !isLineBreak(this.byteAt(offset - 1));
    if (!this.isMidLine) this.indent = 0;
    this.start = offset;
  }

  /** The end of the white space, separators and byte-order marks at `start`, as far as they have arrived. */
  *gapEnd(): Waiting<number> {
    let end = this.start;
    if (this.byteAt(end) === BYTE_ORDER_MARK[0]) {
      yield* this.reach(end + BYTE_ORDER_MARK.length - 1);
      if (BYTE_ORDER_MARK.every((byte, index) => this.byteAt(end + index) === byte)) end += BYTE_ORDER_MARK.length;
    }
    while (isWhiteSpace(this.byteAt(end)) || this.byteAt(end) === Char.RecordSeparator) end++;
    return end;
  }

  /** Unlike a record, a gap leaves a line at its start. */
  moveOverGap(end: number): void {
    for (let offset = this.start; offset < end; offset++) {
      const byte = this.byteAt(offset);
      if (isLineBreak(byte)) this.moveTo(offset + 1);
      else if (byte === Char.RecordSeparator) this.hasSeparators = true;
      else if (isWhiteSpace(byte) && !this.isMidLine) this.indent++;
    }
    this.start = end;
  }
}

export function opensRecord(byte: number): boolean {
  return byte === Char.LeftBrace || byte === Char.LeftBracket;
}

/** Chunks in any encoding as pieces of UTF-8. */
export async function* utf8Pieces(
  chunks: AsyncIterable<Uint8Array>,
  decoder: ChunkDecoder,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    decoder.push(chunk);
    for (let piece = decoder.take(); piece; piece = decoder.take()) yield piece;
    if (decoder.hasFailed) return;
  }
  decoder.finish();
  for (let piece = decoder.take(); piece; piece = decoder.take()) yield piece;
}
