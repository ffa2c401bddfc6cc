// Takes whole items (records, elements or members) by the state table, and reports the values that a route leads to.
// It explains nothing and keeps nothing: at any doubt it goes back to the end of the last whole item.
import { Address, EventWord, Mode, NameWord, NodeFlag, NodeWord, Register, Size } from '../layout.js';
import { Char, Token } from './constants.js';
import { FRAME_SIZE, Frame, hasMode, noteKey, register } from './frames.js';
import { decodeKey, findName, hashKey, setWord, wordOf } from './keys.js';
import { LeadIn, lastLeadIn, learnLeadIn, linkFrame, passMembers, unknownSetting, unlinkFrame } from './lead-ins.js';
import { skip } from './skip.js';
import {
  binaryEnd,
  byteAt,
  floatEnd,
  isWhiteSpace,
  lastOtherSpelling,
  nameEnd,
  nameToken,
  nextSpecial,
  noteOtherSpelling,
  runsOn,
  stringEnd,
  UNSURE,
  wholeEnd,
} from './tokens.js';

// What changes seldom is global, which leaves the processor's registers to the rest.
let events = 0;
let batch = 0;
let containers = 0;
let itemStart = 0;
/** The event of the outermost value that is being reported, or 0. */
let outerEvent = 0;

/** Node 0 reads as the first word of memory, so it must be ruled out. */
function hasFlag(node: i32, flag: i32): bool {
  return node !== 0 && (wordOf(node, NodeWord.Flags) & flag) !== 0;
}

function whiteSpaceEnd(from: i32): i32 {
  let position = from;
  while (isWhiteSpace(byteAt(position))) position++;
  return position;
}

function recordGapEnd(from: i32): i32 {
  let position = from;
  while (isWhiteSpace(byteAt(position)) || byteAt(position) === Char.RecordSeparator) position++;
  return position;
}

function spacesEnd(from: i32): i32 {
  let position = from;
  while (byteAt(position) === Char.Space || byteAt(position) === Char.Tab) position++;
  return position;
}

function nextElement(frame: i32, node: i32): i32 {
  const index = wordOf(frame, Frame.Step) + 1;
  setWord(frame, Frame.Step, index);
  const isListed = index < wordOf(node, NodeWord.IndexCount);
  return isListed ? wordOf(wordOf(node, NodeWord.Indices), index) : wordOf(node, NodeWord.LaterIndex);
}

/** Says whether there was room for the event. */
function beginEvent(frame: i32, node: i32, start: i32): bool {
  if (outerEvent !== 0 && hasFlag(wordOf(outerEvent, EventWord.Node), NodeFlag.Encloses)) {
    setWord(outerEvent, EventWord.HoldsMore, 1);
    return true;
  }
  const event = events;
  if (event > Address.Events + Size.Events - (EventWord.Count + Size.Levels + 1) * 4) return false;
  setWord(event, EventWord.Node, node);
  setWord(event, EventWord.Start, start);
  setWord(event, EventWord.HoldsMore, 0);
  setWord(event, EventWord.Levels, (frame - Address.Frames) / FRAME_SIZE + 1);
  let step = event + EventWord.Count * 4;
  for (let level: i32 = Address.Frames; level <= frame; level += FRAME_SIZE, step += 4) {
    store<i32>(step, wordOf(level, Frame.Step));
  }
  events = step;
  setWord(frame, Frame.Event, event);
  if (outerEvent === 0) outerEvent = event;
  return true;
}

function endEvent(frame: i32, end: i32): void {
  const event = wordOf(frame, Frame.Event);
  setWord(frame, Frame.Event, 0);
  setWord(event, EventWord.End, end);
  setWord(event, EventWord.IsCompactJson, i32(lastOtherSpelling < wordOf(event, EventWord.Start)));
  if (event === outerEvent) outerEvent = 0;
  if (!hasFlag(wordOf(event, EventWord.Node), NodeFlag.Builds) || wordOf(event, EventWord.HoldsMore) !== 0) return;
  const start = wordOf(event, EventWord.Start);
  for (let offset = 0; start + offset < end; offset += 16) v128.store(batch + offset, v128.load(start + offset));
  batch += end - start + 1;
  store<u8>(batch - 1, Char.Comma);
}

/** Where an item ends, given the end of its value; `UNSURE` if it may not be whole, or breaks a limit. */
function itemEnd(token: i32, valueEnd: i32): i32 {
  if (valueEnd > register(Register.ValidEnd) || valueEnd - itemStart > register(Register.MaxItemLength)) return UNSURE;
  if (containers > register(Register.MaxContainers)) return UNSURE;
  if (token > Token.Colon) {
    // A scalar may have been cut off, or at the root be the key of a fragment.
    const next = byteAt(whiteSpaceEnd(valueEnd));
    const isOver = next === Char.Comma || (next | 0x20) === Char.RightBrace;
    return isOver && !hasMode(Mode.Records) ? valueEnd : UNSURE;
  }
  if (!hasMode(Mode.Lines)) return valueEnd;
  containers = 0;
  let position = spacesEnd(valueEnd);
  if (byteAt(position) === Char.CarriageReturn) position++;
  const isWhole = byteAt(position) === Char.LineFeed && position - itemStart < register(Register.MaxItemLength);
  return isWhole ? position + 1 : UNSURE;
}

/** Gives the end of the last whole item, or `from` if there is none. The registers say the rest. */
export function takeItems(from: i32): i32 {
  const isJson = hasMode(Mode.Json);
  const table = isJson ? Address.JsonTransitions : Address.Transitions;
  const tracksKeys = hasMode(Mode.TracksKeys);
  let position = from;
  let state = register(Register.State);
  let frame: i32 = Address.Frames;
  /** The nodes of the open container, and of the value that is due. */
  let node = register(Register.Node);
  let due = 0;
  events = Address.Events;
  batch = Address.Batch;
  containers = 0;
  outerEvent = 0;
  noteOtherSpelling(0);
  itemStart = from;
  setWord(frame, Frame.IsArray, i32(hasMode(Mode.Elements | Mode.Records)));
  setWord(frame, Frame.Step, register(Register.Index));
  setWord(frame, Frame.Event, 0);
  setWord(frame, Frame.KeysEnd, Address.KeyHashes);
  unlinkFrame(frame);

  let start = from;
  let isBeforeLeadIn = false;
  while (true) {
    if (isBeforeLeadIn) {
      isBeforeLeadIn = false;
      position = passMembers(frame, position, node, state, table);
      state = lastLeadIn === 0 ? unknownSetting & 0xff : wordOf(lastLeadIn, LeadIn.StateAfter);
      due = lastLeadIn === 0 ? 0 : wordOf(lastLeadIn, LeadIn.Due);
    }
    let byte = byteAt(position);
    if (byte <= Char.Space) {
      noteOtherSpelling(position);
      if (frame === Address.Frames && hasMode(Mode.Records)) position = recordGapEnd(position);
      else position = hasMode(Mode.Lines) ? spacesEnd(position) : whiteSpaceEnd(position);
      byte = byteAt(position);
    }
    start = position;
    let token: i32 = Token.String;
    let hasEscapes = false;
    if (byte === Char.DoubleQuote || (byte === Char.SingleQuote && !isJson)) {
      const special = nextSpecial(start, start + 1);
      position = stringEnd(start, special);
      if (position < 0) break;
      hasEscapes = position > special + 1;
    } else {
      token = load<u8>(byte, Address.FirstTokens);
      if (token <= Token.Colon) position++;
      else {
        if (token === Token.Integer) {
          position = wholeEnd(start);
          if (position !== UNSURE && runsOn(position)) {
            token = Token.Float;
            position = floatEnd(start, position);
          }
        } else if (token === Token.Identifier) {
          position = nameEnd(start);
          if (position !== UNSURE) token = nameToken(start, position);
        } else if (token === Token.Binary) {
          position = binaryEnd(start);
          containers++;
          noteOtherSpelling(start);
        } else break;
        if (position === UNSURE) break;
      }
    }

    state = load<u8>(table + (state << 5) + token);
    if (state === 0) break;

    if (load<u8>(state, Address.FollowsKey) !== 0) {
      if (token !== Token.String) noteOtherSpelling(start);
      if (node !== 0 || tracksKeys) {
        let key = start + i32(token === Token.String);
        let length = position - i32(token === Token.String) - key;
        if (hasEscapes) {
          length = decodeKey(key, key + length) - Address.DecodedKey;
          key = Address.DecodedKey;
          if (length < 0) break;
        }
        if (tracksKeys && !noteKey(frame, hashKey(key, length))) break;
        if (node !== 0) {
          const name = findName(node, key, length);
          due = name === 0 ? wordOf(node, NodeWord.OtherKey) : wordOf(name, NameWord.Node);
          if (due !== 0) setWord(frame, Frame.Step, name === 0 ? -start : wordOf(name, NameWord.Step));
        }
      }
      // The colon nearly always comes at once, and taking it here saves a round. So too with a comma, below.
      if (byteAt(position) === Char.Colon) {
        state = load<u8>(table + (state << 5) + Token.Colon);
        if (byteAt(++position) === Char.Space) noteOtherSpelling(position);
        while (byteAt(position) === Char.Space) position++;
        if (frame !== Address.Frames) learnLeadIn(frame, start, position, state, due);
      } else unlinkFrame(frame);
      continue;
    }

    if (token === Token.Comma || token === Token.Colon) continue;
    if (state === register(Register.ClosedState)) {
      if (frame === Address.Frames) break;
      state = wordOf(frame, Frame.OuterState);
      node = wordOf(frame, Frame.OuterNode);
      frame -= FRAME_SIZE;
      due = 0;
    } else {
      if (node !== 0 && wordOf(frame, Frame.IsArray) !== 0) due = nextElement(frame, node);
      if (hasFlag(due, NodeFlag.Reports) && !beginEvent(frame, due, start)) break;
      if (token <= Token.LeftBracket) {
        const isArray = token === Token.LeftBracket;
        const levelsLeft = register(Register.MaxLevels) - (frame - Address.Frames) / FRAME_SIZE;
        if (levelsLeft <= 0) break;
        const enters = hasFlag(due, isArray ? NodeFlag.EntersArrays : NodeFlag.EntersObjects);
        if (enters || outerEvent !== 0 || !hasMode(Mode.Trusted)) {
          containers++;
          const keys = wordOf(frame, Frame.KeysEnd);
          linkFrame(frame + FRAME_SIZE, wordOf(frame, Frame.Link), isArray);
          frame += FRAME_SIZE;
          setWord(frame, Frame.OuterState, state);
          setWord(frame, Frame.OuterNode, node);
          setWord(frame, Frame.IsArray, i32(isArray));
          setWord(frame, Frame.Step, -1);
          setWord(frame, Frame.Event, 0);
          setWord(frame, Frame.FirstKey, keys);
          setWord(frame, Frame.KeysEnd, keys);
          store<u64>(frame + Frame.KeyBits * 4, 0);
          state = register(isArray ? Register.ArrayStartState : Register.ObjectStartState);
          node = enters ? due : 0;
          due = 0;
          isBeforeLeadIn = !isArray;
          continue;
        }
        position = skip(position, register(Register.End), 1, 0, 0, levelsLeft);
        const openBrackets = register(0);
        if (openBrackets !== 0) break;
        start = position - 1;
        token = isArray ? Token.RightBracket : Token.RightBrace;
      }
    }

    // A value has ended.
    if (wordOf(frame, Frame.Event) !== 0) endEvent(frame, position);
    if (frame === Address.Frames) {
      const end = itemEnd(token, position);
      if (end === UNSURE) break;
      position = end;
      itemStart = end;
      if (hasMode(Mode.Records)) state = register(Register.State);
      setWord(0, Register.State, state);
      setWord(0, Register.Index, wordOf(frame, Frame.Step));
      setWord(0, Register.LastToken, token);
      setWord(0, Register.LastStart, start);
      setWord(0, Register.Containers, containers);
      setWord(0, Register.EventsEnd, events);
      setWord(0, Register.BatchEnd, batch);
    } else isBeforeLeadIn = wordOf(frame, Frame.IsArray) === 0 && byteAt(position) !== Char.RightBrace;
    if (!isBeforeLeadIn && byteAt(position) === Char.Comma) {
      state = load<u8>(table + (state << 5) + Token.Comma);
      position++;
    }
  }
  setWord(0, Register.Reach, max(abs(position), start));
  return itemStart;
}
