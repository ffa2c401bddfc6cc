// V8 reads a typed copy of a text several times faster than it runs `charCodeAt`.

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** Subtracting 0x20 from two units at once sets the top bit of one that is lower, as long as that bit was clear before. */
const controlBits = (pair: number): number => (pair - 0x00200020) & ~pair;

/** Room for the UTF-16 units of a text. */
export class Units {
  readonly codes: Uint16Array;
  readonly view: DataView;
  /** Present where the platform has Node's `Buffer`, which copies strings natively. */
  readonly #buffer: Buffer | undefined;

  constructor(capacity: number) {
    this.codes = new Uint16Array(capacity);
    this.view = new DataView(this.codes.buffer);
    this.#buffer = IS_LITTLE_ENDIAN ? globalThis.Buffer?.from(this.codes.buffer) : undefined;
  }

  /** Copies a text in, with a zero after it. */
  load(text: string): void {
    const { codes } = this;
    if (this.#buffer) this.#buffer.write(text, 0, 'utf16le');
    else for (let index = 0; index < text.length; index++) codes[index] = text.charCodeAt(index);
    codes[text.length] = 0;
  }

  /** Whether a unit in this range of two or more is below U+0020. */
  mayHoldControl(start: number, end: number): boolean {
    if (!IS_LITTLE_ENDIAN) return true;
    const { view } = this;
    const last = (end << 1) - 4;
    let at = start << 1;
    let found = controlBits(view.getInt32(last, true));
    for (; at + 12 <= last; at += 16) {
      found |= controlBits(view.getInt32(at, true)) | controlBits(view.getInt32(at + 4, true));
      found |= controlBits(view.getInt32(at + 8, true)) | controlBits(view.getInt32(at + 12, true));
    }
    for (; at < last; at += 4) found |= controlBits(view.getInt32(at, true));
    return (found & 0x80008000) !== 0;
  }

  /** The first units, which must be few enough to pass as arguments. */
  text(length: number): string {
    if (this.#buffer) return this.#buffer.toString('utf16le', 0, length * 2);
    return Reflect.apply(String.fromCharCode, undefined, this.codes.subarray(0, length));
  }
}
