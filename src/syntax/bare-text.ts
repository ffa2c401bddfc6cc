import { hasLoneSurrogate } from '../text/strings.js';
import { BLANK, lookAlikeToken } from './look-alikes.js';
import { Token } from './states.js';

/** After a space, these start something new: a comment, a container, a string, or the next member. */
const NEXT_ITEM = /^(?:\/[/*]|[#[{"'“‘]|\w+: )/;
const LONGEST_NEXT_KEY = 24;
/** An argument of a call, which may hold any bracket. */
const QUOTED = /"(?:[^"\\\r\n]|\\.){0,256}"|'(?:[^'\\\r\n]|\\.){0,256}'/y;

export interface BareTextOptions {
  isKey?: boolean;
  spansSpaces?: boolean;
  /** In a Python tuple, `)` is a closing bracket too. */
  isInTuple?: boolean;
}

/**
 * Where unquoted text ends: at a comma, a closing bracket, a comment or the end of its line, and for a key at a colon.
 * So `two words`, a URL and `new Date(1, 2)` are one mistake each.
 */
export function findBareEnd(text: string, from: number, options: BareTextOptions): number {
  const { isKey = false, spansSpaces = true, isInTuple = false } = options;
  const stops = `,]}${isKey ? ':' : ''}${isInTuple ? ')' : ''}`;
  let depth = 0;
  let end = from;
  for (let index = from; index < text.length; index++) {
    const character = text[index];
    if (character === '\n' || character === '\r' || character === '\x1b') break;
    if (character === ' ' || character === '\t' || (character > '~' && isSeparator(character))) {
      const next = text.slice(index + 1, index + (isKey ? 3 : LONGEST_NEXT_KEY));
      // Chinese prose has full-width commas of its own, and English has none.
      const partsItems = !spansSpaces || (character === '，' && text[index - 1] <= '~');
      if (depth === 0 && (partsItems || NEXT_ITEM.test(next))) break;
      continue;
    }
    if (depth === 0 && (stops.includes(character) || startsComment(text, index))) break;
    if ('([{'.includes(character)) depth++;
    else if (depth > 0 && ')]}'.includes(character)) depth--;
    else if (depth > 0 && /[(, ]/.test(text[index - 1])) {
      QUOTED.lastIndex = index;
      if (QUOTED.test(text)) index = QUOTED.lastIndex - 1;
    }
    end = index + 1;
  }
  return end;
}

/** Half of a pair of surrogates is part of a visible character. */
function isSeparator(character: string): boolean {
  return !hasLoneSurrogate(character) && (BLANK.test(character) || lookAlikeToken(character) !== Token.Stray);
}

/** With no space before it, a comment must have one inside: `src/*.js` and `http://host` have none. */
function startsComment(text: string, index: number): boolean {
  return text[index] === '/' && /^\/[/*]\s/.test(text.slice(index, index + 3));
}
