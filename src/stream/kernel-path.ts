// Turns a path's states into the table that the kernel follows. src/kernel/layout.ts describes that table.

import { encodeText } from '../bytes/utf8.js';
import { Address, NameWord, NodeFlag, NodeWord, Size } from '../kernel/layout.js';
import type { PathState, Reads } from '../query/matcher.js';
import type { Judge } from './match-slot.js';

/** What the event of a value at a node means. */
export const enum Meaning {
  /** The value matches at `state`. If it holds more matches, it needs a walk. */
  Match,
  /** The value at `state` needs a walk, as the kernel cannot count from the end. */
  Capture,
  /** The value is a child of one at `state`, or a record, and whether it matches is still to be decided. */
  Candidate,
  /** The value is a member that a candidate's filter reads. */
  Member,
}

export interface Stop {
  meaning: Meaning;
  state: PathState | undefined;
  /** The value is in the batch. */
  isBuilt: boolean;
  /** For a candidate: its events give all that this needs to read. */
  judge: Judge | undefined;
}

const NODE_SIZE = NodeWord.Count * 4;
const MOST_NODES = 256;
/** The most indices of one array that the table lists. */
const MOST_INDICES = 64;

class TooLarge extends Error {}

export class KernelPath {
  /** The table so far. It is another object whenever it has grown. */
  image: Uint8Array = new Uint8Array(0);
  readonly names: string[] = [];
  readonly #words = new Int32Array(Size.Route / 4);
  readonly #stops: Stop[] = [];
  readonly #nodes = new Map<PathState | undefined, number>();
  /** Lists and names follow the nodes. */
  #free = Address.Route + MOST_NODES * NODE_SIZE;
  #isTooLarge = false;

  constructor(
    private readonly root: PathState,
    private readonly where: Judge | undefined,
    private readonly builds: boolean,
  ) {}

  /** The node of a container, or without a state that of a sequence. 0 if the path has too many states for the table. */
  nodeOf(state: PathState | undefined): number {
    if (this.#isTooLarge) return 0;
    const known = this.#nodes.get(state);
    if (known) return known;
    try {
      const node = state ? this.#valueNode(state) : this.#sequenceNode();
      this.image = new Uint8Array(this.#words.buffer, 0, this.#free - Address.Route);
      return node;
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      this.#isTooLarge = true;
      return 0;
    }
  }

  stopAt(node: number): Stop {
    return this.#stops[((node - Address.Route) / NODE_SIZE) | 0];
  }

  /** The records are its elements. */
  #sequenceNode(): number {
    const { root, where } = this;
    const node = this.#addNode(Meaning.Capture, undefined, 0);
    this.#nodes.set(undefined, node);
    this.#set(node, NodeWord.LaterIndex, where ? this.#candidateNode(undefined, where) : this.#valueNode(root));
    return node;
  }

  #valueNode(state: PathState): number {
    if (state.isDead) return 0;
    const known = this.#nodes.get(state);
    if (known) return known;
    let flags = (state.entersObjects ? NodeFlag.EntersObjects : 0) | (state.entersArrays ? NodeFlag.EntersArrays : 0);
    if (state.isMatch) flags |= NodeFlag.Reports | NodeFlag.Encloses | (this.builds ? NodeFlag.Builds : 0);
    const isCapture = state.fromEnd > 0;
    const node = this.#addNode(
      isCapture ? Meaning.Capture : Meaning.Match,
      state,
      isCapture ? NodeFlag.Reports : flags,
    );
    this.#nodes.set(state, node);

    const judged = state.reads && this.#candidateNode(state, state);
    this.#set(node, NodeWord.OtherKey, judged ?? this.#valueNode(state.elsewhere));
    if (!judged) this.#setNames(node, state.names, (name) => this.#valueNode(state.atKey(name)));
    if (isCapture) this.#set(node, NodeWord.LaterIndex, this.#candidateNode(state, undefined));
    else if (judged) this.#set(node, NodeWord.LaterIndex, judged);
    else if (state.steadyFrom > MOST_INDICES)
      this.#set(node, NodeWord.LaterIndex, this.#candidateNode(state, undefined));
    else this.#setIndices(node, state);
    return node;
  }

  #candidateNode(parent: PathState | undefined, judge: Judge | undefined): number {
    const node = this.#readingNode(Meaning.Candidate, judge?.reads ?? new Map());
    Object.assign(this.stopAt(node), { state: parent, judge });
    return node;
  }

  #readingNode(meaning: Meaning, reads: Reads): number {
    if (reads === 'all') return this.#addNode(meaning, undefined, NodeFlag.Reports | NodeFlag.Builds);
    const node = this.#addNode(meaning, undefined, NodeFlag.Reports | (reads.size > 0 ? NodeFlag.EntersObjects : 0));
    this.#setNames(node, [...reads.keys()], (name) => this.#readingNode(Meaning.Member, reads.get(name) as Reads));
    return node;
  }

  #addNode(meaning: Meaning, state: PathState | undefined, flags: number): number {
    if (this.#stops.length === MOST_NODES) throw new TooLarge();
    const node = Address.Route + this.#stops.length * NODE_SIZE;
    this.#stops.push({ meaning, state, isBuilt: (flags & NodeFlag.Builds) !== 0, judge: undefined });
    this.#set(node, NodeWord.Flags, flags);
    return node;
  }

  #setNames(node: number, names: string[], nodeAt: (name: string) => number): void {
    let entry = this.#allocate(names.length * NameWord.Count * 4);
    this.#set(node, NodeWord.Names, entry);
    for (const name of names) {
      const bytes = encodeText(name);
      const text = this.#allocate(bytes.length);
      new Uint8Array(this.#words.buffer).set(bytes, text - Address.Route);
      this.#set(entry, NameWord.Length, bytes.length);
      this.#set(entry, NameWord.Text, text);
      this.#set(entry, NameWord.Step, -this.names.push(name));
      this.#set(entry, NameWord.Node, nodeAt(name));
      entry += NameWord.Count * 4;
    }
    this.#set(node, NodeWord.NamesEnd, entry);
  }

  #setIndices(node: number, state: PathState): void {
    const count = state.steadyFrom;
    const list = this.#allocate(count * 4);
    this.#set(node, NodeWord.Indices, list);
    this.#set(node, NodeWord.IndexCount, count);
    for (let index = 0; index < count; index++) this.#set(list, index, this.#valueNode(state.atIndex(index)));
    this.#set(node, NodeWord.LaterIndex, this.#valueNode(state.atIndex(count)));
  }

  #allocate(size: number): number {
    const address = this.#free;
    this.#free += Math.ceil(size / 4) * 4;
    if (this.#free > Address.Route + Size.Route) throw new TooLarge();
    return address;
  }

  #set(record: number, word: number, value: number): void {
    this.#words[(record - Address.Route) / 4 + word] = value;
  }
}
