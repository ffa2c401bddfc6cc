import { Char, ESCAPE_VALUES, HEX_VALUES } from '../../grammar/characters.js';
import { hexUnitAt } from '../../grammar/matchers.js';
import { Units } from './units.js';

/** V8 copies a slice shorter than this; a longer one points into its source and keeps all of it alive. */
const SHORTEST_SHARED_SLICE = 13;
/** Joining slices costs as much for each escape as copying this many characters does. */
const CHARACTERS_PER_ESCAPE = 48;
/** Setting up the copy costs as much as a few escapes. */
const SHORTEST_DENSE = 24;
const STRETCH = 1 << 13;
export const LONGEST_ESCAPE = 6;

/** Units that are copied at once, and so may be read past the end. */
const GROUP = 4;
const TWO_BACKSLASHES = new DataView(Uint16Array.of(Char.Backslash, Char.Backslash).buffer).getInt32(0, true);

let scratch: { source: Units; target: Units } | undefined;

/** The same text, as a string that keeps nothing else alive. */
export function detach(text: string): string {
  // Trimming flattens it without a call into the runtime, which `slice` alone would make.
  return text.length < SHORTEST_SHARED_SLICE ? text : `_${text}`.trimStart().slice(1);
}

/** `detach` for a part of a text. */
export function copySlice(text: string, start: number, end: number): string {
  const middle = start + SHORTEST_SHARED_SLICE - 1;
  if (end <= middle) return text.slice(start, end);
  // Two short slices are copies already, and joining them takes half the time that flattening a new string does.
  if (end - middle < SHORTEST_SHARED_SLICE) return text.slice(start, middle) + text.slice(middle, end);
  return detach(text.slice(start, end));
}

/** The engine keeps the subject of the last successful match, for `RegExp.input`. */
export function forgetLastMatch(): void {
  /^/.test('');
}

/** The value of the text between a string's quotes. */
export function decodeString(raw: string): string {
  return decodeEscapes(raw.includes('\r') ? withLineFeeds(raw) : raw);
}

/** A stretch at a time, because one `replace` over millions of CRs takes some 60 bytes for each. */
function withLineFeeds(raw: string): string {
  let text = '';
  for (let from = 0, end = 0; from < raw.length; from = end) {
    end = from + STRETCH + (raw[from + STRETCH] === '\n' ? 1 : 0);
    text += raw.slice(from, end).split('\r\n').join('\n').split('\r').join('\n');
  }
  return text;
}

/**
 * As {@link decodeString}, for a text with no CR. A caller that has a typed copy of the text passes it too, with the index
 * at which the text starts in it.
 */
export function decodeEscapes(raw: string, copy?: Units, offset = 0): string {
  let decoded = '';
  let from = 0;
  for (let backslash = raw.indexOf('\\'), escapes = 1; backslash >= 0; escapes++) {
    const letter = raw.charCodeAt(backslash + 1);
    const end = backslash + (letter === Char.LowerU ? LONGEST_ESCAPE : 2);
    const next = raw.indexOf('\\', end);
    // A sixteenth of the length is given on credit, so that a long text may start with a few escapes close together.
    const isDense =
      next >= 0 && raw.length > SHORTEST_DENSE && escapes * CHARACTERS_PER_ESCAPE > next + (raw.length >> 4);
    if (isDense) return decoded + decodeDense(raw, from, copy, offset);
    const unit = letter === Char.LowerU ? hexUnitAt(raw, backslash + 2) : ESCAPE_VALUES[letter];
    decoded += raw.slice(from, backslash) + String.fromCharCode(unit);
    from = end;
    backslash = next;
  }
  return decoded + raw.slice(from);
}

/** Decodes a typed copy a stretch at a time. Text that is all `\u` escapes parses twice as fast for it. */
function decodeDense(raw: string, start: number, copy: Units | undefined, offset: number): string {
  scratch ??= { source: new Units(STRETCH + LONGEST_ESCAPE * 2), target: new Units(STRETCH + GROUP) };
  const { source, target } = scratch;
  const { codes, view } = copy ?? source;
  const { codes: targetCodes, view: targetView } = target;
  let decoded = '';
  for (let from = start | 0; from < raw.length; ) {
    if (!copy) source.load(raw.slice(from, from + STRETCH + LONGEST_ESCAPE));
    const first = copy ? (offset + from) | 0 : 0;
    const end = (first + Math.min(raw.length - from, STRETCH)) | 0;
    let read = first;
    let written = 0;
    let escapeEnd = 0;
    while (read < end) {
      // A whole group is copied, and as much of it is kept as comes before a backslash.
      const one = view.getInt32(read << 1, true);
      const other = view.getInt32((read << 1) + 4, true);
      targetView.setInt32(written << 1, one, true);
      targetView.setInt32((written << 1) + 4, other, true);
      if (((backslashBits(one) | backslashBits(other)) & 0x80008000) === 0) {
        read += GROUP;
        written += GROUP;
        continue;
      }
      const inFirst = +(codes[read] !== Char.Backslash);
      const inSecond = inFirst & +(codes[read + 1] !== Char.Backslash);
      const kept = inFirst + inSecond + (inSecond & +(codes[read + 2] !== Char.Backslash));
      read += kept;
      written += kept;
      if (read >= end) break;
      const letter = codes[read + 1];
      let code = ESCAPE_VALUES[letter];
      read += 2;
      if (letter === Char.LowerU) {
        code = 0;
        for (let digit = 0; digit < 4; digit++) code = (code << 4) | HEX_VALUES[codes[read++]];
      }
      targetCodes[written++] = code;
      escapeEnd = read;
    }
    // The last group may reach past the end, and so may an escape that starts before it. Only the escape counts.
    const stop = Math.max(end, escapeEnd);
    decoded += target.text(written - (read - stop));
    from += stop - first;
  }
  return decoded;
}

/** Has a top bit of 0x80008000 set if one of two units is a backslash: only a zero borrows when 1 is subtracted. */
function backslashBits(pair: number): number {
  const difference = pair ^ TWO_BACKSLASHES;
  return (difference - 0x00010001) & ~difference;
}

export function hasLoneSurrogate(text: string): boolean {
  return /\p{Cs}/u.test(text);
}
