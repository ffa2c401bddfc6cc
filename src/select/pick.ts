// Keeps some members of a value: nested and ordered as they were, and with the text that they had.
import { Char } from '../../grammar/characters.js';
import { scalarEnd } from '../bytes/first-bytes.js';
import { portableScans } from '../bytes/portable-scans.js';
import { type Decoding, keyAt } from '../bytes/token-value.js';
import type { ValueBytes } from '../bytes/value-index.js';
import { selectorsOf } from '../query/path.js';
import { PathParser } from '../query/path-parser.js';
import { PathScanner } from '../query/path-scanner.js';
import { ValueError } from '../text/errors.js';

/** The members to keep: all of a value, or some of its own members. */
export type Picks = Map<string, Picks | 'all'>;

type Part = Omit<ValueBytes, 'isFragment'>;

const BRACES = Uint8Array.of(Char.LeftBrace, Char.RightBrace);

/** Parses lists such as `a,b.c`. */
export function parsePicks(lists: readonly string[]): Picks {
  const picks: Picks = new Map();
  for (const list of lists) for (const names of namesIn(list)) addPick(picks, names);
  return picks;
}

function* namesIn(list: string): Generator<string[]> {
  const scanner = new PathScanner(list, 'path');
  for (;;) {
    scanner.skipSpaces();
    const path = selectorsOf(new PathParser(scanner, 'placeholder').parsePath());
    if (path.length === 0 || path.some((step) => typeof step === 'number')) {
      throw new ValueError('invalid-path', '--pick takes the names of members, such as a,b.c, and no index');
    }
    yield path as string[];
    scanner.skipSpaces();
    if (scanner.next === '') return;
    if (scanner.next !== ',') throw scanner.expectedInPath('","');
    scanner.position++;
  }
}

function addPick(picks: Picks, [name, ...rest]: string[]): void {
  const inner = picks.get(name) ?? new Map();
  picks.set(name, rest.length === 0 ? 'all' : inner);
  if (rest.length > 0 && inner !== 'all') addPick(inner, rest);
}

/**
 * The pieces of text that make an object of the picked members, without the commas, which the formatter adds. A member
 * that is missing is left out, and so is one of which no part is picked.
 */
export function pickedParts({ bytes, start, end, isFragment }: ValueBytes, picks: Picks, decoding: Decoding): Part[] {
  const parts: Part[] = [{ bytes: BRACES, start: 0, end: 1 }];
  const first = isFragment ? start : bytes[start] === Char.LeftBrace ? start + 1 : end;
  for (let key = tokenStart(bytes, first, end); key < end && bytes[key] !== Char.RightBrace; ) {
    const keyEnd = scalarEnd(bytes, key, end);
    const value = { bytes, start: tokenStart(bytes, keyEnd, end), end, isFragment: false };
    value.end = valueEnd(value);
    const inner = picks.get(keyAt(bytes, key, keyEnd, decoding));
    if (inner === 'all') parts.push({ bytes, start: key, end: value.end });
    const innerParts = inner instanceof Map ? pickedParts(value, inner, decoding) : [];
    if (innerParts.length > BRACES.length) {
      parts.push({ bytes, start: key, end: keyEnd });
      for (const part of innerParts) parts.push(part);
    }
    key = tokenStart(bytes, value.end, end);
  }
  parts.push({ bytes: BRACES, start: 1, end: 2 });
  return parts;
}

/** Passes white space, a comma and a colon. */
function tokenStart(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && (bytes[at] <= Char.Space || bytes[at] === Char.Comma || bytes[at] === Char.Colon)) at++;
  return at;
}

function valueEnd({ bytes, start, end }: Part): number {
  if ((bytes[start] | 0x20) !== Char.LeftBrace) return scalarEnd(bytes, start, end);
  return portableScans.skip({ bytes, end, stamp: 0 }, start + 1, { depth: 1, quote: 0, escaped: 0 }, Infinity);
}
