// A run of the kernel takes whole items: records, elements or members. It explains nothing and keeps nothing. At any
// doubt it stops, and its result is what it had after the last whole item.
import { Address, Mode, Register, Size } from '../layout.js';
import { Char } from './constants.js';
import { addCompactRun, clearEvents, commitEvents } from './events.js';
import { Frame, hasMode, register } from './frames.js';
import { setWord, wordOf } from './keys.js';
import { tapedSize } from './tape/tape.js';
import {
  byteAt,
  isCloser,
  isPunctuation,
  isWhiteSpace,
  lastOtherSpelling,
  noteOtherSpelling,
  UNSURE,
  whiteSpaceEnd,
} from './tokens.js';

/** The end of the last whole item. */
export let itemStart = 0;
export let containers = 0;

export function beginRun(from: i32): void {
  clearEvents();
  noteOtherSpelling(0);
  itemStart = from;
  containers = 0;
  setWord(0, Register.Reach, from);
  setWord(0, Register.HasStoppedEarly, 0);
  setWord(Address.Frames, Frame.IsArray, i32(hasMode(Mode.Elements | Mode.Records)));
  setWord(Address.Frames, Frame.Step, register(Register.Index));
}

/** Gives `UNSURE`, and notes how far the kernel has looked. */
export function giveUpAt(position: i32): i32 {
  setWord(0, Register.Reach, max(position, register(Register.Reach)));
  return UNSURE;
}

export function countContainer(): void {
  containers++;
}

export function recordGapEnd(from: i32): i32 {
  let position = from;
  while (isWhiteSpace(byteAt(position)) || byteAt(position) === Char.RecordSeparator) position++;
  return position;
}

function spacesEnd(from: i32): i32 {
  let position = from;
  while (byteAt(position) === Char.Space || byteAt(position) === Char.Tab) position++;
  return position;
}

/** The end of the white space inside a container. */
export function innerGapEnd(from: i32): i32 {
  noteOtherSpelling(from);
  return hasMode(Mode.Lines) ? spacesEnd(from) : whiteSpaceEnd(from);
}

/** Where an item ends, given the end of its value; `UNSURE` if it may not be whole, or breaks a limit. */
function itemEnd(lastToken: i32, valueEnd: i32): i32 {
  if (valueEnd > register(Register.ValidEnd) || valueEnd - itemStart > register(Register.MaxItemLength)) return UNSURE;
  if (containers > register(Register.MaxContainers)) return UNSURE;
  if (!isPunctuation(lastToken)) {
    // A scalar may have been cut off, or at the root be the key of a fragment.
    const next = byteAt(whiteSpaceEnd(valueEnd));
    return (next === Char.Comma || isCloser(next)) && !hasMode(Mode.Records) ? valueEnd : UNSURE;
  }
  if (!hasMode(Mode.Lines)) return valueEnd;
  containers = 0;
  let position = spacesEnd(valueEnd);
  if (byteAt(position) === Char.CarriageReturn) position++;
  const isWhole = byteAt(position) === Char.LineFeed && position - itemStart < register(Register.MaxItemLength);
  return isWhole ? position + 1 : UNSURE;
}

/** Not where little is left, as that may be no whole item. */
function stopsEarly(end: i32): bool {
  return tapedSize() >= Size.Run && register(Register.ValidEnd) - end >= Size.Run;
}

/** Adds an item to the result unless it is in doubt. Gives its end, or `UNSURE` if the run is to end. */
export function commitItem(state: i32, lastToken: i32, lastStart: i32, valueEnd: i32): i32 {
  const end = itemEnd(lastToken, valueEnd);
  if (end === UNSURE) return giveUpAt(valueEnd);
  if (hasMode(Mode.FindsCompactRuns) && lastOtherSpelling < itemStart) addCompactRun(itemStart, end);
  itemStart = end;
  // Each record starts in the state that was given.
  if (!hasMode(Mode.Records)) setWord(0, Register.State, state);
  setWord(0, Register.Index, wordOf(Address.Frames, Frame.Step));
  setWord(0, Register.LastToken, lastToken);
  setWord(0, Register.LastStart, lastStart);
  setWord(0, Register.Containers, containers);
  commitEvents();
  if (!stopsEarly(end)) return end;
  setWord(0, Register.HasStoppedEarly, 1);
  return UNSURE;
}
