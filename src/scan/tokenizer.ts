import { Char, isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import { duplicateKeyFault } from '../syntax/faults.js';
import { intendedToken } from '../syntax/lexemes.js';
import {
  expectsColon,
  JSON_TRANSITIONS,
  State,
  stateInside,
  Token,
  TRANSITIONS,
  transition,
} from '../syntax/states.js';
import { ParseError } from '../text/errors.js';
import { limitError } from '../text/limits.js';
import type { Place } from '../text/places.js';
import { ByteLexer, FIRST_BYTE_TOKENS, Unsure } from './byte-lexer.js';
import { Examination } from './examine.js';
import { FragmentProbe } from './fragment-probe.js';
import { Intake } from './intake.js';
import { Marks } from './marks.js';
import type { ReaderSettings } from './settings.js';
import { tokenKey } from './token-value.js';
import { ByteWindow } from './window.js';

export const enum Step {
  /** Nothing can be said until the intake is given another chunk, or told that there is none. */
  More,
  End,
  Key,
  Value,
  EndObject,
  EndArray,
  BeginObject,
  BeginArray,
}

/** Where to come back to, on the opening bracket of a subtree. */
interface Hold {
  start: number;
  depth: number;
  token: Token;
}

/** The most bytes that are kept for the sake of a hold. */
export const LONGEST_HOLD = 1 << 22;
/** Bytes that stay in the window after they are read, for the excerpt of a mistake. */
const LOOKBEHIND = 256;

/**
 * The one state machine under every reader. It never blocks and never recurses: when the bytes run out it says so, and
 * the same call goes on later. `position`, `start` and `end` are indices in the window.
 */
export class Tokenizer {
  readonly intake: Intake;
  readonly window: ByteWindow;
  readonly lexer: ByteLexer;
  readonly marks = new Marks(this);
  state = State.Document;
  depth = 0;
  position = 0;
  /** The last token taken; `Token.End` before the first. Its bytes stay in the window until the next call. */
  token = Token.End;
  start = 0;
  end = 0;
  /** The open root is a fragment. */
  isInFragment = false;
  #hold: Hold | undefined;
  readonly #transitions: Uint8Array;
  /** For each open container, the state after it. */
  readonly #returns: State[] = [];
  readonly #firstKeyUses: (Map<string, Place> | undefined)[] = [];
  readonly #probe = new FragmentProbe(this);

  constructor(readonly settings: ReaderSettings) {
    this.intake = new Intake(settings.encoding);
    this.window = new ByteWindow(settings.simd);
    this.lexer = new ByteLexer(this.window, this.intake, settings);
    this.#transitions = settings.jsonOnly ? JSON_TRANSITIONS : TRANSITIONS;
  }

  /** Takes tokens up to the first key, value or bracket that leaves at most `floor` containers open. */
  next(floor = 0x3fffffff): Step {
    for (;;) {
      const step = this.state <= State.FragmentComma ? this.#nextAtRoot() : this.#advance(floor);
      if (step !== Step.More || !this.refill()) return step;
    }
  }

  #advance(floor: number): Step {
    const { bytes } = this.window;
    const { lexer } = this;
    const { maxLength, refuseDuplicates } = this.settings;
    const transitions = this.#transitions;
    let { state, position } = this;
    for (;;) {
      let byte = bytes[position];
      while (byte <= Char.Space && isWhiteSpace(byte)) byte = bytes[++position];
      let token: Token = FIRST_BYTE_TOKENS[byte];
      let end = position + 1;
      if (token > Token.Colon) {
        end = lexer.scan(token, position);
        token = lexer.token;
        if (end - position > maxLength) throw this.limitError('maxLength', position);
      }
      let next: State = transitions[(state << 5) | token];
      if (end < 0 || next === State.Refused) {
        this.state = state;
        this.position = position;
        end = this.#hesitate(token, end);
        if (end < 0) return Step.More;
        token = lexer.token;
        next = transitions[(state << 5) | token];
      }
      this.token = token;
      this.start = position;
      this.end = end;
      position = end;
      state = next;
      if (token === Token.Comma || token === Token.Colon) continue;

      let step = Step.Value;
      if (token <= Token.LeftBracket) {
        this.#open(next);
        state = stateInside(token);
        step = token === Token.LeftBrace ? Step.BeginObject : Step.BeginArray;
      } else if (next === State.Closed) {
        state = this.#returns[--this.depth];
        step = token === Token.RightBrace ? Step.EndObject : Step.EndArray;
      } else if (expectsColon(next)) {
        if (refuseDuplicates) this.#noteKey();
        step = Step.Key;
      }
      if (this.depth <= floor || state <= State.FragmentComma) {
        this.state = state;
        this.position = position;
        return step;
      }
    }
  }

  /** For a token that the fast way cannot take: gives its end if it proves valid, -1 if that needs more input. */
  #hesitate(token: Token, end: number): number {
    const { window, intake, lexer, position, state } = this;
    if (!intake.isExhausted) {
      if (position === window.end) return -1;
      // A token that cannot fit, however it goes on, is refused at once.
      if (end === Unsure.Incomplete && transition(state, intendedToken(token, state)) !== State.Refused) {
        this.checkPendingLength();
        return -1;
      }
    }
    const examination = new Examination(this, end < 0 ? lexer.covered : end - position);
    lexer.covered = 0;
    const verdict = examination.verdict();
    if (verdict === 'undecided') return -1;
    if (verdict !== 'valid') throw new ParseError(verdict);
    const { byteLength } = examination;
    if (byteLength > this.settings.maxLength) throw this.limitError('maxLength', position);
    lexer.token = examination.lexeme.token;
    return position + byteLength;
  }

  /** Between documents, and between the members of a fragment, where the end of a line or of the input can decide. */
  #nextAtRoot(): Step {
    const { bytes, end } = this.window;
    const { multiple } = this.settings;
    const endsAtLineBreak = multiple && this.isInFragment;
    let { position } = this;
    while (isWhiteSpace(bytes[position]) && !(endsAtLineBreak && isLineBreak(bytes[position]))) position++;
    this.position = position;
    const isAtEnd = position === end;
    if (isAtEnd && !this.intake.isExhausted) return Step.More;
    if (this.isInFragment) return isAtEnd || isLineBreak(bytes[position]) ? this.#closeFragment() : this.#advance(1);
    if (isAtEnd && (multiple || this.state === State.DocumentEnd)) return Step.End;
    if (multiple) this.state = State.Document;
    if (this.state !== State.Document) return this.#advance(0);

    const isFragment = this.#probe.isFragment();
    if (isFragment === undefined) return Step.More;
    return isFragment ? this.#openFragment() : this.#advance(1);
  }

  #openFragment(): Step {
    this.start = this.position;
    this.end = this.position;
    this.#open(State.DocumentEnd);
    this.state = State.FragmentKey;
    this.isInFragment = true;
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
    this.#returns[depth] = returnState;
    this.marks.openers[depth] = this.window.base + this.start;
    this.depth = depth + 1;
    if (this.settings.refuseDuplicates) this.#firstKeyUses[depth] = undefined;
  }

  /** Ends the innermost container at the position, which a skip by brackets has moved. */
  close(closer: Token): void {
    this.token = closer;
    this.end = this.position;
    this.state = this.#returns[--this.depth];
  }

  #noteKey(): void {
    const uses = this.#firstKeyUses[this.depth - 1] ?? new Map<string, Place>();
    this.#firstKeyUses[this.depth - 1] = uses;
    const key = tokenKey(this);
    const place = this.marks.placeAt(this.start);
    const first = uses.get(key);
    if (first)
      throw new ParseError(duplicateKeyFault(key, place, this.marks.placeAt(this.end).offset - place.offset, first));
    if (uses.size >= this.settings.maxKeys) throw this.limitError('maxKeys', this.start);
    uses.set(key, place);
  }

  /** Moves the next piece into the window, if the intake has one. */
  refill(): boolean {
    const piece = this.holdsTooMuch ? undefined : this.intake.take();
    if (!piece) return false;
    const neededFrom = this.#hold?.start ?? this.position;
    const keepFrom = Math.max(neededFrom - LOOKBEHIND, 0);
    if (keepFrom > 0) this.marks.placeAt(neededFrom);
    this.window.slide(keepFrom, piece);
    this.position -= keepFrom;
    this.start -= keepFrom;
    this.end -= keepFrom;
    if (this.#hold) this.#hold.start -= keepFrom;
    return true;
  }

  /** The byte after the last token; zero at the end, and nothing if the intake needs more. */
  peekByte(): number | undefined {
    while (this.position === this.window.end && !this.intake.isExhausted) if (!this.refill()) return undefined;
    return this.window.bytes[this.position];
  }

  /** Keeps the bytes from the opening bracket just taken, until `release` or `rewind`. */
  hold(): void {
    this.#hold = { start: this.start, depth: this.depth, token: this.token };
  }

  get heldStart(): number {
    return this.#hold?.start ?? this.position;
  }

  get holdsTooMuch(): boolean {
    return this.#hold !== undefined && this.window.end - this.#hold.start > LONGEST_HOLD;
  }

  release(): void {
    this.#hold = undefined;
  }

  /** Goes back to just after the held bracket. */
  rewind(): void {
    if (!this.#hold) return;
    ({ start: this.start, depth: this.depth, token: this.token } = this.#hold);
    this.end = this.start + 1;
    this.position = this.end;
    this.state = stateInside(this.token);
    this.lexer.covered = 0;
    this.release();
  }

  /** Refuses an unfinished token that is too long already, before more of it is read. */
  checkPendingLength(): void {
    if (this.window.end - this.position > this.settings.maxLength) throw this.limitError('maxLength', this.position);
  }

  limitError(name: 'maxDepth' | 'maxLength' | 'maxKeys', index: number): ParseError {
    return new ParseError(limitError(name, this.settings[name], this.marks.placeAt(index), 1));
  }
}
