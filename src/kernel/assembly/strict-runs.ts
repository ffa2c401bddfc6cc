// The two ways into the strict reader: a run of whole items, and a window of one document.
import { Address, Mode, Register } from '../layout.js';
import { hasMode, register } from './frames.js';
import { beginRun, containers, itemStart } from './items.js';
import { setWord } from './keys.js';
import { ONE_VALUE, pausedFrame, pausedState, readTokens, resetFrame, tapeTokens } from './strict-reader.js';
import { clearTape, commitTape, tapedSize } from './tape/tape.js';

/** Gives the end of the last whole, valid item, or `from` if there is none. The registers say the rest. */
export function takeItems(from: i32): i32 {
  const state = register(Register.State);
  beginRun(from);
  resetFrame(Address.Frames);
  if (hasMode(Mode.Tapes)) tapeTokens(from, Address.Frames, Address.Frames, state, 0);
  else readTokens(from, Address.Frames, state, register(Register.Node), 0);
  return itemStart;
}

/**
 * Tapes one value, or as much of it as the input holds, and gives its end or `UNSURE`. The frames stay from one window to
 * the next, so nothing else may use the kernel between them. A window must not end inside a number or a name.
 */
export function tapeWindow(from: i32, isFirst: bool, addsToTape: bool): i32 {
  if (isFirst) {
    beginRun(from);
    resetFrame(Address.Frames);
  }
  if (!addsToTape) clearTape();
  setWord(0, Register.Reach, from);
  setWord(0, Register.PausedAt, 0);
  const state = isFirst ? register(Register.ArrayStartState) : pausedState;
  const end = tapeTokens(from, Address.Frames, isFirst ? Address.Frames : pausedFrame, state, ONE_VALUE);
  commitTape();
  setWord(0, Register.Containers, containers);
  setWord(0, Register.TapedSize, tapedSize());
  return end;
}
