import type { WriteSettings } from './settings.js';
import { spellKey } from './spelling.js';

/** How much text is gathered before it is handed on. */
export const BATCH = 1 << 14;
const MOST_CACHED_KEYS = 2048;
const LONGEST_CACHED_KEY = 64;

/** Puts punctuation and white space between keys and values, for every way of writing. It checks nothing. */
export class Layout {
  /** What has been written and not yet taken. */
  text = '';
  /** The key of the next value. It is written with that value, so a member can still be left out. */
  key: string | undefined;
  /** Whether a root object is written without its braces. */
  isFragment: boolean;
  readonly #settings: WriteSettings;
  /** The closing bracket of each open container. */
  readonly #closers: string[] = [];
  /** The innermost container has no item yet. Its opening bracket waits too, as an empty one is written differently. */
  #isEmpty = false;
  #isMemberValue = false;
  /** A line break and the current indentation; empty in compact output. */
  #newline: string;
  readonly #spelledKeys = new Map<string, string>();

  constructor(settings: WriteSettings) {
    this.#settings = settings;
    this.isFragment = settings.fragment;
    this.#newline = settings.indent === '' ? '' : '\n';
  }

  get depth(): number {
    return this.#closers.length;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  scalar(spelled: string): void {
    const isMember = this.#beginItem();
    this.text += isMember && this.#newline !== '' ? ` ${spelled}` : spelled;
  }

  /** For a value that has no text: a member is left out, and an element is `null`. */
  omit(): void {
    if (this.key === undefined) this.scalar('null');
    this.key = undefined;
  }

  open(isArray: boolean): void {
    this.#isMemberValue = this.#beginItem();
    this.#closers.push(isArray ? ']' : '}');
    this.#isEmpty = true;
  }

  close(): void {
    const isBraceless = this.#isBraceless();
    const closer = this.#closers.pop();
    if (this.#isEmpty) {
      this.text += (this.#isMemberValue && this.#newline !== '' ? ' ' : '') + (closer === ']' ? '[]' : '{}');
    } else if (!isBraceless) {
      if (this.#newline !== '') this.#newline = this.#newline.slice(0, -this.#settings.indent.length);
      this.text += this.#newline + closer;
    }
    this.#isEmpty = false;
  }

  #isBraceless(): boolean {
    return this.isFragment && this.#closers.length === 1 && this.#closers[0] === '}';
  }

  /** Writes all that comes before a value, and says whether that included a key. */
  #beginItem(): boolean {
    if (this.#closers.length === 0) return false;
    const { key } = this;
    const lead = this.#isEmpty ? this.#opening() : `,${this.#newline}`;
    this.#isEmpty = false;
    this.key = undefined;
    this.text += key === undefined ? lead : lead + this.#spell(key);
    return key !== undefined;
  }

  #opening(): string {
    if (this.#isBraceless()) return '';
    const opener = this.#closers[this.#closers.length - 1] === ']' ? '[' : '{';
    if (this.#newline === '') return opener;
    const gap = this.#settings.bracesOnOwnLine ? this.#newline : ' ';
    this.#newline += this.#settings.indent;
    return (this.#isMemberValue ? gap : '') + opener + this.#newline;
  }

  #spell(key: string): string {
    let spelled = this.#spelledKeys.get(key);
    if (spelled === undefined) {
      spelled = `${spellKey(key, this.#settings)}:`;
      if (this.#spelledKeys.size < MOST_CACHED_KEYS && key.length <= LONGEST_CACHED_KEY)
        this.#spelledKeys.set(key, spelled);
    }
    return spelled;
  }
}
