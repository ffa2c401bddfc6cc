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

/** The text of a value, if it and the settings are plain enough. */
export function writePlain(value: unknown, settings: WriteSettings): string | undefined {
  const { isJson, indent, fragment, replacer, allowedKeys, marksFloats, bracesOnOwnLine } = settings;
  if (replacer || allowedKeys || marksFloats || bracesOnOwnLine || fragment) return undefined;
  const levels = Math.min(settings.maxDepth, DEEPEST);
  if (isJson && isPlainJson(value, levels)) return JSON.stringify(value, null, indent);
  return indent === '' ? new CompactWriter(settings).textOf(value, levels) : undefined;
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

/** How many numbers an array of numbers, or of such arrays, holds. NaN unless both dialects spell them all alike. */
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

/** Each `write` method says whether it could. */
class CompactWriter {
  readonly #text: TextBuffer;

  constructor(private readonly settings: WriteSettings) {
    this.#text = new TextBuffer(settings.usesSingleQuotes ? Char.SingleQuote : Char.DoubleQuote);
  }

  textOf(value: unknown, levels: number): string | undefined {
    const isWritten = this.#write(value, levels);
    const text = this.#text.finish();
    return isWritten ? text : undefined;
  }

  #write(value: unknown, levels: number): boolean {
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
    else if (typeof value !== 'object' || levels === 0) return false;
    else if (Array.isArray(value)) return this.#writeArray(value, levels);
    else if (seemsPlain(value)) return this.#writeObject(value as Holder, levels);
    else if (isBytes(value) && !this.settings.omitsBinary) text.add(spellBinary(value, this.settings));
    else return false;
    return true;
  }

  #writeArray(array: unknown[], levels: number): boolean {
    const text = this.#text;
    if (hasToJson(array)) return false;
    if (countNumbers(array, levels) >= FEW_NUMBERS) {
      text.add(JSON.stringify(array));
      return true;
    }
    text.addCode(Char.LeftBracket);
    for (let index = 0; index < array.length; index++) {
      if (index > 0) text.addCode(Char.Comma);
      if (!this.#write(array[index], levels - 1)) return false;
    }
    text.addCode(Char.RightBracket);
    return true;
  }

  #writeObject(object: Holder, levels: number): boolean {
    const text = this.#text;
    let isEmpty = true;
    text.addCode(Char.LeftBrace);
    for (const key in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: V8 makes this form free inside `for…in`
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      if (!isEmpty) text.addCode(Char.Comma);
      isEmpty = false;
      if (!text.tryIdentifier(key, this.settings.isJson)) text.add(spellKey(key, this.settings));
      text.addCode(Char.Colon);
      if (!this.#write(object[key], levels - 1)) return false;
    }
    text.addCode(Char.RightBrace);
    return !isEmpty || Object.getPrototypeOf(object) === Object.prototype;
  }
}
