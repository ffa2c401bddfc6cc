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
  /** What was last taken is in here. */
  #spare = new Uint8Array(PADDING);

  /** Makes room for this many more bytes. It may replace `bytes` and `view`. */
  reserve(count: number): void {
    const needed = this.length + count + PADDING;
    if (needed > this.bytes.length) this.#resize(Math.max(needed, this.bytes.length * 2));
  }

  #resize(capacity: number): void {
    const bytes = new Uint8Array(capacity);
    bytes.set(this.bytes.subarray(0, this.length));
    this.#use(bytes);
  }

  #use(bytes: Uint8Array<ArrayBuffer>): void {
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

  /** Gives the first bytes, which stay as they are until the next call. Fresh memory for each batch would be dear. */
  take(count = this.length): Uint8Array<ArrayBuffer> {
    const full = this.bytes;
    const rest = full.subarray(count, this.length);
    const isFit = this.#spare.length >= rest.length + PADDING && this.#spare.length <= LARGEST_KEPT;
    this.#use(isFit ? this.#spare : new Uint8Array(rest.length + PADDING));
    this.#spare = full;
    this.bytes.set(rest);
    this.length = rest.length;
    this.base += count;
    return full.subarray(0, count);
  }
}
