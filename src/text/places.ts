import { Char } from '../../grammar/characters.js';

/** A place in a text. Lines and columns start at 1; columns and offsets count UTF-16 units. */
export interface Place {
  offset: number;
  line: number;
  column: number;
}

export const START: Place = { offset: 0, line: 1, column: 1 };

/** Each message looks back, to an open bracket for one, so the way from a checkpoint must be short. */
const BLOCK = 128;

/** The offset after a leading byte-order mark. */
export function contentStart(text: string): number {
  return text.charCodeAt(0) === Char.ByteOrderMark ? 1 : 0;
}

export function describePlace(place: Place): string {
  return `line ${place.line}, column ${place.column}`;
}

/** Finds lines and columns on demand. LF, CRLF and CR each end a line, and a leading mark takes no column. */
export class Places {
  readonly #text: string;
  /** The line and the column of every BLOCKth unit seen so far, so that looking back does not start over. */
  readonly #lines = [1];
  readonly #columns: number[];
  #last: Place;

  constructor(text: string, firstColumn = 1 - contentStart(text)) {
    this.#text = text;
    this.#last = { offset: 0, line: 1, column: firstColumn };
    this.#columns = [firstColumn];
  }

  at(target: number): Place {
    const text = this.#text;
    const block = Math.min(Math.floor(target / BLOCK), this.#lines.length - 1);
    let { offset, line, column } = this.#last;
    if (offset > target || offset < block * BLOCK) {
      offset = block * BLOCK;
      line = this.#lines[block];
      column = this.#columns[block];
    }
    while (offset < target) {
      const code = text.charCodeAt(offset++);
      if (code === Char.LineFeed || (code === Char.CarriageReturn && text.charCodeAt(offset) !== Char.LineFeed)) {
        line++;
        column = 1;
      } else column++;
      if (offset === this.#lines.length * BLOCK) {
        this.#lines.push(line);
        this.#columns.push(column);
      }
    }
    this.#last = { offset, line, column };
    return column > 0 ? this.#last : START;
  }
}

/** The place in a whole input of a place in the part of it that begins at `origin`. */
export function placeWithin(origin: Place, inner: Place): Place {
  return {
    offset: origin.offset + inner.offset,
    line: origin.line + inner.line - 1,
    column: inner.line === 1 ? origin.column + inner.column - 1 : inner.column,
  };
}
