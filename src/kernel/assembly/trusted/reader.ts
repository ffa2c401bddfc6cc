// Follows a route through trusted input by its marks, and reads no token that the route does not need. What it
// reports it validates, so the code that builds or writes a match never meets invalid text.
import { Address, CellWord, GatherWord, Mode, NodeFlag, NodeWord, Register, RowWord } from '../../layout.js';
import { Char, Token } from '../constants.js';
import { beginEvent, endEvent, printsMatch } from '../events.js';
import {
  FRAME_SIZE,
  Frame,
  flagsOf,
  followIndex,
  followKey,
  hasMode,
  isDeepest,
  levelsLeft,
  register,
} from '../frames.js';
import { beginRun, commitItem, giveUpAt, itemStart, recordGapEnd } from '../items.js';
import { KEY_IN_DOUBT, setWord, textLength, textStart, wordOf } from '../keys.js';
import { CELL_SIZE } from '../print/rows.js';
import { clearSlots, fillSlot, slotStart } from '../slots.js';
import { GIVES_UP, readValue, resetFrame, useSlots } from '../strict-reader.js';
import { tapeToken } from '../tape/scalars.js';
import { hasTapeRoom } from '../tape/tape.js';
import {
  byteAt,
  endOf,
  firstToken,
  isCloser,
  isOpener,
  isPunctuation,
  noteOtherSpelling,
  readToken,
  tokenOf,
  transition,
  UNSURE,
  whiteSpaceEnd,
} from '../tokens.js';
import { isUtf8 } from '../utf8.js';
import { followKeyBefore, isOtherKey, isStepDecodable } from './key-before.js';
import { depthChangeAt, passContainer, rewindMarks, seekMark, stopAtMark } from './marks.js';

const VALIDATED_OR_GATHERED = NodeFlag.Reports | NodeFlag.SkipsNothing | NodeFlag.Gathers;

/** Goes from colon to colon of an object. It enters inner objects itself, which spares `a.b.c` a call for each level. */
export function visitMembers(start: i32, firstFrame: i32, firstNode: i32): i32 {
  let frame = firstFrame;
  let node = firstNode;
  let entry = seekMark(start + 1);
  while (true) {
    const endings = wordOf(node, NodeWord.Endings);
    let mark = 0;
    do {
      mark = load<i32>(entry);
      entry += 4;
    } while (isOtherKey(endings, mark));

    if (byteAt(mark) === Char.Colon) {
      const member = followKeyBefore(mark, start, frame, node);
      if (member === 0) continue;
      if (member === KEY_IN_DOUBT) return giveUpAt(mark);
      const value = whiteSpaceEnd(mark + 1);
      const flags = wordOf(member, NodeWord.Flags);
      // The marks lead past a value that is neither reported nor entered.
      const isObject = byteAt(value) === Char.LeftBrace;
      const uses = NodeFlag.Reports | NodeFlag.Gathers | (isObject ? NodeFlag.EntersObjects : 0);
      const isPassed = (flags & uses) === 0 && !(flags & NodeFlag.EntersArrays && byteAt(value) === Char.LeftBracket);
      const entersHere = isObject && (flags & VALIDATED_OR_GATHERED) === 0 && load<i32>(entry) === value;
      // Otherwise `passValue` fills the slot.
      if (flags & NodeFlag.FillsSlot && (isPassed || entersHere)) fillSlot(member, value);
      if (isPassed) continue;
      if (wordOf(node, NodeWord.OtherKey) !== 0 && !isStepDecodable(frame, mark)) return giveUpAt(mark);
      if (entersHere) {
        if (isDeepest(frame)) return giveUpAt(value);
        frame += FRAME_SIZE;
        setWord(frame, Frame.OuterNode, node);
        node = member;
        entry += 4;
      } else {
        stopAtMark(entry);
        const end = passValue(value, frame, member);
        if (end === UNSURE) return UNSURE;
        entry = seekMark(end);
      }
    } else if (depthChangeAt(mark) < 0) {
      if (frame === firstFrame) {
        stopAtMark(entry);
        return mark + 1;
      }
      node = wordOf(frame, Frame.OuterNode);
      frame -= FRAME_SIZE;
    } else if (depthChangeAt(mark) > 0) {
      entry = isOpener(byteAt(mark)) ? passContainer(entry, levelsLeft(frame)) : giveUpAt(mark);
      if (entry === UNSURE) return UNSURE;
    }
  }
}

/** Whether no later element can match, as after the second for the path `[1]`. */
function isPastLastIndex(frame: i32, node: i32): bool {
  return wordOf(node, NodeWord.LaterIndex) === 0 && wordOf(frame, Frame.Step) + 1 >= wordOf(node, NodeWord.IndexCount);
}

export function visitElements(start: i32, frame: i32, node: i32): i32 {
  let position = whiteSpaceEnd(start + 1);
  setWord(frame, Frame.Step, -1);
  while (!isCloser(byteAt(position))) {
    const end = passValue(position, frame, followIndex(frame, node));
    if (end === UNSURE) return UNSURE;
    if (isPastLastIndex(frame, node)) return skipRest(end, frame);
    position = whiteSpaceEnd(end);
    if (byteAt(position) === Char.Comma) position = whiteSpaceEnd(position + 1);
    else if (!isCloser(byteAt(position))) return giveUpAt(position);
  }
  return position + 1;
}

export function passScalar(start: i32, frame: i32, node: i32): i32 {
  const builds = (flagsOf(node) & NodeFlag.Builds) !== 0;
  if (builds && !hasTapeRoom()) return giveUpAt(start);
  const lexeme = builds ? tapeToken(start, hasMode(Mode.Json)) : readToken(start, hasMode(Mode.Json));
  const token = tokenOf(lexeme);
  const end = endOf(lexeme);
  const isValue =
    !isPunctuation(token) && token !== Token.Identifier && !(token === Token.Binary && hasMode(Mode.Json));
  if (end <= UNSURE || !isValue) return giveUpAt(max(abs(end), start));
  if ((flagsOf(node) & NodeFlag.Reports) === 0 || printsMatch(node, start, end)) return end;
  if (token === Token.String && !isUtf8(start, end)) return giveUpAt(end);
  if (!beginEvent(frame, node, start)) return giveUpAt(end);
  endEvent(frame, end);
  return end;
}

/** Gives the end of the container that has the frame `own`, from a position inside it. */
function skipRest(from: i32, own: i32): i32 {
  const entry = passContainer(seekMark(from), levelsLeft(own - FRAME_SIZE));
  if (entry === UNSURE) return UNSURE;
  stopAtMark(entry);
  return load<i32>(entry - 4) + 1;
}

function validateContainer(start: i32, frame: i32, node: i32): i32 {
  resetFrame(frame);
  const end = readValue(start, frame, node);
  return end !== UNSURE && isUtf8(start, end) ? end : giveUpAt(end);
}

/** Whether all that a row is made of is valid. */
function validateCells(row: i32, frame: i32): bool {
  for (let cell = wordOf(row, RowWord.Cells); cell < wordOf(row, RowWord.CellsEnd); cell += CELL_SIZE) {
    const slot = wordOf(cell, CellWord.Slot);
    const start = slot < 0 ? 0 : slotStart(slot);
    if (start === 0) continue;
    const end = isOpener(byteAt(start)) ? validateContainer(start, frame, 0) : passScalar(start, frame, 0);
    if (end === UNSURE || !isUtf8(start, end)) return false;
  }
  return true;
}

export function passGathered(start: i32, frame: i32, gather: i32): i32 {
  clearSlots();
  const end = passValue(start, frame, wordOf(gather, GatherWord.Reads));
  const row = wordOf(gather, GatherWord.Row);
  if (end === UNSURE || (row !== 0 && !validateCells(row, frame))) return UNSURE;
  const node = useSlots(gather, frame, start, end);
  if (node === GIVES_UP) return UNSURE;
  if (node === 0) return end;
  rewindMarks(start);
  noteOtherSpelling(0);
  return passValue(start, frame, node);
}

/** Gives the end of the value at `start`, which is inside `frame`, or `UNSURE`. */
function passValue(start: i32, frame: i32, node: i32): i32 {
  const flags = flagsOf(node);
  if (flags & NodeFlag.Gathers) return passGathered(start, frame, node);
  if (flags & NodeFlag.FillsSlot) fillSlot(node, start);
  const first = byteAt(start);
  if (!isOpener(first)) return passScalar(start, frame, node);
  if (flags & (NodeFlag.Reports | NodeFlag.SkipsNothing)) return validateContainer(start, frame, node);
  const isArray = first === Char.LeftBracket;
  if ((flags & (isArray ? NodeFlag.EntersArrays : NodeFlag.EntersObjects)) === 0)
    return skipRest(start + 1, frame + FRAME_SIZE);
  if (isDeepest(frame)) return giveUpAt(start);
  return isArray ? visitElements(start, frame + FRAME_SIZE, node) : visitMembers(start, frame + FRAME_SIZE, node);
}

/** The node of the value that has just been stepped to. */
let due = 0;

/** Reads a key and its colon. Gives the start of the value, or `UNSURE`, and sets `due`. */
function enterMember(start: i32, frame: i32, node: i32): i32 {
  const lexeme = readToken(start, false);
  const state = transition(Address.Transitions, register(Register.ObjectStartState), tokenOf(lexeme));
  if (endOf(lexeme) <= UNSURE || load<u8>(state, Address.FollowsKey) === 0)
    return giveUpAt(max(abs(endOf(lexeme)), start));
  const colon = whiteSpaceEnd(endOf(lexeme));
  const length = textLength(start, lexeme);
  if (byteAt(colon) !== Char.Colon || length < 0) return giveUpAt(colon);
  due = followKey(frame, node, start, textStart(start, lexeme), length);
  // A key that the route does not name is decoded for the path of a match.
  if (wordOf(node, NodeWord.OtherKey) !== 0 && !isUtf8(start, colon)) return giveUpAt(colon);
  return whiteSpaceEnd(colon + 1);
}

/** Gives the start of the next element or member's value, or `UNSURE`, and sets `due`. */
function enterItem(start: i32, frame: i32, node: i32, isArray: bool): i32 {
  if (!isArray) return enterMember(start, frame, node);
  due = followIndex(frame, node);
  return start;
}

/** The state after a comma, if one is next, then a key and a colon in an object, and any value. */
function stateAfterItem(before: i32, hasComma: bool, isArray: bool): i32 {
  let state = hasComma ? transition(Address.Transitions, before, Token.Comma) : before;
  if (!isArray)
    state = transition(Address.Transitions, transition(Address.Transitions, state, Token.String), Token.Colon);
  return transition(Address.Transitions, state, Token.Null);
}

function takeItem(from: i32, node: i32, isArray: bool): i32 {
  let position = hasMode(Mode.Records) ? recordGapEnd(from) : whiteSpaceEnd(from);
  const hasComma = byteAt(position) === Char.Comma;
  if (hasComma) position = whiteSpaceEnd(position + 1);
  const state = stateAfterItem(register(Register.State), hasComma, isArray);
  if (state === 0 || isCloser(byteAt(position))) return giveUpAt(position);
  const start = enterItem(position, Address.Frames, node, isArray);
  const end = start === UNSURE ? UNSURE : passValue(start, Address.Frames, due);
  if (end === UNSURE) return UNSURE;
  const lastStart = isOpener(byteAt(start)) ? end - 1 : start;
  return commitItem(state, firstToken(byteAt(lastStart)), lastStart, end);
}

/** As `takeItems`, once `listMarks` has run from here or before. */
export function takeTrustedItems(from: i32): i32 {
  const isArray = hasMode(Mode.Elements | Mode.Records);
  beginRun(from);
  rewindMarks(from);
  for (let position = from; position !== UNSURE; ) position = takeItem(position, register(Register.Node), isArray);
  return itemStart;
}
