import { Char } from '../../grammar/characters.js';
import { Outline, type Span } from '../bytes/outline.js';
import type { Decoding } from '../bytes/token-value.js';
import { UsageError } from '../cli/failures.js';
import { selectorsOf } from '../query/access.js';
import { PathParser } from '../query/path-parser.js';
import { PathScanner } from '../query/path-scanner.js';
import { ByteOutput } from './byte-output.js';

/** The members to keep: all of a value, or some of its own members. */
export type Picks = Map<string, Picks | 'all'>;

/** Parses a list such as `a,b.c`. */
export function parsePicks(list: string): Picks {
  const picks: Picks = new Map();
  const scanner = new PathScanner(list, 'path');
  for (;;) {
    scanner.skipSpaces();
    const path = selectorsOf(new PathParser(scanner, 'placeholder').parsePath());
    if (path.length === 0 || path.some((step) => typeof step === 'number')) {
      throw new UsageError('--pick takes the names of members, such as a,b.c, and no index');
    }
    addPick(picks, path as string[]);
    scanner.skipSpaces();
    if (scanner.next === '') return picks;
    if (scanner.next !== ',') throw scanner.expectedInPath('","');
    scanner.position++;
  }
}

function addPick(picks: Picks, [name, ...rest]: string[]): void {
  const inner = picks.get(name) ?? new Map();
  picks.set(name, rest.length === 0 ? 'all' : inner);
  if (rest.length > 0 && inner !== 'all') addPick(inner, rest);
}

/** Copies the picked members of a value, nested and ordered as they were. One that is missing is left out. */
export class Picker {
  readonly #outline: Outline;
  readonly #picked = new ByteOutput();

  constructor(
    private readonly picks: Picks,
    decoding: Decoding,
  ) {
    this.#outline = new Outline(decoding);
  }

  pick(span: Span): Span {
    const picked = this.#picked;
    picked.length = 0;
    this.#outline.draw(span);
    this.#copyMembers(0, this.picks);
    return { bytes: picked.bytes, start: 0, end: picked.length, isFragment: false };
  }

  /** Says whether there were any. A comma follows each, which the respeller passes over. */
  #copyMembers(node: number, picks: Picks): boolean {
    const outline = this.#outline;
    const picked = this.#picked;
    picked.addByte(Char.LeftBrace);
    const emptyLength = picked.length;
    const end = outline.isObject(node) ? outline.next(node) : 0;
    for (let child = node + 1; child < end; child = outline.next(child)) {
      const inner = picks.get(outline.key(child));
      if (!inner) continue;
      const memberStart = picked.length;
      this.#copy(outline.keySpan(child));
      picked.addByte(Char.Colon);
      if (inner === 'all') this.#copy(outline.span(child));
      if (inner === 'all' || this.#copyMembers(child, inner)) picked.addByte(Char.Comma);
      else picked.length = memberStart;
    }
    const hasMembers = picked.length > emptyLength;
    picked.addByte(Char.RightBrace);
    return hasMembers;
  }

  #copy({ bytes, start, end }: Span): void {
    this.#picked.addBytes(bytes, start, end);
  }
}
