import type { PathStep } from './path.js';

/**
 * How far a path has matched at one value: the set of its steps that may come next. `select` and `query` both move
 * through these, so they agree. States are made on demand and shared.
 */
export class PathState {
  readonly isMatch: boolean;
  /** Neither this value nor anything in it can match. */
  readonly isDead: boolean;
  readonly entersObjects: boolean;
  readonly entersArrays: boolean;
  /** The keys that lead somewhere other than `elsewhere`. */
  readonly names: string[];
  readonly #indices: number[];
  readonly #children = new Map<string | number, PathState>();
  #elsewhere: PathState | undefined;

  static start(steps: PathStep[]): PathState {
    return new PathState(steps, [0], new Map());
  }

  private constructor(
    private readonly steps: PathStep[],
    private readonly positions: number[],
    private readonly known: Map<string, PathState>,
  ) {
    const next = positions.filter((position) => position < steps.length).map((position) => steps[position]);
    const selectors = next.map(({ selector }) => selector);
    const takesAny = next.some(({ selector, isDeep }) => isDeep || selector === null);
    this.isMatch = positions.includes(steps.length);
    this.isDead = positions.length === 0;
    this.names = selectors.filter((selector) => typeof selector === 'string');
    this.#indices = selectors.filter((selector) => typeof selector === 'number');
    this.entersObjects = takesAny || this.names.length > 0;
    this.entersArrays = takesAny || this.#indices.length > 0;
  }

  /** The state at a child that no step names. */
  get elsewhere(): PathState {
    this.#elsewhere ??= this.#follow([]);
    return this.#elsewhere;
  }

  atKey(key: string): PathState {
    return this.names.includes(key) ? this.#child(key) : this.elsewhere;
  }

  /** Where the array's length is known, negative indices match too. */
  atIndex(index: number, length = Infinity): PathState {
    if (this.#indices.length === 0) return this.elsewhere;
    if (this.#indices.includes(index - length)) return this.#follow([index, index - length]);
    return this.#indices.includes(index) ? this.#child(index) : this.elsewhere;
  }

  #child(selector: string | number): PathState {
    const child = this.#children.get(selector) ?? this.#follow([selector]);
    this.#children.set(selector, child);
    return child;
  }

  #follow(selectors: (string | number)[]): PathState {
    const reached = new Set<number>();
    for (const position of this.positions) {
      const step = this.steps.at(position);
      if (step?.isDeep) reached.add(position);
      if (step && (step.selector === null || selectors.includes(step.selector))) reached.add(position + 1);
    }
    const positions = [...reached];
    const state = this.known.get(positions.join()) ?? new PathState(this.steps, positions, this.known);
    this.known.set(positions.join(), state);
    return state;
  }
}
