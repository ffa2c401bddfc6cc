import { stateInside, Token } from '../syntax/states.js';
import type { TokenizerState } from './tokenizer-state.js';

const NONE = -1;

/** Keeps the bytes of a container in the window while it is read, and applies `maxValueLength` to it. */
export class Hold {
  /** The stream offset from which bytes are kept, and how many may be before the tokenizer pauses. */
  #keptFrom = NONE;
  #room = 0;
  /** The bracket to go back to. */
  #depth = 0;
  #opener = Token.End;
  /** The stream offset and the depth of the container whose length is limited. */
  #valueStart = NONE;
  #valueDepth = 0;

  constructor(private readonly reading: TokenizerState) {}

  get isKeeping(): boolean {
    return this.#keptFrom !== NONE;
  }

  /** The index in the window of the first byte that is kept. */
  get start(): number {
    return this.#keptFrom - this.reading.window.base;
  }

  get isFull(): boolean {
    return this.isKeeping && this.reading.position - this.start > this.#room;
  }

  /** Keeps the bytes from the opening bracket just taken. */
  keep(room: number): void {
    const { window, start, depth, token } = this.reading;
    this.#keptFrom = window.base + start;
    this.#room = room;
    this.#depth = depth;
    this.#opener = token;
  }

  /** Lets go of the bytes before the position, and goes on keeping the rest. */
  moveUp(): void {
    this.#keptFrom = this.reading.window.base + this.reading.position;
  }

  release(): void {
    this.#keptFrom = NONE;
  }

  /** Goes back to just after the bracket, and releases it. */
  rewind(): void {
    const { reading, start } = this;
    reading.start = start;
    reading.end = start + 1;
    reading.position = start + 1;
    reading.depth = this.#depth;
    reading.token = this.#opener;
    reading.state = stateInside(this.#opener);
    reading.lexer.covered = 0;
    this.release();
  }

  /** Limits the length of the container just opened, until `endValue`. */
  beginValue(): void {
    const { window, start, depth } = this.reading;
    this.#valueStart = window.base + start;
    this.#valueDepth = depth;
  }

  /** Refuses the limited container if it reaches this index and is too long by then. */
  checkLength(index: number): void {
    const { reading } = this;
    const { window, marks, settings } = reading;
    if (this.#valueStart === NONE || window.base + index - this.#valueStart <= settings.maxValueLength) return;
    // Until its bracket has been given a place, the bracket is still in the window.
    const isPlaced = this.#valueStart < window.placedUntil;
    throw reading.limitError(
      'maxValueLength',
      isPlaced ? marks.opener(this.#valueDepth) : this.#valueStart - window.base,
    );
  }

  endValue(): void {
    this.checkLength(this.reading.end);
    this.#valueStart = NONE;
  }
}
