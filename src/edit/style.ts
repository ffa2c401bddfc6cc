// Learns how a document is written, so that new text can follow it.
import { type Lexeme, scanPastComments } from '../syntax/lexemes.js';
import { closes, opens, Token } from '../syntax/states.js';
import { writeSettings } from '../write/settings.js';
import { spellKey } from '../write/spelling.js';
import type { Span } from './outline.js';
import { firstLineBreak, indentAt, spaceBefore, startsLine } from './spacing.js';

/** A span shows its habits within this many tokens. */
const MOST_OBSERVED = 2000;

export interface Spacing {
  /** With the spaces round it. */
  colon: string;
  /** The space after a comma within a line. */
  commaSpace: string;
  /** The space inside the braces of an object on one line, as in `{ a: 1 }`. */
  braceSpace: string;
  indent: string;
  lineBreak: string;
}

export interface Style extends Spacing {
  /** Binary has to be a string. */
  isJson: boolean;
  quote: string;
  keyQuote: string;
  hasBareKeys: boolean;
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

function observe(text: string, span: Span, seen: Partial<Style>): void {
  const settings = writeSettings({});
  const couldBeBare = (key: string): boolean => spellKey(key, settings) === key;
  let tokensLeft = MOST_OBSERVED;
  let next: Lexeme;
  for (let lexeme = scanPastComments(text, span.start); lexeme.start < span.end && tokensLeft-- > 0; lexeme = next) {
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
