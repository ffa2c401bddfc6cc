// Reads the gzip format (RFC 1952), and leaves only the inflating to zlib. Node's own Gunzip drops its last piece of
// output on a wrong checksum, and silently ignores every member that follows a zero byte.
import type { InflateRaw } from 'node:zlib';
import { Char } from '../../grammar/characters.js';
import { errorAt, ParseError } from '../text/errors.js';

const MAGIC = [0x1f, 0x8b];
const DEFLATE = 8;
/** zlib makes a buffer for each piece. Larger ones pile up between two collections, and take the process past 100 MB. */
const PIECE = 1 << 15;

const enum Flag {
  HeaderChecksum = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
  Reserved = 0xe0,
}

/** The message continues "The gzip data…". */
class GzipFault extends Error {}

/** Chunks that can be looked at before they are taken. It asks for a chunk only once the last is used up or copied. */
export class ByteQueue {
  #rest: Uint8Array = new Uint8Array();

  constructor(private readonly source: AsyncIterator<Uint8Array>) {}

  /** The bytes at hand: at least this many, unless the source ends first. */
  async peek(least = 1): Promise<Uint8Array> {
    while (this.#rest.length < least) {
      const kept = Buffer.from(this.#rest);
      const { done, value } = await this.source.next();
      this.#rest = done ? kept : kept.length > 0 ? Buffer.concat([kept, value]) : value;
      if (done) break;
    }
    return this.#rest;
  }

  /** For a source whose buffer is about to be used for something else. */
  copyBytesAtHand(): void {
    this.#rest = Buffer.from(this.#rest);
  }

  drop(count: number): void {
    this.#rest = this.#rest.subarray(count);
  }

  /** Says whether such a byte came before the end. */
  async dropUntil(isWanted: (byte: number) => boolean): Promise<boolean> {
    for (let bytes = await this.peek(); bytes.length > 0; bytes = await this.peek()) {
      const index = bytes.findIndex(isWanted);
      this.drop(index < 0 ? bytes.length : index);
      if (index >= 0) return true;
    }
    return false;
  }
}

/** It waits for a second byte only after gzip's first, so text on a live pipe is never held up. */
export async function beginsWithGzip(input: ByteQueue): Promise<boolean> {
  return (await input.peek())[0] === MAGIC[0] && (await input.peek(2))[1] === MAGIC[1];
}

/** Yields the contents of every member, each piece as soon as it is inflated. A fault comes after what precedes it. */
export async function* gunzip(input: ByteQueue): AsyncGenerator<Uint8Array> {
  // Most input is not gzip, and starts sooner without it.
  const { crc32, createInflateRaw } = await import('node:zlib');
  // The encoding is not known here, so the column and the offset count bytes.
  const place = { line: 1, column: 1, offset: 0 };
  try {
    do {
      await skipHeader(input);
      const start = place.offset;
      let checksum = 0;
      for await (const piece of inflate(input, createInflateRaw({ chunkSize: PIECE }))) {
        checksum = crc32(piece, checksum);
        let lineStart = 1 - place.column;
        for (let at = piece.indexOf(Char.LineFeed); at >= 0; at = piece.indexOf(Char.LineFeed, at + 1)) {
          place.line++;
          lineStart = at + 1;
        }
        place.column = piece.length - lineStart + 1;
        place.offset += piece.length;
        yield piece;
      }
      const trailer = await take(input, 8);
      if (trailer.readUInt32LE(0) !== checksum || trailer.readUInt32LE(4) !== (place.offset - start) % 2 ** 32) {
        throw new GzipFault('is damaged: its checksum does not match, so the text up to here may be wrong');
      }
      // A tape or a block device pads a file with zeros.
    } while (await input.dropUntil((byte) => byte !== 0));
  } catch (error) {
    if (!(error instanceof GzipFault)) throw error;
    throw new ParseError(errorAt(place, 0, 'invalid-gzip', `The gzip data ${error.message}`));
  }
}

/** Frees a piece that is used up, where the platform can. On Node 26, those that await a collection come to 15 MB. */
export function freePiece(piece: Uint8Array): void {
  const buffer = piece.buffer as ArrayBuffer & { transfer?(length: number): ArrayBuffer };
  // zlib may still be filling the rest of a larger buffer.
  if (piece.length === buffer.byteLength) buffer.transfer?.(0);
}

async function peekOrFail(input: ByteQueue, least: number): Promise<Uint8Array> {
  const bytes = await input.peek(least);
  if (bytes.length < least) throw new GzipFault('is cut off here: it was not written or copied to its end');
  return bytes;
}

async function take(input: ByteQueue, count: number): Promise<Buffer> {
  const bytes = Buffer.from((await peekOrFail(input, count)).subarray(0, count));
  input.drop(count);
  return bytes;
}

async function skipHeader(input: ByteQueue): Promise<void> {
  const [first = MAGIC[0], second = MAGIC[1]] = await input.peek(2);
  if (first !== MAGIC[0] || second !== MAGIC[1]) throw new GzipFault('is damaged: bytes that are not gzip follow it');
  const [, , method, flags] = await take(input, 10);
  if (method !== DEFLATE || flags & Flag.Reserved) throw new GzipFault('is damaged: its header is not valid');
  if (flags & Flag.Extra) await take(input, (await take(input, 2)).readUInt16LE());
  for (const field of [Flag.Name, Flag.Comment]) {
    if (!(flags & field)) continue;
    await input.dropUntil((byte) => byte === 0);
    await take(input, 1);
  }
  if (flags & Flag.HeaderChecksum) await take(input, 2);
}

/** Inflates one member's data, and leaves what follows it in the queue. */
async function* inflate(input: ByteQueue, inflater: InflateRaw): AsyncGenerator<Buffer> {
  let wake = (): void => {};
  inflater.on('readable', () => wake()).on('error', () => wake());
  try {
    for (let hasEnded = false; !hasEnded; ) {
      const bytes = await peekOrFail(input, 1);
      const usedBefore = inflater.bytesWritten;
      let isBusy = true;
      inflater.write(bytes, () => {
        isBusy = false;
        wake();
      });
      for (;;) {
        const piece: Buffer | null = inflater.read();
        if (piece) yield piece;
        else if (inflater.errored) throw new GzipFault(`is damaged: ${inflater.errored.message}`);
        else if (isBusy) await new Promise<void>((resolve) => (wake = resolve));
        else break;
      }
      const used = inflater.bytesWritten - usedBefore;
      input.drop(used);
      hasEnded = used < bytes.length;
    }
  } finally {
    inflater.destroy();
  }
}
