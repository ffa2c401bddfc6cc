// V8 reads a typed copy of a text several times faster than it runs `charCodeAt`.

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** Subtracting 0x20 from two units at once sets the top bit of one that is lower, as long as that bit was clear before. */
const controlBits = (pair: number): number => (pair - 0x00200020) & ~pair;

/** Room for the UTF-16 units of a text. */
export class Units {
  readonly codes: Uint16Array;
  readonly view: DataView;
  readonly #pairs: Int32Array;
  /** Present where the platform has Node's `Buffer`, which copies strings natively. */
  readonly #buffer: Buffer | undefined;

  constructor(capacity: number) {
    this.codes = new Uint16Array(capacity + (capacity & 1));
    this.#pairs = new Int32Array(this.codes.buffer);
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

  /** Whether a unit between these two quotes is below U+0020. */
  mayHoldControl(opening: number, closing: number): boolean {
    const pairs = this.#pairs;
    // Whole pairs, which take in a quote where they must.
    const end = (closing + 1) >> 1;
    let at = (opening + 1) >> 1;
    let found = 0;
    for (; at + 4 <= end; at += 4) {
      found |=
        controlBits(pairs[at]) | controlBits(pairs[at + 1]) | controlBits(pairs[at + 2]) | controlBits(pairs[at + 3]);
    }
    for (; at < end; at++) found |= controlBits(pairs[at]);
    return (found & 0x80008000) !== 0;
  }

  /** The first units, which must be few enough to pass as arguments. */
  text(length: number): string {
    if (this.#buffer) return this.#buffer.toString('utf16le', 0, length * 2);
    return Reflect.apply(String.fromCharCode, undefined, this.codes.subarray(0, length));
  }
}
