// Learns how a document is written, and writes a new value in the same way.

import { keyOf } from '../parse/walk-values.js';
import { type Lexeme, scanPastComments } from '../syntax/lexemes.js';
import { closes, opens, Token } from '../syntax/states.js';
import { decodeBase64 } from '../text/base64.js';
import { writeSettings } from '../write/settings.js';
import { spellBinary, spellKey, spellString } from '../write/spelling.js';
import type { Span } from './outline.js';
import { firstLineBreak, indentAt, spaceBefore, startsLine } from './spacing.js';

const SINGLE_QUOTED = writeSettings({ quote: 'single' });
const DOUBLE_QUOTED = writeSettings({ quote: 'double' });
const AS_JSON = writeSettings({ dialect: 'json' });

export interface Style {
  /** Binary has to be a string. */
  isJson: boolean;
  quote: string;
  keyQuote: string;
  hasBareKeys: boolean;
  /** With the spaces round it. */
  colon: string;
  /** The space after a comma within a line. */
  commaSpace: string;
  /** The space inside the braces of an object on one line, as in `{ a: 1 }`. */
  braceSpace: string;
  indent: string;
  lineBreak: string;
}

/** Each habit is taken from the first span that shows it, so the spans go from the nearest to the whole document. */
export function styleOf(text: string, spans: Span[], isJson: boolean): Style {
  const seen: Partial<Style> = {};
  for (const span of spans) observe(text, span, seen);
  // A text with no sign of Struple, such as `[1]`, may be meant as JSON.
  const quote = seen.quote ?? seen.keyQuote ?? (seen.hasBareKeys ? "'" : '"');
  const colon = seen.colon ?? (seen.commaSpace || seen.lineBreak ? ': ' : ':');
  return {
    isJson,
    quote,
    keyQuote: quote,
    hasBareKeys: quote === "'",
    colon,
    commaSpace: colon.endsWith(' ') ? ' ' : '',
    braceSpace: '',
    indent: '  ',
    lineBreak: firstLineBreak(text) ?? '\n',
    ...seen,
  };
}

function couldBeBare(key: string): boolean {
  return spellKey(key, SINGLE_QUOTED) === key;
}

function observe(text: string, span: Span, seen: Partial<Style>): void {
  let next: Lexeme;
  for (let lexeme = scanPastComments(text, span.start); lexeme.start < span.end; lexeme = next) {
    const { token, start, end } = lexeme;
    next = scanPastComments(text, end);
    const space = spaceBefore(text, next.start);
    const lineBreak = firstLineBreak(space);
    const inlineSpace = space === '' ? '' : ' ';
    if (lineBreak && next.token !== Token.End) seen.lineBreak ??= lineBreak;
    if (next.token === Token.Colon) {
      if (token === Token.String) seen.keyQuote ??= text[start];
      // "content-type" needs its quotes, so it says nothing of the others.
      if (token !== Token.String) seen.hasBareKeys ??= true;
      else if (couldBeBare(text.slice(start + 1, end - 1))) seen.hasBareKeys ??= false;
    } else if (token === Token.String) seen.quote ??= text[start];
    else if (token === Token.Colon) seen.colon ??= `${text[start - 1] === ' ' ? ' ' : ''}:${inlineSpace}`;
    else if (closes(next.token)) continue;
    else if (token === Token.Comma && !lineBreak) seen.commaSpace ??= inlineSpace;
    else if (token === Token.LeftBrace && !lineBreak) seen.braceSpace ??= inlineSpace;
    else if (opens(token) && startsLine(text, next.start)) {
      seen.indent ??= indentAt(text, next.start).slice(indentAt(text, start).length);
    }
  }
}

/**
 * Rewrites valid Struple in a style, token by token, so numbers keep their digits. With `margin`, the indent of the line
 * that the text starts on, each item gets a line of its own.
 */
export function restyle(source: string, style: Style, margin: string | undefined): string {
  const stringSettings = style.quote === "'" ? SINGLE_QUOTED : DOUBLE_QUOTED;
  const keySettings = style.keyQuote === "'" ? SINGLE_QUOTED : DOUBLE_QUOTED;
  const spellAsKey = style.hasBareKeys ? spellKey : spellString;
  let depth = 0;
  const gap = (inline: string): string =>
    margin === undefined ? inline : style.lineBreak + margin + style.indent.repeat(depth);

  let text = '';
  let next: Lexeme;
  for (let lexeme = scanPastComments(source, 0); lexeme.token !== Token.End; lexeme = next) {
    const { token } = lexeme;
    const spelling = source.slice(lexeme.start, lexeme.end);
    next = scanPastComments(source, lexeme.end);
    if (next.token === Token.Colon) text += spellAsKey(keyOf(spelling), keySettings);
    else if (token === Token.String) text += spellString(keyOf(spelling), stringSettings);
    else if (token === Token.Colon) text += style.colon;
    else if (token === Token.Comma) text += `,${gap(style.commaSpace)}`;
    else if (token === Token.Binary && style.isJson) {
      text += spellBinary(decodeBase64(spelling, 1, spelling.length), AS_JSON);
    } else text += spelling;

    if (opens(token) === closes(next.token)) continue;
    depth += opens(token) ? 1 : -1;
    text += gap(token === Token.LeftBrace || next.token === Token.RightBrace ? style.braceSpace : '');
  }
  return text;
}
