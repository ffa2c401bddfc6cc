// Looks for an integer that `JSON.parse` would round, in a small part of the time that it takes.
import { Char, isDigit, isWhiteSpace } from '../../grammar/characters.js';
import { SAFE_DIGITS } from '../text/numbers.js';

/** A run of digits that is too long covers one of every this many characters. */
const STRIDE = SAFE_DIGITS + 1;
const FEW_RUNS = 256;
const CHARACTERS_PER_RUN = 32;

/**
 * Whether no integer has too many digits for a double. A text that is mostly long numbers is refused too: checking it is
 * slow, and the generated rules read it faster.
 */
export function hasOnlyShortIntegers(text: string): boolean {
  for (let from = 0, runs = 0; runs <= FEW_RUNS + from / CHARACTERS_PER_RUN; runs++) {
    let start = nextSampledDigit(text, from);
    if (start < 0) return true;
    let end = start;
    while (start > from && isDigit(text.charCodeAt(start - 1))) start--;
    while (end < text.length && isDigit(text.charCodeAt(end))) end++;
    if (end - start > SAFE_DIGITS && canPrecedeNumber(text, start - 1) && canFollowInteger(text, end)) return false;
    from = end + 1;
  }
  return false;
}

function nextSampledDigit(text: string, from: number): number {
  for (let index = from + SAFE_DIGITS; index < text.length; index += STRIDE) {
    if (isDigit(text.charCodeAt(index))) return index;
  }
  return -1;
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
