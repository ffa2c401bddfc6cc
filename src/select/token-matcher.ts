import { Char, isWhiteSpace } from '../../grammar/characters.js';
import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import { Subtrees } from '../bytes/subtrees.js';
import { tokenIsKey, tokenKey } from '../bytes/token-value.js';
import { Step, type Tokenizer } from '../bytes/tokenizer.js';
import type { ValueBytes } from '../bytes/value-index.js';
import type { PathState } from '../query/matcher.js';
import { canBeKey, expectsValue, isScalar, Token } from '../syntax/states.js';
import type { Place } from '../text/places.js';
import type { Path } from '../text/value.js';
import { copyOf } from './last-elements.js';
import type { Request } from './request.js';
import { Kind, type Result, textMatch, valueMatch } from './results.js';

/** The containers that the path has entered, outermost first. */
export interface OpenContainers {
  /** How far the path has matched at each. */
  readonly states: PathState[];
  /** The current key or index in each: -1 before an array's first element. */
  readonly path: Path;
}

/** What is being done with the value that has begun. Each may take many chunks. */
const enum Task {
  None,
  Skipping,
  /** Building a match. */
  Building,
  /** Validating a candidate, and keeping all its bytes. */
  Capturing,
  /** Validating a match, and giving its bytes in pieces. */
  Copying,
  /** Looking at what follows a scalar. */
  Confirming,
}

/** `'passed'`: some input was read, and there is nothing to give for it. */
type Outcome = Result | 'passed' | NeedsInput;

/** A longer match is given in pieces of about this many bytes. */
const PIECE_LENGTH = 1 << 20;

/** Follows a path token by token. It takes any input, stops at any byte, and throws the error of a mistake. */
export class TokenMatcher {
  readonly open: OpenContainers = { states: [], path: [] };
  readonly #subtrees: Subtrees;
  /** How far the path has matched at the value that is due. */
  #due: PathState;
  #task = Task.None;
  /** Of the container that the task is for. */
  #isFragment = false;
  #place: Place | undefined;
  /** The scalar that is being confirmed. */
  #scalar: ValueBytes | undefined;

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly request: Request,
  ) {
    this.#subtrees = new Subtrees(tokenizer);
    this.#due = request.root;
  }

  /** It has begun a value that it must finish before anything else reads. */
  get isInValue(): boolean {
    return this.#task !== Task.None;
  }

  /** Takes a token, or goes on with the value that has begun. Gives `null` at the end of the input. */
  step(): Outcome | null {
    switch (this.#task) {
      case Task.None:
        return this.#takeToken();
      case Task.Skipping:
        return this.#subtrees.skip() ? this.#finish('passed') : NEEDS_INPUT;
      case Task.Building:
        return this.#build();
      case Task.Capturing:
      case Task.Copying:
        return this.#keepBytes();
      case Task.Confirming:
        return this.#confirm();
    }
  }

  #finish(outcome: Outcome): Outcome {
    this.#task = Task.None;
    return outcome;
  }

  #takeToken(): Outcome | null {
    const step = this.tokenizer.nextToken();
    const { path } = this.open;
    if (step === Step.End) return null;
    if (step === NEEDS_INPUT) return this.#checkUnfinishedScalar();
    if (step === Step.Key) return this.#takeKey();
    if (step === Step.EndObject || step === Step.EndArray) return this.#leave();
    const previous = path.at(-1);
    this.#due = this.#stateAfter(previous);
    if (typeof previous === 'number') path[path.length - 1] = previous + 1;
    return step === Step.Value ? this.#takeScalar() : this.#takeContainer(step === Step.BeginArray);
  }

  /** Refuses a scalar that is wanted and too long already, before more of it is read. */
  #checkUnfinishedScalar(): NeedsInput {
    const { tokenizer } = this;
    const { state, position, lexer, settings } = tokenizer;
    if (lexer.covered <= settings.maxValueLength || !expectsValue(state)) return NEEDS_INPUT;
    const isWanted = this.#isCandidate() || this.#stateAfter(this.open.path.at(-1)).isMatch;
    if (isWanted) tokenizer.checkScalarLength(position, lexer.covered);
    return NEEDS_INPUT;
  }

  /** The state of the value that is due after this step of its container. */
  #stateAfter(step: string | number | undefined): PathState {
    if (step === undefined) return this.request.root;
    const { states } = this.open;
    return typeof step === 'number' ? states[states.length - 1].atIndex(step + 1) : this.#due;
  }

  /** Whether the value that is due has to be held before it is known to match. */
  #isCandidate(): boolean {
    const parent = this.open.states.at(-1);
    if (!parent) return this.request.where !== undefined;
    return parent.reads !== undefined || this.#countsFromEnd(parent);
  }

  #countsFromEnd(container: PathState): boolean {
    return container.fromEnd > 0 && typeof this.open.path.at(-1) === 'number';
  }

  #takeKey(): Outcome {
    const { tokenizer } = this;
    const { states, path } = this.open;
    const level = path.length - 1;
    const state = states[level];
    const name = state.names.find((name) => tokenIsKey(tokenizer, name));
    this.#due = name === undefined ? state.elsewhere : state.atKey(name);
    if (!this.#due.isDead || state.reads) path[level] = name ?? tokenKey(tokenizer);
    return 'passed';
  }

  #leave(): Outcome {
    const { states, path } = this.open;
    const holdsElements = this.#countsFromEnd(states.pop() as PathState);
    const last = path.pop();
    return holdsElements ? { kind: Kind.ArrayEnd, length: (last as number) + 1 } : 'passed';
  }

  #takeScalar(): Outcome {
    if (!this.#due.isMatch && !this.#isCandidate()) return 'passed';
    const { buffer, start, end } = this.tokenizer;
    this.tokenizer.checkScalarLength(start, end - start);
    const span = { bytes: buffer.bytes, start, end, isFragment: false, place: this.#placeAt(start) };
    if (!this.#needsConfirming() || isSeparator(buffer.bytes[end])) return this.#candidate(span);
    this.#scalar = copyOf(span);
    this.#task = Task.Confirming;
    return 'passed';
  }

  /** A number or binary in brackets may have been cut off, and a string of several lines may have lost its quote. */
  #needsConfirming(): boolean {
    const { buffer, lexer, token, start, end, depth, isOnFragment } = this.tokenizer;
    if (depth === 0) return false;
    if (token === Token.String) return !lexer.isPlain && buffer.bytes.subarray(start, end).includes(Char.LineFeed);
    return !isOnFragment && isScalar(token) && !canBeKey(token);
  }

  /** A scalar that is not confirmed is dropped, and the next token gives the error. */
  #confirm(): Outcome {
    const isString = this.tokenizer.token === Token.String;
    const byte = this.tokenizer.peekByte(!isString);
    if (byte === NEEDS_INPUT) return NEEDS_INPUT;
    const scalar = this.#scalar as ValueBytes;
    this.#scalar = undefined;
    const isWhole = isSeparator(byte) || (isString && (byte === Char.Nul || isWhiteSpace(byte)));
    return this.#finish(isWhole ? this.#candidate(scalar) : 'passed');
  }

  #takeContainer(isArray: boolean): Outcome {
    const due = this.#due;
    const enters = isArray ? due.entersArrays : due.entersObjects;
    if (this.#isCandidate() || (due.isMatch && (enters || this.request.projection))) this.#begin(Task.Capturing);
    else if (due.isMatch) this.#begin(TASKS[this.request.product]);
    else if (!enters) this.#task = Task.Skipping;
    else {
      this.open.states.push(due);
      this.open.path.push(isArray ? -1 : '');
    }
    return 'passed';
  }

  /** Starts to take the container that has just been opened. */
  #begin(task: Task): void {
    const { pin, valueLimit, accelerator, start, isOnFragment } = this.tokenizer;
    this.#task = task;
    this.#place = this.#placeAt(start);
    if (task === Task.Building) return;
    this.#isFragment = isOnFragment;
    if (task === Task.Copying && this.request.findsCompactRuns) accelerator.compactRuns = [];
    pin.keep(task === Task.Copying ? PIECE_LENGTH : Infinity);
    valueLimit.begin();
  }

  #build(): Outcome {
    const value = this.#subtrees.read();
    if (value === NEEDS_INPUT) return NEEDS_INPUT;
    return this.#finish(valueMatch(this.open.path.slice(), value, this.#place));
  }

  #keepBytes(): Outcome {
    const { pin, valueLimit, buffer, accelerator } = this.tokenizer;
    const isWhole = this.#subtrees.skip(true);
    if (!isWhole && !pin.isFull) return NEEDS_INPUT;
    const end = this.tokenizer.position;
    const span = { bytes: buffer.bytes, start: pin.start, end, isFragment: this.#isFragment, place: this.#place };
    const isCopying = this.#task === Task.Copying;
    const compactRuns = accelerator.compactRuns?.splice(0).map((offset) => offset - buffer.base) ?? [];
    if (isWhole) {
      valueLimit.end();
      pin.release();
      accelerator.compactRuns = undefined;
      this.#task = Task.None;
    } else pin.moveUp();
    return isCopying ? { ...textMatch(span), isPartial: !isWhole, compactRuns } : this.#candidate(span);
  }

  /** For the bytes of the value that was due. */
  #candidate(span: ValueBytes): Result {
    const parent = this.open.states.at(-1);
    const path = this.open.path.slice();
    if (parent && this.#countsFromEnd(parent)) return { kind: Kind.Element, span, path, array: parent };
    return { kind: Kind.Candidate, span, path, state: this.#due, filter: parent ?? this.request.where };
  }

  #placeAt(index: number): Place | undefined {
    return this.request.tracksPlaces ? this.tokenizer.positions.placeAt(index) : undefined;
  }
}

/** The task for a container that matches and can hold no other match. */
const TASKS = { values: Task.Building, spans: Task.Capturing, pieces: Task.Copying };

function isSeparator(byte: number): boolean {
  return byte === Char.Comma || byte === Char.RightBrace || byte === Char.RightBracket;
}
