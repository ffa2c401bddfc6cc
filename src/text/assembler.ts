import { type Members, setMember, type Value } from './value.js';

/** Builds a value from its parts in the order of the text, without recursion. */
export class Assembler {
  /** The key of the next member. */
  key = '';
  readonly #open: (Members | Value[])[] = [];

  get isBuilding(): boolean {
    return this.#open.length > 0;
  }

  /** Adds a value to the innermost container, if there is one. */
  add(value: Value): void {
    if (!this.isBuilding) return;
    const parent = this.#open[this.#open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else setMember(parent, this.key, value);
  }

  /** Puts a value in the place of the one that was added last. */
  replaceLast(value: Value): void {
    const parent = this.#open[this.#open.length - 1];
    if (Array.isArray(parent)) parent[parent.length - 1] = value;
    else this.add(value);
  }

  /** Gives the new container, which fills until it is closed. */
  open(isArray: boolean): Value {
    const container = isArray ? [] : {};
    this.add(container);
    this.#open.push(container);
    return container;
  }

  close(): Value {
    return this.#open.pop() ?? null;
  }
}
