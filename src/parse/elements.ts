/** The elements of all open arrays, so that each array is made once, at its exact size. */
export class Elements {
  count = 0;
  readonly #stack: unknown[] = [null];
  /** It only ever holds numbers, so V8 stores them unboxed, in its slices too. */
  readonly #floats = [0.5];

  add(value: unknown): void {
    this.#stack[this.count++] = value;
  }

  /** Makes an array of the elements from `first` on, and drops them. */
  take(first: number): unknown[] {
    const stack = this.#stack;
    const end = this.count;
    this.count = first;
    if (end === first) return [];
    // Not literals, which V8 may learn to allocate in its old generation, where memory is dear.
    return this.#copyFloats(first, end) ? this.#floats.slice(0, end - first) : stack.slice(first, end);
  }

  /** Says whether the elements are all numbers, and not plainly all integers. */
  #copyFloats(first: number, end: number): boolean {
    const stack = this.#stack;
    if (typeof stack[first] !== 'number' || (Number.isInteger(stack[first]) && Number.isInteger(stack[end - 1])))
      return false;
    for (let index = first; index < end; index++) {
      const element = stack[index];
      if (typeof element !== 'number') return false;
      this.#floats[index - first] = element;
    }
    return true;
  }
}
