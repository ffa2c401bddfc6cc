// What other programs leave in a document, or put in its place.
import type { Diagnostic } from '../text/errors.js';
import { explainFormat, FORMAT_LENGTH } from '../text/formats.js';
import { COLOUR_CODE, type Lexeme, matchEnd } from './lexemes.js';
import { faultAt, type Situation } from './situation.js';
import { Token } from './states.js';

const MARKER_LENGTH = 7;
/** Enough for any signature but tar's, and for the usual colour code. */
const SIGNATURE_LENGTH = 24;

export const COLOUR_MESSAGE =
  'The text holds terminal colour codes: remove them, or turn colour off in the program that wrote it';

/** Whether a lexeme starts one of the lines that git writes round the sides of a conflict. */
export function isConflictMarker(situation: Situation, { token, start, end }: Lexeme): boolean {
  if (token !== Token.Stray || !'<=|>'.includes(situation.text[start])) return false;
  if (end - start < MARKER_LENGTH) situation.dependOn(end);
  return end - start >= MARKER_LENGTH && situation.placeAt(start).column === 1;
}

export function isColourCode(situation: Situation, offset: number): boolean {
  if (situation.text[offset] !== '\x1b') return false;
  if (matchEnd(COLOUR_CODE, situation.text, offset) >= 0) return true;
  dependOnLine(situation, offset);
  return false;
}

export function intrusionFault(situation: Situation, lexeme: Lexeme): Diagnostic | undefined {
  if (isColourCode(situation, lexeme.start)) return faultAt(situation, lexeme, 'unexpected-character', COLOUR_MESSAGE);
  if (!isConflictMarker(situation, lexeme)) return undefined;
  const message = 'A merge conflict is unresolved here: keep one side, and remove the marker lines';
  return faultAt(situation, lexeme, 'unexpected-character', message);
}

/** For a document whose first lexeme is at fault: what it is instead, if that can be told. */
export function explainFirstLexeme(situation: Situation, { start }: Lexeme): string | undefined {
  dependOnLine(situation, start);
  const text = situation.text.slice(start, start + FORMAT_LENGTH);
  const tag = /^<(?:!--|[A-Za-z][\w:-]*[\s/>])/.test(text);
  return (
    explainFormat(text) ?? (tag ? 'The input starts with an HTML or XML tag: check where it came from' : undefined)
  );
}

/** Never past a line break, so that a reader on a live pipe does not wait for the next record. */
function dependOnLine(situation: Situation, start: number): void {
  const length = situation.text.slice(start, start + SIGNATURE_LENGTH).search(/[\r\n]/);
  situation.dependOn(start + (length < 0 ? SIGNATURE_LENGTH : length));
}
