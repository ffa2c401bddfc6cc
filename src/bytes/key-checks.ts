// The checks that need each key decoded. Each is told when a container opens, and when a key has been taken.
import { duplicateKeyFault, prototypeKeyFault } from '../syntax/faults.js';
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

  constructor(private readonly tokenizer: TokenizerState) {}

  open(): void {
    this.#byDepth.length = this.tokenizer.depth;
  }

  note(): void {
    const { tokenizer } = this;
    const { settings, depth } = tokenizer;
    const uses = this.#byDepth[depth] ?? { firstPlaces: new Map<string, Place>(), count: 0 };
    this.#byDepth[depth] = uses;
    const key = tokenKey(tokenizer);
    const { place, length } = placeOfToken(tokenizer);
    if (uses.count++ >= settings.maxKeys) throw tokenizer.limitError('maxKeys', place);
    const first = uses.firstPlaces.get(key);
    if (first) {
      const fault = duplicateKeyFault(key, place, length, first);
      if (settings.refuseDuplicates) throw new ParseError(fault);
      settings.onDuplicate?.({ ...fault, severity: 'warning' });
      return;
    }
    if (settings.refuseDuplicates || uses.count <= MOST_KEPT_FOR_WARNINGS) uses.firstPlaces.set(key, place);
  }
}

/** Refuses `__proto__`, and `prototype` directly inside `constructor`. */
export class PrototypeGuard {
  /** By depth, where the current key is, if it is `constructor`. */
  readonly #constructors: (ReturnType<typeof placeOfToken> | undefined)[] = [];

  constructor(private readonly tokenizer: TokenizerState) {}

  open(): void {
    this.#constructors.length = this.tokenizer.depth;
  }

  note(): void {
    const { tokenizer } = this;
    const key = tokenKey(tokenizer);
    this.#constructors[tokenizer.depth] = key === 'constructor' ? placeOfToken(tokenizer) : undefined;
    const outer = this.#constructors[tokenizer.depth - 1];
    const culprit = key === '__proto__' ? placeOfToken(tokenizer) : key === 'prototype' && outer;
    if (culprit) throw new ParseError(prototypeKeyFault(key, culprit.place, culprit.length));
  }
}

function placeOfToken({ positions }: TokenizerState): { place: Place; length: number } {
  const { start, end } = positions.lastToken();
  return { place: start, length: end.offset - start.offset };
}
