// What a run gives for the values that its route leads to: an event for each that it does not print.
import { Address, EventWord, NodeFlag, NodeWord, Register, Size } from '../layout.js';
import { FRAME_SIZE, Frame } from './frames.js';
import { setWord, wordOf } from './keys.js';
import { clearLines, commitLines, linesEnd, printLine } from './print/lines.js';
import { clearSightings, commitSightings } from './slots.js';
import { clearTape, commitTape } from './tape/tape.js';
import { lastOtherSpelling } from './tokens.js';

// What changes seldom is global, which leaves the processor's registers to the rest.
let events = 0;
/** The event of the outermost value that is being reported, or 0. */
let outerEvent = 0;

export function clearEvents(): void {
  events = Address.Events;
  clearTape();
  clearLines();
  clearSightings();
  outerEvent = 0;
}

/** Makes all that has been reported so far a part of the result. */
export function commitEvents(): void {
  setWord(0, Register.EventsEnd, events);
  commitTape();
  commitLines();
  commitSightings();
}

function hasRoomForEvent(): bool {
  return events <= Address.Events + Size.Events - (EventWord.Count + Size.Levels + 1) * 4;
}

/** For `Mode.FindsCompactRuns`. An item that follows the last run at once makes it longer. */
export function addCompactRun(start: i32, end: i32): void {
  if (events > Address.Events && load<i32>(events - 4) === start) store<i32>(events - 4, end);
  else if (hasRoomForEvent()) {
    setWord(events, 0, start);
    setWord(events, 1, end);
    events += 8;
  }
}

/** Says whether there was room for the event. */
export function beginEvent(frame: i32, node: i32, start: i32): bool {
  if (outerEvent !== 0 && (wordOf(wordOf(outerEvent, EventWord.Node), NodeWord.Flags) & NodeFlag.Encloses) !== 0) {
    setWord(outerEvent, EventWord.HoldsMore, 1);
    return true;
  }
  if (!hasRoomForEvent()) return false;
  const event = events;
  setWord(event, EventWord.Node, node);
  setWord(event, EventWord.Start, start);
  setWord(event, EventWord.HoldsMore, 0);
  setWord(event, EventWord.LinesEnd, linesEnd);
  let step = event + EventWord.Count * 4;
  for (let level: i32 = Address.Frames; level <= frame; level += FRAME_SIZE, step += 4) {
    store<i32>(step, wordOf(level, Frame.Step));
  }
  setWord(event, EventWord.Levels, ((step - event) >> 2) - EventWord.Count);
  events = step;
  setWord(frame, Frame.Event, event);
  if (outerEvent === 0) outerEvent = event;
  return true;
}

/** Gives the start of the value if it is to be built, and otherwise 0. */
export function endEvent(frame: i32, end: i32): i32 {
  const event = wordOf(frame, Frame.Event);
  const start = wordOf(event, EventWord.Start);
  const isCompactJson = lastOtherSpelling < start;
  setWord(frame, Frame.Event, 0);
  setWord(event, EventWord.End, end);
  setWord(event, EventWord.IsCompactJson, i32(isCompactJson));
  if (event === outerEvent) outerEvent = 0;
  const flags = wordOf(event, EventWord.HoldsMore) !== 0 ? 0 : wordOf(wordOf(event, EventWord.Node), NodeWord.Flags);
  setWord(event, EventWord.IsBuiltMatch, i32((flags & NodeFlag.IsBuiltMatch) !== 0));
  if (flags & NodeFlag.Prints && printLine(start, end, isCompactJson)) events = event;
  return flags & NodeFlag.Builds ? start : 0;
}

/** Prints a value that has just been read, if its node and its spelling allow. That spares it an event. */
export function printsMatch(node: i32, start: i32, end: i32): bool {
  return (wordOf(node, NodeWord.Flags) & NodeFlag.Prints) !== 0 && printLine(start, end, lastOtherSpelling < start);
}
