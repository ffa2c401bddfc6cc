import { stateInside, Token } from '../syntax/states.js';
import type { TokenizerState } from './tokenizer-state.js';

const NONE = -1;

/** Keeps the bytes of a container in the buffer while it is read. */
export class BufferPin {
  /** The stream offset from which bytes are kept, and how many may be before the tokenizer pauses. */
  #keptFrom = NONE;
  #room = 0;
  /** The bracket to go back to. */
  #depth = 0;
  #opener = Token.End;

  constructor(private readonly tokenizer: TokenizerState) {}

  get isKeeping(): boolean {
    return this.#keptFrom !== NONE;
  }

  /** The index in the buffer of the first byte that is kept. */
  get start(): number {
    return this.#keptFrom - this.tokenizer.buffer.base;
  }

  get isFull(): boolean {
    return this.isKeeping && this.tokenizer.position - this.start > this.#room;
  }

  /** Keeps the bytes from the opening bracket just taken. */
  keep(room: number): void {
    const { buffer, start, depth, token } = this.tokenizer;
    this.#keptFrom = buffer.base + start;
    this.#room = room;
    this.#depth = depth;
    this.#opener = token;
  }

  /** Lets go of the bytes before the position, and goes on keeping the rest. */
  moveUp(): void {
    this.#keptFrom = this.tokenizer.buffer.base + this.tokenizer.position;
  }

  release(): void {
    this.#keptFrom = NONE;
  }

  /** Goes back to just after the bracket, and releases it. */
  rewind(): void {
    const { tokenizer, start } = this;
    tokenizer.start = start;
    tokenizer.end = start + 1;
    tokenizer.position = start + 1;
    tokenizer.depth = this.#depth;
    tokenizer.token = this.#opener;
    tokenizer.state = stateInside(this.#opener);
    tokenizer.lexer.covered = 0;
    this.release();
  }
}
