// Looks for an integer that `JSON.parse` would round, in a small part of the time that it takes.
import { Char, isDigit, isWhiteSpace } from '../../grammar/characters.js';
import { SAFE_DIGITS } from '../text/numbers.js';

/** A run of digits that is too long covers one of every this many characters. */
const STRIDE = SAFE_DIGITS + 1;
/** It also covers three aligned groups of four, and so one of every three. */
const GROUP_STRIDE = 3;
const STRETCH = 1 << 14;
/** Below this, copying a text costs more than it saves. */
const SHORTEST_COPIED = 1024;
const FEW_RUNS = 256;
const CHARACTERS_PER_RUN = 32;

/**
 * Whether no integer has too many digits for a double. A text that is mostly long numbers is refused too: checking it is
 * slow, and the generated rules read it faster.
 */
export function hasOnlyShortIntegers(text: string): boolean {
  const find = text.length >= SHORTEST_COPIED && globalThis.Buffer ? new GroupFinder(text) : undefined;
  for (let from = 0, runs = 0; runs <= FEW_RUNS + from / CHARACTERS_PER_RUN; runs++) {
    let start = find ? find.next(from) : nextSampledDigit(text, from);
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

let copy: { bytes: Buffer; groups: Int32Array } | undefined;

/**
 * Finds places that may be in a long run of digits, in a copy of each character's low byte. It needs Node's `Buffer`, and
 * makes `parseTrusted` up to 30% faster on JSON with many short numbers.
 */
class GroupFinder {
  #start = 0;
  #end = 0;
  #groupCount = 0;

  constructor(private readonly text: string) {}

  next(from: number): number {
    if (!copy) {
      const groups = new Int32Array((STRETCH + STRIDE) / 4 + GROUP_STRIDE);
      copy = { bytes: Buffer.from(groups.buffer), groups };
    }
    const { bytes, groups } = copy;
    for (let position = from; position < this.text.length; position = this.#end) {
      // Each stretch is copied with the start of the next, so that no run falls between them.
      if (position >= this.#end) {
        this.#start = position;
        this.#end = position + STRETCH;
        this.#groupCount = bytes.write(this.text.slice(position, this.#end + STRIDE), 0, 'latin1') >> 2;
      }
      const count = this.#groupCount;
      for (let group = ((position - this.#start + 3) >> 2) + 2; group < count; group += GROUP_STRIDE) {
        group = skipQuietGroups(groups, group, count);
        if (!mayBeDigits(groups[group])) continue;
        const before = mayBeDigits(groups[group - 1]) ? 1 + Number(mayBeDigits(groups[group - 2])) : 0;
        const after = mayBeDigits(groups[group + 1]) ? 1 + Number(mayBeDigits(groups[group + 2])) : 0;
        if (before + 1 + after >= GROUP_STRIDE) return this.#start + group * 4;
      }
    }
    return -1;
  }
}

/** Four samples a round, which halves the cost of the loop itself. */
function skipQuietGroups(groups: Int32Array, from: number, count: number): number {
  let group = from;
  while (
    group + GROUP_STRIDE * 4 < count &&
    !mayBeDigits(groups[group]) &&
    !mayBeDigits(groups[group + GROUP_STRIDE]) &&
    !mayBeDigits(groups[group + GROUP_STRIDE * 2]) &&
    !mayBeDigits(groups[group + GROUP_STRIDE * 3])
  ) {
    group += GROUP_STRIDE * 4;
  }
  return group;
}

function mayBeDigits(group: number): boolean {
  return (group & 0xf0f0f0f0) === 0x30303030;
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
