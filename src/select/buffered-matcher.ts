import { Char } from '../../grammar/characters.js';
import { placeAfter } from '../bytes/input-buffer.js';
import { type Decoding, parseBytes, scalarAt } from '../bytes/token-value.js';
import { type ValueBytes, ValueIndex } from '../bytes/value-index.js';
import { Evaluator } from '../query/evaluator.js';
import type { PathState, Reads } from '../query/matcher.js';
import { type Members, type Path, setMember, type Value } from '../text/value.js';
import type { Request } from './request.js';
import { type Candidate, type Found, Kind, textMatch } from './results.js';

/** An open container. */
interface Frame {
  state: PathState;
  /** The next child, and the node after the last. */
  child: number;
  end: number;
  /** For an array, the next child's index; for an object, -1. */
  index: number;
  length: number;
}

/** Follows a path through a value whose bytes are all at hand, as they must be for a filter or for `..name`. */
export class BufferedMatcher {
  readonly #index: ValueIndex;
  readonly #frames: Frame[] = [];
  #path: Path = [];
  /** The value itself is a match that has not been given yet. */
  #rootMatch: ValueBytes | undefined;
  /** One serves the whole value, so that `..[?@..b]` looks at each part of it once. */
  #evaluator = new Evaluator(undefined);
  /** The last match, or at first the value itself: the place of the next is counted from there. */
  #placed: ValueBytes | undefined;

  constructor(
    private readonly decoding: Decoding,
    private readonly request: Request,
  ) {
    this.#index = new ValueIndex(decoding);
  }

  /** Takes over the candidate's path. */
  begin({ span, path, state: given, filter }: Candidate): void {
    const reads = filter?.reads;
    if (reads) this.#index.build(span);
    const state = reads ? filter.afterFilters(given, this.#read(0, reads)) : given;
    if (!state) return;
    this.#path = path;
    this.#placed = span;
    if (state.isMatch) this.#rootMatch = span;
    const first = span.isFragment ? Char.LeftBrace : span.bytes[span.start];
    if (!(first === Char.LeftBrace ? state.entersObjects : first === Char.LeftBracket && state.entersArrays)) return;
    if (!reads) this.#index.build(span);
    this.#evaluator = new Evaluator(undefined);
    this.#enter(0, state);
  }

  /** The next match of the candidate, if it has one left. */
  next(): Found | undefined {
    return this.#rootMatch || this.#frames.length > 0 ? this.#findNext() : undefined;
  }

  #findNext(): Found | undefined {
    let match = this.#rootMatch && this.#match(this.#rootMatch, this.#frames.length > 0 ? 0 : undefined);
    this.#rootMatch = undefined;
    while (!match && this.#frames.length > 0) match = this.#visitChild();
    return match;
  }

  /** Gives the next child of the innermost container, if it is a match. */
  #visitChild(): Found | undefined {
    const index = this.#index;
    const frame = this.#frames[this.#frames.length - 1];
    const { state: parent, child } = frame;
    if (child === frame.end) {
      this.#frames.pop();
      this.#path.pop();
      return undefined;
    }
    frame.child = index.next(child);
    const step = frame.index < 0 ? index.key(child) : frame.index++;
    let state = typeof step === 'string' ? parent.atKey(step) : parent.atIndex(step, frame.length);
    if (parent.reads) state = parent.afterFilters(state, this.#read(child, parent.reads), this.#evaluator);
    this.#path.push(step);
    const match = state.isMatch ? this.#match(index.span(child), child) : undefined;
    if (index.isObject(child) ? state.entersObjects : index.isArray(child) && state.entersArrays) {
      this.#enter(child, state);
    } else this.#path.pop();
    return match;
  }

  #enter(node: number, state: PathState): void {
    const index = this.#index;
    const isArray = index.isArray(node);
    const length = isArray && state.fromEnd > 0 ? index.childCount(node) : Infinity;
    this.#frames.push({ state, child: node + 1, end: index.next(node), index: isArray ? 0 : -1, length });
  }

  /** With a node, the value is built from the index, so that matches inside one another share their parts. */
  #match(span: ValueBytes, node: number | undefined): Found {
    if (this.request.product !== 'values') return textMatch(span);
    const placed = this.#placed;
    const place = placed?.place && placeAfter(placed.place, span.bytes, placed.start, span.start);
    if (place) this.#placed = { ...span, place };
    const value = node === undefined ? this.#parse(span) : this.#index.value(node);
    return { kind: Kind.Value, path: this.#path.slice(), value, place };
  }

  #parse(span: ValueBytes): Value {
    const { bytes, start, end } = span;
    if (!span.isFragment && (bytes[start] | 0x20) !== Char.LeftBrace) return scalarAt(bytes, start, end, this.decoding);
    try {
      return parseBytes(bytes, start, end, this.decoding);
    } catch {
      // Too deep for the stack, or too long for a string.
      this.#index.build(span);
      return this.#index.value(0);
    }
  }

  /** The value at a node, with only the members that a filter reads. */
  #read(node: number, reads: Reads): Value {
    const index = this.#index;
    if (reads === 'all') return index.value(node);
    const members: Members = {};
    for (const [name, inner] of reads) {
      const child = index.child(node, name);
      if (child !== undefined) setMember(members, name, this.#read(child, inner));
    }
    return members;
  }
}
