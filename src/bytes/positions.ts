import type { PlacedToken } from '../syntax/situation.js';
import { Token } from '../syntax/states.js';
import { type Place, START } from '../text/places.js';
import type { ChunkDecoder } from './chunk-decoder.js';
import type { InputBuffer } from './input-buffer.js';

/** What the marks are of. */
interface Marked {
  readonly window: InputBuffer;
  readonly decoder: ChunkDecoder;
  readonly depth: number;
  readonly position: number;
  readonly token: Token;
  readonly start: number;
  readonly end: number;
}

/**
 * The places that a later error may name: the open brackets and the last token. While reading they are only offsets.
 * They become lines and columns when an error needs them, or just before their bytes are dropped.
 */
export class Positions {
  /** The stream offset of each open bracket, outermost first. */
  readonly openers: number[] = [];
  readonly #openerPlaces: Place[] = [];
  #lastStart = START;
  #lastEnd = START;

  constructor(private readonly reading: Marked) {}

  /** The place of an index in the window. Settles every mark up to it. */
  placeAt(index: number): Place {
    const { window, depth, start, end } = this.reading;
    const limit = window.base + index;
    const isDue = (offset: number): boolean => offset >= window.placedUntil && offset <= limit;
    let level = depth;
    while (level > 0 && this.openers[level - 1] >= window.placedUntil) level--;
    for (; level < depth && isDue(this.openers[level]); level++) {
      this.#openerPlaces[level] = this.#locate(this.openers[level]);
    }
    if (isDue(window.base + start)) this.#lastStart = this.#locate(window.base + start);
    if (isDue(window.base + end)) this.#lastEnd = this.#locate(window.base + end);
    return this.#locate(limit);
  }

  /** The place of the open bracket at this depth; by default, the innermost. */
  opener(depth = this.reading.depth): Place {
    this.placeAt(this.reading.position);
    return this.#openerPlaces[depth - 1];
  }

  /** Where the token that has just been taken starts and ends. */
  lastToken(): { start: Place; end: Place } {
    this.placeAt(this.reading.end);
    return { start: this.#lastStart, end: this.#lastEnd };
  }

  previous(): PlacedToken | undefined {
    const { token, position } = this.reading;
    this.placeAt(position);
    return token === Token.End ? undefined : { token, start: this.#lastStart, end: this.#lastEnd };
  }

  #locate(offset: number): Place {
    const { window, decoder } = this.reading;
    const place = window.placeAt(offset);
    // An offset indexes the caller's own string, mark and all.
    return decoder.isText && decoder.markLength > 0 ? { ...place, offset: place.offset + 1 } : place;
  }
}
