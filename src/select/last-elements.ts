import type { ValueBytes } from '../bytes/value-index.js';
import { type Candidate, type Element, Kind } from './results.js';

export function copyOf({ bytes, start, end, isFragment, place }: ValueBytes): ValueBytes {
  return { bytes: bytes.slice(start, end), start: 0, end: end - start, isFragment, place };
}

/** Holds the last few elements of an array, for a path such as `[-2:]`, until it is known whether each matches. */
export class LastElements {
  #elements: (Element | undefined)[] = [];
  #first = 0;
  /** The array's length, once it has ended. */
  #length = Infinity;

  add(element: Element): void {
    this.#length = Infinity;
    this.#elements.push({ ...element, span: copyOf(element.span) });
  }

  finish(length: number): void {
    this.#length = length;
  }

  /** The oldest element, if the array has ended or so many have followed it that its length no longer matters. */
  next(): Candidate | undefined {
    return this.#first === this.#elements.length ? undefined : this.#release();
  }

  #release(): Candidate | undefined {
    const elements = this.#elements;
    const { span, array, path } = elements[this.#first] as Element;
    if (this.#length === Infinity && elements.length - this.#first <= array.fromEnd) return undefined;
    elements[this.#first++] = undefined;
    if (this.#first * 2 >= elements.length) {
      this.#elements = elements.slice(this.#first);
      this.#first = 0;
    }
    const state = array.atIndex(path[path.length - 1] as number, this.#length);
    return { kind: Kind.Candidate, span, path, state, filter: array };
  }
}
