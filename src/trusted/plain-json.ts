// Decides whether `JSON.parse` would give a text its exact value. Nothing in JavaScript reads JSON faster.
import { Char, isDigit, isWhiteSpace } from '../../grammar/characters.js';
import { SAFE_DIGITS } from '../text/numbers.js';

const STRIDE = SAFE_DIGITS + 1;
const SNIFFED = 256;

/** A guess from the first key or string, to spare most Struple text the cost of an exception. */
export function startsLikeJson(text: string): boolean {
  const end = Math.min(text.length, SNIFFED);
  let isInObject = false;
  for (let index = 0; index < end; index++) {
    const code = text.charCodeAt(index);
    if (code === Char.DoubleQuote) return true;
    if (code === Char.SingleQuote || code === Char.Caret || code === Char.Colon) return false;
    if (isInObject && code > Char.Space && code !== Char.RightBrace) return false;
    if (code > Char.Space) isInObject = code === Char.LeftBrace;
  }
  return true;
}

/** Whether an integer may have too many digits for a double. A run that long must cover one of the places sampled. */
export function mayHoldLongInteger(text: string): boolean {
  const { length } = text;
  for (let index = STRIDE - 1; index < length; index += STRIDE) {
    if (!isDigit(text.charCodeAt(index))) continue;
    // If the digits reach back to the last sample, this run was dismissed there.
    let before = index - 1;
    while (before >= 0 && index - before < STRIDE && isDigit(text.charCodeAt(before))) before--;
    if (before + STRIDE >= length || !isDigit(text.charCodeAt(before + STRIDE)) || !canPrecedeNumber(text, before)) {
      continue;
    }
    while (index < length && isDigit(text.charCodeAt(index))) index++;
    if (index - before > STRIDE && canFollowInteger(text, index)) return true;
  }
  return false;
}

function canPrecedeNumber(text: string, index: number): boolean {
  const before = index >= 0 && text.charCodeAt(index) === Char.Minus ? index - 1 : index;
  if (before < 0) return true;
  const code = text.charCodeAt(before);
  return code === Char.Colon || code === Char.Comma || code === Char.LeftBracket || isWhiteSpace(code);
}

function canFollowInteger(text: string, index: number): boolean {
  if (index === text.length) return true;
  const code = text.charCodeAt(index);
  return code === Char.Comma || code === Char.RightBracket || code === Char.RightBrace || isWhiteSpace(code);
}
