import { Evaluator } from './evaluator.js';
import { type Reads, readsOf } from './reads.js';
import { type Segment, type Slice, sliceTakes, type Test } from './segments.js';

export type { Reads };

/** `..a.*.*.*` has a state for each choice of levels that were `a`, and a document could visit them all. */
const MOST_SHARED_STATES = 4096;

/** A selector, and the position in the path that a child reaches if the selector takes it. */
export interface Edge<By> {
  by: By;
  to: number;
}

/**
 * How far a path has matched at one value: the set of its segments that may come next. `select` and `query` both move
 * through these, so they agree. States are made on demand and shared.
 */
export class PathState {
  readonly isMatch: boolean;
  /** Neither this value nor anything in it can match, unless its parent's `afterFilters` says otherwise. */
  readonly isDead: boolean;
  readonly entersObjects: boolean;
  readonly entersArrays: boolean;
  /** The keys that lead somewhere other than `elsewhere`. */
  readonly names: string[];
  /** How many elements must follow one before `atIndex` is certain of it without the length: 2 for `[-2]`. */
  readonly fromEnd: number = 0;
  /** From this index on, `atIndex` gives one state, whatever the length. `Infinity` if it never does. */
  readonly steadyFrom: number = 0;
  /** What the filters read of each child, if any apply. Then each child's state must go through `afterFilters`. */
  readonly reads: Reads | undefined;

  /** The positions that each key or index leads to. */
  private readonly byStep = new Map<string | number, number[]>();
  private readonly bySlice: Edge<Slice>[] = [];
  private readonly byFilter: Edge<Test>[] = [];
  /** The positions that every child reaches. */
  private readonly byAny = new Set<number>();
  private readonly isShared: boolean;
  /** This state with one more position. Only shared states are remembered, which bounds the memory. */
  private readonly widened = new Map<number, PathState>();
  private knownElsewhere: PathState | undefined;

  static start(segments: Segment[]): PathState {
    return new PathState(segments, [0], new Map());
  }

  private constructor(
    private readonly segments: Segment[],
    private readonly positions: number[],
    private readonly known: Map<string, PathState>,
  ) {
    this.isShared = known.size < MOST_SHARED_STATES;
    if (this.isShared) known.set(positions.join(), this);
    for (const position of positions) if (position < segments.length) this.#addEdges(position);
    const steps = [...this.byStep.keys()];
    const ofArrays = [...steps.filter((step) => typeof step === 'number'), ...this.bySlice.map(({ by }) => by)];
    for (const by of ofArrays) {
      const fromEnd = typeof by === 'number' ? -by : Math.max(-(by.start ?? 0), -(by.end ?? 0));
      this.fromEnd = Math.max(this.fromEnd, fromEnd);
      this.steadyFrom = Math.max(this.steadyFrom, fromEnd > 0 ? Infinity : steadyFrom(by));
    }
    const takesAny = this.byAny.size > 0 || this.byFilter.length > 0;
    this.isMatch = positions.includes(segments.length);
    this.isDead = positions.length === 0;
    this.names = steps.filter((step) => typeof step === 'string');
    this.entersObjects = takesAny || this.names.length > 0;
    this.entersArrays = takesAny || ofArrays.length > 0;
    this.reads = this.byFilter.length > 0 ? readsOf(this.byFilter.map(({ by }) => by)) : undefined;
  }

  #addEdges(position: number): void {
    const { selectors, isDeep } = this.segments[position];
    const to = position + 1;
    if (isDeep) this.byAny.add(position);
    for (const by of selectors) {
      if (typeof by !== 'object') this.byStep.set(by, [...new Set(this.byStep.get(by)).add(to)]);
      else if (by.kind === 'slice') this.bySlice.push({ by, to });
      else if (by.kind === 'filter') this.byFilter.push({ by: by.test, to });
      else this.byAny.add(to);
    }
  }

  /** The filters that apply to each child. */
  get filters(): readonly Readonly<Edge<Test>>[] {
    return this.byFilter;
  }

  /** The state at a child that no selector names. */
  get elsewhere(): PathState {
    if (this.knownElsewhere) return this.knownElsewhere;
    const state = this.#stateAt([...this.byAny]);
    if (state.isShared) this.knownElsewhere = state;
    return state;
  }

  /** The state at a child that no selector names, and that passes every filter. */
  get passing(): PathState {
    return this.byFilter.reduce((state, { to }) => state.#widen(to), this.elsewhere);
  }

  atKey(key: string): PathState {
    return this.#addStep(this.elsewhere, key);
  }

  /** Without the array's length, at least `fromEnd` elements must follow this one. */
  atIndex(index: number, length = Infinity): PathState {
    let state = this.elsewhere;
    if (this.byStep.size > this.names.length) state = this.#addStep(this.#addStep(state, index), index - length);
    for (const { by, to } of this.bySlice) if (sliceTakes(by, index, length)) state = state.#widen(to);
    return state;
  }

  #addStep(state: PathState, step: string | number): PathState {
    return this.byStep.get(step)?.reduce((reached, position) => reached.#widen(position), state) ?? state;
  }

  /**
   * Adds the filters' verdicts on a child to the state that `atKey` or `atIndex` gave for it. The child needs only the
   * members in `reads`. A path with `$` in a filter needs the evaluator of its document.
   */
  afterFilters(state: PathState, child: unknown, evaluator = new Evaluator(undefined)): PathState {
    let reached = state;
    for (const { by, to } of this.byFilter) if (evaluator.passes(by, child)) reached = reached.#widen(to);
    return reached;
  }

  #widen(position: number): PathState {
    let state = this.widened.get(position);
    if (state) return state;
    state = this.positions.includes(position) ? this : this.#stateAt([...this.positions, position]);
    if (state.isShared) this.widened.set(position, state);
    return state;
  }

  #stateAt(positions: number[]): PathState {
    positions.sort((first, second) => first - second);
    return this.known.get(positions.join()) ?? new PathState(this.segments, positions, this.known);
  }
}

/** For a selector that does not count from the end. */
function steadyFrom(selector: number | Slice): number {
  if (typeof selector === 'number') return selector + 1;
  const { start = 0, end, step } = selector;
  if (step <= 0) return step === 0 ? 0 : Infinity;
  return end ?? (step === 1 ? start : Infinity);
}
