import { duplicateKeyFault } from '../syntax/faults.js';
import { ParseError } from '../text/errors.js';
import type { Place } from '../text/places.js';
import { tokenKey } from './token-value.js';
import type { TokenizerState } from './tokenizer-state.js';

/** A warning is not worth the memory that more keys of one object would take. */
const MOST_KEPT_FOR_WARNINGS = 1_000_000;

interface Uses {
  firstPlaces: Map<string, Place>;
  count: number;
}

/** Finds the duplicate keys of each open object, and counts the rest. */
export class KeyUses {
  readonly #byDepth: (Uses | undefined)[] = [];

  constructor(private readonly reading: TokenizerState) {}

  /** Call when a container has been opened. */
  open(): void {
    this.#byDepth.length = this.reading.depth;
  }

  /** Call when a key has been taken. */
  note(): void {
    const { reading } = this;
    const { settings, marks, depth } = reading;
    const uses = this.#byDepth[depth] ?? { firstPlaces: new Map<string, Place>(), count: 0 };
    this.#byDepth[depth] = uses;
    const key = tokenKey(reading);
    const place = marks.placeAt(reading.start);
    if (uses.count++ >= settings.maxKeys) throw reading.limitError('maxKeys', place);
    const first = uses.firstPlaces.get(key);
    if (first) {
      const fault = duplicateKeyFault(key, place, marks.placeAt(reading.end).offset - place.offset, first);
      if (settings.refuseDuplicates) throw new ParseError(fault);
      settings.onDuplicate?.({ ...fault, severity: 'warning' });
      return;
    }
    if (settings.refuseDuplicates || uses.count <= MOST_KEPT_FOR_WARNINGS) uses.firstPlaces.set(key, place);
  }
}
