import { Char, CLASSES, Class, isQuote } from '../../grammar/characters.js';
import { isPunctuation, type ScalarToken, Token, tokenMarkedBy } from '../syntax/states.js';

/** The token that each byte begins, where `Integer` stands for any number and `Identifier` for any name. */
export const FIRST_BYTE_TOKENS = Uint8Array.from({ length: 256 }, (_, byte): Token => {
  const marked = tokenMarkedBy(byte);
  if (marked !== Token.Stray) return marked;
  if (byte >= Char.FirstNonAscii || CLASSES[byte] & Class.IdentifierStart) return Token.Identifier;
  return CLASSES[byte] & Class.Word ? Token.Integer : Token.Stray;
});

/** What `FIRST_BYTE_TOKENS` gives for the first byte of a valid scalar. */
export type ScalarStart = Exclude<ScalarToken, Token.Float | Token.True | Token.False | Token.Null> | Token.Identifier;

/** The end of a string, a number, binary or a name, in bytes that are known to be valid up to `limit`. */
export function scalarEnd(bytes: Uint8Array, start: number, limit: number): number {
  const first = bytes[start];
  let position = start + 1;
  if (isQuote(first)) {
    while (bytes[position] !== first) position += bytes[position] === Char.Backslash ? 2 : 1;
    return position + 1;
  }
  while (position < limit && (bytes[position] >= Char.FirstNonAscii || CLASSES[bytes[position]] & Class.BinaryWord)) {
    position++;
  }
  return position;
}

/** The first index from `least` on that is between two tokens, in valid bytes from `start` to `end`. */
export function tokenBoundary(bytes: Uint8Array, start: number, least: number, end: number): number {
  let position = start;
  while (position < least) {
    const isOneByte = bytes[position] <= Char.Space || isPunctuation(FIRST_BYTE_TOKENS[bytes[position]]);
    position = isOneByte ? position + 1 : scalarEnd(bytes, position, end);
  }
  return position;
}
