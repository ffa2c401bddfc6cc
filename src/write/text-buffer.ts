import { Char, CLASSES, Class } from '../../grammar/characters.js';
import { Units } from '../text/units.js';

const CAPACITY = 1 << 13;
/** A longer text is appended as a string, which the engine copies faster than a loop can. */
const LONGEST_COPIED = 96;
/** Room for all that is added between two calls of `makeRoom`: a key, a value and a closing bracket for each level. */
const MARGIN = 1024;

/** Taken out while it is in use, since a getter may start another write. */
let spare: Units | undefined;

/** Gathers many short pieces in a typed array. Joined as strings, they take longer to flatten than they took to make. */
export class TextBuffer {
  readonly #units = spare ?? new Units(CAPACITY + MARGIN);
  readonly #codes = this.#units.codes;
  #length = 0;
  #flushed = '';

  constructor() {
    spare = undefined;
  }

  /** Ends its use. */
  finish(): string {
    this.#flush();
    spare = this.#units;
    return this.#flushed;
  }

  makeRoom(): void {
    if (this.#length > CAPACITY) this.#flush();
  }

  addCode(code: number): void {
    this.#codes[this.#length++] = code;
  }

  add(text: string): void {
    if (text.length > LONGEST_COPIED) {
      this.#flush();
      this.#flushed += text;
      return;
    }
    const codes = this.#codes;
    const start = this.#length;
    for (let index = 0; index < text.length; index++) codes[start + index] = text.charCodeAt(index);
    this.#length = start + text.length;
  }

  /** Adds a short text in quotes, if it plainly needs no escape. */
  tryQuoted(text: string, quote: number): boolean {
    if (text.length > LONGEST_COPIED) return false;
    const codes = this.#codes;
    const start = this.#length + 1;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const isSurrogate = (code & 0xf800) === 0xd800;
      if (code < Char.Space || code === quote || code === Char.Backslash || isSurrogate) return false;
      codes[start + index] = code;
    }
    codes[start - 1] = quote;
    codes[start + text.length] = quote;
    this.#length = start + text.length + 1;
    return true;
  }

  /** Adds a short text as it is, if it is an ASCII identifier. */
  tryIdentifier(text: string): boolean {
    if (text.length === 0 || text.length > LONGEST_COPIED) return false;
    const codes = this.#codes;
    const start = this.#length;
    for (let index = 0, wanted = Class.IdentifierStart; index < text.length; index++, wanted = Class.IdentifierPart) {
      const code = text.charCodeAt(index);
      if (code >= Char.FirstNonAscii || (CLASSES[code] & wanted) === 0) return false;
      codes[start + index] = code;
    }
    this.#length = start + text.length;
    return true;
  }

  /** Adds the digits of a positive 32-bit integer. */
  addDigits(integer: number): void {
    let end = this.#length;
    for (let rest = integer; rest > 0; rest = (rest / 10) | 0) end++;
    this.#length = end;
    for (let rest = integer; rest > 0; rest = (rest / 10) | 0) this.#codes[--end] = Char.Zero + (rest % 10);
  }

  #flush(): void {
    if (this.#length > 0) this.#flushed += this.#units.text(this.#length);
    this.#length = 0;
  }
}
