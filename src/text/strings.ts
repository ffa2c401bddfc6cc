import { Char, ESCAPE_VALUES } from '../../grammar/characters.js';
import { hexUnitAt } from '../../grammar/matchers.js';

/** V8 copies a slice shorter than this; a longer one points into its source and keeps all of it alive. */
const SHORTEST_SHARED_SLICE = 13;
const PIECES_PER_JOIN = 4096;

/** A copy of a string that keeps no larger string alive. */
export function detach(text: string): string {
  return text.length < SHORTEST_SHARED_SLICE ? text : ` ${text}`.slice(1);
}

/** The engine keeps the subject of the last successful match, for `RegExp.input`. */
export function forgetLastMatch(): void {
  /^/.test('');
}

/** The value of the text between a string's quotes. */
export function decodeString(raw: string): string {
  const body = raw.includes('\r') ? raw.replace(/\r\n?/g, '\n') : raw;
  let backslash = body.indexOf('\\');
  if (backslash < 0) return body;

  // Joined in batches, because a rope or a list with a node for each escape is many times the size of the text.
  let decoded = '';
  let pieces: string[] = [];
  let from = 0;
  do {
    if (backslash > from) pieces.push(body.slice(from, backslash));
    const letter = body.charCodeAt(backslash + 1);
    const isUnicode = letter === Char.LowerU;
    pieces.push(String.fromCharCode(isUnicode ? hexUnitAt(body, backslash + 2) : ESCAPE_VALUES[letter]));
    from = backslash + (isUnicode ? 6 : 2);
    if (pieces.length >= PIECES_PER_JOIN) {
      decoded += pieces.join('');
      pieces = [];
    }
    backslash = body.indexOf('\\', from);
  } while (backslash >= 0);
  pieces.push(body.slice(from));
  return decoded + pieces.join('');
}
