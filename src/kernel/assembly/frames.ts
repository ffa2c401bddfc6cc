// The kernel's registers, its stack of open containers, and the steps of a route through them.
import { Address, NameWord, NodeWord, Register, Size } from '../layout.js';
import { findName, hasHash, setWord, wordOf } from './keys.js';

/** The words of the frame of an open container. The first frame is for the container of the items. */
export const enum Frame {
  /** Of the container round it. */
  OuterState,
  OuterNode,
  IsArray,
  /** The current index or key, as an event gives it. For the tape, it counts elements and loose members. */
  Step,
  /** The event of the current value, or 0. */
  Event,
  /** Where the hashes of its keys start and end. */
  FirstKey,
  KeysEnd,
  /** The address of the link to the lead-in or the shape that is expected next. */
  Link,
  /** Two words, with a bit for each key, chosen by its hash, so that most keys need no search. */
  KeyBits,
  /** For the tape: the shape of its keys so far, and a hash of all its lead-ins once there are loose ones. */
  Shape = 10,
  KeysHash,
}
export const FRAME_SIZE = 48;

export function register(name: i32): i32 {
  return wordOf(0, name);
}

export function hasMode(mode: i32): bool {
  return (register(Register.Mode) & mode) !== 0;
}

/** Node 0 would read as the first word of memory. */
export function flagsOf(node: i32): i32 {
  return node === 0 ? 0 : wordOf(node, NodeWord.Flags);
}

/** How many more containers may open inside this one. */
export function levelsLeft(frame: i32): i32 {
  return register(Register.MaxLevels) - (frame - Address.Frames) / FRAME_SIZE;
}

export function isDeepest(frame: i32): bool {
  return frame >= Address.Frames + register(Register.MaxLevels) * FRAME_SIZE;
}

/** Steps to the next element of an array, and gives its node. */
export function followIndex(frame: i32, node: i32): i32 {
  const index = wordOf(frame, Frame.Step) + 1;
  setWord(frame, Frame.Step, index);
  const isListed = index < wordOf(node, NodeWord.IndexCount);
  return isListed ? wordOf(wordOf(node, NodeWord.Indices), index) : wordOf(node, NodeWord.LaterIndex);
}

/** Steps to the member whose key starts at `start` and has this text, and gives its node. */
export function followKey(frame: i32, node: i32, start: i32, text: i32, length: i32): i32 {
  const name = findName(node, text, length);
  const due = name === 0 ? wordOf(node, NodeWord.OtherKey) : wordOf(name, NameWord.Node);
  if (due !== 0) setWord(frame, Frame.Step, name === 0 ? -start : wordOf(name, NameWord.Step));
  return due;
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
