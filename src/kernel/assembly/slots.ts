// A slot holds where one member of a value starts. One reading of the value fills the slots of all the members that a
// filter tests, or that a row is made of.
import { Address, NodeWord, Register, Size, SlotWord } from '../layout.js';
import { setWord, wordOf } from './keys.js';

/** Counts the readings. A slot is filled if it bears this number, so none needs clearing. */
let reading: u64 = 0;
/** How many slots have been filled. `Address.SlotOrder` lists them in the order of the text. */
export let filledCount = 0;
/** If so, a slot may hold a member of an object that a later one replaces. */
export let hasRepeatedKey = false;

/** How many members the rows of this run have shown for the first time. */
let sightings = 0;

export function clearSightings(): void {
  if (sightings > 0) memory.fill(Address.Slots, 0, Size.Slots * Size.Slot);
  setWord(0, Register.ArraySighting, 0);
  sightings = 0;
}

export function commitSightings(): void {
  setWord(0, Register.Sightings, sightings);
}

/** Notes what a row has, so that a column that no row has can be pointed out. */
export function noteSightings(isArray: bool): void {
  if (isArray && wordOf(0, Register.ArraySighting) === 0) setWord(0, Register.ArraySighting, ++sightings);
  for (let index = 0; index < filledCount; index++) {
    const record = Address.Slots + wordOf(Address.SlotOrder, index) * Size.Slot;
    if (wordOf(record, SlotWord.Sighting) === 0) setWord(record, SlotWord.Sighting, ++sightings);
  }
}

export function clearSlots(): void {
  reading++;
  filledCount = 0;
  hasRepeatedKey = false;
}

/** Where the member starts, or 0 if the value has no such member. */
export function slotStart(slot: i32): i32 {
  const record = Address.Slots + slot * Size.Slot;
  return load<u64>(record, SlotWord.Reading * 4) === reading ? wordOf(record, SlotWord.Start) : 0;
}

export function fillSlot(node: i32, start: i32): void {
  const slot = wordOf(node, NodeWord.Slot);
  const record = Address.Slots + slot * Size.Slot;
  if (load<u64>(record, SlotWord.Reading * 4) === reading) hasRepeatedKey = true;
  else setWord(Address.SlotOrder, filledCount++, slot);
  store<u64>(record, reading, SlotWord.Reading * 4);
  setWord(record, SlotWord.Start, start);
}
