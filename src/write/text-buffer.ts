import { Char, CLASSES, Class } from '../../grammar/characters.js';
import { LONGEST_ESCAPE } from '../text/strings.js';
import { Units } from '../text/units.js';
import { escapeTable, spellEscape } from './escapes.js';

/** A longer string is read from a typed copy, a stretch at a time, which repays the call that makes it. */
const LONGEST_READ = 64;
const STRETCH = 1024;
const CAPACITY = 1 << 13;
/** A longer text is appended as a string, which the engine copies faster than a loop can. */
const LONGEST_COPIED = 96;
/** Room for all that is added between two calls of `makeRoom`: a stretch of escapes, or a key and its indentation. */
const MARGIN = STRETCH * (LONGEST_ESCAPE + 1);

/** Code that has met many of V8's kinds of string looks up `text.charCodeAt` and `text.length` anew at each use. */
const { charCodeAt } = String.prototype;

/** Taken out while it is in use, since a getter may start another write. */
let spare: Units | undefined;
let stretch: Units | undefined;

/** Gathers many short pieces in a typed array. Joined as strings, they take longer to flatten than they took to make. */
export class TextBuffer {
  readonly #units = spare ?? new Units(CAPACITY + MARGIN);
  readonly #codes = this.#units.codes;
  #length = 0;
  #flushed = '';
  readonly #quote: number;
  readonly #escaped: Uint8Array;

  constructor(quote: number) {
    this.#quote = quote;
    this.#escaped = escapeTable(quote);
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
    const { length } = text;
    if (length > LONGEST_COPIED) {
      this.#flush();
      this.#flushed += text;
      return;
    }
    const codes = this.#codes;
    const start = this.#length;
    for (let index = 0; index < length; index++) codes[start + index] = charCodeAt.call(text, index);
    this.#length = start + length;
  }

  /** Adds a line feed and `count` copies of a character, four at a time. Any surplus is overwritten by what follows. */
  addLine(code: number, count: number): void {
    const codes = this.#codes;
    const end = this.#length + 1 + count;
    codes[this.#length] = Char.LineFeed;
    for (let index = this.#length + 1; index < end; index += 4) {
      codes[index] = codes[index + 1] = codes[index + 2] = codes[index + 3] = code;
    }
    this.#length = end;
  }

  /** Adds a string in quotes, spelled as `spellString` spells it. */
  addQuoted(text: string): void {
    this.addCode(this.#quote);
    const { length } = text;
    if (length > LONGEST_READ || !this.#tryUnescaped(text, length)) {
      for (let from = 0; from < length; this.makeRoom()) from += this.#addStretch(text, from);
    }
    this.addCode(this.#quote);
  }

  #tryUnescaped(text: string, length: number): boolean {
    const escaped = this.#escaped;
    const codes = this.#codes;
    const start = this.#length;
    for (let index = 0; index < length; index++) {
      const code = charCodeAt.call(text, index);
      if (escaped[code] !== 0) return false;
      codes[start + index] = code;
    }
    this.#length = start + length;
    return true;
  }

  /** Copies from a typed copy of the text, and gives the number of units that it took. */
  #addStretch(text: string, from: number): number {
    stretch ??= new Units(STRETCH + 2);
    // With one unit more, so that the end splits no surrogate pair.
    stretch.load(text.length <= STRETCH ? text : text.slice(from, from + STRETCH + 1));
    const source = stretch.codes;
    const escaped = this.#escaped;
    const codes = this.#codes;
    const end = Math.min(text.length - from, STRETCH);
    let length = this.#length;
    let index = 0;
    while (index < end) {
      // The zero after the copy stops this too.
      let code = source[index];
      for (; escaped[code] === 0; code = source[++index]) codes[length++] = code;
      if (index >= end) break;
      index++;
      if ((code & 0xfc00) === 0xd800 && (source[index] & 0xfc00) === 0xdc00) {
        codes[length++] = code;
        codes[length++] = source[index++];
      } else {
        const spelled = spellEscape(code);
        for (let letter = 0; letter < spelled.length; letter++) codes[length++] = spelled.charCodeAt(letter);
      }
    }
    this.#length = length;
    return index;
  }

  /** Adds a short text, if it is an ASCII identifier. */
  tryIdentifier(text: string, isQuoted: boolean): boolean {
    const { length } = text;
    if (length === 0 || length > LONGEST_COPIED) return false;
    const codes = this.#codes;
    const start = isQuoted ? this.#length + 1 : this.#length;
    for (let index = 0, wanted = Class.IdentifierStart; index < length; index++, wanted = Class.IdentifierPart) {
      const code = charCodeAt.call(text, index);
      if (code >= Char.FirstNonAscii || (CLASSES[code] & wanted) === 0) return false;
      codes[start + index] = code;
    }
    this.#length = start + length;
    if (isQuoted) {
      codes[start - 1] = this.#quote;
      this.addCode(this.#quote);
    }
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
