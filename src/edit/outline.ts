// Where the values of a valid text lie. A container is read only when it is asked for, and no item is kept that is not
// wanted, so an outline needs no memory in proportion to the text.
import { Char, isQuote } from '../../grammar/characters.js';
import { keyOf } from '../parse/walk-values.js';
import { scanLexeme, scanPastComments, startsFragment } from '../syntax/lexemes.js';
import { closes, opens, Token } from '../syntax/states.js';
import { contentStart } from '../text/places.js';
import type { Path } from '../text/value.js';
import { startsLine } from './spacing.js';

const SLASH = 0x2f;

export interface Span {
  start: number;
  end: number;
}

/** A value's span includes its brackets. That of a fragment is from its first key to the end of its last value. */
export interface ValueSpan extends Span {
  /** Its first token. A fragment has `Token.Colon`. */
  token: Token;
}

/** A member or an element. */
export interface Item extends Span {
  /** The key of a member, or the index of an element. */
  slot: string | number;
  value: ValueSpan;
  /** The end of the comma or the bracket before it. */
  lead: number;
  /** The offset of the comma after it. In JSONC the last item may have one too. */
  comma: number | undefined;
}

/** What one pass finds of a container. Its span is what lies between the brackets, or the whole text for a fragment. */
export interface Container extends Span {
  kind: 'object' | 'array' | 'fragment';
  count: number;
  /** It gives its items lines of their own. */
  isSpread: boolean;
  /** The items that the step of the path names. Of those with a repeated key, the last counts. */
  matches: Item[];
  last: Item | undefined;
  beforeLast: Item | undefined;
  /** The last item that is not a match. */
  lastOther: Item | undefined;
}

/** How far a path leads. */
export interface Descent {
  /** The containers on the way, from the root. */
  containers: Container[];
  /** The value after the last step that exists. */
  value: ValueSpan;
  /** The number of steps that exist. */
  level: number;
}

/** The root, or nothing for JSONC that has only comments. */
export function rootValue(text: string): ValueSpan | undefined {
  const first = scanPastComments(text, contentStart(text));
  if (first.token === Token.End) return undefined;
  const isFragment = startsFragment(text, first);
  return isFragment
    ? { token: Token.Colon, start: first.start, end: text.trimEnd().length }
    : valueAt(text, first.start);
}

export function findValue(text: string, path: Path): ValueSpan | undefined {
  const root = rootValue(text);
  const descent = root && descend(text, root, path);
  return descent?.level === path.length ? descent.value : undefined;
}

export function descend(text: string, root: ValueSpan, path: Path): Descent {
  const descent: Descent = { containers: [], value: root, level: 0 };
  for (const step of path) {
    const container = containerOf(text, descent.value, step);
    if (container) descent.containers.push(container);
    const item = container?.matches.at(-1);
    if (!item) break;
    descent.value = item.value;
    descent.level++;
  }
  return descent;
}

export function containerOf(text: string, value: ValueSpan, step?: string | number): Container | undefined {
  const { token } = value;
  if (!opens(token) && token !== Token.Colon) return undefined;
  if (typeof step === 'number' && step < 0) {
    const index = step + (containerOf(text, value)?.count ?? 0);
    return containerOf(text, value, index < 0 ? undefined : index);
  }
  const kind = token === Token.Colon ? 'fragment' : token === Token.LeftBrace ? 'object' : 'array';
  const [start, end] = kind === 'fragment' ? [contentStart(text), text.length] : [value.start + 1, value.end - 1];
  const matches: Item[] = [];
  let [count, isSpread] = [0, false];
  let last: Item | undefined;
  let beforeLast: Item | undefined;
  let lastOther: Item | undefined;
  for (let item = itemAt(text, start, kind, 0); item; ) {
    if (item.slot === step) matches.push(item);
    else lastOther = item;
    isSpread ||= startsLine(text, item.start);
    beforeLast = last;
    last = item;
    count++;
    item = item.comma === undefined ? undefined : itemAt(text, item.comma + 1, kind, count);
  }
  if (kind === 'fragment' && count === 1) isSpread = /[\r\n]/.test(text);
  return { kind, start, end, count, isSpread, matches, last, beforeLast, lastOther };
}

function itemAt(text: string, lead: number, kind: Container['kind'], index: number): Item | undefined {
  const first = scanPastComments(text, lead);
  if (closes(first.token)) return undefined;
  const isElement = kind === 'array';
  const slot = isElement ? index : keyOf(text.slice(first.start, first.end));
  const value = valueAt(text, isElement ? first.start : scanPastComments(text, first.end).end);
  const next = scanPastComments(text, value.end);
  const comma = next.token === Token.Comma ? next.start : undefined;
  return { start: first.start, end: value.end, slot, value, lead, comma };
}

function valueAt(text: string, from: number): ValueSpan {
  const first = scanPastComments(text, from);
  return opens(first.token) ? { token: first.token, start: first.start, end: containerEnd(text, first.start) } : first;
}

/** The text is valid, so only brackets, quotes and comments matter. That is several times faster than lexemes. */
function containerEnd(text: string, start: number): number {
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (isQuote(code)) {
      for (let inner = text.charCodeAt(++index); inner !== code; inner = text.charCodeAt(++index)) {
        if (inner === Char.Backslash) index++;
      }
    } else if (code === Char.LeftBrace || code === Char.LeftBracket) depth++;
    else if (code === Char.RightBrace || code === Char.RightBracket) {
      if (--depth === 0) return index + 1;
    } else if (code === SLASH || code === Char.Caret) {
      // Base64 may hold `//`, so binary is passed over whole, as a comment is.
      index = scanLexeme(text, index).end - 1;
    }
  }
  return text.length;
}
