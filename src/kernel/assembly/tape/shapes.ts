// A shape is the keys of an object so far: a lead-in, such as `,"name":`, and the shape before it. An object whose lead-ins
// are all known goes on the tape as one number, and its keys cost a comparison each. From the first key that has no shape,
// its members are loose: each key goes on the tape as a string.
import { Address, Mode, Op, Register, ShapeWord, Size } from '../../layout.js';
import { copyBytes } from '../blocks.js';
import { Char, Token } from '../constants.js';
import { Frame, isDeepest, noteKey, register } from '../frames.js';
import { countContainer } from '../items.js';
import { hashKey, isSameText, setWord, wordOf } from '../keys.js';
import { byteAt, endOf, firstToken, isPunctuation, tokenOf, transition, UNSURE } from '../tokens.js';
import { tapeToken } from './scalars.js';
import { tapeString } from './strings.js';
import { addOp, addWord } from './tape.js';

/** The modes in which other lead-ins are valid. Each mix of them has its own empty shape, and so its own shapes. */
const KEY_MODES = Mode.Json | Mode.TracksKeys | Mode.Lines | Mode.GuardsPrototype;
const FIRST_FREE = Address.Shapes + (KEY_MODES + 1) * Size.ShapeUnit;
const LONGEST_LEAD_IN = 200;
/** V8 keeps no wider object fast. */
const WIDEST_SHAPE = 127;
/** With a bound, keys that were chosen to collide cost no more than others. */
const SLOTS_TRIED = 8;

let free: i32 = FIRST_FREE;
/** Where the lead-in that `tapeMembers` did not know starts. */
export let leadInStart = 0;
/** The state in which `tapeMembers` stopped. */
export let stateAfterMembers = 0;

export function forgetShapes(): void {
  memory.fill(Address.Shapes, 0, FIRST_FREE - Address.Shapes);
  memory.fill(Address.ShapeTable, 0, Size.ShapeTable);
  free = FIRST_FREE;
  setWord(0, Register.LacksShapeRoom, 0);
}

/** Readies the frame of a container that opens inside `outer`. An array passes its own link on to its objects. */
export function beginShape(frame: i32, outer: i32, isOutermost: bool): void {
  const empty = Address.Shapes + (register(Register.Mode) & KEY_MODES) * Size.ShapeUnit;
  let link = wordOf(outer, Frame.Shape) + ShapeWord.FirstInside * 4;
  if (wordOf(outer, Frame.IsArray) !== 0) link = wordOf(outer, Frame.Link);
  setWord(frame, Frame.Link, isOutermost ? empty + ShapeWord.Next * 4 : link);
  setWord(frame, Frame.Shape, empty);
}

/** How many elements, or loose members, a container has had. */
function itemCount(frame: i32): i32 {
  return wordOf(frame, Frame.Step) + 1;
}

export function countItem(frame: i32): void {
  setWord(frame, Frame.Step, itemCount(frame));
}

function isAt(shape: i32, position: i32): bool {
  return shape !== 0 && isSameText(position, shape + ShapeWord.Text * 4, wordOf(shape, ShapeWord.Length));
}

/** From just inside an array, gives its end if it is empty, and otherwise `UNSURE`. Such an array needs no frame. */
function tapeEmptyArray(outer: i32, position: i32, table: i32): i32 {
  const state = transition(table, register(Register.ArrayStartState), firstToken(byteAt(position)));
  if (state !== register(Register.ClosedState) || isDeepest(outer)) return UNSURE;
  countContainer();
  addOp(Op.Array, 0);
  return position + 1;
}

/**
 * Tapes the members that have one of the two expected lead-ins, and a scalar. It stops before any other lead-in, or after
 * one whose value is for the caller.
 */
export function tapeMembers(frame: i32, from: i32, firstState: i32, table: i32): i32 {
  const mode = register(Register.Mode);
  let link = wordOf(frame, Frame.Link);
  let position = from;
  let state = firstState;
  while (true) {
    let shape = load<i32>(link);
    if (!isAt(shape, position)) {
      shape = load<i32>(link, 4);
      if (!isAt(shape, position)) break;
    }
    if (mode & Mode.TracksKeys && !noteKey(frame, wordOf(shape, ShapeWord.KeyHash))) break;
    setWord(frame, Frame.Shape, shape);
    link = shape + ShapeWord.Next * 4;
    state = wordOf(shape, ShapeWord.StateAfter);
    position += wordOf(shape, ShapeWord.Length);
    const lexeme = tapeToken(position, (mode & Mode.Json) !== 0);
    const token = tokenOf(lexeme);
    const next = transition(table, state, token);
    let end = endOf(lexeme);
    if (isPunctuation(token)) end = token === Token.LeftBracket ? tapeEmptyArray(frame, end, table) : UNSURE;
    if (end <= UNSURE || next === 0) break;
    if (token === Token.Binary) countContainer();
    state = next;
    position = end;
  }
  setWord(frame, Frame.Link, link);
  leadInStart = position;
  stateAfterMembers = state;
  return position;
}

/** Whether this hash has been given lately. So a map, whose keys never come again, fills no shapes. */
function isSecondSight(hash: i32): bool {
  const slot = Address.Sightings + (hash & (Size.Sightings - 4));
  const isSeen = load<i32>(slot) === hash;
  store<i32>(slot, hash);
  return isSeen;
}

function addShape(parent: i32, hash: i32, end: i32): i32 {
  const shape = free;
  const length = end - leadInStart;
  if (shape > Address.Shapes + Size.Shapes - LONGEST_LEAD_IN * 2) {
    setWord(0, Register.LacksShapeRoom, 1);
    return 0;
  }
  free += (ShapeWord.Text * 4 + length + Size.ShapeUnit - 1) & -Size.ShapeUnit;
  v128.store(shape, i32x4.splat(0), ShapeWord.Next * 4);
  setWord(shape, ShapeWord.Length, length);
  setWord(shape, ShapeWord.Parent, parent);
  setWord(shape, ShapeWord.KeyCount, wordOf(parent, ShapeWord.KeyCount) + 1);
  setWord(shape, ShapeWord.Hash, hash);
  copyBytes(leadInStart, end, shape + ShapeWord.Text * 4);
  return shape;
}

/** The shape of an object with the lead-in that ends at `end` added, or 0 if it has none. */
function findShape(frame: i32, end: i32): i32 {
  const parent = wordOf(frame, Frame.Shape);
  const count = wordOf(parent, ShapeWord.KeyCount);
  const isLoose = itemCount(frame) > 0;
  if (end - leadInStart > LONGEST_LEAD_IN || count + itemCount(frame) >= WIDEST_SHAPE) return 0;
  // The frame keeps the "id" of a record apart from the "id" of its user, as other keys follow each.
  const seed = count === 0 ? parent + frame : wordOf(parent, ShapeWord.Hash);
  const before = isLoose ? wordOf(frame, Frame.KeysHash) : seed;
  const hash = (rotl(before, 13) ^ hashKey(leadInStart, end - leadInStart)) * 0x2c1b3c6d;
  setWord(frame, Frame.KeysHash, hash);
  // Loose keys are sighted too, so that the next object like this one earns all its shapes at once.
  if (isLoose) isSecondSight(hash);
  for (let tried = 0; tried < SLOTS_TRIED && !isLoose; tried++) {
    const slot = Address.ShapeTable + (((hash >> 12) + tried * 4) & (Size.ShapeTable - 4));
    if (load<i32>(slot) === 0 && isSecondSight(hash)) store<i32>(slot, addShape(parent, hash, end));
    const shape = load<i32>(slot);
    if (shape === 0) break;
    const isSame = wordOf(shape, ShapeWord.Hash) === hash && wordOf(shape, ShapeWord.Parent) === parent;
    if (isSame && wordOf(shape, ShapeWord.Length) === end - leadInStart && isAt(shape, leadInStart)) return shape;
  }
  return 0;
}

export function tapeLooseKey(start: i32, lexeme: i32): void {
  const isBare = tokenOf(lexeme) !== Token.String;
  if (isBare) {
    store<u8>(Address.Scratch, Char.DoubleQuote);
    store<u8>(copyBytes(start, endOf(lexeme), Address.Scratch + 1), Char.DoubleQuote);
  }
  tapeString(isBare ? Address.Scratch : start);
}

function hasTooManyKeys(frame: i32): bool {
  return wordOf(wordOf(frame, Frame.Shape), ShapeWord.KeyCount) + itemCount(frame) > register(Register.MaxKeys);
}

/** For a lead-in that was not expected, and has been read token by token up to `end`. Says whether it is within the limit. */
export function tapeKey(frame: i32, start: i32, lexeme: i32, end: i32, state: i32): bool {
  const shape = findShape(frame, end);
  if (shape === 0) {
    tapeLooseKey(start, lexeme);
    countItem(frame);
    setWord(frame, Frame.Link, Address.NoGuesses);
    return !hasTooManyKeys(frame);
  }
  setWord(shape, ShapeWord.StateAfter, state);
  setWord(shape, ShapeWord.KeyHash, load<i32>(wordOf(frame, Frame.KeysEnd) - 4));
  setWord(shape, ShapeWord.KeyStart, start - leadInStart);
  setWord(shape, ShapeWord.KeyEnd, endOf(lexeme) - leadInStart);
  const link = wordOf(frame, Frame.Link);
  store<i32>(link, load<i32>(link), 4);
  store<i32>(link, shape);
  setWord(frame, Frame.Shape, shape);
  setWord(frame, Frame.Link, shape + ShapeWord.Next * 4);
  return true;
}

/** Tapes the instruction for a container that has closed. Says whether it is within the limit. */
export function tapeContainer(frame: i32): bool {
  const count = itemCount(frame);
  if (wordOf(frame, Frame.IsArray) !== 0) {
    addOp(Op.Array, count);
    return true;
  }
  const shape = (wordOf(frame, Frame.Shape) - Address.Shapes) / Size.ShapeUnit;
  if (count === 0) addOp(Op.Object, shape);
  else {
    addOp(Op.LooseObject, shape);
    addWord(count);
  }
  return !hasTooManyKeys(frame);
}
