// Turns a path's states into the nodes that the kernel follows, and says what an event at each means.
import { Char } from '../../../grammar/characters.js';
import type { KernelRoute, Printing } from '../../bytes/driver/kernel.js';
import { GatherWord, NodeFlag, NodeWord, Print, Size } from '../../kernel/layout.js';
import type { PathState, Reads } from '../../query/matcher.js';
import type { Test } from '../../query/segments.js';
import type { Projection } from '../projection.js';
import type { Request } from '../request.js';
import type { Filter } from '../results.js';
import { Slots } from '../slots.js';
import { addFilter, hasByteTest } from './filter.js';
import { addGather, addRow, canGather, type RowLayout } from './gather.js';
import { MOST_INDICES, RouteTable, TooLarge } from './table.js';

/** What the event of a value at a node means. */
export const enum Meaning {
  /** The value matches at `state`. If it holds more matches, the buffered matcher finds them. */
  Match,
  /** The value at `state` is for the buffered matcher, as the kernel cannot count from the end, or make its row. */
  Capture,
  /** The value is a child of one at `state`, or a record, and whether it matches is still to be decided. */
  Undecided,
  /** The value is a member that the filter of an undecided value reads. */
  Member,
}

export interface NodeInfo {
  meaning: Meaning;
  state: PathState | undefined;
  /** The value is on the tape. */
  isBuilt: boolean;
  /** For an undecided value: its events give all that this needs to read. */
  filter: Filter | undefined;
}

/** Picked members are printed before they are taped. */
const PRINTING_TO_TAPE = { flags: Print.Json, quote: Char.DoubleQuote };

export class Route implements KernelRoute {
  /** The table so far. It is another object whenever it has grown. */
  image: Uint8Array = new Uint8Array(0);
  readonly #table = new RouteTable();
  readonly #infos: NodeInfo[] = [];
  readonly #nodes = new Map<PathState | undefined, number>();
  #isTooLarge = false;

  constructor(private readonly request: Request) {}

  get printing(): Printing | undefined {
    return this.request.product === 'values' ? PRINTING_TO_TAPE : this.request.printing;
  }

  get names(): string[] {
    return this.#table.names;
  }

  /** The node of a container, or without a state that of a sequence. 0 if the path has too many states for the table. */
  nodeOf(state: PathState | undefined): number {
    if (this.#isTooLarge) return 0;
    const known = this.#nodes.get(state);
    if (known) return known;
    try {
      const node = state ? this.#valueNode(state) : this.#sequenceNode();
      this.image = this.#table.image();
      return node;
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      this.#isTooLarge = true;
      return 0;
    }
  }

  infoOf(node: number): NodeInfo {
    return this.#infos[RouteTable.numberOf(node)];
  }

  /** Whether the items of a container are validated whole even if they are trusted, so that trust saves nothing. */
  validatesItems(node: number, isArray: boolean): boolean {
    const item = this.#table.get(node, isArray ? NodeWord.LaterIndex : NodeWord.OtherKey);
    return item !== 0 && (this.#table.get(item, NodeWord.Flags) & (NodeFlag.Reports | NodeFlag.SkipsNothing)) !== 0;
  }

  /** The records are its elements. */
  #sequenceNode(): number {
    const { root, where } = this.request;
    const node = this.#addNode(Meaning.Capture, undefined, 0);
    this.#nodes.set(undefined, node);
    const record = where
      ? this.#filtering(where.condition, root, this.#undecidedNode(undefined, where))
      : this.#valueNode(root);
    this.#table.set(node, NodeWord.LaterIndex, record);
    return node;
  }

  #valueNode(state: PathState): number {
    if (state.isDead) return 0;
    const known = this.#nodes.get(state);
    if (known) return known;
    const { projection, product, rowLayout } = this.request;
    const layout = product === 'values' ? { texts: [] } : rowLayout;
    const isLeaf = state.isMatch && !state.entersObjects && !state.entersArrays;
    if (isLeaf && layout && projection?.columns.every(({ path }) => canGather(path))) {
      return this.#rowNode(state, projection, layout);
    }
    const table = this.#table;
    const isCapture = state.fromEnd > 0;
    const node = isCapture
      ? this.#addNode(Meaning.Capture, state, NodeFlag.Reports)
      : this.#addNode(Meaning.Match, state, this.#flagsOf(state));
    this.#nodes.set(state, node);

    const filtered = state.reads && this.#filteredNode(state);
    table.set(node, NodeWord.OtherKey, filtered ?? this.#valueNode(state.elsewhere));
    table.setNames(node, filtered ? [] : state.names, (name) => this.#valueNode(state.atKey(name)));
    if (filtered && !isCapture) table.set(node, NodeWord.LaterIndex, filtered);
    else if (state.steadyFrom > MOST_INDICES) table.set(node, NodeWord.LaterIndex, this.#undecidedNode(state));
    else this.#setIndices(node, state);
    return node;
  }

  /** For a match that the kernel makes a row of. One that it cannot is left whole to the buffered matcher. */
  #rowNode(state: PathState, projection: Projection, layout: RowLayout): number {
    const builtNode =
      this.request.product === 'values'
        ? this.#addNode(Meaning.Match, state, NodeFlag.Reports | NodeFlag.IsBuiltMatch)
        : 0;
    const node = addGather(this.#table, projection.slots, {
      [GatherWord.Row]: addRow(this.#table, projection, layout, builtNode),
      [GatherWord.Undecided]: this.#addNode(Meaning.Capture, state, NodeFlag.Reports),
    });
    this.#nodes.set(state, node);
    return node;
  }

  /** What the kernel does with a match, beside reporting it. */
  #matchFlags(): number {
    const { product, printing, projection } = this.request;
    if (projection) return 0;
    return product === 'values' ? NodeFlag.Builds | NodeFlag.IsBuiltMatch : printing ? NodeFlag.Prints : 0;
  }

  #flagsOf(state: PathState): number {
    return (
      (state.entersObjects ? NodeFlag.EntersObjects : 0) |
      (state.entersArrays ? NodeFlag.EntersArrays : 0) |
      (state.isMatch ? NodeFlag.Reports | NodeFlag.Encloses | this.#matchFlags() : 0) |
      (reachesAnyDepth(state) ? NodeFlag.SkipsNothing : 0)
    );
  }

  /** The node for each child of a container whose state has filters. */
  #filteredNode(state: PathState): number {
    const undecided = this.#undecidedNode(state, state);
    // Only a child that passes is read twice. Under `..` every level would be, which takes exponential time.
    const hasOnlyFilter = state.names.length === 0 && state.steadyFrom === 0 && state.atIndex(0).isDead;
    const [{ by: condition }, ...others] = state.filters;
    return hasOnlyFilter && others.length === 0 ? this.#filtering(condition, state.passing, undecided) : undecided;
  }

  #filtering(condition: Test, passed: PathState, undecided: number): number {
    if (!hasByteTest(condition)) return undecided;
    // The first slots are those of the row, which say afterwards which of its members have been seen.
    const slots = new Slots(this.request.projection?.slots.end);
    return addFilter(this.#table, slots, condition, this.#valueNode(passed), undecided);
  }

  #undecidedNode(parent: PathState | undefined, filter?: Filter): number {
    const node = this.#readingNode(Meaning.Undecided, filter?.reads ?? new Map());
    Object.assign(this.infoOf(node), { state: parent, filter });
    return node;
  }

  #readingNode(meaning: Meaning, reads: Reads): number {
    if (typeof reads === 'string') return this.#addNode(meaning, undefined, NodeFlag.Reports | NodeFlag.Builds);
    const node = this.#addNode(meaning, undefined, NodeFlag.Reports | (reads.size > 0 ? NodeFlag.EntersObjects : 0));
    const nodeAt = (name: string): number => this.#readingNode(Meaning.Member, reads.get(name) as Reads);
    this.#table.setNames(node, [...reads.keys()], nodeAt);
    return node;
  }

  #addNode(meaning: Meaning, state: PathState | undefined, flags: number): number {
    const node = this.#table.addNode(flags);
    const isBuilt = (flags & NodeFlag.Builds) !== 0;
    this.#infos[RouteTable.numberOf(node)] = { meaning, state, isBuilt, filter: undefined };
    return node;
  }

  #setIndices(node: number, state: PathState): void {
    this.#table.setIndices(node, state.steadyFrom, (index) => this.#valueNode(state.atIndex(index)));
    this.#table.set(node, NodeWord.LaterIndex, this.#valueNode(state.atIndex(state.steadyFrom)));
  }
}

/** True from a `..` on, where going down by any keys never leads to a dead end. */
function reachesAnyDepth(from: PathState): boolean {
  let state = from;
  for (let levels = 0; levels < Size.Levels && !state.isDead; levels++) state = state.elsewhere;
  return !state.isDead;
}
