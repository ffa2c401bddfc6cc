// Reads token by token, by the grammar's state table. It either follows a route and reports the values that it leads to,
// or writes all that it reads to the tape.
import { Address, CellWord, GatherWord, Literal, Mode, NodeFlag, Op, Register, RowKind, RowWord } from '../layout.js';
import { Char, Token } from './constants.js';
import { beginEvent, endEvent } from './events.js';
import { verdictOf } from './filter.js';
import { FRAME_SIZE, Frame, flagsOf, followIndex, followKey, hasMode, isDeepest, noteKey, register } from './frames.js';
import { commitItem, countContainer, giveUpAt, innerGapEnd, recordGapEnd } from './items.js';
import { hashKey, KEY_IN_DOUBT, mayReachPrototype, setWord, textLength, textStart, wordOf } from './keys.js';
import { LeadIn, lastLeadIn, learnLeadIn, linkFrame, passMembers, unknownSetting, unlinkFrame } from './lead-ins.js';
import { CELL_SIZE, printPicked, printRow } from './print/rows.js';
import { clearSlots, fillSlot, hasRepeatedKey, noteSightings, slotStart } from './slots.js';
import { tapeNumbers, tapeToken } from './tape/scalars.js';
import {
  beginShape,
  countItem,
  leadInStart,
  stateAfterMembers,
  tapeContainer,
  tapeKey,
  tapeLooseKey,
  tapeMembers,
} from './tape/shapes.js';
import { addOp, hasTapeRoom } from './tape/tape.js';
import {
  byteAt,
  endOf,
  firstToken,
  isOpener,
  isPunctuation,
  noteOtherSpelling,
  opens,
  readNumber,
  readToken,
  tokenOf,
  transition,
  UNSURE,
} from './tokens.js';

/** In place of the node of the open container: there is only one value to read. */
export const ONE_VALUE = -1;
/** In place of a node. */
export const GIVES_UP = -2;
const LOOKS_INSIDE = NodeFlag.EntersObjects | NodeFlag.EntersArrays | NodeFlag.Gathers;

// AssemblyScript specialises a function only by type, so two types of different sizes stand for the two products.
type Events = i32;
type Tape = i8;

/** Where the taping stood when it last met a token that it could not read, so that it can go on from there. */
export let pausedFrame = 0;
export let pausedState = 0;

function gapEnd(frame: i32, from: i32): i32 {
  if (frame !== Address.Frames || !hasMode(Mode.Records)) return innerGapEnd(from);
  noteOtherSpelling(from);
  return recordGapEnd(from);
}

function expectsValue(table: i32, state: i32): bool {
  return transition(table, state, Token.LeftBrace) !== 0;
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

/** Readies the frame of a container that opens inside `outer`. */
function openFrame(frame: i32, outer: i32, outerState: i32, outerNode: i32, isArray: bool): void {
  const keys = wordOf(outer, Frame.KeysEnd);
  setWord(frame, Frame.OuterState, outerState);
  setWord(frame, Frame.OuterNode, outerNode);
  setWord(frame, Frame.IsArray, i32(isArray));
  setWord(frame, Frame.Step, -1);
  setWord(frame, Frame.Event, 0);
  setWord(frame, Frame.FirstKey, keys);
  setWord(frame, Frame.KeysEnd, keys);
  store<u64>(frame + Frame.KeyBits * 4, 0);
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

function passIfNumbers(from: i32, table: i32): i32 {
  return startsNumber(from) ? passNumbers(from, table) : UNSURE;
}

function tapeIfNumbers(from: i32, table: i32): i32 {
  const first = byteAt(from) <= Char.Space ? innerGapEnd(from) : from;
  return startsNumber(first) ? tapeNumbers(first, table) : UNSURE;
}

/** Readies a frame that `openFrame` has not. */
export function resetFrame(frame: i32): void {
  setWord(frame, Frame.Event, 0);
  setWord(frame, Frame.KeysEnd, Address.KeyHashes);
  unlinkFrame(frame);
}

/** Gives the end of the value at `start`, which is inside `frame`, or `UNSURE`. */
export function readValue(start: i32, frame: i32, node: i32): i32 {
  return readTokens(start, frame, register(Register.ArrayStartState), ONE_VALUE, node);
}

/** `readValue` for a value that goes on the tape. */
export function tapeValue(start: i32, frame: i32): i32 {
  if (!hasTapeRoom()) return UNSURE;
  if (isOpener(byteAt(start))) return tapeTokens(start, frame, frame, register(Register.ArrayStartState), ONE_VALUE);
  const lexeme = tapeToken(start, hasMode(Mode.Json));
  return isPunctuation(tokenOf(lexeme)) ? UNSURE : max(endOf(lexeme), UNSURE);
}

/** Ends the event of a value that has been read, and reads it again if it is to be built. Says whether it could. */
function finishEvent(frame: i32, end: i32): bool {
  const start = endEvent(frame, end);
  return start === 0 || tapeValue(start, frame) !== UNSURE;
}

/** Reports a value that is known to be valid, and that is inside no other reported value. */
function reportValue(frame: i32, node: i32, start: i32, end: i32): bool {
  return beginEvent(frame, node, start) && finishEvent(frame, end);
}

/** Puts a row on the tape, and says whether it could. Picked members are printed first, which finds them a shape. */
function tapeRow(row: i32, frame: i32): bool {
  if (wordOf(row, RowWord.Kind) === RowKind.Picked) {
    const reach = register(Register.Reach);
    const isTaped = printPicked(row, Address.Lines) !== UNSURE && tapeValue(Address.Lines, frame) !== UNSURE;
    // That text is no part of the input.
    setWord(0, Register.Reach, reach);
    return isTaped;
  }
  for (let cell = wordOf(row, RowWord.Cells); cell < wordOf(row, RowWord.CellsEnd); cell += CELL_SIZE) {
    const start = slotStart(wordOf(cell, CellWord.Slot));
    if (start === 0) addOp(Op.Literal, Literal.Null);
    else if (tapeValue(start, frame) === UNSURE) return false;
  }
  addOp(Op.Row, 0);
  return hasTapeRoom();
}

/** Uses the slots that a value has filled. Gives the node with which to read it again, 0 for none, or `GIVES_UP`. */
export function useSlots(gather: i32, frame: i32, start: i32, end: i32): i32 {
  const row = wordOf(gather, GatherWord.Row);
  if (hasRepeatedKey) return wordOf(gather, GatherWord.Undecided);
  if (row === 0) return verdictOf(gather);
  noteSightings(byteAt(start) === Char.LeftBracket);
  const node = wordOf(row, RowWord.Node);
  if (node === 0) return printRow(row) ? 0 : wordOf(gather, GatherWord.Undecided);
  return tapeRow(row, frame) && reportValue(frame, node, start, end) ? 0 : GIVES_UP;
}

/** `readValue` for a node that gathers. */
export function readGathered(start: i32, frame: i32, gather: i32): i32 {
  clearSlots();
  const end = readValue(start, frame, wordOf(gather, GatherWord.Reads));
  const node = end === UNSURE ? 0 : useSlots(gather, frame, start, end);
  if (node === GIVES_UP) return UNSURE;
  if (node === 0) return end;
  if ((flagsOf(node) & LOOKS_INSIDE) === 0) return reportValue(frame, node, start, end) ? end : UNSURE;
  noteOtherSpelling(0);
  return readValue(start, frame, node);
}

/** Notes that the token at `start` may only be cut off. A lead-in is read again from its start, so that it keeps its shape. */
function pause(frame: i32, state: i32, start: i32, wasInLeadIn: bool): void {
  pausedFrame = frame;
  pausedState = wasInLeadIn ? stateAfterMembers : state;
  setWord(0, Register.PausedAt, wasInLeadIn ? leadInStart : start);
}

function isInLeadIn(frame: i32, base: i32, table: i32, state: i32): bool {
  return frame !== base && wordOf(frame, Frame.IsArray) === 0 && !expectsValue(table, state);
}

/**
 * Reads the items of the container `base` until it is unsure of one. With `ONE_VALUE`, gives the end of that value. It is
 * compiled once for each product, and each copy keeps only its own half.
 */
function read<Product>(from: i32, base: i32, firstFrame: i32, firstState: i32, baseNode: i32, firstDue: i32): i32 {
  const tapes = sizeof<Product>() === sizeof<Tape>();
  const isJson = hasMode(Mode.Json);
  const table = isJson ? Address.JsonTransitions : Address.Transitions;
  let position = from;
  let state = firstState;
  let frame = firstFrame;
  /** The nodes of the open container, and of the value that is due. */
  let node = tapes ? 0 : max(baseNode, 0);
  let due = firstDue;
  let isBeforeLeadIn = tapes && isInLeadIn(frame, base, table, state);
  while (true) {
    if (isBeforeLeadIn && tapes) {
      position = tapeMembers(frame, position, state, table);
      state = stateAfterMembers;
    } else if (isBeforeLeadIn) {
      position = passMembers(frame, position, node, state, table);
      state = lastLeadIn === 0 ? unknownSetting & 0xff : wordOf(lastLeadIn, LeadIn.StateAfter);
      due = lastLeadIn === 0 ? 0 : wordOf(lastLeadIn, LeadIn.Due);
    }
    isBeforeLeadIn = false;
    let start = byteAt(position) <= Char.Space ? gapEnd(frame, position) : position;
    const lexeme = tapes && expectsValue(table, state) ? tapeToken(start, isJson) : readToken(start, isJson);
    let token = tokenOf(lexeme);
    position = endOf(lexeme);
    if (tapes && position <= UNSURE) pause(frame, state, start, isInLeadIn(frame, base, table, state));
    state = transition(table, state, token);
    if (position <= UNSURE || state === 0) return giveUpAt(max(abs(position), start));

    if (load<u8>(state, Address.FollowsKey) !== 0) {
      due = takeKey(frame, tapes ? 0 : node, start, lexeme);
      // Taking the colon here saves a round. So too with a comma, below.
      if (byteAt(position) <= Char.Space) position = innerGapEnd(position);
      if (due === KEY_IN_DOUBT || byteAt(position) !== Char.Colon) break;
      state = transition(table, state, Token.Colon);
      position = colonEnd(position);
      if (frame === base) {
        if (tapes) tapeLooseKey(start, lexeme);
      } else if (!tapes) learnLeadIn(frame, start, position, state, due);
      else if (!tapeKey(frame, start, lexeme, position, state)) break;
      continue;
    }

    if (token === Token.Comma || token === Token.Colon) continue;
    if (state === register(Register.ClosedState)) {
      if (frame === base || (tapes && !tapeContainer(frame))) break;
      state = wordOf(frame, Frame.OuterState);
      node = wordOf(frame, Frame.OuterNode);
      frame -= FRAME_SIZE;
      due = 0;
    } else {
      if (!tapes && node !== 0 && wordOf(frame, Frame.IsArray) !== 0) due = followIndex(frame, node);
      if (token === Token.Binary) countContainer();
      const flags = tapes ? 0 : flagsOf(due);
      if (flags & NodeFlag.FillsSlot) fillSlot(due, start);
      if (flags & NodeFlag.Reports && !beginEvent(frame, due, start)) break;
      if (flags & NodeFlag.Gathers) {
        position = readGathered(start, frame, due);
        if (position === UNSURE) break;
        if (isOpener(byteAt(start))) start = position - 1;
        if (opens(token)) token = firstToken(byteAt(start));
      } else if (opens(token)) {
        const isArray = token === Token.LeftBracket;
        const enters = (flags & (isArray ? NodeFlag.EntersArrays : NodeFlag.EntersObjects)) !== 0;
        if (isDeepest(frame)) break;
        let end = UNSURE;
        if (flags & NodeFlag.Builds && !enters && wordOf(frame, Frame.Event) !== 0) {
          // Taping validates too, so a match that can hold no other is read only once.
          end = tapeValue(start, frame);
          if (end === UNSURE) break;
          endEvent(frame, end);
        } else {
          countContainer();
          if (isArray && !enters) end = tapes ? tapeIfNumbers(position, table) : passIfNumbers(position, table);
        }
        if (end === UNSURE) {
          const outer = frame;
          frame += FRAME_SIZE;
          if (tapes) beginShape(frame, outer, outer === base);
          else linkFrame(frame, wordOf(outer, Frame.Link), isArray);
          openFrame(frame, outer, state, tapes ? 0 : node, isArray);
          state = register(isArray ? Register.ArrayStartState : Register.ObjectStartState);
          node = enters ? due : 0;
          due = 0;
          isBeforeLeadIn = !isArray;
          continue;
        }
        token = isArray ? Token.RightBracket : Token.RightBrace;
        start = end - 1;
        position = end;
      }
    }

    // A value has ended.
    if (!tapes && wordOf(frame, Frame.Event) !== 0 && !finishEvent(frame, position)) break;
    if (frame === base) {
      if (baseNode === ONE_VALUE) return position;
      const end = commitItem(state, token, start, position);
      if (end === UNSURE || (tapes && hasMode(Mode.OneItem))) break;
      position = end;
      state = register(Register.State);
    } else if (wordOf(frame, Frame.IsArray) === 0) isBeforeLeadIn = byteAt(position) !== Char.RightBrace;
    else if (tapes) countItem(frame);
    if (!isBeforeLeadIn && byteAt(position) === Char.Comma) {
      state = transition(table, state, Token.Comma);
      position++;
    }
  }
  return giveUpAt(position);
}

export function readTokens(from: i32, base: i32, state: i32, baseNode: i32, due: i32): i32 {
  return read<Events>(from, base, base, state, baseNode, due);
}

/** `frame` is `base`, unless it goes on from a pause. */
export function tapeTokens(from: i32, base: i32, frame: i32, state: i32, baseNode: i32): i32 {
  return read<Tape>(from, base, frame, state, baseNode, 0);
}
