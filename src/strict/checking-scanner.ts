import { Char, isAllowedControl, isShortEscape, isWhiteSpace } from '../../grammar/characters.js';
import { hexUnitAt, matchBinary, matchIdentifier } from '../../grammar/matchers.js';
import type { DocumentSettings } from '../diagnose/settings.js';
import { hasTooManyDigits } from '../syntax/word-faults.js';
import { SAFE_DIGITS } from '../text/numbers.js';
import { decodeString, LONGEST_ESCAPE } from '../text/strings.js';
import { KeyCache } from '../trusted/key-cache.js';
import { TrustedScanner } from '../trusted/scanner.js';

/** Thrown to leave the rules. It is no `Error`, because making a stack trace costs more than parsing a message. */
const DOUBT = Symbol('doubt');

// A key in a cache is not read again. So each dialect has its own, which holds only what that dialect has accepted.
let strupleKeys: KeyCache | undefined;
let jsonKeys: KeyCache | undefined;

function keysOf(jsonOnly: boolean): KeyCache {
  if (jsonOnly) jsonKeys ??= new KeyCache();
  else strupleKeys ??= new KeyCache();
  return (jsonOnly ? jsonKeys : strupleKeys) as KeyCache;
}

/**
 * Reads what the trusted scanner reads, and gives up at anything that may be a mistake or past a limit. It never says
 * what or where: the diagnosis does that, and it may find the text valid after all.
 */
export class CheckingScanner extends TrustedScanner {
  protected readonly settings: DocumentSettings;
  /** Whether the string that was passed last is its own value, with no escape and no line break. */
  #isPlain = true;
  #depth = 0;
  #containerCount = 0;

  constructor(text: string, settings: DocumentSettings) {
    super(text, settings.integers, false, keysOf(settings.jsonOnly));
    this.settings = settings;
  }

  override fail(): never {
    throw DOUBT;
  }

  override error(): never {
    throw DOUBT;
  }

  protected override flaw(): void {
    throw DOUBT;
  }

  override beyondJson(): void {
    if (this.settings.jsonOnly) throw DOUBT;
  }

  protected override skipWhiteSpace(): number {
    const { codes } = this;
    let { position } = this;
    let code = codes[position];
    while (isWhiteSpace(code)) code = codes[++position];
    this.position = position;
    return code;
  }

  override readString(): string {
    const start = this.position + 1;
    this.passString();
    const raw = this.text.slice(start, this.position - 1);
    return this.#isPlain ? raw : decodeString(raw);
  }

  protected passString(): void {
    const { codes } = this;
    const quote = codes[this.position];
    if (quote === Char.SingleQuote) this.beyondJson();
    let position = this.position + 1;
    this.#isPlain = true;
    for (let code = codes[position]; code !== quote; code = codes[position]) {
      if (code >= Char.Space && code !== Char.Backslash) position++;
      else position = this.#passSpecial(position);
    }
    this.position = position + 1;
  }

  /** Gives the end of the escape or the control character at `position`. */
  #passSpecial(position: number): number {
    const { codes } = this;
    const { jsonOnly } = this.settings;
    this.#isPlain = false;
    if (codes[position] !== Char.Backslash)
      return isAllowedControl(codes[position], jsonOnly) ? position + 1 : this.fail();
    if (isShortEscape(codes[position + 1], jsonOnly)) return position + 2;
    const isUnicode = codes[position + 1] === Char.LowerU && hexUnitAt(this.text, position + 2) >= 0;
    return isUnicode ? position + LONGEST_ESCAPE : this.fail();
  }

  override readIdentifier(): string {
    const start = this.position;
    const name = super.readIdentifier();
    if (matchIdentifier(this.text, start) !== this.position) throw DOUBT;
    return name;
  }

  override readBinary(): Uint8Array {
    const end = matchBinary(this.text, this.position);
    if (end < 0 || ++this.#containerCount > this.settings.maxContainers) throw DOUBT;
    const bytes = super.readBinary();
    if (this.position !== end) throw DOUBT;
    return bytes;
  }

  override readNumber(): number | bigint {
    const start = this.position;
    const number = super.readNumber();
    // Only a limit this low can refuse an integer that is not given to `convertInteger`.
    const { maxIntegerDigits } = this.settings;
    if (maxIntegerDigits < SAFE_DIGITS && this.position - start > maxIntegerDigits) {
      const spelling = this.text.slice(start, this.position);
      if (!/[.eE]/.test(spelling)) this.convertInteger(spelling);
    }
    return number;
  }

  protected override convertInteger(spelling: string): number | bigint {
    if (hasTooManyDigits(spelling, 0, spelling.length, this.settings)) throw DOUBT;
    const integer = super.convertInteger(spelling);
    return integer === Infinity || integer === -Infinity ? this.fail() : integer;
  }

  protected override convertFloat(spelling: string): number {
    const float = super.convertFloat(spelling);
    return Number.isFinite(float) ? float : this.fail();
  }

  protected open(): void {
    if (++this.#depth > this.settings.maxDepth || ++this.#containerCount > this.settings.maxContainers) throw DOUBT;
  }

  protected close(): void {
    this.#depth--;
  }

  override beginObject(): object {
    this.open();
    return {};
  }

  override addMember(object: object, key: string, value: unknown, size: number): void {
    this.checkKey(key, size);
    super.addMember(object, key, value, size);
  }

  protected checkKey(key: string, size: number): void {
    if (size > this.settings.maxKeys) throw DOUBT;
    // Whether `prototype` is inside `constructor` is for the diagnosis to say.
    if (this.settings.refusePrototypeKeys && (key === '__proto__' || key === 'prototype')) throw DOUBT;
  }

  override endObject(object: object, size: number): object {
    if (this.settings.refuseDuplicates && size > 1 && Object.keys(object).length < size) throw DOUBT;
    this.close();
    return super.endObject(object, size);
  }

  override beginArray(): number {
    this.open();
    return super.beginArray();
  }

  override endArray(first: number): unknown[] {
    this.close();
    return super.endArray(first);
  }
}
