import { Char, isWhiteSpace } from '../../grammar/characters.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { Subtrees } from '../bytes/subtrees.js';
import { tokenIsKey, tokenKey } from '../bytes/token-value.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import type { ValueBytes } from '../bytes/value-index.js';
import { NodeFlag, Register } from '../kernel/layout.js';
import type { Match } from '../query/access.js';
import { PathState } from '../query/matcher.js';
import { type PathLike, parsePath } from '../query/path.js';
import { parseWhere } from '../query/where.js';
import { expectsColon, expectsValue, Token } from '../syntax/states.js';
import type { Place } from '../text/places.js';
import type { Path } from '../text/value.js';
import { BufferedMatcher } from './buffered-matcher.js';
import { KernelMatches, type Outlets } from './kernel-matches.js';
import { type DocumentFilter, KernelPath } from './kernel-path.js';
import { copyOf, LastElements } from './last-elements.js';
import { MatchSlot, type Product } from './match-slot.js';

const enum Task {
  None,
  Skipping,
  /** Building a match. */
  Building,
  /** Validating a container, and keeping all its bytes for the buffered matcher. */
  Capturing,
  /** Validating a match, and giving its bytes in pieces. */
  Copying,
  /** Looking at what follows a scalar. */
  Confirming,
}

/** How far a task has got. */
const enum Progress {
  NeedsInput,
  Done,
  /** The slot has a match, or a piece of one. */
  HasMatch,
}

export interface SelectionOptions {
  product: Product;
  /** Filters that each document must pass. */
  where?: string | readonly string[];
  /** With `'values'`: each match has its place. */
  tracksPlaces?: boolean;
  /** With `'pieces'`: the kernel prints the matches that it can, as these two of its registers say. */
  printing?: { flags: number; quote: number };
  /** With `'pieces'`: a piece says which runs of items in it are compact JSON. */
  findsCompactRuns?: boolean;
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
  private readonly slot = new MatchSlot();
  private readonly subtrees: Subtrees;
  private readonly matcher: BufferedMatcher;
  private readonly lastElements = new LastElements();
  private readonly root: PathState;
  private readonly where: DocumentFilter | undefined;
  private readonly outlets: Outlets;
  /** These two are made when the kernel is first of use. */
  private kernelPath: KernelPath | undefined;
  private kernelMatches: KernelMatches | undefined;
  /** For each open container, how far the path has matched, and the current key or index. */
  private readonly states: PathState[] = [];
  private readonly path: Path = [];
  /** How far the path has matched at the value that is due. */
  private due: PathState;
  private task = Task.None;
  /** The last match came straight from the kernel, so the buffered matcher has none waiting. */
  private isFromKernel = false;
  private isFragment = false;
  /** Of the container that the task is for. */
  private place: Place | undefined;
  private scalar: ValueBytes | undefined;

  constructor(
    path: PathLike,
    settings: ReaderSettings,
    private readonly options: SelectionOptions,
  ) {
    const { product, where, tracksPlaces } = options;
    this.root = PathState.start(parsePath(path, 'stream'));
    this.due = this.root;
    const filter = where === undefined ? undefined : parseWhere(where);
    this.where = filter && {
      condition: filter.condition,
      reads: filter.reads,
      judge: (state, value) => (filter.test(value) ? state : undefined),
    };
    this.tokenizer = new Tokenizer(settings);
    this.subtrees = new Subtrees(this.tokenizer);
    this.matcher = new BufferedMatcher(this.slot, this.tokenizer, product === 'values');
    this.outlets = {
      slot: this.slot,
      matcher: this.matcher,
      lastElements: this.lastElements,
      root: this.root,
      placeAt: tracksPlaces ? (index) => this.tokenizer.positions.placeAt(index) : undefined,
    };
  }

  /** The next match; `null` at the end, and nothing if that needs more input. */
  next(): MatchSlot | null | undefined {
    this.isFromKernel = false;
    for (;;) {
      if (this.matcher.next()) return this.slot;
      if (this.lastElements.release(this.matcher)) continue;
      if (this.kernelMatches?.isEmpty === false) {
        this.isFromKernel = this.kernelMatches.next();
        if (this.isFromKernel) return this.slot;
      } else if (this.task !== Task.None) {
        const progress = this.#work();
        if (progress !== Progress.Done) return progress === Progress.HasMatch ? this.slot : undefined;
      } else if (this.tokenizer.accelerator.awaitsRest) {
        if (!this.tokenizer.refill()) return undefined;
      } else if (!this.#runKernel()) {
        const step = this.tokenizer.nextToken();
        if (step === Step.End) return null;
        if (step === Step.More) return this.#wait();
        this.#take(step);
      }
    }
  }

  /** The next match, if it is built already. Unlike `next`, this reads nothing and so cannot fail. */
  takeBuilt(): Match | undefined {
    return this.isFromKernel ? this.kernelMatches?.takeBuilt() : undefined;
  }

  #runKernel(): boolean {
    const { tokenizer } = this;
    // The kernel has the first try at a new piece too.
    if (tokenizer.position === tokenizer.buffer.end) tokenizer.refill();
    const { depth, state, accelerator } = tokenizer;
    const step = depth === 0 ? -1 : this.path[depth - 1];
    // The kernel starts between two items, and so not between a key and its value.
    const isBetweenItems =
      typeof step === 'number' ? step < LARGEST_INDEX : !expectsColon(state) && !expectsValue(state);
    const kernel = isBetweenItems && accelerator.ready();
    if (!kernel) return false;
    const { product, printing } = this.options;
    const matchFlags = product === 'values' ? NodeFlag.Builds : printing ? NodeFlag.Prints : 0;
    this.kernelPath ??= new KernelPath(this.root, this.where, matchFlags);
    const kernelPath = this.kernelPath;
    const node = kernelPath.nodeOf(this.states.at(-1));
    if (node === 0) return false;

    kernel.follow(node, typeof step === 'number' ? step : -1, kernelPath.image);
    kernel.words[Register.Print] = printing?.flags ?? 0;
    kernel.words[Register.PrintedQuote] = printing?.quote ?? 0;
    const trusts = tokenizer.settings.trusted && !kernelPath.validatesItems(node, typeof step === 'number');
    if (!accelerator.takeItems(kernel, trusts)) return false;
    if (depth > 0 && typeof step === 'number') this.path[depth - 1] = kernel.words[Register.Index];
    this.kernelMatches ??= new KernelMatches(kernelPath, tokenizer, this.outlets);
    this.kernelMatches.load(kernel, depth === 0 ? undefined : this.path.slice(0, -1));
    return true;
  }

  /** Refuses an unfinished scalar that is wanted and too long already, before more of it is read. */
  #wait(): undefined {
    const { tokenizer } = this;
    const { state, position, lexer, settings } = tokenizer;
    if (lexer.covered <= settings.maxValueLength || !expectsValue(state)) return;
    const step = this.path.at(-1);
    if (this.#isCandidate() || this.#stateAfter(step).isMatch) tokenizer.checkScalarLength(position, lexer.covered);
  }

  /** The state of the value that is due after this step of its container. */
  #stateAfter(step: string | number | undefined): PathState {
    if (step === undefined) return this.root;
    return typeof step === 'number' ? this.states[this.states.length - 1].atIndex(step + 1) : this.due;
  }

  /** Whether the value that is due has to be held before it is known to match. */
  #isCandidate(): boolean {
    const parent = this.states.at(-1);
    if (!parent) return this.where !== undefined;
    return parent.reads !== undefined || (parent.fromEnd > 0 && typeof this.path.at(-1) === 'number');
  }

  #take(step: Step): void {
    if (step === Step.Key) this.#takeKey();
    else if (step === Step.EndObject || step === Step.EndArray) {
      this.states.pop();
      const last = this.path.pop();
      if (typeof last === 'number') this.lastElements.finish(last + 1);
    } else {
      const previous = this.path.at(-1);
      this.due = this.#stateAfter(previous);
      if (typeof previous === 'number') this.path[this.path.length - 1] = previous + 1;
      if (step === Step.Value) this.#takeScalar();
      else this.#takeContainer(step === Step.BeginArray);
    }
  }

  #takeKey(): void {
    const { tokenizer } = this;
    const level = this.path.length - 1;
    const state = this.states[level];
    const name = state.names.find((name) => tokenIsKey(tokenizer, name));
    this.due = name === undefined ? state.elsewhere : state.atKey(name);
    if (!this.due.isDead || state.reads) this.path[level] = name ?? tokenKey(tokenizer);
  }

  #takeScalar(): void {
    if (!this.due.isMatch && !this.#isCandidate()) return;
    const { buffer, start, end } = this.tokenizer;
    this.tokenizer.checkScalarLength(start, end - start);
    const span = { bytes: buffer.bytes, start, end, isFragment: false, place: this.outlets.placeAt?.(start) };
    if (!this.#needsConfirming() || isSeparator(buffer.bytes[end])) this.#offer(span);
    else {
      this.scalar = copyOf(span);
      this.task = Task.Confirming;
    }
  }

  /** A number or binary in brackets may have been cut off, and a string of several lines may have lost its quote. */
  #needsConfirming(): boolean {
    const { buffer, lexer, token, start, end, depth, isOnFragment } = this.tokenizer;
    if (depth === 0) return false;
    if (token === Token.String) return !lexer.isPlain && buffer.bytes.subarray(start, end).includes(Char.LineFeed);
    return !isOnFragment && (token === Token.Integer || token === Token.Float || token === Token.Binary);
  }

  #takeContainer(isArray: boolean): void {
    const { pin, valueLimit, accelerator, start, isOnFragment } = this.tokenizer;
    const { product, findsCompactRuns } = this.options;
    const due = this.due;
    const enters = isArray ? due.entersArrays : due.entersObjects;
    const needsMatcher = this.#isCandidate() || (due.isMatch && enters);
    if (!needsMatcher && !due.isMatch) {
      if (enters) {
        this.states.push(due);
        this.path.push(isArray ? -1 : '');
      } else this.task = Task.Skipping;
      return;
    }
    this.place = this.outlets.placeAt?.(start);
    if (!needsMatcher && product === 'values') this.task = Task.Building;
    else {
      const isCopying = !needsMatcher && product === 'pieces';
      this.task = isCopying ? Task.Copying : Task.Capturing;
      this.isFragment = isOnFragment;
      if (isCopying && findsCompactRuns) accelerator.compactRuns = [];
      pin.keep(isCopying ? PIECE_LENGTH : Infinity);
      valueLimit.begin();
    }
  }

  #work(): Progress {
    const task = this.task;
    if (task === Task.Capturing || task === Task.Copying) return this.#keepBytes();
    if (task === Task.Building) return this.#build();
    if (!(task === Task.Skipping ? this.subtrees.skip() : this.#confirm())) return Progress.NeedsInput;
    this.task = Task.None;
    return Progress.Done;
  }

  #build(): Progress {
    const value = this.subtrees.read();
    if (value === undefined) return Progress.NeedsInput;
    this.slot.value = value;
    this.slot.path = this.path.slice();
    this.slot.place = this.place;
    this.task = Task.None;
    return Progress.HasMatch;
  }

  #keepBytes(): Progress {
    const { pin, valueLimit, buffer, accelerator } = this.tokenizer;
    const isWhole = this.subtrees.skip(true);
    if (!isWhole && !pin.isFull) return Progress.NeedsInput;
    const end = this.tokenizer.position;
    const span = { bytes: buffer.bytes, start: pin.start, end, isFragment: this.isFragment, place: this.place };
    const isCopying = this.task === Task.Copying;
    const runs = accelerator.compactRuns?.splice(0).map((offset) => offset - buffer.base);
    if (isWhole) {
      valueLimit.end();
      pin.release();
      accelerator.compactRuns = undefined;
      this.task = Task.None;
    } else pin.moveUp();
    if (!isCopying) {
      this.#offer(span);
      return Progress.Done;
    }
    this.slot.setSpan(span);
    this.slot.isPartial = !isWhole;
    if (runs) this.slot.compactRuns = runs;
    return Progress.HasMatch;
  }

  /** Says whether there was enough input. A scalar that is not confirmed is dropped, and an error comes next. */
  #confirm(): boolean {
    const isString = this.tokenizer.token === Token.String;
    const byte = this.tokenizer.peekByte(!isString);
    if (byte === undefined) return false;
    if (isSeparator(byte) || (isString && (byte === Char.Nul || isWhiteSpace(byte))))
      this.#offer(this.scalar as ValueBytes);
    this.scalar = undefined;
    return true;
  }

  /** Hands on the bytes of the value that was due. */
  #offer(span: ValueBytes): void {
    const parent = this.states.at(-1);
    const path = this.path.slice();
    if (parent && parent.fromEnd > 0 && typeof path.at(-1) === 'number') this.lastElements.add(span, parent, path);
    else this.matcher.begin(span, this.due, path, parent ?? this.where);
  }
}

function isSeparator(byte: number): boolean {
  return byte === Char.Comma || byte === Char.RightBrace || byte === Char.RightBracket;
}
