// Which characters of a string are escaped, and how.
import { Char } from '../../grammar/characters.js';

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
