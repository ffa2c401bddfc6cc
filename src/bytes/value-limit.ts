import type { TokenizerState } from './tokenizer-state.js';

const NONE = -1;

/** Applies `maxValueLength` to a container that is being built or held. */
export class ValueLimit {
  /** The stream offset and the depth of that container. */
  #valueStart = NONE;
  #valueDepth = 0;

  constructor(private readonly tokenizer: TokenizerState) {}

  /** Limits the length of the container just opened, until `end`. */
  begin(): void {
    const { buffer, start, depth } = this.tokenizer;
    this.#valueStart = buffer.base + start;
    this.#valueDepth = depth;
  }

  /** Refuses the limited container if it reaches this index and is too long by then. */
  check(index: number): void {
    const { tokenizer } = this;
    const { buffer, positions, settings } = tokenizer;
    if (this.#valueStart === NONE || buffer.base + index - this.#valueStart <= settings.maxValueLength) return;
    const isPlaced = this.#valueStart < buffer.placedUntil;
    throw tokenizer.limitError(
      'maxValueLength',
      isPlaced ? positions.opener(this.#valueDepth) : this.#valueStart - buffer.base,
    );
  }

  end(): void {
    this.check(this.tokenizer.end);
    this.#valueStart = NONE;
  }
}
