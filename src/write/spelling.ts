// How each kind of scalar is spelled, for every way of writing.
import { Char } from '../../grammar/characters.js';
import { encodeBase64 } from '../text/base64.js';
import type { WriteSettings } from './settings.js';

// Surrogates are checked further by JSON.stringify, which escapes the lone ones.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what must be escaped
const SPECIAL_IN_DOUBLE = /["\\\u0000-\u001f\ud800-\udfff]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what must be escaped
const SPECIAL_IN_SINGLE = /['\\\u0000-\u001f\ud800-\udfff]/;
/** ASCII alone, so that the output reads the same under any version of Unicode. */
const BARE_KEY = /^[A-Za-z_$][\w$]*$/;

export function spellString(text: string, { usesSingleQuotes }: WriteSettings): string {
  if (!usesSingleQuotes) return SPECIAL_IN_DOUBLE.test(text) ? JSON.stringify(text) : `"${text}"`;
  if (!SPECIAL_IN_SINGLE.test(text)) return `'${text}'`;
  return `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

const escapeTables: Uint8Array[] = [];

/** 1 for each unit that needs an escape between these quotes. A surrogate does, unless it is one of a pair. */
export function escapeTable(quote: number): Uint8Array {
  if (escapeTables[quote]) return escapeTables[quote];
  const table = new Uint8Array(0x10000).fill(1, 0, Char.Space).fill(1, 0xd800, 0xe000);
  table[quote] = 1;
  table[Char.Backslash] = 1;
  escapeTables[quote] = table;
  return table;
}

const asciiEscapes: string[] = new Array(Char.FirstNonAscii).fill('');

/** For a unit that needs an escape. */
export function spellEscape(code: number): string {
  if (code < Char.FirstNonAscii && asciiEscapes[code] !== '') return asciiEscapes[code];
  const escaped = code === Char.SingleQuote ? "\\'" : JSON.stringify(String.fromCharCode(code)).slice(1, -1);
  if (code < Char.FirstNonAscii) asciiEscapes[code] = escaped;
  return escaped;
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
