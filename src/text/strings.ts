import { Char, ESCAPE_VALUES, HEX_VALUES } from '../../grammar/characters.js';
import { hexUnitAt } from '../../grammar/matchers.js';
import { Units } from './units.js';

/** V8 copies a slice shorter than this; a longer one points into its source and keeps all of it alive. */
const SHORTEST_SHARED_SLICE = 13;
/** Joining slices costs as much for each escape as copying this many characters does. */
const CHARACTERS_PER_ESCAPE = 48;
const FEW_ESCAPES = 4;
const STRETCH = 1 << 13;
export const LONGEST_ESCAPE = 6;

let scratch: Units | undefined;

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
  let decoded = '';
  let from = 0;
  let escapes = 0;
  for (let backslash = body.indexOf('\\'); backslash >= 0; backslash = body.indexOf('\\', from)) {
    if (++escapes > FEW_ESCAPES + backslash / CHARACTERS_PER_ESCAPE) return decoded + decodeDense(body, from);
    const letter = body.charCodeAt(backslash + 1);
    const isUnicode = letter === Char.LowerU;
    const unit = isUnicode ? hexUnitAt(body, backslash + 2) : ESCAPE_VALUES[letter];
    decoded += body.slice(from, backslash) + String.fromCharCode(unit);
    from = backslash + (isUnicode ? LONGEST_ESCAPE : 2);
  }
  return decoded + body.slice(from);
}

/** Decodes a typed copy in place, a stretch at a time, at a cost that does not depend on the number of escapes. */
function decodeDense(body: string, start: number): string {
  scratch ??= new Units(STRETCH + LONGEST_ESCAPE * 2);
  const { codes } = scratch;
  let decoded = '';
  for (let from = start; from < body.length; ) {
    scratch.load(body.slice(from, from + STRETCH + LONGEST_ESCAPE));
    const end = Math.min(body.length - from, STRETCH);
    let read = 0;
    let written = 0;
    while (read < end) {
      let code = codes[read++];
      if (code === Char.Backslash) {
        const letter = codes[read++];
        code = letter === Char.LowerU ? 0 : ESCAPE_VALUES[letter];
        if (letter === Char.LowerU)
          for (let digit = 0; digit < 4; digit++) code = (code << 4) | HEX_VALUES[codes[read++]];
      }
      codes[written++] = code;
    }
    decoded += scratch.text(written);
    from += read;
  }
  return decoded;
}
