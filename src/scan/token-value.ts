// Decodes the token that a tokenizer has just taken. Each string is made from its own bytes, so none keeps a chunk alive.
import { Char } from '../../grammar/characters.js';
import { Token } from '../syntax/states.js';
import { decodeBase64 } from '../text/base64.js';
import { decodeInteger } from '../text/numbers.js';
import { decodeString } from '../text/strings.js';
import type { Value } from '../text/value.js';
import type { Tokenizer } from './tokenizer.js';
import { decodeAscii, decodeUtf8 } from './utf8.js';

const LONGEST_CACHED_KEY = 48;
/** Recent ASCII keys by hash. */
const recentKeys: string[] = new Array(1024).fill('');

/** The token as it is written. Not for strings. */
export function tokenText({ window, start, end }: Tokenizer): string {
  return decodeAscii(window.bytes, start, end);
}

export function tokenString({ window, lexer, intake, start, end }: Tokenizer): string {
  if (lexer.isPlain) return decodeAscii(window.bytes, start + 1, end - 1);
  return decodeString(decodeUtf8(window.bytes, start + 1, end - 1, intake.isText));
}

export function tokenBinary(tokenizer: Tokenizer): Uint8Array {
  const text = tokenText(tokenizer);
  return decodeBase64(text, 1, text.length);
}

export function tokenValue(tokenizer: Tokenizer): Value {
  switch (tokenizer.token) {
    case Token.String:
      return tokenString(tokenizer);
    case Token.Integer:
      return decodeInteger(tokenText(tokenizer), tokenizer.settings.integers);
    case Token.Float:
      return Number(tokenText(tokenizer));
    case Token.Binary:
      return tokenBinary(tokenizer);
    default:
      return tokenizer.token === Token.Null ? null : tokenizer.token === Token.True;
  }
}

export function tokenKey(tokenizer: Tokenizer): string {
  const { bytes } = tokenizer.window;
  const quoteLength = tokenizer.token === Token.String ? 1 : 0;
  if (quoteLength > 0 && !tokenizer.lexer.isPlain) return tokenString(tokenizer);
  const start = tokenizer.start + quoteLength;
  const end = tokenizer.end - quoteLength;
  let hash = 0;
  let allBits = 0;
  for (let index = start; index < end; index++) {
    hash = (Math.imul(hash, 31) + bytes[index]) | 0;
    allBits |= bytes[index];
  }
  if (allBits >= Char.FirstNonAscii || end - start > LONGEST_CACHED_KEY) return decodeUtf8(bytes, start, end, false);
  const slot = hash & (recentKeys.length - 1);
  if (!spells(bytes, start, end, recentKeys[slot])) recentKeys[slot] = decodeAscii(bytes, start, end);
  return recentKeys[slot];
}

/** Whether the key is `name`. Most keys are not, and are dismissed without being decoded. */
export function tokenIsKey(tokenizer: Tokenizer, name: string): boolean {
  const { window, lexer, token, start, end } = tokenizer;
  if (token === Token.String && lexer.isPlain) return spells(window.bytes, start + 1, end - 1, name);
  const first = window.bytes[start];
  if (token !== Token.String && first < Char.FirstNonAscii && first !== name.charCodeAt(0)) return false;
  return tokenKey(tokenizer) === name;
}

function spells(asciiBytes: Uint8Array, start: number, end: number, text: string): boolean {
  if (text.length !== end - start) return false;
  for (let index = 0; index < text.length; index++) {
    if (asciiBytes[start + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}
