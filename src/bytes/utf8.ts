// The tokenizer reads UTF-8. A JavaScript string may hold lone surrogates, which UTF-8 cannot, so text sources pass
// through it as WTF-8: each lone surrogate as the three bytes that its code would take.
import { Char } from '../../grammar/characters.js';
import { utf8Decoder } from '../text/encoding.js';

export const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

const encoder = new TextEncoder();
const LONE_SURROGATE = /(\p{Cs})/u;
const ANY_SURROGATE = /[\ud800-\udfff]/;
/** Up to this length, a loop beats the call into `TextDecoder`. */
export const SHORT_ASCII = 12;

/** From this length on, Node's own functions for UTF-8 are worth their calls. */
const LONG_TEXT = 512;

let nodeBuffers: typeof import('node:buffer') | null | undefined;

/** Node's functions for UTF-8, which use SIMD, where the platform has them. */
function nativeUtf8(): typeof nodeBuffers {
  if (nodeBuffers !== undefined) return nodeBuffers;
  const offered = globalThis.process?.getBuiltinModule?.('buffer');
  nodeBuffers = typeof offered?.isUtf8 === 'function' ? offered : null;
  return nodeBuffers;
}

/** Where the last character starts, if the platform can quickly tell that all before it is UTF-8. Otherwise `start`. */
export function surelyValidEnd(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < LONG_TEXT) return start;
  let last = end - 1;
  while (last > start && (bytes[last] & 0xc0) === 0x80) last--;
  return nativeUtf8()?.isUtf8(bytes.subarray(start, last)) ? last : start;
}

/** V8 decodes text beyond ASCII five times slower than Node converts it to UTF-16. Bun has no `transcode`. */
function decodeWhole(bytes: Uint8Array): string {
  const native = bytes.length >= LONG_TEXT ? nativeUtf8() : null;
  if (!native?.transcode || native.isAscii(bytes) || !native.isUtf8(bytes)) return utf8Decoder.decode(bytes);
  return native.transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
}

export function encodeText(text: string): Uint8Array {
  if (!ANY_SURROGATE.test(text)) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  let length = 0;
  for (const [index, piece] of text.split(LONE_SURROGATE).entries()) {
    if (index % 2 === 0) length += encoder.encodeInto(piece, bytes.subarray(length)).written;
    else {
      const code = piece.charCodeAt(0);
      bytes.set([0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f)], length);
      length += 3;
    }
  }
  return bytes.subarray(0, length);
}

/** The bytes in the character that starts with a byte of 0x80 or more, or 0 if it is invalid or incomplete. */
export function sequenceLength(bytes: Uint8Array, start: number, allowsSurrogates: boolean): number {
  const lead = bytes[start];
  const second = bytes[start + 1];
  if (lead < 0xc2 || (second & 0xc0) !== 0x80) return 0;
  if (lead < 0xe0) return 2;
  if ((bytes[start + 2] & 0xc0) !== 0x80) return 0;
  if (lead < 0xf0) {
    const isOverlong = lead === 0xe0 && second < 0xa0;
    return isOverlong || (lead === 0xed && second >= 0xa0 && !allowsSurrogates) ? 0 : 3;
  }
  const plane = ((lead & 0x0f) << 2) | ((second >> 4) & 3);
  return (bytes[start + 3] & 0xc0) === 0x80 && plane >= 1 && plane <= 16 ? 4 : 0;
}

/** Where the whole, valid characters from `start` on stop. */
export function validEnd(bytes: Uint8Array, start: number, end: number, allowsSurrogates: boolean): number {
  let index = start;
  while (index < end) {
    const length = bytes[index] < Char.FirstNonAscii ? 1 : sequenceLength(bytes, index, allowsSurrogates);
    if (length === 0 || index + length > end) break;
    index += length;
  }
  return index;
}

export function decodeAscii(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > SHORT_ASCII) return utf8Decoder.decode(bytes.subarray(start, end));
  let text = '';
  for (let index = start; index < end; index++) text += String.fromCharCode(bytes[index]);
  return text;
}

/** Throws on invalid bytes. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, allowsSurrogates: boolean): string {
  const range = bytes.subarray(start, end);
  if (!allowsSurrogates) return decodeWhole(range);
  let text = '';
  let from = 0;
  for (let lead = range.indexOf(0xed); lead >= 0; lead = range.indexOf(0xed, lead + 1)) {
    if (range[lead + 1] < 0xa0 || sequenceLength(range, lead, true) === 0) continue;
    const surrogate = 0xd000 | ((range[lead + 1] & 0x3f) << 6) | (range[lead + 2] & 0x3f);
    text += utf8Decoder.decode(range.subarray(from, lead)) + String.fromCharCode(surrogate);
    from = lead + 3;
  }
  return text + decodeWhole(range.subarray(from));
}
