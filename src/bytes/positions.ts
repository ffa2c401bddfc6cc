import type { PlacedToken } from '../syntax/situation.js';
import { Token } from '../syntax/states.js';
import { type Place, START } from '../text/places.js';
import type { ChunkDecoder } from './chunk-decoder.js';
import type { InputBuffer } from './input-buffer.js';

/** The part of a tokenizer's state that is needed. */
interface Marked {
  readonly buffer: InputBuffer;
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

  constructor(private readonly tokenizer: Marked) {}

  /** The place of an index in the buffer. It also places each open bracket and the last token before it. */
  placeAt(index: number): Place {
    const { buffer, depth, start, end } = this.tokenizer;
    const limit = buffer.base + index;
    const isDue = (offset: number): boolean => offset >= buffer.placedUntil && offset <= limit;
    let level = depth;
    while (level > 0 && this.openers[level - 1] >= buffer.placedUntil) level--;
    for (; level < depth && isDue(this.openers[level]); level++) {
      this.#openerPlaces[level] = this.#locate(this.openers[level]);
    }
    if (isDue(buffer.base + start)) this.#lastStart = this.#locate(buffer.base + start);
    if (isDue(buffer.base + end)) this.#lastEnd = this.#locate(buffer.base + end);
    return this.#locate(limit);
  }

  /** `placeAt` for any buffer of the same input, such as the one in which records are split. */
  placeIn(buffer: InputBuffer, index: number): Place {
    return buffer === this.tokenizer.buffer ? this.placeAt(index) : this.#locate(buffer.base + index, buffer);
  }

  /** The place of the open bracket at this depth; by default, the innermost. */
  opener(depth = this.tokenizer.depth): Place {
    this.placeAt(this.tokenizer.position);
    return this.#openerPlaces[depth - 1];
  }

  /** Where the token that has just been taken starts and ends. */
  lastToken(): { start: Place; end: Place } {
    this.placeAt(this.tokenizer.end);
    return { start: this.#lastStart, end: this.#lastEnd };
  }

  previous(): PlacedToken | undefined {
    const { token, position } = this.tokenizer;
    this.placeAt(position);
    return token === Token.End ? undefined : { token, start: this.#lastStart, end: this.#lastEnd };
  }

  #locate(offset: number, buffer = this.tokenizer.buffer): Place {
    const { decoder } = this.tokenizer;
    const place = buffer.placeAt(offset);
    // An offset indexes the caller's own string, mark and all.
    return decoder.isText && decoder.markLength > 0 ? { ...place, offset: place.offset + 1 } : place;
  }
}
