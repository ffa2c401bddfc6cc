import { decodeInput } from './encoding.js';
import { type Diagnostic, ParseError } from './errors.js';
import { contentStart } from './places.js';
import type { InputLike } from './value.js';
import { visible } from './visible.js';

/** How {@link formatDiagnostic} draws. */
export interface FormatDiagnosticOptions {
  /** A name to put before the line and column. */
  file?: string;
  /** Use ANSI colours. Default `false`. */
  color?: boolean;
  /** The most characters of the line to show. Default 100. */
  width?: number;
  /** For bytes, the `encoding` that they were parsed with. */
  encoding?: string;
}

/** The text on either side of a diagnostic's place. Each side may run past the line's end. */
export interface Surroundings {
  before: string;
  after: string;
}

/** A diagnostic with the text round it, where that is known. */
export interface Finding {
  diagnostic: Diagnostic;
  surroundings: Surroundings | undefined;
}

/** An excerpt shows no more than this on either side of a mistake. */
export const EXCERPT_REACH = 256;

/** For a diagnostic in a text that begins at `textOffset` of its input, with `lead` before it on its line. */
export function findingIn(text: string, diagnostic: Diagnostic, textOffset = 0, lead = ''): Finding {
  const index = diagnostic.offset - textOffset;
  const before = (index < EXCERPT_REACH ? lead : '') + text.slice(Math.max(index - EXCERPT_REACH, 0), index);
  return { diagnostic, surroundings: { before, after: text.slice(index, index + EXCERPT_REACH) } };
}

/** A `ParseError` that keeps the text round its place, so that an excerpt can be drawn when the input is gone. */
export class InvalidInput extends ParseError {
  readonly #finding: Finding;

  constructor(finding: Finding, others?: Diagnostic[]) {
    super(finding.diagnostic, others);
    this.#finding = finding;
  }

  /** Not a plain member, because logging the error would then print the whole input. */
  get finding(): Finding {
    return this.#finding;
  }
}

const DEFAULT_WIDTH = 100;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/u;
const COMBINING = /\p{Mn}/u;

/**
 * Draws a diagnostic with the line that it is about and a caret under its place.
 * A long line is clipped, and control characters are made visible.
 *
 * @example
 * const text = '[1, 2,]';
 * for (const diagnostic of validate(text)) console.log(formatDiagnostic(diagnostic, text, { file: 'list.struple' }));
 */
export function formatDiagnostic(
  diagnostic: Diagnostic,
  input: InputLike,
  options: FormatDiagnosticOptions = {},
): string {
  const { text } = decodeInput(input, options.encoding);
  // By line and column, not by offset, so that the text may have lost its mark or its CRLFs since.
  const lineBreak = /\r\n?|\n/g;
  let lineStart = contentStart(text);
  for (let line = 1; line < diagnostic.line; line++) {
    if (!lineBreak.test(text)) return drawDiagnostic(diagnostic, undefined, options);
    lineStart = lineBreak.lastIndex;
  }
  const place = lineStart + diagnostic.column - 1;
  return drawDiagnostic(diagnostic, { before: text.slice(lineStart, place), after: text.slice(place) }, options);
}

export function drawDiagnostic(
  diagnostic: Diagnostic,
  surroundings: Surroundings | undefined,
  { file, color, width = DEFAULT_WIDTH }: FormatDiagnosticOptions,
): string {
  const { severity, line, column, message, code } = diagnostic;
  const paint = (style: number, text: string): string => (color ? `\u001b[${style}m${text}\u001b[0m` : text);
  const tone = severity === 'error' ? 31 : 33;
  const place = `${file === undefined ? '' : `${visible(file)}:`}${line}:${column}`;
  const heading = `${paint(1, place)}: ${paint(tone, severity)}: ${visible(message)} ${paint(2, `[${code}]`)}`;
  if (!surroundings) return heading;

  const { before, after } = clip(surroundings, width);
  const carets = '^'.repeat(Math.max(1, columnsOf(printable(after.slice(0, diagnostic.length)))));
  const gutter = ` ${line} | `;
  return [
    heading,
    paint(2, gutter) + printable(before + after),
    paint(2, '| '.padStart(gutter.length)) + ' '.repeat(columnsOf(printable(before))) + paint(tone, carets),
  ].join('\n');
}

function clip(surroundings: Surroundings, width: number): Surroundings {
  const head = surroundings.before.slice(-width - 1);
  const before = head.slice(Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r')) + 1);
  const after = surroundings.after.slice(0, width + 1).split(/[\r\n]/, 1)[0];
  const beforeRoom = Math.max(width - after.length, Math.ceil(width / 2));
  const afterRoom = width - Math.min(before.length, beforeRoom);
  return {
    before: before.length > beforeRoom ? `…${before.slice(-beforeRoom).replace(/^\p{Cs}/u, '')}` : before,
    after: after.length > afterRoom ? `${after.slice(0, afterRoom).replace(/\p{Cs}$/u, '')}…` : after,
  };
}

function printable(text: string): string {
  return visible(text.replaceAll('\t', '  '));
}

export function columnsOf(text: string): number {
  let columns = 0;
  for (const character of text) columns += COMBINING.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return columns;
}
