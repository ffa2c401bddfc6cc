// Shortcuts for plain data: objects, arrays and scalars, with no `toJSON`. Each gives up at anything else, and the walker
// then starts over. So a getter may run twice.
import { Char } from '../../grammar/characters.js';
import { isBytes } from '../text/value.js';
import type { WriteSettings } from './settings.js';
import { spellBinary, spellKey, spellNumber } from './spelling.js';
import { TextBuffer } from './text-buffer.js';

type Holder = Record<string, unknown>;

/** Deeper data is rare, and is left to the walker, which needs no stack. */
const DEEPEST = 64;
/** Fewer numbers than this are not worth a call to `JSON.stringify`. */
const FEW_NUMBERS = 8;
/** How deep to look for an array of numbers alone. A failed look is repeated one level in, so this bounds the waste. */
const DEEPEST_NUMBERS = 4;

/** The text of a value, if it and the settings are plain enough. */
export function writePlain(value: unknown, settings: WriteSettings): string | undefined {
  const { isJson, indent, replacer, allowedKeys, marksFloats, bracesOnOwnLine } = settings;
  if (replacer || allowedKeys || marksFloats || bracesOnOwnLine) return undefined;
  const levels = Math.min(settings.maxDepth, DEEPEST);
  if (isJson && isPlainJson(value, levels)) return JSON.stringify(value, null, indent);
  const isOneCharacterRepeated = indent === '' || indent === indent[0].repeat(indent.length);
  return isOneCharacterRepeated ? new PlainWriter(settings, levels).textOf(value) : undefined;
}

/** Objects have a test of their own, so that this one sees few shapes and stays quick. */
function hasToJson(array: unknown[]): boolean {
  return typeof (array as unknown as Holder).toJSON === 'function';
}

/** Quicker than asking for the prototype. Of what must be refused only a built-in iterator passes, and has no keys. */
function seemsPlain(object: object): boolean {
  return object.constructor === Object && typeof (object as Holder).toJSON !== 'function';
}

/** Whether a value holds only what `JSON.stringify` writes as the walker would. */
function isPlainJson(value: unknown, levels: number): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (typeof value !== 'object') return Number.isFinite(value);
  return levels > 0 && (Array.isArray(value) ? isPlainArray(value, levels - 1) : isPlainObject(value, levels - 1));
}

function isPlainArray(array: unknown[], levels: number): boolean {
  for (let index = 0; index < array.length; index++) if (!isPlainJson(array[index], levels)) return false;
  return !hasToJson(array);
}

function isPlainObject(object: object, levels: number): boolean {
  if (!seemsPlain(object)) return false;
  let isEmpty = true;
  for (const key in object) {
    const member = (object as Holder)[key];
    if (typeof member !== 'string' && !isPlainJson(member, levels)) return false;
    isEmpty = false;
  }
  return !isEmpty || Object.getPrototypeOf(object) === Object.prototype;
}

/**
 * How many numbers an array of numbers, or of such arrays, holds. NaN unless both dialects spell them all alike. Handing
 * such an array to `JSON.stringify` makes floats about twice as fast.
 */
function countNumbers(array: unknown[], levels: number): number {
  if (levels === 0 || hasToJson(array)) return Number.NaN;
  let count = 0;
  for (let index = 0; index < array.length && count >= 0; index++) {
    const element = array[index];
    if (typeof element !== 'number') count += Array.isArray(element) ? countNumbers(element, levels - 1) : Number.NaN;
    else count += Math.abs(element) <= Number.MAX_SAFE_INTEGER && !Object.is(element, -0) ? 1 : Number.NaN;
  }
  return count;
}

/** The indented JSON of a value that stands `depth` levels in. It is wrapped in that many arrays, which are then cut off. */
function jsonAtDepth(value: unknown, indent: string, depth: number): string {
  let wrapped = value;
  let before = 0;
  let after = 0;
  for (let level = 0; level < depth; level++) {
    wrapped = [wrapped];
    before += '[\n'.length + indent.length * (level + 1);
    after += '\n]'.length + indent.length * level;
  }
  const text = JSON.stringify(wrapped, null, indent);
  return text.slice(before, text.length - after);
}

/**
 * Each `write` method says whether it could. It is given the number of containers round the value, and one of them, the
 * `landmark`: meeting that again shows a cycle long before the limit on depth would.
 */
class PlainWriter {
  readonly #text: TextBuffer;
  readonly #indentCode: number;
  readonly #indentLength: number;
  /** 1 in a fragment, whose members are not indented. */
  #unindented = 0;

  constructor(
    private readonly settings: WriteSettings,
    private readonly levels: number,
  ) {
    this.#text = new TextBuffer(settings.usesSingleQuotes ? Char.SingleQuote : Char.DoubleQuote);
    this.#indentCode = settings.indent === '' ? 0 : settings.indent.charCodeAt(0);
    this.#indentLength = settings.indent.length;
  }

  textOf(value: unknown): string | undefined {
    const isWritten = this.#write(value, 0, undefined);
    const text = this.#text.finish();
    return isWritten ? text : undefined;
  }

  #write(value: unknown, depth: number, landmark: object | undefined): boolean {
    const text = this.#text;
    text.makeRoom();
    if (typeof value === 'string') text.addQuoted(value);
    else if (typeof value === 'number') {
      if (value > 0 && (value | 0) === value) text.addDigits(value | 0);
      else if (Number.isFinite(value)) text.add(spellNumber(value, this.settings));
      else return false;
    } else if (typeof value === 'boolean') text.add(value ? 'true' : 'false');
    else if (value === null) text.add('null');
    else if (typeof value === 'bigint') text.add(`${value}`);
    else if (typeof value !== 'object' || depth === this.levels || value === landmark) return false;
    else {
      // It moves at depths 0, 1, 2, 4, 8 and so on, so that sooner or later a whole turn of a cycle fits in between.
      const next = (depth & (depth - 1)) === 0 ? value : landmark;
      if (Array.isArray(value)) return this.#writeArray(value, depth, next);
      if (seemsPlain(value)) return this.#writeObject(value as Holder, depth, next);
      if (!isBytes(value) || this.settings.omitsBinary) return false;
      text.add(spellBinary(value, this.settings));
    }
    return true;
  }

  #writeArray(array: unknown[], depth: number, landmark: object | undefined): boolean {
    const text = this.#text;
    if (hasToJson(array)) return false;
    const wrappings = this.#indentLength === 0 ? 0 : depth - this.#unindented;
    if (countNumbers(array, Math.min(this.levels - depth, DEEPEST_NUMBERS)) >= FEW_NUMBERS * (wrappings + 1)) {
      text.add(jsonAtDepth(array, this.settings.indent, wrappings));
      return true;
    }
    text.addCode(Char.LeftBracket);
    for (let index = 0; index < array.length; index++) {
      if (index > 0) text.addCode(Char.Comma);
      this.#breakLine(depth + 1);
      if (!this.#write(array[index], depth + 1, landmark)) return false;
    }
    if (array.length > 0) this.#breakLine(depth);
    text.addCode(Char.RightBracket);
    return true;
  }

  #writeObject(object: Holder, depth: number, landmark: object | undefined): boolean {
    const text = this.#text;
    const hasBraces = depth > 0 || !this.settings.fragment;
    if (!hasBraces) this.#unindented = 1;
    let isEmpty = true;
    for (const key in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside `for…in`
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      if (hasBraces || !isEmpty) {
        text.addCode(isEmpty ? Char.LeftBrace : Char.Comma);
        this.#breakLine(depth + 1);
      }
      isEmpty = false;
      if (!text.tryIdentifier(key, this.settings.isJson)) text.add(spellKey(key, this.settings));
      text.addCode(Char.Colon);
      if (this.#indentLength > 0) text.addCode(Char.Space);
      if (!this.#write(object[key], depth + 1, landmark)) return false;
    }
    if (isEmpty) {
      text.add('{}');
      return Object.getPrototypeOf(object) === Object.prototype;
    }
    if (hasBraces) {
      this.#breakLine(depth);
      text.addCode(Char.RightBrace);
    }
    return true;
  }

  #breakLine(depth: number): void {
    if (this.#indentLength === 0) return;
    this.#text.makeRoom();
    this.#text.addLine(this.#indentCode, (depth - this.#unindented) * this.#indentLength);
  }
}
