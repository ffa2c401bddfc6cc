// The trusted reader comes to a key from its colon, and so reads it backwards.
import { Address, Ending, NameWord, NodeWord } from '../../layout.js';
import { splat } from '../blocks.js';
import { Char } from '../constants.js';
import { Frame, followKey } from '../frames.js';
import { KEY_IN_DOUBT, setWord, textLength, textStart, wordOf } from '../keys.js';
import { byteAt, endOf, isQuote, readString } from '../tokens.js';
import { isUtf8 } from '../utf8.js';

/** Dismisses most marks in a few steps: the colon of a key whose last byte is not among a node's endings. */
export function isOtherKey(endings: i32, mark: i32): bool {
  const before = mark - 2;
  let last = load<u8>(before, 1);
  if (last === Char.DoubleQuote) last = load<u8>(before);
  return (byteAt(endings + last) | (load<u8>(before, 2) ^ Char.Colon)) === 0;
}

/** The name whose usual spelling in JSON ends at this colon, or 0. */
function findJsonName(node: i32, colon: i32): i32 {
  const bytes = v128.load(colon - 15);
  for (let name = wordOf(node, NodeWord.Names); name < wordOf(node, NodeWord.NamesEnd); name += NameWord.Count * 4) {
    const same = i8x16.bitmask(i8x16.eq(bytes, v128.load(name, NameWord.JsonText * 4)));
    if (same >> wordOf(name, NameWord.JsonStart) === wordOf(name, NameWord.JsonLanes)) return name;
  }
  return 0;
}

/** Whether the last byte of the key, before its closing quote if it has one, is among a node's endings. */
function mayEndName(endings: i32, colon: i32): bool {
  const last = byteAt(endings + byteAt(colon - 1));
  const beforeQuote = (last / Ending.IsQuote) & byteAt(endings + byteAt(colon - 2));
  return ((last | beforeQuote) & Ending.EndsName) !== 0;
}

/** The last byte before `end` that is one of these two, or is at most `low`, as the zeros before the input are. */
function lastStop(end: i32, one: i32, other: i32, low: i32): i32 {
  let position = end;
  let stops = 0;
  do {
    position -= 16;
    const bytes = v128.load(position);
    const isLow = i8x16.eq(i8x16.min_u(bytes, splat(low)), bytes);
    stops = i8x16.bitmask(v128.or(v128.or(i8x16.eq(bytes, splat(one)), i8x16.eq(bytes, splat(other))), isLow));
  } while (stops === 0);
  return position + 31 - clz(stops);
}

/** Inside a string, its own kind of quote always follows a backslash, and its opening quote never does. */
function isOpeningQuote(position: i32, quote: i32): bool {
  return byteAt(position) === quote && byteAt(position - 1) !== Char.Backslash;
}

export function followEscapedKey(end: i32, objectStart: i32, frame: i32, node: i32): i32 {
  let start = end - 2;
  while (start > objectStart && !isOpeningQuote(start, byteAt(end - 1))) start--;
  if (start <= objectStart) return KEY_IN_DOUBT;
  const lexeme = readString(start);
  const length = endOf(lexeme) === end ? textLength(start, lexeme) : -1;
  return length < 0 ? KEY_IN_DOUBT : followKey(frame, node, start, textStart(start, lexeme), length);
}

/** Gives the node of the member whose colon this is, or `KEY_IN_DOUBT`. */
export function followKeyBefore(colon: i32, objectStart: i32, frame: i32, node: i32): i32 {
  const name = findJsonName(node, colon);
  if (name !== 0) {
    setWord(frame, Frame.Step, wordOf(name, NameWord.Step));
    return wordOf(name, NameWord.Node);
  }
  if (!mayEndName(wordOf(node, NodeWord.Endings), colon)) return 0;
  let end = colon;
  while (byteAt(end - 1) <= Char.Space) end--;
  const last = byteAt(end - 1);
  if (isQuote(last)) {
    const start = lastStop(end - 1, last, Char.Backslash, Char.Space - 1);
    if (!isOpeningQuote(start, last)) return followEscapedKey(end, objectStart, frame, node);
    return followKey(frame, node, start, start + 1, end - start - 2);
  }
  const start = lastStop(end, Char.Comma, Char.LeftBrace, Char.Space) + 1;
  return isQuote(byteAt(start)) ? KEY_IN_DOUBT : followKey(frame, node, start, start, end - start);
}

/** A key that the route does not name is decoded for the path of a match, so it must be one that can be. */
export function isStepDecodable(frame: i32, colon: i32): bool {
  const start = -wordOf(frame, Frame.Step);
  return start < Address.Input || isUtf8(start, colon);
}
