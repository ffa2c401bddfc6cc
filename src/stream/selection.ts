import { Char, isWhiteSpace } from '../../grammar/characters.js';
import type { Span } from '../bytes/outline.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { Subtrees } from '../bytes/subtrees.js';
import { tokenIsKey, tokenKey } from '../bytes/token-value.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import { Register } from '../kernel/layout.js';
import type { Match } from '../query/access.js';
import { PathState } from '../query/matcher.js';
import { type PathLike, parsePath, parseWhere } from '../query/path.js';
import { expectsColon, expectsValue, Token } from '../syntax/states.js';
import type { Path } from '../text/value.js';
import { BufferedMatcher } from './buffered-matcher.js';
import { KernelMatches } from './kernel-matches.js';
import { KernelPath } from './kernel-path.js';
import { copyOf, LastElements } from './last-elements.js';
import { type Judge, MatchSlot, type Product } from './match-slot.js';

const enum Task {
  None,
  Skipping,
  /** Building a match. */
  Building,
  /** Validating a container, and keeping all its bytes for a walk. */
  Capturing,
  /** Validating a match, and giving its bytes in pieces. */
  Copying,
  /** Looking at what follows a scalar. */
  Confirming,
}

/** A longer match is given in pieces of about this many bytes. */
const PIECE_LENGTH = 1 << 20;
/** The kernel counts elements in 32 bits. */
const LARGEST_INDEX = 1 << 30;

/**
 * Finds the matches of a path in a stream, and skips whatever cannot match. The kernel takes the whole items that it is
 * sure of, and the tokenizer the rest.
 */
export class Selection {
  readonly tokenizer: Tokenizer;
  readonly #found = new MatchSlot();
  readonly #subtrees: Subtrees;
  readonly #walk: BufferedMatcher;
  readonly #tail = new LastElements();
  readonly #root: PathState;
  readonly #where: Judge | undefined;
  /** These two are made when the kernel is first of use. */
  #route: KernelPath | undefined;
  #batch: KernelMatches | undefined;
  /** For each open container, how far the path has matched, and the current key or index. */
  readonly #states: PathState[] = [];
  readonly #path: Path = [];
  /** How far the path has matched at the value that is due. */
  #due: PathState;
  #task = Task.None;
  /** The last match came straight from the batch, so no walk has matches waiting. */
  #isInBatch = false;
  #isFragment = false;
  #scalar: Span | undefined;

  constructor(
    path: PathLike,
    settings: ReaderSettings,
    private readonly product: Product,
    where?: string,
  ) {
    this.#root = PathState.start(parsePath(path, 'stream'));
    this.#due = this.#root;
    const filter = where === undefined ? undefined : parseWhere(where);
    this.#where = filter && { reads: filter.reads, judge: (state, value) => (filter.test(value) ? state : undefined) };
    this.tokenizer = new Tokenizer(settings);
    this.#subtrees = new Subtrees(this.tokenizer);
    this.#walk = new BufferedMatcher(this.#found, this.tokenizer, product === 'values');
  }

  /** The next match; `null` at the end, and nothing if the intake needs more. */
  next(): MatchSlot | null | undefined {
    this.#isInBatch = false;
    for (;;) {
      if (this.#walk.next()) return this.#found;
      if (this.#tail.release(this.#walk)) continue;
      if (this.#batch?.isEmpty === false) {
        this.#isInBatch = this.#batch.next();
        if (this.#isInBatch) return this.#found;
      } else if (this.#task !== Task.None) {
        const isMatch = this.#work();
        if (isMatch !== false) return isMatch && this.#found;
      } else if (!this.#runKernel()) {
        const step = this.tokenizer.next();
        if (step === Step.End) return null;
        if (step === Step.More) return this.#wait();
        this.#take(step);
      }
    }
  }

  /** The next match, if it is built already. Unlike `next`, this reads nothing and so cannot fail. */
  takeBuilt(): Match | undefined {
    return this.#isInBatch ? this.#batch?.takeBuilt() : undefined;
  }

  #runKernel(): boolean {
    const { tokenizer } = this;
    const { depth, state, accelerator } = tokenizer;
    const step = depth === 0 ? -1 : this.#path[depth - 1];
    // A route starts between two items, and so not between a key and its value.
    const isBetweenItems =
      typeof step === 'number' ? step < LARGEST_INDEX : !expectsColon(state) && !expectsValue(state);
    const kernel = isBetweenItems && accelerator.ready();
    if (!kernel) return false;
    this.#route ??= new KernelPath(this.#root, this.#where, this.product === 'values');
    const route = this.#route;
    const node = route.nodeOf(this.#states.at(-1));
    if (node === 0) return false;

    kernel.follow(node, typeof step === 'number' ? step : -1, route.image);
    if (!accelerator.takeItems(kernel, tokenizer.settings.trusted)) return false;
    if (depth > 0 && typeof step === 'number') this.#path[depth - 1] = kernel.words[Register.Index];
    this.#batch ??= new KernelMatches(route, tokenizer, {
      found: this.#found,
      walk: this.#walk,
      tail: this.#tail,
      root: this.#root,
    });
    this.#batch.load(kernel, depth === 0 ? undefined : this.#path.slice(0, -1));
    return true;
  }

  /** Refuses an unfinished scalar that is wanted and too long already, before more of it is read. */
  #wait(): undefined {
    const { tokenizer } = this;
    const { state, position, lexer, settings } = tokenizer;
    if (lexer.covered <= settings.maxValueLength || !expectsValue(state)) return;
    const step = this.#path.at(-1);
    if (this.#isCandidate() || this.#stateAfter(step).isMatch) tokenizer.checkScalarLength(position, lexer.covered);
  }

  /** The state of the value that is due after this step of its container. */
  #stateAfter(step: string | number | undefined): PathState {
    if (step === undefined) return this.#root;
    return typeof step === 'number' ? this.#states[this.#states.length - 1].atIndex(step + 1) : this.#due;
  }

  /** Whether the value that is due has to be held before it is known to match. */
  #isCandidate(): boolean {
    const parent = this.#states.at(-1);
    if (!parent) return this.#where !== undefined;
    return parent.reads !== undefined || (parent.fromEnd > 0 && typeof this.#path.at(-1) === 'number');
  }

  #take(step: Step): void {
    if (step === Step.Key) this.#takeKey();
    else if (step === Step.EndObject || step === Step.EndArray) {
      this.#states.pop();
      const last = this.#path.pop();
      if (typeof last === 'number') this.#tail.finish(last + 1);
    } else {
      const previous = this.#path.at(-1);
      this.#due = this.#stateAfter(previous);
      if (typeof previous === 'number') this.#path[this.#path.length - 1] = previous + 1;
      if (step === Step.Value) this.#takeScalar();
      else this.#takeContainer(step === Step.BeginArray);
    }
  }

  #takeKey(): void {
    const { tokenizer } = this;
    const level = this.#path.length - 1;
    const state = this.#states[level];
    const name = state.names.find((name) => tokenIsKey(tokenizer, name));
    this.#due = name === undefined ? state.elsewhere : state.atKey(name);
    if (!this.#due.isDead || state.reads) this.#path[level] = name ?? tokenKey(tokenizer);
  }

  #takeScalar(): void {
    if (!this.#due.isMatch && !this.#isCandidate()) return;
    const { window, start, end } = this.tokenizer;
    this.tokenizer.checkScalarLength(start, end - start);
    const span = { bytes: window.bytes, start, end, isFragment: false };
    if (!this.#needsConfirming() || isSeparator(window.bytes[end])) this.#offer(span);
    else {
      this.#scalar = copyOf(span);
      this.#task = Task.Confirming;
    }
  }

  /** A number or binary in brackets may have been cut off, and a string of several lines may have lost its quote. */
  #needsConfirming(): boolean {
    const { window, lexer, token, start, end, depth, isOnFragment } = this.tokenizer;
    if (depth === 0) return false;
    if (token === Token.String) return !lexer.isPlain && window.bytes.subarray(start, end).includes(Char.LineFeed);
    return !isOnFragment && (token === Token.Integer || token === Token.Float || token === Token.Binary);
  }

  #takeContainer(isArray: boolean): void {
    const due = this.#due;
    const enters = isArray ? due.entersArrays : due.entersObjects;
    const needsWalk = this.#isCandidate() || (due.isMatch && enters);
    if (!needsWalk && !due.isMatch) {
      if (enters) {
        this.#states.push(due);
        this.#path.push(isArray ? -1 : '');
      } else this.#task = Task.Skipping;
    } else if (!needsWalk && this.product === 'values') this.#task = Task.Building;
    else {
      const { hold, isOnFragment } = this.tokenizer;
      this.#task = needsWalk || this.product === 'spans' ? Task.Capturing : Task.Copying;
      this.#isFragment = isOnFragment;
      hold.keep(this.#task === Task.Capturing ? Infinity : PIECE_LENGTH);
      hold.beginValue();
    }
  }

  /** Goes on with the task, and says whether that gave a match; nothing if the intake needs more. */
  #work(): boolean | undefined {
    const task = this.#task;
    if (task === Task.Capturing || task === Task.Copying) return this.#keepBytes();
    if (task === Task.Skipping && !this.#subtrees.skip()) return undefined;
    if (task === Task.Confirming && !this.#confirm()) return undefined;
    if (task === Task.Building) {
      const value = this.#subtrees.read();
      if (value === undefined) return undefined;
      this.#found.value = value;
      this.#found.path = this.#path.slice();
    }
    this.#task = Task.None;
    return task === Task.Building;
  }

  #keepBytes(): boolean | undefined {
    const { hold, window } = this.tokenizer;
    const isWhole = this.#subtrees.skip(true);
    if (!isWhole && !hold.isFull) return undefined;
    const span = { bytes: window.bytes, start: hold.start, end: this.tokenizer.position, isFragment: this.#isFragment };
    const isCopying = this.#task === Task.Copying;
    if (isWhole) {
      hold.endValue();
      hold.release();
      this.#task = Task.None;
    } else hold.moveUp();
    if (isCopying) {
      this.#found.setSpan(span);
      this.#found.isPartial = !isWhole;
    } else this.#offer(span);
    return isCopying;
  }

  /** Says whether there was enough input. A scalar that is not confirmed is dropped, and an error comes next. */
  #confirm(): boolean {
    const isString = this.tokenizer.token === Token.String;
    const byte = this.tokenizer.peekByte(!isString);
    if (byte === undefined) return false;
    if (isSeparator(byte) || (isString && (byte === Char.Nul || isWhiteSpace(byte)))) this.#offer(this.#scalar as Span);
    this.#scalar = undefined;
    return true;
  }

  /** Hands on the bytes of the value that was due. */
  #offer(span: Span): void {
    const parent = this.#states.at(-1);
    const path = this.#path.slice();
    if (parent && parent.fromEnd > 0 && typeof path.at(-1) === 'number') this.#tail.add(span, parent, path);
    else this.#walk.begin(span, this.#due, path, parent ?? this.#where);
  }
}

function isSeparator(byte: number): boolean {
  return byte === Char.Comma || byte === Char.RightBrace || byte === Char.RightBracket;
}
