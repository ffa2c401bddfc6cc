import { Address, NameWord, NodeWord, Size } from '../layout.js';
import { Char } from './constants.js';
import { byteAt, hexUnitAt, UNSURE } from './tokens.js';

export function wordOf(record: i32, word: i32): i32 {
  return load<i32>(record + word * 4);
}

export function setWord(record: i32, word: i32, value: i32): void {
  store<i32>(record + word * 4, value);
}

/** Writes a key with escapes as UTF-8 at `Address.DecodedKey`, and gives the end of that. */
export function decodeKey(start: i32, end: i32): i32 {
  if (end - start > Size.EscapedKey) return UNSURE;
  let written: i32 = Address.DecodedKey;
  for (let position = start; position < end; written++) {
    let code = byteAt(position++);
    if (code === Char.CarriageReturn) return UNSURE;
    if (code === Char.Backslash) {
      const letter = byteAt(position++);
      code = load<u8>(letter, Address.EscapeValues);
      if (letter === Char.LowerU) {
        code = hexUnitAt(position);
        position += 4;
        if ((code & 0xf800) === 0xd800) return UNSURE;
        if (code >= 0x800) store<u8>(written++, 0xe0 | (code >> 12));
        if (code >= 0x80) {
          store<u8>(written++, (code >= 0x800 ? 0x80 : 0xc0) | ((code >> 6) & 0x3f));
          code = 0x80 | (code & 0x3f);
        }
      }
    }
    store<u8>(written, code);
  }
  return written;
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
  for (let address = from; address < end; address += 4) if (load<i32>(address) === hash) return true;
  return false;
}

/** How many bytes are the same, up to 16. */
function samePrefix(one: i32, other: i32): i32 {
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
