// Writes a valid value in the compact layout of either dialect, as src/rewrite/token-formatter.ts would.
import { Print, Register } from '../../layout.js';
import { copyBytes, splat } from '../blocks.js';
import { Char, Class, Token } from '../constants.js';
import { copiedUntil, copyString } from '../copy-string.js';
import { register } from '../frames.js';
import { byteAt, firstToken, isCloser, isOfClass, isOpener, isQuote, UNSURE, whiteSpaceEnd } from '../tokens.js';

const UNDERSCORE = 0x5f;
const DOLLAR = 0x24;
const LOWER_A = 0x61;

function lanesWithin(bytes: v128, first: i32, count: i32): v128 {
  const offsets = i8x16.sub(bytes, splat(first));
  return i8x16.eq(i8x16.min_u(offsets, splat(count - 1)), offsets);
}

/** The end of the key from here on that the writers leave without quotes, which is `start` if there is none. */
function bareKeyEnd(start: i32): i32 {
  if (!isOfClass(start, Class.IdentifierStart)) return start;
  let position = start;
  let stops = 0;
  do {
    const bytes = v128.load(position);
    const others = v128.or(i8x16.eq(bytes, splat(UNDERSCORE)), i8x16.eq(bytes, splat(DOLLAR)));
    const parts = v128.or(lanesWithin(v128.or(bytes, splat(0x20)), LOWER_A, 26), lanesWithin(bytes, Char.Zero, 10));
    stops = i8x16.bitmask(v128.or(parts, others)) ^ 0xffff;
    position += 16;
  } while (stops === 0);
  return position - 16 + ctz(stops);
}

/** The end of a number or a name: the next white space, comma, colon or closing bracket. */
function wordEnd(start: i32): i32 {
  let position = start;
  let stops = 0;
  do {
    const bytes = v128.load(position);
    const separators = v128.or(i8x16.eq(bytes, splat(Char.Comma)), i8x16.eq(bytes, splat(Char.Colon)));
    const closers = i8x16.eq(v128.or(bytes, splat(0x20)), splat(Char.RightBrace));
    const blanks = i8x16.eq(i8x16.min_u(bytes, splat(Char.Space)), bytes);
    stops = i8x16.bitmask(v128.or(v128.or(separators, closers), blanks));
    position += 16;
  } while (stops === 0);
  return position - 16 + ctz(stops);
}

function isColonNext(position: i32): bool {
  return byteAt(byteAt(position) <= Char.Space ? whiteSpaceEnd(position) : position) === Char.Colon;
}

/** Takes the quotes from a key that has been written at `start`, if it needs none. Gives its end. */
function unquoteKey(start: i32, end: i32): i32 {
  return end > start + 2 && bareKeyEnd(start + 1) === end - 1 ? copyBytes(start + 1, end - 1, start) : end;
}

/** Gives the end of the text, which is at most twice as long; or `UNSURE`, as for binary. */
export function respell(start: i32, firstTarget: i32): i32 {
  const quote = register(Register.PrintedQuote);
  const isJson = (register(Register.Print) & Print.Json) !== 0;
  let position = start;
  let target = firstTarget;
  let depth = 0;
  do {
    // Most keys are plain, and go with their colon.
    if (!isJson && depth > 0 && isQuote(byteAt(position))) {
      const end = bareKeyEnd(position + 1);
      if (load<u16>(end) === ((Char.Colon << 8) | byteAt(position)) && end > position + 1) {
        target = copyBytes(position + 1, end, target);
        store<u8>(target++, Char.Colon);
        position = end + 2;
      }
    }
    const byte = byteAt(position);
    if (isQuote(byte)) {
      store<u8>(target, quote);
      const end = copyString(position, target + 1, quote);
      if (end === UNSURE) return UNSURE;
      store<u8>(end, quote);
      position = copiedUntil;
      target = !isJson && depth > 0 && isColonNext(position) ? unquoteKey(target, end + 1) : end + 1;
    } else if (isOpener(byte) || isCloser(byte)) {
      depth += isOpener(byte) ? 1 : -1;
      store<u8>(target++, byte);
      position++;
    } else if (firstToken(byte) === Token.Integer || firstToken(byte) === Token.Identifier) {
      const end = wordEnd(position);
      const isKey = depth > 0 && isColonNext(end);
      store<u8>(target, quote);
      const textEnd = copyBytes(position, end, target + i32(isKey));
      store<u8>(textEnd, quote);
      target = !isKey ? textEnd : isJson ? textEnd + 1 : unquoteKey(target, textEnd + 1);
      position = end;
    } else if (byte !== Char.Comma && byte !== Char.Colon) {
      if (whiteSpaceEnd(position) === position) return UNSURE;
      position = whiteSpaceEnd(position);
    }
    // Taking the separator here saves a round.
    const next = byteAt(position);
    if (depth > 0 && (next === Char.Comma || next === Char.Colon)) {
      store<u8>(target++, next);
      position++;
    }
  } while (depth > 0);
  return target;
}
