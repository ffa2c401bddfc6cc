import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { Tokenizer } from '../bytes/tokenizer.js';
import type { ValueBytes } from '../bytes/value-index.js';
import type { PathLike } from '../query/path.js';
import type { LineReader } from '../records/splitter.js';
import { BufferedMatcher } from './buffered-matcher.js';
import { KernelMatcher } from './kernel-matcher.js';
import { LastElements } from './last-elements.js';
import { parseRequest, type SelectionOptions } from './request.js';
import { type Found, Kind, type Result } from './results.js';
import { TokenMatcher } from './token-matcher.js';
import type { ValidRecords } from './valid-records.js';

/**
 * Finds the matches of a path in a stream, and skips whatever cannot match. Two matchers take turns at reading. The
 * kernel takes the whole items that it is sure of. Where it gives up, the token matcher takes one step, which gives the
 * error if there is one, and the kernel is asked again.
 */
export class Selection {
  readonly tokenizer: Tokenizer;
  readonly #tokens: TokenMatcher;
  readonly #kernel: KernelMatcher;
  readonly #buffered: BufferedMatcher;
  readonly #lastElements = new LastElements();
  #records: ValidRecords | undefined;

  constructor(path: PathLike, settings: ReaderSettings, options: SelectionOptions) {
    const request = parseRequest(path, options);
    this.tokenizer = new Tokenizer(settings);
    this.#tokens = new TokenMatcher(this.tokenizer, request);
    this.#kernel = new KernelMatcher(this.tokenizer, request);
    this.#buffered = new BufferedMatcher(this.tokenizer, request);
  }

  /** Has only the good records of a sequence read. Call it before the first match is asked for. */
  readOnly(records: ValidRecords): void {
    this.#records = records;
    this.tokenizer.pieces = records;
  }

  /** The line on which the match that has just been given ends. */
  lastLineOf({ bytes, end }: ValueBytes): number {
    const { tokenizer } = this;
    const buffer = [tokenizer.buffer, this.#records?.buffer].find((each) => each?.bytes === bytes);
    // Otherwise the match is a copy of the last token.
    return (buffer ? tokenizer.positions.placeIn(buffer, end) : tokenizer.positions.placeAt(tokenizer.end)).line;
  }

  /**
   * The next match, or `null` at the end.
   *
   * Matches come in the order in which they start in the text, because each of the four sources below holds only what
   * comes before all that the sources after it hold. Reading is last for a second reason: it may move the buffer, into
   * which candidates and the kernel's events point, and it may throw, which must wait for the matches before the mistake.
   */
  next(): Found | null | NeedsInput {
    const result = this.#nextResult();
    return result?.kind === undefined ? result : this.#settle(result);
  }

  #nextResult(): Result | null | NeedsInput {
    return (
      this.#buffered.next() ?? // The rest of the candidate in hand.
      this.#lastElements.next() ?? // An element that was held back, once enough have followed it.
      this.#kernel.next() ?? // The rest of the kernel's last run.
      this.#read()
    );
  }

  /** Hands on each result that is no match yet, until one is. */
  #settle(first: Result | null | NeedsInput): Found | null | NeedsInput {
    for (let result = first; ; result = this.#nextResult()) {
      if (result?.kind === Kind.Candidate) this.#buffered.begin(result);
      else if (result?.kind === Kind.Element) this.#lastElements.add(result);
      else if (result?.kind === Kind.ArrayEnd) this.#lastElements.finish(result.length);
      else return result;
    }
  }

  /** Reads on until there is a result, or the input is over. */
  #read(): Result | null | NeedsInput {
    const { tokenizer } = this;
    const tokens = this.#tokens;
    for (;;) {
      if (!tokens.isInValue && this.#records?.isExhausted === false && tokenizer.isBetweenRecords()) {
        // Nothing earlier is waiting, so the kernel may follow the path while it proves the next lines good.
        if (!this.#records.readAhead(this.#runOnLines, tokenizer)) return NEEDS_INPUT;
        const result = this.#kernel.next();
        if (result) return result;
      } else if (!tokens.isInValue && tokenizer.accelerator.awaitsRest) {
        if (!tokenizer.refill()) return NEEDS_INPUT;
      } else if (!tokens.isInValue && this.#kernel.run(tokens.open)) {
        const result = this.#kernel.next();
        if (result) return result;
      } else {
        const result = tokens.step();
        if (result !== 'passed') return result;
      }
    }
  }

  readonly #runOnLines: LineReader = (buffer, from) => this.#kernel.runOnLines(buffer, from);
}
