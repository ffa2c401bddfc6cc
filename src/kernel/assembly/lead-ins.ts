// A lead-in is the text before a member's value, such as `,"name":`. Records repeat theirs in the same order, so each is
// remembered with what it did, and with the one that came next. One comparison then stands for three tokens,
// which makes records 10 to 35% faster to read.
import { Address, Mode, NodeFlag, Register, Size } from '../layout.js';
import { Char, Token } from './constants.js';
import { Frame, flagsOf, hasMode, noteKey, register } from './frames.js';
import { hashKey, isSameText, setWord, wordOf } from './keys.js';
import { fillSlot } from './slots.js';
import {
  byteAt,
  firstToken,
  floatEnd,
  lastOtherSpelling,
  nameEnd,
  nameToken,
  nextSpecial,
  noteOtherSpelling,
  runsOn,
  stringEnd,
  transition,
  UNSURE,
  wholeEnd,
} from './tokens.js';

export const enum LeadIn {
  /** The node, mode and state in which it was read. In any other it may mean something else. */
  Setting,
  Length,
  StateAfter,
  /** The node of the value that follows, and its flags. */
  Due,
  DueFlags,
  /** The step of a key that the route names. For any other key, where it starts in the text. */
  Step,
  KeyHash,
  HasOtherSpelling,
  /** The two links: to the next lead-in of the same object, and to the first of an object inside the value. */
  Next,
  FirstInside,
  Text,
}

const SLOT_SIZE = 128;
const LONGEST = SLOT_SIZE - LeadIn.Text * 4 - 16;
const SLOTS_TRIED = 4;
/** A slot that never matches, as its setting stays 0. A link is an offset from it, so a blank link leads here. */
const NO_LEAD_IN: i32 = Address.LeadIns;

/** The lead-in that `passMembers` stopped after, or 0 if it stopped before one that it does not know. */
export let lastLeadIn = 0;
/** Of the lead-in that it did not know. */
let unknownStart = 0;
export let unknownSetting = 0;

/** Starts a frame's links. An array passes on the link of its own member, so that its objects all start from there. */
export function linkFrame(frame: i32, outerLink: i32, isArray: bool): void {
  setWord(frame, Frame.Link, isArray ? outerLink : outerLink + (LeadIn.FirstInside - LeadIn.Next) * 4);
}

/** For a key whose lead-in is not remembered, and for a frame that has had none. */
export function unlinkFrame(frame: i32): void {
  setWord(frame, Frame.Link, NO_LEAD_IN + LeadIn.Next * 4);
}

function holds(leadIn: i32, position: i32, setting: i32): bool {
  if (wordOf(leadIn, LeadIn.Setting) !== setting) return false;
  return isSameText(position, leadIn + LeadIn.Text * 4, wordOf(leadIn, LeadIn.Length));
}

/** The slot that has the unknown lead-in after all, or a free one, or else one to write over. */
function slotFor(frame: i32, length: i32): i32 {
  // The frame keeps the "id" of a record apart from the "id" of its user, as other keys follow each.
  const index = u32(hashKey(unknownStart, length) + frame * 5) % (Size.LeadIns / SLOT_SIZE - SLOTS_TRIED);
  let slot = NO_LEAD_IN + i32(index + 1) * SLOT_SIZE;
  for (let tried = 1; tried < SLOTS_TRIED; tried++, slot += SLOT_SIZE) {
    if (wordOf(slot, LeadIn.Setting) === 0 || holds(slot, unknownStart, unknownSetting)) break;
  }
  return slot;
}

/** Remembers the unknown lead-in, which has now been read token by token up to `end`. */
export function learnLeadIn(frame: i32, keyStart: i32, end: i32, state: i32, due: i32): void {
  const length = end - unknownStart;
  if (length > LONGEST) {
    unlinkFrame(frame);
    return;
  }
  const leadIn = slotFor(frame, length);
  const step = wordOf(frame, Frame.Step);
  store<i32>(wordOf(frame, Frame.Link), leadIn - NO_LEAD_IN);
  setWord(frame, Frame.Link, leadIn + LeadIn.Next * 4);
  setWord(leadIn, LeadIn.Setting, unknownSetting);
  setWord(leadIn, LeadIn.Length, length);
  setWord(leadIn, LeadIn.StateAfter, state);
  setWord(leadIn, LeadIn.Due, due);
  setWord(leadIn, LeadIn.DueFlags, flagsOf(due));
  setWord(leadIn, LeadIn.Step, step === -keyStart ? keyStart - unknownStart : step);
  setWord(leadIn, LeadIn.KeyHash, load<i32>(wordOf(frame, Frame.KeysEnd) - 4));
  setWord(leadIn, LeadIn.HasOtherSpelling, i32(lastOtherSpelling >= unknownStart));
  for (let offset = 0; offset < length; offset += 16) {
    v128.store(leadIn + offset, v128.load(unknownStart + offset), LeadIn.Text * 4);
  }
}

/**
 * Passes the members that have the expected lead-ins and scalars that are not reported. It stops before an unknown lead-in,
 * or after one whose value is for the caller. It is not inlined, so that its few variables stay in registers.
 */
export function passMembers(frame: i32, from: i32, node: i32, state: i32, table: i32): i32 {
  const mode = register(Register.Mode);
  let setting = (node << 16) | (mode << 8) | state;
  let link = wordOf(frame, Frame.Link);
  let position = from;
  while (true) {
    const leadIn = NO_LEAD_IN + load<i32>(link);
    if (!holds(leadIn, position, setting)) break;
    if (mode & Mode.TracksKeys && !noteKey(frame, wordOf(leadIn, LeadIn.KeyHash))) break;
    if (wordOf(leadIn, LeadIn.HasOtherSpelling) !== 0) noteOtherSpelling(position);
    link = leadIn + LeadIn.Next * 4;
    const start = position + wordOf(leadIn, LeadIn.Length);
    const flags = wordOf(leadIn, LeadIn.DueFlags);
    // The caller reads a value that is wanted, so a zero stands in for its first byte here.
    const byte = flags & (NodeFlag.Reports | NodeFlag.Gathers) ? Char.Nul : byteAt(start);
    let token: i32 = Token.String;
    let end = UNSURE;
    if (byte === Char.DoubleQuote || (byte === Char.SingleQuote && !hasMode(Mode.Json))) {
      end = stringEnd(start, nextSpecial(start, start + 1));
    } else {
      token = firstToken(byte);
      if (token === Token.Integer) {
        end = wholeEnd(start);
        if (end !== UNSURE && runsOn(end)) {
          token = Token.Float;
          end = floatEnd(start, end);
        }
      } else if (token === Token.Identifier) {
        end = nameEnd(start);
        token = nameToken(start, end);
      }
    }
    const next = transition(table, wordOf(leadIn, LeadIn.StateAfter), token);
    if (end <= UNSURE || next === 0) {
      const step = wordOf(leadIn, LeadIn.Step);
      setWord(frame, Frame.Step, step < 0 ? step : -(position + step));
      setWord(frame, Frame.Link, link);
      lastLeadIn = leadIn;
      return start;
    }
    if (flags & NodeFlag.FillsSlot) fillSlot(wordOf(leadIn, LeadIn.Due), start);
    setting = (setting & ~0xff) | next;
    position = end;
  }
  setWord(frame, Frame.Link, link);
  lastLeadIn = 0;
  unknownStart = position;
  unknownSetting = setting;
  return position;
}
