// Matches a regular expression in time proportional to the text, by following every way through it at once (Thompson's
// construction). The engine's own RegExp tries one way after another, so `([a-z]+ ?)*` takes it minutes on 32 letters.

export type Expression =
  | { kind: 'character'; accepts(character: string): boolean }
  | { kind: 'start' | 'end' }
  | { kind: 'sequence' | 'choice'; parts: Expression[] }
  | { kind: 'repeat'; part: Expression; least: number; most: number };

/** A point in the expression. A fork's ways are made when it is first reached, so `a{1,65535}` costs only what is used. */
type Node = { id: number } & (
  | { kind: 'character'; accepts(character: string): boolean; next: Node }
  | { kind: 'start' | 'end'; next: Node }
  | { kind: 'fork'; makeWays(): Node[]; ways?: Node[] }
  | { kind: 'match' }
);

/** All the points that the text so far may have led to. */
interface State {
  nodes: Node[];
  /** Whether the text fits if it ends here. */
  fitsAtEnd: boolean;
  /** No further text can change `fitsAtEnd`. */
  isFinal: boolean;
  /** The states that follow, by code point, as far as they have been needed. */
  next: Map<number, State>;
}

const MOST_NODES = 500_000;
/** The remembered states are dropped when they hold this many nodes and transitions, which bounds the memory. */
const MOST_REMEMBERED = 200_000;

export class Automaton {
  readonly #match: Node = { id: 0, kind: 'match' };
  readonly #first: Node;
  readonly #states = new Map<string, State>();
  #start: State | undefined;
  #nodeCount = 1;
  #remembered = 0;

  /** @param tooLarge Makes the error for counts, as in `((a?){999}){999}`, that need too many nodes. */
  constructor(
    expression: Expression,
    private readonly isWhole: boolean,
    private readonly tooLarge: () => Error,
  ) {
    this.#first = this.#nodeOf(expression, this.#match);
  }

  fits(text: string): boolean {
    this.#start ??= this.#stateOf([this.#first], true);
    let state = this.#start;
    for (let index = 0; index < text.length && !state.isFinal; ) {
      const code = text.codePointAt(index) as number;
      index += code > 0xffff ? 2 : 1;
      state = state.next.get(code) ?? this.#step(state, code);
    }
    return state.fitsAtEnd;
  }

  #step(from: State, code: number): State {
    if (++this.#remembered > MOST_REMEMBERED) {
      this.#states.clear();
      this.#start = undefined;
      this.#remembered = 0;
    }
    const character = String.fromCodePoint(code);
    // A search may begin again at every character.
    const reached = this.isWhole ? [] : [this.#first];
    for (const node of from.nodes) if (node.kind === 'character' && node.accepts(character)) reached.push(node.next);
    const key = [...new Set(reached.map(({ id }) => id))].sort((one, other) => one - other).join();
    const state = this.#states.get(key) ?? this.#stateOf(reached, false);
    this.#states.set(key, state);
    from.next.set(code, state);
    return state;
  }

  #stateOf(reached: Node[], isAtStart: boolean): State {
    const nodes = closure(reached, { start: isAtStart, end: false });
    const fitsAtEnd = closure(nodes, { start: isAtStart, end: true }).includes(this.#match);
    const isFinal = this.isWhole ? nodes.length === 0 : nodes.includes(this.#match);
    this.#remembered += nodes.length;
    return { nodes, fitsAtEnd, isFinal, next: new Map() };
  }

  /** The node that goes through an expression, and then on to `next`. */
  #nodeOf(expression: Expression, next: Node): Node {
    switch (expression.kind) {
      case 'sequence':
        return expression.parts.reduceRight((rest, part) => this.#nodeOf(part, rest), next);
      case 'choice':
        return this.#fork(() => expression.parts.map((part) => this.#nodeOf(part, next)));
      case 'repeat':
        return this.#repeat(expression.part, expression.least, expression.most, next);
      default:
        return { ...expression, id: this.#newId(), next } as Node;
    }
  }

  #repeat(part: Expression, least: number, most: number, next: Node): Node {
    if (most === 0) return next;
    const fork: Node = this.#fork(() => {
      const isLoop = least <= 0 && most === Infinity;
      const again = this.#nodeOf(part, isLoop ? fork : this.#repeat(part, least - 1, most - 1, next));
      return least > 0 ? [again] : [again, next];
    });
    return fork;
  }

  #fork(makeWays: () => Node[]): Node {
    return { id: this.#newId(), kind: 'fork', makeWays };
  }

  #newId(): number {
    if (this.#nodeCount >= MOST_NODES) throw this.tooLarge();
    return this.#nodeCount++;
  }
}

/** Where these nodes lead without taking a character: through forks, and through the anchors that hold here. */
function closure(from: Node[], anchors: { start: boolean; end: boolean }): Node[] {
  const seen = new Set(from);
  const stops: Node[] = [];
  // A loop over a set also visits what is added to it meanwhile.
  for (const node of seen) {
    if (node.kind === 'fork') {
      node.ways ??= node.makeWays();
      for (const way of node.ways) seen.add(way);
    } else if ((node.kind === 'start' || node.kind === 'end') && anchors[node.kind]) seen.add(node.next);
    else stops.push(node);
  }
  return stops;
}
