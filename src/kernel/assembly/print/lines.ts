// The matches that the kernel prints itself, a line each. One that it cannot print gets an event instead.
import { Address, Print, Register, Size } from '../../layout.js';
import { copyBytes } from '../blocks.js';
import { Char } from '../constants.js';
import { copyString } from '../copy-string.js';
import { register } from '../frames.js';
import { setWord } from '../keys.js';
import { byteAt, isOpener, isQuote, UNSURE } from '../tokens.js';
import { respell } from './respell.js';

export let linesEnd = 0;
let lineCount = 0;
let formulaCount = 0;

export function clearLines(): void {
  linesEnd = Address.Lines;
  lineCount = 0;
  formulaCount = 0;
}

export function commitLines(): void {
  setWord(0, Register.LinesEnd, linesEnd);
  setWord(0, Register.LineCount, lineCount);
  setWord(0, Register.FormulaCount, formulaCount);
}

/** Whether anything may be written from here on. There is then room for any one value of the input, however it grows. */
export function hasLineRoom(target: i32): bool {
  return target < Address.Lines + Size.Printed;
}

/** Ends the line that has been written up to `end`, in which so many formulas were guarded. */
export function addLine(end: i32, formulas: i32): void {
  store<u8>(end, Char.LineFeed);
  linesEnd = end + 1;
  lineCount++;
  formulaCount += formulas;
}

/** Writes a valid value as the registers say. Gives the end of that, or `UNSURE`. */
export function printValue(start: i32, target: i32): i32 {
  if (!isQuote(byteAt(start))) return respell(start, target);
  if (register(Register.Print) & Print.RawStrings) return copyString(start, target, 0);
  const quote = register(Register.PrintedQuote);
  const end = copyString(start, target + 1, quote);
  if (end === UNSURE) return UNSURE;
  store<u8>(target, quote);
  store<u8>(end, quote);
  return end + 1;
}

function printMatch(start: i32, end: i32, isCompactJson: bool): i32 {
  const print = register(Register.Print);
  const first = byteAt(start);
  // Numbers and keywords are the same in every layout.
  if (!isQuote(first) && !isOpener(first)) return first === Char.Caret ? UNSURE : copyBytes(start, end, linesEnd);
  if (isOpener(first) && (print & Print.Containers) === 0) return UNSURE;
  const isRaw = isQuote(first) && (print & Print.RawStrings) !== 0;
  if (isCompactJson && print & Print.Json && !isRaw) return copyBytes(start, end, linesEnd);
  return print & Print.KeepsEscapes ? UNSURE : printValue(start, linesEnd);
}

/** Says whether it could. */
export function printLine(start: i32, end: i32, isCompactJson: bool): bool {
  if (register(Register.Print) & Print.CountOnly) {
    lineCount++;
    return true;
  }
  const textEnd = hasLineRoom(linesEnd) ? printMatch(start, end, isCompactJson) : UNSURE;
  if (textEnd !== UNSURE) addLine(textEnd, 0);
  return textEnd !== UNSURE;
}
