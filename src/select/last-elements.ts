import type { ValueBytes } from '../bytes/value-index.js';
import type { PathState } from '../query/matcher.js';
import type { Path } from '../text/value.js';
import type { BufferedMatcher } from './buffered-matcher.js';

interface Element {
  span: ValueBytes;
  array: PathState;
  /** Ends in the element's index. */
  path: Path;
}

export function copyOf({ bytes, start, end, isFragment, place }: ValueBytes): ValueBytes {
  return { bytes: bytes.slice(start, end), start: 0, end: end - start, isFragment, place };
}

/** Holds the last few elements of an array, for a path such as `[-2:]`, until it is known whether each matches. */
export class LastElements {
  #elements: (Element | undefined)[] = [];
  #first = 0;
  /** The array's length, once it has ended. */
  #length = Infinity;

  add(span: ValueBytes, array: PathState, path: Path): void {
    this.#length = Infinity;
    this.#elements.push({ span: copyOf(span), array, path });
  }

  finish(length: number): void {
    this.#length = length;
  }

  /** Hands the oldest element to the matcher if its turn has come, and says whether it had. */
  release(matcher: BufferedMatcher): boolean {
    const elements = this.#elements;
    if (this.#first === elements.length) return false;
    const { span, array, path } = elements[this.#first] as Element;
    if (this.#length === Infinity && elements.length - this.#first <= array.fromEnd) return false;
    elements[this.#first++] = undefined;
    if (this.#first * 2 >= elements.length) {
      this.#elements = elements.slice(this.#first);
      this.#first = 0;
    }
    matcher.begin(span, array.atIndex(path[path.length - 1] as number, this.#length), path, array);
    return true;
  }
}
