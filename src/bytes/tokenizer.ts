import { Char, isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import { intendedToken } from '../syntax/lexemes.js';
import {
  expectsColon,
  isAtRoot,
  isPunctuation,
  JSON_TRANSITIONS,
  opens,
  State,
  stateInside,
  Table,
  Token,
  TRANSITIONS,
  transition,
} from '../syntax/states.js';
import { ParseError } from '../text/errors.js';
import { cutNumberError } from '../text/numbers.js';
import { BufferPin } from './buffer-pin.js';
import { Unsure } from './byte-lexer.js';
import { Accelerator } from './driver/accelerator.js';
import { FIRST_BYTE_TOKENS } from './first-bytes.js';
import { FragmentProbe } from './fragment-probe.js';
import { KeyUses, PrototypeGuard } from './key-checks.js';
import { NEEDS_INPUT, type NeedsInput } from './needs-input.js';
import type { ReaderSettings } from './settings.js';
import { TokenErrors } from './token-errors.js';
import { TokenizerState } from './tokenizer-state.js';
import { BYTE_ORDER_MARK } from './utf8.js';
import { ValueLimit } from './value-limit.js';

export const enum Step {
  End = 1,
  Key,
  Value,
  EndObject,
  EndArray,
  BeginObject,
  BeginArray,
}

/** Bytes that stay in the buffer after they are read, for the excerpt of a mistake. */
const LOOKBEHIND = 256;
/** Dropping bytes costs a count of their lines, which is too dear to make for each of many short pieces. */
const LEAST_DROPPED = 2048;
/** A token that is out of place is judged by this many of its bytes, since it may have no end. */
const LONGEST_MISPLACED = 4096;
const ANY_DEPTH = 0x3fffffff;

/**
 * The one state machine under every reader. It never blocks and never recurses: when the bytes run out it says so, and
 * the same call goes on later.
 */
export class Tokenizer extends TokenizerState {
  readonly accelerator: Accelerator;
  readonly pin = new BufferPin(this);
  readonly valueLimit = new ValueLimit(this);
  /** Is called when a document without braces begins. */
  onFragment: (() => void) | undefined;
  private readonly transitions: Uint8Array;
  /** For each open container, the state after it. */
  private readonly returns: State[] = [];
  private readonly keyUses: KeyUses | undefined;
  private readonly prototypeGuard: PrototypeGuard | undefined;
  private readonly probe = new FragmentProbe(this);
  /** The stream offset at which the last gap that had a record separator ends. */
  private separatedAt = -1;

  constructor(settings: ReaderSettings) {
    super(settings);
    this.transitions = settings.jsonOnly ? JSON_TRANSITIONS : TRANSITIONS;
    this.keyUses = settings.refuseDuplicates || settings.onDuplicate ? new KeyUses(this) : undefined;
    this.prototypeGuard = settings.refusePrototypeKeys ? new PrototypeGuard(this) : undefined;
    this.accelerator = new Accelerator(this, Boolean(this.keyUses ?? this.prototypeGuard));
  }

  /** Takes tokens up to the next key, value or bracket. */
  nextToken(): Step | NeedsInput {
    for (;;) {
      const step = this.#isAtRoot() ? this.#nextAtRoot() : this.#advance(ANY_DEPTH);
      if (step !== NEEDS_INPUT || !this.refill()) return step;
    }
  }

  /** Validates tokens until no more than `floor` containers are open. */
  skipToDepth(floor: number): true | NeedsInput {
    while (this.depth > floor) {
      const { accelerator } = this;
      const kernel = accelerator.ready();
      if (kernel) accelerator.validateItems(kernel);
      // With a kernel, one step is taken at a time, so that it can be offered the next item too.
      const depth = accelerator.kernel ? ANY_DEPTH : floor;
      const isWaiting =
        accelerator.awaitsRest || (this.#isAtRoot() ? this.#nextAtRoot() : this.#advance(depth)) === NEEDS_INPUT;
      if (isWaiting && !this.refill()) return NEEDS_INPUT;
    }
    return true;
  }

  /** The next start or end of a document. All that lies between the two is validated and passed. */
  nextDocumentEdge(): Step | NeedsInput {
    if (this.depth === 0) return this.nextToken();
    if (!this.skipToDepth(0)) return NEEDS_INPUT;
    return this.token === Token.RightBracket ? Step.EndArray : Step.EndObject;
  }

  /** No document is open, and only white space is left in the buffer. */
  isBetweenRecords(): boolean {
    const { bytes, end } = this.buffer;
    if (this.depth > 0) return false;
    let position = this.position;
    while (isWhiteSpace(bytes[position])) position++;
    return position === end;
  }

  /** Between documents, or between the members of a fragment. */
  #isAtRoot(): boolean {
    return isAtRoot(this.state);
  }

  #advance(floor: number): Step | NeedsInput {
    const { bytes } = this.buffer;
    const { lexer } = this;
    const { maxLength } = this.settings;
    const transitions = this.transitions;
    let { state, position } = this;
    for (;;) {
      let byte = bytes[position];
      while (byte <= Char.Space && isWhiteSpace(byte)) byte = bytes[++position];
      let token: Token = FIRST_BYTE_TOKENS[byte];
      let end = position + 1;
      let isUnusual = false;
      if (!isPunctuation(token)) {
        end = lexer.scan(token, position);
        token = lexer.token;
        isUnusual = end < 0 || end - position > maxLength;
      }
      let next: State = transitions[(state << Table.TokenBits) | token];
      if (isUnusual || next === State.Refused) {
        this.state = state;
        this.position = position;
        const validEnd = this.#readSlowly(token, end);
        if (validEnd === NEEDS_INPUT) return NEEDS_INPUT;
        end = validEnd;
        token = lexer.token;
        next = transitions[(state << Table.TokenBits) | token];
      }
      this.token = token;
      this.start = position;
      this.end = end;
      position = end;
      state = next;
      if (token === Token.Comma || token === Token.Colon) continue;

      let step = Step.Value;
      if (opens(token)) {
        this.#open(next);
        state = stateInside(token);
        step = token === Token.LeftBrace ? Step.BeginObject : Step.BeginArray;
      } else if (next === State.Closed) {
        state = this.returns[--this.depth];
        step = token === Token.RightBrace ? Step.EndObject : Step.EndArray;
      } else if (expectsColon(next)) {
        this.prototypeGuard?.note();
        this.keyUses?.note();
        step = Step.Key;
      } else if (token === Token.Binary) this.#countContainer();
      if (this.depth <= floor || isAtRoot(state)) {
        this.state = state;
        this.position = position;
        return step;
      }
    }
  }

  /** For a token that the fast way cannot take: gives its end if it proves valid. */
  #readSlowly(token: Token, end: number): number | NeedsInput {
    const { buffer, pieces, lexer, position, state } = this;
    if (position === buffer.end && !pieces.isExhausted) return NEEDS_INPUT;
    const covered = end < 0 ? lexer.covered : end - position;
    const isMisplaced = transition(state, intendedToken(token, state)) === State.Refused;
    this.valueLimit.check(isMisplaced ? position : position + covered);
    if (!isMisplaced && !isPunctuation(token)) {
      this.checkTokenLength(covered);
      if (end === Unsure.Incomplete && !pieces.isExhausted) return NEEDS_INPUT;
    }
    const examination = new TokenErrors(this, isMisplaced ? Math.min(covered, LONGEST_MISPLACED) : covered);
    lexer.covered = 0;
    const verdict = examination.verdict();
    if (verdict === 'undecided') return NEEDS_INPUT;
    if (verdict !== 'valid') throw new ParseError(verdict);
    lexer.token = examination.lexeme.token;
    return position + examination.byteLength;
  }

  /** At the root, the end of a line or of the input can decide. */
  #nextAtRoot(): Step | NeedsInput {
    const { bytes, end } = this.buffer;
    const { multiple } = this.settings;
    const endsAtLineBreak = multiple && this.isInFragment;
    const from = this.position;
    let position = from;
    while (isWhiteSpace(bytes[position]) && !(endsAtLineBreak && isLineBreak(bytes[position]))) position++;
    this.position = position;
    if (multiple && !this.isInFragment && !this.#passSeparators(from)) return NEEDS_INPUT;
    const isAtEnd = this.position === end;
    if (isAtEnd && !this.pieces.isExhausted) return NEEDS_INPUT;
    if (this.isInFragment) return isAtEnd || isLineBreak(bytes[position]) ? this.#closeFragment() : this.#advance(1);
    if (isAtEnd && (multiple || this.state === State.DocumentEnd)) return Step.End;
    if (multiple) this.state = State.Document;
    if (this.state !== State.Document) return this.#advance(0);

    const isFragment = this.probe.isFragment();
    if (isFragment === NEEDS_INPUT) return NEEDS_INPUT;
    if (isFragment) return this.#openFragment();
    const step = this.#advance(1);
    if (step === Step.Value) this.#refuseCutNumber();
    return step;
  }

  /** In json-seq, a number that no white space follows may have lost its last digits (RFC 7464, 2.4). */
  #refuseCutNumber(): void {
    const { buffer, token, start, end } = this;
    if (buffer.base + start !== this.separatedAt || (token !== Token.Integer && token !== Token.Float)) return;
    if (end < buffer.end && buffer.bytes[end] !== Char.RecordSeparator) return;
    throw new ParseError(cutNumberError(this.positions.placeAt(start), end - start));
  }

  /** Passes what json-seq and joined files put between records. */
  #passSeparators(from: number): true | NeedsInput {
    const { bytes, base, end } = this.buffer;
    for (let isSeparated = base + from === this.separatedAt; ; ) {
      const { position } = this;
      const byte = bytes[position];
      isSeparated ||= byte === Char.RecordSeparator;
      if (isSeparated) this.separatedAt = base + position;
      if (byte === Char.RecordSeparator || isWhiteSpace(byte)) this.position++;
      else if (byte !== BYTE_ORDER_MARK[0]) return true;
      else if (position + BYTE_ORDER_MARK.length > end) return this.pieces.isExhausted || NEEDS_INPUT;
      else if (BYTE_ORDER_MARK.some((mark, index) => bytes[position + index] !== mark)) return true;
      else this.position += BYTE_ORDER_MARK.length;
    }
  }

  #openFragment(): Step {
    this.start = this.position;
    this.end = this.position;
    this.#open(State.DocumentEnd);
    this.state = State.FragmentKey;
    this.isInFragment = true;
    this.onFragment?.();
    return Step.BeginObject;
  }

  #closeFragment(): Step {
    this.start = this.position;
    this.close(Token.RightBrace);
    this.isInFragment = false;
    return Step.EndObject;
  }

  #open(returnState: State): void {
    const { depth } = this;
    if (depth >= this.settings.maxDepth) throw this.limitError('maxDepth', this.start);
    this.#countContainer();
    this.returns[depth] = returnState;
    this.positions.openers[depth] = this.buffer.base + this.start;
    this.depth = depth + 1;
    this.prototypeGuard?.open();
    this.keyUses?.open();
  }

  #countContainer(): void {
    if (++this.containers > this.settings.maxContainers) throw this.limitError('maxContainers', this.start);
  }

  /** Ends the innermost container at the position, which a skip by brackets has moved. */
  close(closer: Token): void {
    this.token = closer;
    this.end = this.position;
    this.state = this.returns[--this.depth];
  }

  /** Moves the next piece into the buffer, if there is one and the pin has room for it. */
  refill(): boolean {
    const { pin, valueLimit, pieces, buffer } = this;
    valueLimit.check(this.position);
    const piece = pin.isFull ? undefined : (pieces.take() ?? buffer.direct?.take());
    if (!piece) return false;
    const neededFrom = pin.isKeeping ? pin.start : this.position;
    const keepFrom = neededFrom < LEAST_DROPPED ? 0 : neededFrom - LOOKBEHIND;
    if (keepFrom > 0) {
      const defers = buffer.readAgain && this.decoder.encoding === 'utf-8';
      const placed = defers ? Math.min(neededFrom, buffer.placedUntil - buffer.base) : neededFrom;
      this.positions.placeAt(placed);
      buffer.forgetPlacesBefore(buffer.base + placed);
    }
    if (pieces.origin) buffer.resumeAt(pieces.origin);
    buffer.slide(keepFrom, piece);
    this.position -= keepFrom;
    this.start -= keepFrom;
    this.end -= keepFrom;
    return true;
  }

  /** The next byte, or the next that is not white space; zero at the end. */
  peekByte(passesWhiteSpace: boolean): number | NeedsInput {
    const { buffer } = this;
    for (;;) {
      while (passesWhiteSpace && isWhiteSpace(buffer.bytes[this.position])) this.position++;
      if (this.position < buffer.end || this.pieces.isExhausted) return buffer.bytes[this.position];
      if (!this.refill()) return NEEDS_INPUT;
    }
  }
}
