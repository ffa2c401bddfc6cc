// Decodes valid bytes. Each string is made from its own bytes, so none keeps a chunk alive.
import { Char, isQuote } from '../../grammar/characters.js';
import { parseGenerated } from '../parse/parse-trusted.js';
import { Token, unhandled } from '../syntax/states.js';
import { decodeBase64 } from '../text/base64.js';
import { decodeInteger } from '../text/numbers.js';
import { decodeString } from '../text/strings.js';
import type { Value } from '../text/value.js';
import { FIRST_BYTE_TOKENS, type ScalarStart } from './first-bytes.js';
import type { TokenizerState } from './tokenizer-state.js';
import { decodeAscii, decodeUtf8, SHORT_ASCII } from './utf8.js';

/** What decides how bytes are decoded. */
export type Decoding = Pick<TokenizerState, 'decoder' | 'settings'>;

/** Keeping alive a text this short costs about as much as copying its strings would. */
const SHORT_TEXT = 256;
const LONGEST_CACHED_KEY = 48;
/** Recent ASCII keys by hash. */
const recentKeys: string[] = new Array(1024).fill('');

/** Whether the bytes are their own text: ASCII, with no escape and no raw CR. */
function isPlain(bytes: Uint8Array, start: number, end: number): boolean {
  for (let index = start; index < end; index++) {
    const byte = bytes[index];
    if (byte >= Char.FirstNonAscii || byte === Char.Backslash || byte === Char.CarriageReturn) return false;
  }
  return true;
}

function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  for (let index = start; index < end; index++) if (bytes[index] >= Char.FirstNonAscii) return false;
  return true;
}

export function isFloatAt(bytes: Uint8Array, start: number, end: number): boolean {
  for (let index = start; index < end; index++) if (bytes[index] === Char.Dot || bytes[index] > Char.Nine) return true;
  return false;
}

/** The text of some whole characters and escapes inside a string. */
export function textAt(bytes: Uint8Array, start: number, end: number, { decoder }: Decoding): string {
  if (end - start <= SHORT_ASCII && isPlain(bytes, start, end)) return decodeAscii(bytes, start, end);
  const isShortAscii = end - start <= SHORT_ASCII && isAscii(bytes, start, end);
  return decodeString(isShortAscii ? decodeAscii(bytes, start, end) : decodeUtf8(bytes, start, end, decoder.isText));
}

export function stringAt(bytes: Uint8Array, start: number, end: number, decoding: Decoding): string {
  return textAt(bytes, start + 1, end - 1, decoding);
}

export function binaryAt(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return decodeBase64(decodeAscii(bytes, start, end), 1, end - start);
}

export function scalarAt(bytes: Uint8Array, start: number, end: number, decoding: Decoding): Value {
  const first = bytes[start];
  const token: ScalarStart = FIRST_BYTE_TOKENS[first];
  switch (token) {
    case Token.String:
      return stringAt(bytes, start, end, decoding);
    case Token.Integer: {
      const text = decodeAscii(bytes, start, end);
      return isFloatAt(bytes, start, end) ? Number(text) : decodeInteger(text, decoding.settings.integers);
    }
    case Token.Identifier:
      return first === Char.LowerN ? null : first === Char.LowerT;
    case Token.Binary:
      return binaryAt(bytes, start, end);
    default:
      return unhandled(token);
  }
}

/** Any value, by the trusted parser. Throws where that fails, as on nesting too deep for the stack. */
export function parseBytes(bytes: Uint8Array, start: number, end: number, { decoder, settings }: Decoding): Value {
  const text = decodeUtf8(bytes, start, end, decoder.isText);
  return parseGenerated(text, settings.integers, text.length > SHORT_TEXT);
}

export function keyAt(bytes: Uint8Array, tokenStart: number, tokenEnd: number, decoding: Decoding): string {
  const quoteLength = isQuote(bytes[tokenStart]) ? 1 : 0;
  const start = tokenStart + quoteLength;
  const end = tokenEnd - quoteLength;
  if (end - start > LONGEST_CACHED_KEY || !isPlain(bytes, start, end)) {
    return quoteLength > 0 ? stringAt(bytes, tokenStart, tokenEnd, decoding) : decodeUtf8(bytes, start, end, false);
  }
  let hash = 0;
  for (let index = start; index < end; index++) hash = (Math.imul(hash, 31) + bytes[index]) | 0;
  const slot = hash & (recentKeys.length - 1);
  if (!spells(bytes, start, end, recentKeys[slot])) recentKeys[slot] = decodeAscii(bytes, start, end);
  return recentKeys[slot];
}

/** The value of the token that was just taken. */
export function tokenValue(tokenizer: TokenizerState): Value {
  const { buffer, start, end } = tokenizer;
  tokenizer.checkScalarLength(start, end - start);
  return scalarAt(buffer.bytes, start, end, tokenizer);
}

export function tokenKey(tokenizer: TokenizerState): string {
  return keyAt(tokenizer.buffer.bytes, tokenizer.start, tokenizer.end, tokenizer);
}

/** Whether the key that was just taken is `name`. Most keys are not, and are dismissed without being decoded. */
export function tokenIsKey(tokenizer: TokenizerState, name: string): boolean {
  const { buffer, lexer, start, end } = tokenizer;
  const first = buffer.bytes[start];
  if (isQuote(first) && lexer.isPlain) return spells(buffer.bytes, start + 1, end - 1, name);
  if (!isQuote(first) && first < Char.FirstNonAscii && first !== name.charCodeAt(0)) return false;
  return tokenKey(tokenizer) === name;
}

function spells(asciiBytes: Uint8Array, start: number, end: number, text: string): boolean {
  if (text.length !== end - start) return false;
  for (let index = 0; index < text.length; index++) {
    if (asciiBytes[start + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}
