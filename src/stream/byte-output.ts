const encoder = new TextEncoder();
/** Room after the end, for a write of four bytes of which only the first counts. */
const PADDING = 8;
const LARGEST_KEPT = 1 << 23;

/** UTF-8 that has been written and not yet taken. */
export class ByteOutput {
  bytes = new Uint8Array(PADDING);
  view = new DataView(this.bytes.buffer);
  length = 0;
  /** How many bytes have been taken, so that a place in the output can be noted across a `take`. */
  base = 0;

  /** Makes room for this many more bytes. It may replace `bytes` and `view`. */
  reserve(count: number): void {
    const needed = this.length + count + PADDING;
    if (needed > this.bytes.length) this.#resize(Math.max(needed, this.bytes.length * 2));
  }

  #resize(capacity: number): void {
    const bytes = new Uint8Array(capacity);
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** For a byte that there is room for. */
  put(byte: number): void {
    this.bytes[this.length++] = byte;
  }

  addByte(byte: number): void {
    this.reserve(1);
    this.put(byte);
  }

  addBytes(bytes: Uint8Array, start = 0, end = bytes.length): void {
    this.reserve(end - start);
    if (end - start > 32) {
      this.bytes.set(bytes.subarray(start, end), this.length);
      this.length += end - start;
    } else for (let index = start; index < end; index++) this.put(bytes[index]);
  }

  addText(text: string): void {
    this.reserve(text.length * 3);
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** Gives the first bytes as an array of their own. */
  take(count = this.length): Uint8Array<ArrayBuffer> {
    const taken = this.bytes.slice(0, count);
    this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
    this.base += count;
    if (this.bytes.length > LARGEST_KEPT) this.#resize(this.length + PADDING);
    return taken;
  }
}
