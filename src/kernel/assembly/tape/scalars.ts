// `readToken` and `passNumbers` for values that go on the tape. They check what those do, by the same functions.
import { Literal, Op, Register } from '../../layout.js';
import { Char, Token } from '../constants.js';
import { register } from '../frames.js';
import { innerGapEnd } from '../items.js';
import {
  byteAt,
  endOf,
  firstToken,
  floatEnd,
  isPunctuation,
  lexemeOf,
  nameEnd,
  nameToken,
  readToken,
  runsOn,
  tokenOf,
  transition,
  UNSURE,
  wholeEnd,
} from '../tokens.js';
import { isSmallInteger, poolFloat, poolInteger, poolSmallInteger, tapeInteger } from './numbers.js';
import { tapeString } from './strings.js';
import { addOp, addText, narrowEnd, numbersEnd, rewindTape, tapeEnd } from './tape.js';

function tapeNumber(start: i32): i32 {
  const whole = wholeEnd(start);
  if (whole === UNSURE) return UNSURE;
  if (!runsOn(whole)) {
    tapeInteger(start, whole);
    return lexemeOf(whole, Token.Integer);
  }
  const end = floatEnd(start, whole);
  if (end === UNSURE) return UNSURE;
  poolFloat(start, whole, end);
  addOp(Op.Number, 0);
  return lexemeOf(end, Token.Float);
}

/** Reads a token where a value is due, and tapes it unless it is punctuation. It is unsure of any other. */
export function tapeToken(start: i32, isJson: bool): i32 {
  const byte = byteAt(start);
  if (byte === Char.DoubleQuote || (byte === Char.SingleQuote && !isJson)) {
    return lexemeOf(tapeString(start), Token.String);
  }
  const first = firstToken(byte);
  if (first === Token.Integer) return tapeNumber(start);
  if (isPunctuation(first)) return lexemeOf(start + 1, first);
  const lexeme = readWord(start, first);
  const token = tokenOf(lexeme);
  if (endOf(lexeme) <= UNSURE) return UNSURE;
  if (token === Token.Null) addOp(Op.Literal, Literal.Null);
  else if (token === Token.False) addOp(Op.Literal, Literal.False);
  else if (token === Token.True) addOp(Op.Literal, Literal.True);
  else if (token === Token.Binary && !isJson) addText(Op.Binary, start + 1, endOf(lexeme));
  else return UNSURE;
  return lexeme;
}

function readWord(start: i32, first: i32): i32 {
  if (first !== Token.Identifier) return readOtherToken(start);
  const end = nameEnd(start);
  return lexemeOf(end, nameToken(start, end));
}

/** For the rare tokens, so that the loops need not hold a copy of `readToken`. */
export function readOtherToken(start: i32): i32 {
  return readToken(start, true);
}

/**
 * From the first element of an array, gives the end of the array if it holds only numbers that are doubles, and tapes it
 * as one instruction. Otherwise it gives `UNSURE`, and tapes nothing.
 */
export function tapeNumbers(from: i32, table: i32): i32 {
  const firstOp = tapeEnd;
  const firstNumber = numbersEnd;
  const firstText = narrowEnd;
  let position = from;
  let state = register(Register.ArrayStartState);
  let op: i32 = Op.Integers;
  while (true) {
    const start = position;
    const whole = wholeEnd(start);
    const isFloat = runsOn(whole);
    position = whole !== UNSURE && isFloat ? floatEnd(start, whole) : whole;
    if (position === UNSURE) break;
    if (!isFloat && isSmallInteger(start, position)) poolSmallInteger(start, position);
    else {
      if (isFloat) poolFloat(start, whole, position);
      else if (!poolInteger(start, position)) break;
      op = Op.Numbers;
    }
    if (byteAt(position) <= Char.Space) position = innerGapEnd(position);
    const separator = firstToken(byteAt(position++));
    state = transition(table, transition(table, state, isFloat ? Token.Float : Token.Integer), separator);
    if (separator !== Token.Comma) {
      if (state !== register(Register.ClosedState)) break;
      addOp(op, (numbersEnd - firstNumber) >> 3);
      return position;
    }
    if (byteAt(position) <= Char.Space) position = innerGapEnd(position);
  }
  rewindTape(firstOp, firstNumber, firstText);
  return UNSURE;
}
