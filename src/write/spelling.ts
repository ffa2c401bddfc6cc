// How each kind of scalar is spelled, for every way of writing.
import { Char } from '../../grammar/characters.js';
import { encodeBase64 } from '../text/base64.js';
import type { WriteSettings } from './settings.js';
import { TextBuffer } from './text-buffer.js';

// A surrogate is looked at more closely later, and escaped only if it stands alone.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what must be escaped
const SPECIAL_IN_DOUBLE = /["\\\u0000-\u001f\ud800-\udfff]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what must be escaped
const SPECIAL_IN_SINGLE = /['\\\u0000-\u001f\ud800-\udfff]/;
/** ASCII alone, so that the output reads the same under any version of Unicode. */
const BARE_KEY = /^[A-Za-z_$][\w$]*$/;

export function spellString(text: string, { usesSingleQuotes }: WriteSettings): string {
  if (!usesSingleQuotes) return SPECIAL_IN_DOUBLE.test(text) ? JSON.stringify(text) : `"${text}"`;
  if (!SPECIAL_IN_SINGLE.test(text)) return `'${text}'`;
  const buffer = new TextBuffer(Char.SingleQuote);
  buffer.addQuoted(text);
  return buffer.finish();
}

export function spellKey(key: string, settings: WriteSettings): string {
  return !settings.isJson && BARE_KEY.test(key) ? key : spellString(key, settings);
}

/** For a finite number. */
export function spellNumber(number: number, { isJson, marksFloats }: WriteSettings): string {
  if (!Number.isInteger(number)) return `${number}`;
  if (number === 0 && !isJson && Object.is(number, -0)) return '-0';
  if (Number.isSafeInteger(number)) return marksFloats ? `${number}.0` : `${number}`;
  // As plain digits it would read back as a bigint.
  return isJson && !marksFloats ? `${number}` : number.toExponential();
}

export function spellBinary(bytes: Uint8Array, { isJson }: WriteSettings): string {
  return isJson ? `"${encodeBase64(bytes)}"` : `^${encodeBase64(bytes)}`;
}
