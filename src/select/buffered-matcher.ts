import { Char } from '../../grammar/characters.js';
import { placeAfter } from '../bytes/input-buffer.js';
import { parseBytes, scalarAt } from '../bytes/token-value.js';
import type { TokenizerState } from '../bytes/tokenizer-state.js';
import { type ValueBytes, ValueIndex } from '../bytes/value-index.js';
import { Evaluator } from '../query/evaluator.js';
import type { PathState, Reads } from '../query/matcher.js';
import { errorAt, ParseError } from '../text/errors.js';
import { LIMITS } from '../text/limits.js';
import { type Members, type Path, setMember, type Value } from '../text/value.js';
import type { Request } from './request.js';
import { type Candidate, type Found, textMatch, valueMatch } from './results.js';

/** An open container. */
interface Frame {
  state: PathState;
  /** Where to look for its next item. */
  position: number;
  /** For an array, the next element's index; for an object, -1. */
  index: number;
  length: number;
}

/** Follows a path through a value whose bytes are all at hand, as they must be for a filter or for `..name`. */
export class BufferedMatcher {
  readonly #index: ValueIndex;
  /** For the row of one match. */
  readonly #rowIndex: ValueIndex;
  readonly #frames: Frame[] = [];
  #path: Path = [];
  /** The value itself is a match that has not been given yet. */
  #rootMatch: ValueBytes | undefined;
  /** One serves the whole value, so that `..[?@..b]` looks at each part of it once. */
  #evaluator = new Evaluator(undefined);
  /** The last match, or at first the value itself: the place of the next is counted from there. */
  #placed: ValueBytes | undefined;
  /** How many more containers may be built for filters, and be alive at once. */
  #containersLeft = 0;

  constructor(
    private readonly tokenizer: TokenizerState,
    private readonly request: Request,
  ) {
    this.#index = new ValueIndex(tokenizer);
    this.#rowIndex = new ValueIndex(tokenizer);
  }

  /** Takes over the candidate's path. */
  begin({ span, path, state: given, filter }: Candidate): void {
    const index = this.#index;
    index.open(span);
    this.#containersLeft = LIMITS.maxContainers.byDefault;
    const state = filter?.reads ? filter.afterFilters(given, this.#read(index.root, filter.reads, false)) : given;
    if (!state) return;
    this.#path = path;
    this.#placed = span;
    if (state.isMatch) this.#rootMatch = span;
    if (this.#enter(index.root, state)) this.#evaluator = new Evaluator(undefined);
  }

  /** The next match of the candidate, if it has one left. */
  next(): Found | undefined {
    return this.#rootMatch || this.#frames.length > 0 ? this.#findNext() : undefined;
  }

  #findNext(): Found | undefined {
    let match = this.#rootMatch && this.#match(this.#rootMatch, this.#frames.length > 0 ? this.#index.root : undefined);
    this.#rootMatch = undefined;
    while (!match && this.#frames.length > 0) match = this.#visitChild();
    return match;
  }

  /** Gives the next child of the innermost container, if it is a match. */
  #visitChild(): Found | undefined {
    const index = this.#index;
    const frames = this.#frames;
    const frame = frames[frames.length - 1];
    const item = index.itemFrom(frame.position);
    if (!index.isItem(item)) {
      frames.pop();
      this.#path.pop();
      if (frames.length > 0) frames[frames.length - 1].position = item + 1;
      return undefined;
    }
    const parent = frame.state;
    const child = frame.index < 0 ? index.memberValue(item) : item;
    const step = frame.index < 0 ? index.key(item) : frame.index++;
    let state = typeof step === 'string' ? parent.atKey(step) : parent.atIndex(step, frame.length);
    if (parent.reads) {
      // Under `..` the filter is applied again inside the child, and then finds its values built.
      if (state.isDead) this.#containersLeft = LIMITS.maxContainers.byDefault;
      const value = this.#read(child, parent.reads, !state.isDead);
      state = parent.afterFilters(state, value, this.#evaluator);
    }
    this.#path.push(step);
    const match = state.isMatch ? this.#match(index.span(child), child) : undefined;
    if (!this.#enter(child, state)) {
      frame.position = index.end(child);
      this.#path.pop();
    }
    return match;
  }

  /** Says whether the path goes on inside this value. */
  #enter(node: number, state: PathState): boolean {
    const index = this.#index;
    const isArray = index.isArray(node);
    if (!(isArray ? state.entersArrays : index.isObject(node) && state.entersObjects)) return false;
    const length = isArray && state.fromEnd > 0 ? index.itemCount(node) : Infinity;
    this.#frames.push({ state, position: node + 1, index: isArray ? 0 : -1, length });
    return true;
  }

  #match(span: ValueBytes, node: number | undefined): Found {
    if (this.request.product !== 'values') return textMatch(span);
    const placed = this.#placed;
    const place = placed?.place && placeAfter(placed.place, span.bytes, placed.start, span.start);
    if (place) this.#placed = { ...span, place };
    return valueMatch(this.#path.slice(), this.#build(span, node), place);
  }

  /** With a node, the value is built by the index, so that matches inside one another share their parts. */
  #build(span: ValueBytes, node: number | undefined): Value {
    const { bytes, start, end } = span;
    const { projection } = this.request;
    if (projection) {
      this.#rowIndex.open(span);
      return projection.value(this.#rowIndex);
    }
    if (node !== undefined) return this.#index.value(node, { isShared: true });
    if (!span.isFragment && (bytes[start] | 0x20) !== Char.LeftBrace)
      return scalarAt(bytes, start, end, this.tokenizer);
    try {
      return parseBytes(bytes, start, end, this.tokenizer);
    } catch {
      // Too deep for the stack, or too long for a string.
      return this.#index.value(this.#index.root);
    }
  }

  /** The value at a node, with only the parts that a filter reads. */
  #read(node: number, reads: Reads, isShared: boolean): Value {
    const index = this.#index;
    if (reads === 'outline' && index.isContainer(node)) return outlineOf(index, node);
    if (typeof reads === 'string') return index.value(node, { isShared, onContainer: this.#countContainer });
    const members: Members = {};
    for (const [name, inner] of reads) {
      const child = index.child(node, name);
      if (child !== undefined) setMember(members, name, this.#read(child, inner, isShared));
    }
    return members;
  }

  /** Two bytes of input can cost a hundred of heap, and nobody has asked for these values. */
  readonly #countContainer = (): void => {
    if (this.#containersLeft-- > 0) return;
    const { code, byDefault } = LIMITS.maxContainers;
    const message = `The filter needs more than ${byDefault} objects and arrays of the value that ends here: filter smaller values, as with a[?…]`;
    throw new ParseError(errorAt(this.tokenizer.positions.placeAt(this.tokenizer.start), 1, code, message));
  };
}

/** A container with the length or the keys of the one at this node, and none of its values. */
function outlineOf(index: ValueIndex, node: number): Value {
  if (index.isObject(node)) {
    const members: Members = {};
    index.forEachItem(node, (_child, item) => setMember(members, index.key(item), null));
    return members;
  }
  // Setting only the last element keeps a long array sparse.
  const elements: Value[] = [];
  const length = index.itemCount(node);
  if (length > 0) elements[length - 1] = null;
  return elements;
}
