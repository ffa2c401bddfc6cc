// Writes a row from the slots that a match has filled. Their values must be valid.
import { Address, CellWord, RowKind, RowWord } from '../../layout.js';
import { copyBytes } from '../blocks.js';
import { Char } from '../constants.js';
import { wordOf } from '../keys.js';
import { filledCount, slotStart } from '../slots.js';
import { byteAt, UNSURE } from '../tokens.js';
import { guardedCount, printField } from './fields.js';
import { addLine, hasLineRoom, linesEnd, printValue } from './lines.js';

export const CELL_SIZE = CellWord.Count * 4;

/** Copies the text whose address and length are these two words of a record. */
function printText(record: i32, word: i32, target: i32): i32 {
  const text = wordOf(record, word);
  return copyBytes(text, text + wordOf(record, word + 1), target);
}

function printCells(row: i32, firstTarget: i32): i32 {
  const isTable = wordOf(row, RowWord.Kind) === RowKind.Fields;
  let target = firstTarget;
  for (let cell = wordOf(row, RowWord.Cells); cell < wordOf(row, RowWord.CellsEnd); cell += CELL_SIZE) {
    const start = slotStart(wordOf(cell, CellWord.Slot));
    if (!hasLineRoom(target) || (start === 0 && wordOf(row, RowWord.Missing) === 0)) return UNSURE;
    target = printText(cell, CellWord.Before, target);
    if (start === 0) target = printText(row, RowWord.Missing, target);
    else target = isTable ? printField(row, start, target) : printValue(start, target);
    if (target === UNSURE) return UNSURE;
  }
  return printText(row, RowWord.After, target);
}

function cellOf(row: i32, slot: i32): i32 {
  return wordOf(row, RowWord.Cells) + slot * CELL_SIZE;
}

/** Writes a comma unless the member is the first of its object, and then its key and colon. */
function printKey(cell: i32, target: i32): i32 {
  store<u8>(target, Char.Comma);
  return printText(cell, CellWord.Before, target + i32(byteAt(target - 1) !== Char.LeftBrace));
}

/** Writes the picked members as an object, in the order of the text. Gives the end of that, or `UNSURE`. */
export function printPicked(row: i32, firstTarget: i32): i32 {
  let target = firstTarget;
  /** How many objects are open inside the outermost. One is opened only for a member to go in it. */
  let open = 0;
  store<u8>(target++, Char.LeftBrace);
  // The first slot is that of the match itself.
  for (let index = 1; index < filledCount; index++) {
    const slot = wordOf(Address.SlotOrder, index);
    const cell = cellOf(row, slot);
    const depth = wordOf(cell, CellWord.Depth);
    for (; open > depth; open--) store<u8>(target++, Char.RightBrace);
    if (wordOf(cell, CellWord.Slot) < 0) {
      store<i32>(Address.Holders + depth * 4, cell);
      continue;
    }
    for (; open < depth; open++) {
      target = printKey(load<i32>(Address.Holders + open * 4), target);
      store<u8>(target++, Char.LeftBrace);
    }
    target = hasLineRoom(target) ? printValue(slotStart(slot), printKey(cell, target)) : UNSURE;
    if (target === UNSURE) return UNSURE;
  }
  for (; open >= 0; open--) store<u8>(target++, Char.RightBrace);
  return target;
}

/** Says whether it could. */
export function printRow(row: i32): bool {
  const guardedBefore = guardedCount;
  if (!hasLineRoom(linesEnd)) return false;
  const end = wordOf(row, RowWord.Kind) === RowKind.Picked ? printPicked(row, linesEnd) : printCells(row, linesEnd);
  if (end !== UNSURE) addLine(end, guardedCount - guardedBefore);
  return end !== UNSURE;
}
