// The kernel's registers, and its stack of open containers.
import { Address, Register, Size } from '../layout.js';
import { hasHash, setWord, wordOf } from './keys.js';

/** The words of the frame of an open container. The first frame is for the container of the items. */
export const enum Frame {
  /** Of the container round it. */
  OuterState,
  OuterNode,
  IsArray,
  /** The current index or key, as an event gives it. */
  Step,
  /** The event of the current value, or 0. */
  Event,
  /** Where the hashes of its keys start and end. */
  FirstKey,
  KeysEnd,
  /** The address of the link to the lead-in that is expected next. */
  Link,
  /** Two words, with a bit for each key, chosen by its hash, so that most keys need no search. */
  KeyBits,
}
export const FRAME_SIZE = 40;

export function register(name: i32): i32 {
  return wordOf(0, name);
}

export function hasMode(mode: i32): bool {
  return (register(Register.Mode) & mode) !== 0;
}

/** Says whether the key is surely new to its object, and within the limit. */
export function noteKey(frame: i32, hash: i32): bool {
  const end = wordOf(frame, Frame.KeysEnd);
  // The tokenizer knows the earlier keys of the first frame.
  if (frame === Address.Frames || end === Address.KeyHashes + Size.Keys * 4) return false;
  const first = wordOf(frame, Frame.FirstKey);
  const bit = u64(1) << u64(u32(hash) >> 26);
  const bits = load<u64>(frame, Frame.KeyBits * 4);
  if ((bits & bit) !== 0 && hasHash(first, end, hash)) return false;
  store<u64>(frame, bits | bit, Frame.KeyBits * 4);
  store<i32>(end, hash);
  setWord(frame, Frame.KeysEnd, end + 4);
  return (end - first) >> 2 < register(Register.MaxKeys);
}
