// Reads token by token, by the grammar's state table, and reports the values that a route leads to.
import { Address, FilterWord, Mode, NodeFlag, Register } from '../layout.js';
import { Char, Token } from './constants.js';
import { addEvent, beginEvent, endEvent } from './events.js';
import { clearSlots, fillSlot, verdictOf } from './filter.js';
import { FRAME_SIZE, Frame, flagsOf, followIndex, followKey, hasMode, isDeepest, noteKey, register } from './frames.js';
import { beginRun, commitItem, countContainer, giveUpAt, itemStart, recordGapEnd, spacesEnd } from './items.js';
import { hashKey, KEY_IN_DOUBT, mayReachPrototype, setWord, textLength, textStart, wordOf } from './keys.js';
import { LeadIn, lastLeadIn, learnLeadIn, linkFrame, passMembers, unknownSetting, unlinkFrame } from './lead-ins.js';
import {
  byteAt,
  endOf,
  firstToken,
  isOpener,
  noteOtherSpelling,
  opens,
  readNumber,
  readToken,
  tokenOf,
  transition,
  UNSURE,
  whiteSpaceEnd,
} from './tokens.js';

/** In place of the node of the open container: there is only one value to read. */
const ONE_VALUE = -1;

function gapEnd(frame: i32, from: i32): i32 {
  noteOtherSpelling(from);
  if (frame === Address.Frames && hasMode(Mode.Records)) return recordGapEnd(from);
  return hasMode(Mode.Lines) ? spacesEnd(from) : whiteSpaceEnd(from);
}

/** Gives the node of the key's value. */
function takeKey(frame: i32, node: i32, start: i32, lexeme: i32): i32 {
  if (tokenOf(lexeme) !== Token.String) noteOtherSpelling(start);
  const tracksKeys = hasMode(Mode.TracksKeys);
  if (node === 0 && !tracksKeys) return 0;
  const length = textLength(start, lexeme);
  const text = textStart(start, lexeme);
  if (length < 0 || (tracksKeys && !noteKey(frame, hashKey(text, length)))) return KEY_IN_DOUBT;
  if (hasMode(Mode.GuardsPrototype) && mayReachPrototype(text, length)) return KEY_IN_DOUBT;
  return node === 0 ? 0 : followKey(frame, node, start, text, length);
}

function colonEnd(colon: i32): i32 {
  let position = colon + 1;
  if (byteAt(position) === Char.Space) noteOtherSpelling(position);
  while (byteAt(position) === Char.Space) position++;
  return position;
}

/** Gives the frame of a container that opens inside `outer`. */
function pushFrame(outer: i32, outerState: i32, outerNode: i32, isArray: bool): i32 {
  const frame = outer + FRAME_SIZE;
  const keys = wordOf(outer, Frame.KeysEnd);
  linkFrame(frame, wordOf(outer, Frame.Link), isArray);
  setWord(frame, Frame.OuterState, outerState);
  setWord(frame, Frame.OuterNode, outerNode);
  setWord(frame, Frame.IsArray, i32(isArray));
  setWord(frame, Frame.Step, -1);
  setWord(frame, Frame.Event, 0);
  setWord(frame, Frame.FirstKey, keys);
  setWord(frame, Frame.KeysEnd, keys);
  store<u64>(frame + Frame.KeyBits * 4, 0);
  return frame;
}

function startsNumber(position: i32): bool {
  return firstToken(byteAt(position)) === Token.Integer;
}

/**
 * From the first element of an array, gives the end of the array if it is all numbers and commas, or else `UNSURE`.
 * Such an array needs no frame, which makes coordinates a third faster to read.
 */
export function passNumbers(from: i32, table: i32): i32 {
  let position = from;
  let state = register(Register.ArrayStartState);
  while (true) {
    const lexeme = readNumber(position);
    position = endOf(lexeme);
    if (position <= UNSURE) return UNSURE;
    const separator = firstToken(byteAt(position++));
    state = transition(table, transition(table, state, tokenOf(lexeme)), separator);
    if (separator !== Token.Comma) return state === register(Register.ClosedState) ? position : UNSURE;
  }
}

/** Readies a frame that `pushFrame` has not made. */
export function resetFrame(frame: i32): void {
  setWord(frame, Frame.Event, 0);
  setWord(frame, Frame.KeysEnd, Address.KeyHashes);
  unlinkFrame(frame);
}

/** Gives the end of the value at `start`, which is inside `frame`, or `UNSURE`. */
export function readValue(start: i32, frame: i32, node: i32): i32 {
  return readTokens(start, frame, register(Register.ArrayStartState), ONE_VALUE, node);
}

/** `readValue` for a node that filters. */
export function readFiltered(start: i32, frame: i32, filter: i32): i32 {
  clearSlots();
  const end = readValue(start, frame, wordOf(filter, FilterWord.Reads));
  const node = end === UNSURE ? 0 : verdictOf(filter);
  if (node === 0) return end;
  const needsSecondReading = (flagsOf(node) & (NodeFlag.EntersObjects | NodeFlag.EntersArrays)) !== 0;
  if (!needsSecondReading) return addEvent(frame, node, start, end) ? end : UNSURE;
  noteOtherSpelling(0);
  return readValue(start, frame, node);
}

/** Reads the items of the container `base` until it is unsure of one. With `ONE_VALUE`, gives the end of that value. */
export function readTokens(from: i32, base: i32, firstState: i32, baseNode: i32, firstDue: i32): i32 {
  const isJson = hasMode(Mode.Json);
  const table = isJson ? Address.JsonTransitions : Address.Transitions;
  let position = from;
  let state = firstState;
  let frame = base;
  /** The nodes of the open container, and of the value that is due. */
  let node = max(baseNode, 0);
  let due = firstDue;
  let isBeforeLeadIn = false;
  while (true) {
    if (isBeforeLeadIn) {
      isBeforeLeadIn = false;
      position = passMembers(frame, position, node, state, table);
      state = lastLeadIn === 0 ? unknownSetting & 0xff : wordOf(lastLeadIn, LeadIn.StateAfter);
      due = lastLeadIn === 0 ? 0 : wordOf(lastLeadIn, LeadIn.Due);
    }
    let start = byteAt(position) <= Char.Space ? gapEnd(frame, position) : position;
    const lexeme = readToken(start, isJson);
    let token = tokenOf(lexeme);
    position = endOf(lexeme);
    state = transition(table, state, token);
    if (position <= UNSURE || state === 0) return giveUpAt(max(abs(position), start));

    if (load<u8>(state, Address.FollowsKey) !== 0) {
      due = takeKey(frame, node, start, lexeme);
      if (due === KEY_IN_DOUBT) break;
      // The colon nearly always comes at once, and taking it here saves a round. So too with a comma, below.
      if (byteAt(position) === Char.Colon) {
        state = transition(table, state, Token.Colon);
        position = colonEnd(position);
        if (frame !== base) learnLeadIn(frame, start, position, state, due);
      } else unlinkFrame(frame);
      continue;
    }

    if (token === Token.Comma || token === Token.Colon) continue;
    if (state === register(Register.ClosedState)) {
      if (frame === base) break;
      state = wordOf(frame, Frame.OuterState);
      node = wordOf(frame, Frame.OuterNode);
      frame -= FRAME_SIZE;
      due = 0;
    } else {
      if (node !== 0 && wordOf(frame, Frame.IsArray) !== 0) due = followIndex(frame, node);
      if (token === Token.Binary) countContainer();
      const flags = flagsOf(due);
      if (flags & NodeFlag.FillsSlot) fillSlot(due, start);
      if (flags & NodeFlag.Reports && !beginEvent(frame, due, start)) break;
      if (flags & NodeFlag.Filters) {
        position = readFiltered(start, frame, due);
        if (position === UNSURE) break;
        if (isOpener(byteAt(start))) start = position - 1;
        if (opens(token)) token = firstToken(byteAt(start));
      } else if (opens(token)) {
        if (isDeepest(frame)) break;
        const isArray = token === Token.LeftBracket;
        const enters = (flags & (isArray ? NodeFlag.EntersArrays : NodeFlag.EntersObjects)) !== 0;
        const end = isArray && !enters && startsNumber(position) ? passNumbers(position, table) : UNSURE;
        countContainer();
        if (end === UNSURE) {
          frame = pushFrame(frame, state, node, isArray);
          state = register(isArray ? Register.ArrayStartState : Register.ObjectStartState);
          node = enters ? due : 0;
          due = 0;
          isBeforeLeadIn = !isArray;
          continue;
        }
        token = Token.RightBracket;
        start = end - 1;
        position = end;
      }
    }

    // A value has ended.
    if (wordOf(frame, Frame.Event) !== 0) endEvent(frame, position);
    if (frame === base) {
      if (baseNode === ONE_VALUE) return position;
      const end = commitItem(state, token, start, position);
      if (end === UNSURE) break;
      position = end;
      state = register(Register.State);
    } else isBeforeLeadIn = wordOf(frame, Frame.IsArray) === 0 && byteAt(position) !== Char.RightBrace;
    if (!isBeforeLeadIn && byteAt(position) === Char.Comma) {
      state = transition(table, state, Token.Comma);
      position++;
    }
  }
  return giveUpAt(position);
}

/** Gives the end of the last whole, valid item, or `from` if there is none. The registers say the rest. */
export function takeItems(from: i32): i32 {
  beginRun(from);
  resetFrame(Address.Frames);
  readTokens(from, Address.Frames, register(Register.State), register(Register.Node), 0);
  return itemStart;
}
