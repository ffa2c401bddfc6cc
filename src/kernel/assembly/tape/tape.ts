// The tape is a list of instructions for building values, as `Op` describes. Their text and numbers go to three pools.
import { Address, Op, Register, Size, TapeWord } from '../../layout.js';
import { copyBytes } from '../blocks.js';
import { setWord } from '../keys.js';

/** The end of what has been written to the tape, and to each pool. */
export let tapeEnd = 0;
export let numbersEnd = 0;
export let narrowEnd = 0;
export let wideEnd = 0;

export function clearTape(): void {
  rewindTape(Address.Tape, Address.Numbers, Address.Narrow);
  wideEnd = Address.Wide;
}

export function rewindTape(tape: i32, numbers: i32, narrow: i32): void {
  tapeEnd = tape;
  numbersEnd = numbers;
  narrowEnd = narrow;
}

/** Makes all that has been written so far a part of the result. */
export function commitTape(): void {
  setWord(0, Register.TapeEnd, tapeEnd);
  setWord(0, Register.NarrowEnd, narrowEnd);
  setWord(0, Register.WideEnd, wideEnd);
}

/** How many bytes the tape and its pools hold. */
export function tapedSize(): i32 {
  return tapeEnd + numbersEnd + narrowEnd + wideEnd - (Address.Tape + Address.Numbers + Address.Narrow + Address.Wide);
}

/** Whether there is room for a value of any length that the input can hold. Nothing is checked inside a value. */
export function hasTapeRoom(): bool {
  return tapedSize() < Size.Taped;
}

export function addWord(word: i32): void {
  store<i32>(tapeEnd, word);
  tapeEnd += 4;
}

export function addOp(op: i32, operand: i32): void {
  addWord((operand << TapeWord.OpBits) | op);
}

/** Takes the next place in the pool of numbers, and gives its address. */
export function takeNumber(): i32 {
  numbersEnd += 8;
  return numbersEnd - 8;
}

/** For an instruction whose text has been written to the narrow pool, up to `end`. */
export function addNarrow(op: i32, end: i32): void {
  addOp(op, end - narrowEnd);
  narrowEnd = end;
}

export function addWide(end: i32): void {
  addOp(Op.WideString, (end - wideEnd) >> 1);
  wideEnd = end;
}

/** For an instruction whose text is ASCII, and stands as it is in the input. */
export function addText(op: i32, start: i32, end: i32): void {
  addNarrow(op, copyBytes(start, end, narrowEnd));
}
