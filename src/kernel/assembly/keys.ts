import { Address, NameWord, NodeWord } from '../layout.js';
import { Token } from './constants.js';
import { copyEscapedString } from './copy-string.js';
import { endOf, hasEscapes, tokenOf } from './tokens.js';

/** In place of a node: the key could not be decoded, or may have to be refused. */
export const KEY_IN_DOUBT = -1;

export function wordOf(record: i32, word: i32): i32 {
  return load<i32>(record + word * 4);
}

export function setWord(record: i32, word: i32, value: i32): void {
  store<i32>(record + word * 4, value);
}

/** Where the text of a string or a bare key is, once `textLength` has decoded it. */
export function textStart(start: i32, lexeme: i32): i32 {
  return hasEscapes(lexeme) ? Address.Scratch : start + i32(tokenOf(lexeme) === Token.String);
}

/** Negative if the text is too unusual to decode here. */
export function textLength(start: i32, lexeme: i32): i32 {
  if (hasEscapes(lexeme)) return copyEscapedString(start, start + 1, Address.Scratch, 0) - Address.Scratch;
  return endOf(lexeme) - start - (tokenOf(lexeme) === Token.String ? 2 : 0);
}

export function hashKey(start: i32, length: i32): i32 {
  // The golden ratio, whose multiples spread well.
  const spread = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
  let hash = u64(length) << 56;
  let offset = 0;
  for (; offset + 8 <= length; offset += 8) hash = rotl<u64>((hash ^ load<u64>(start + offset)) * spread, 29);
  const rest = load<u64>(start + offset) & ((u64(1) << u64((length - offset) * 8)) - 1);
  return i32(((hash ^ rest) * spread) >> 32);
}

export function hasHash(from: i32, end: i32, hash: i32): bool {
  const wanted = i32x4.splat(hash);
  for (let address = from; address < end; address += 16) {
    const same = i8x16.bitmask(i32x4.eq(v128.load(address), wanted));
    if (same !== 0) return address + ctz(same) < end;
  }
  return false;
}

/** How many bytes are the same, up to 16. */
export function samePrefix(one: i32, other: i32): i32 {
  return ctz(~i8x16.bitmask(i8x16.eq(v128.load(one), v128.load(other))));
}

export function isSameText(one: i32, other: i32, length: i32): bool {
  let same = samePrefix(one, other);
  for (let offset = 16; same === offset && same < length; offset += 16)
    same += samePrefix(one + offset, other + offset);
  return same >= length;
}

/** The node's entry for this key, or 0. */
export function findName(node: i32, key: i32, length: i32): i32 {
  const end = wordOf(node, NodeWord.NamesEnd);
  for (let name = wordOf(node, NodeWord.Names); name < end; name += NameWord.Count * 4) {
    if (wordOf(name, NameWord.Length) === length && isSameText(key, wordOf(name, NameWord.Text), length)) return name;
  }
  return 0;
}

/** `__proto__` and `prototype` both have nine letters, with these four from the third or the first on. */
const PROT = 0x746f7270;

export function mayReachPrototype(text: i32, length: i32): bool {
  return length === 9 && (load<i32>(text) === PROT || load<i32>(text + 2) === PROT);
}
