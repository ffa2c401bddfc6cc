import { BASE64_ALPHABET, BASE64_VALUES, Char } from '../../grammar/characters.js';
import { utf8Decoder } from './encoding.js';

/** Decodes valid base64, padded or not, into an array that owns its buffer. */
export function decodeBase64(text: string, start: number, end: number): Uint8Array {
  let digitsEnd = end;
  while (digitsEnd > start && text.charCodeAt(digitsEnd - 1) === Char.Equals) digitsEnd--;
  const bytes = new Uint8Array(Math.floor(((digitsEnd - start) * 3) / 4));
  let bits = 0;
  let bitCount = 0;
  let written = 0;
  for (let index = start; index < digitsEnd; index++) {
    bits = (bits << 6) | BASE64_VALUES[text.charCodeAt(index)];
    bitCount += 6;
    if (bitCount >= 8) {
      bitCount -= 8;
      bytes[written++] = bits >> bitCount;
    }
  }
  return bytes;
}

/** Standard base64, with padding. */
export function encodeBase64(bytes: Uint8Array): string {
  const digits = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  let written = 0;
  for (let index = 0; index < bytes.length; index += 3) {
    const bits = (bytes[index] << 16) | ((bytes[index + 1] ?? 0) << 8) | (bytes[index + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) digits[written++] = BASE64_ALPHABET.charCodeAt((bits >> shift) & 63);
  }
  return utf8Decoder.decode(digits.fill(Char.Equals, Math.ceil((bytes.length * 4) / 3)));
}
