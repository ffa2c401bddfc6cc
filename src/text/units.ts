// V8 reads a typed copy of a text several times faster than it runs `charCodeAt`.

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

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

  /** The first units, which must be few enough to pass as arguments. */
  text(length: number): string {
    if (this.#buffer) return this.#buffer.toString('utf16le', 0, length * 2);
    return Reflect.apply(String.fromCharCode, undefined, this.codes.subarray(0, length));
  }
}
