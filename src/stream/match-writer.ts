import { Char } from '../../grammar/characters.js';
import type { Span } from '../bytes/outline.js';
import type { Tokenizer } from '../bytes/tokenizer.js';
import type { ByteOutput } from './byte-output.js';
import type { MatchSlot } from './match-slot.js';
import type { CopySettings } from './scalar-copier.js';
import type { Selection } from './selection.js';
import { BATCH_LENGTH, TokenFormatter } from './token-formatter.js';

export interface Transcription {
  /** What to write for a match, if not the match itself. It gives nothing if it has written to the output itself. */
  choose?: (found: MatchSlot, output: ByteOutput) => Span | undefined;
  /** Each match ends its line, or all make one array. By default there is one match, and nothing follows it. */
  joining?: 'lines' | 'array';
  /** A match is written without braces only if it has none. */
  keepsFragments?: boolean;
  /** Reading stops after this many matches. */
  most?: number;
}

/** Writes the matches of a selection as text, without building them. */
export class MatchWriter {
  readonly tokenizer: Tokenizer;
  readonly formatter: TokenFormatter;
  /** How many matches there have been. */
  count = 0;
  /** What is being written, from `#position` on. */
  #span: Span | undefined;
  #position = 0;
  /** More pieces of the current match are to come. */
  #isMidMatch = false;

  constructor(
    private readonly selection: Selection,
    settings: CopySettings,
    readonly how: Transcription,
  ) {
    this.tokenizer = selection.tokenizer;
    this.formatter = new TokenFormatter(settings, this.tokenizer);
    if (how.joining === 'array') this.formatter.open(Char.LeftBracket);
  }

  /** Goes on until a batch of output is ready, the intake needs more, or the input is over. */
  run(): 'batch' | 'more' | 'end' {
    const { formatter, how } = this;
    const limit = formatter.output.length < BATCH_LENGTH ? BATCH_LENGTH : formatter.output.length + BATCH_LENGTH;
    while (formatter.output.length < limit) {
      if (this.#span) this.#write(this.#span);
      else {
        const found = this.count === how.most ? null : this.selection.next();
        if (found === undefined) return 'more';
        if (found === null) {
          if (how.joining === 'array') formatter.close(Char.RightBracket);
          return 'end';
        }
        this.#begin(found);
      }
    }
    return 'batch';
  }

  #begin(found: MatchSlot): void {
    const { formatter, how } = this;
    const isFirstPiece = !this.#isMidMatch;
    this.#isMidMatch = found.isPartial;
    if (!found.isPartial) this.count++;
    const span = how.choose ? how.choose(found, formatter.output) : found;
    if (!span) return;
    if (span === found && found.isCompactJson && formatter.copiesCompactJson) {
      formatter.copy(found);
      if (how.joining === 'lines') formatter.output.addByte(Char.LineFeed);
      return;
    }
    this.#span = span;
    this.#position = span.start;
    if (isFirstPiece && how.keepsFragments) formatter.isFragment = span.isFragment;
    if (isFirstPiece && span.isFragment) formatter.open(Char.LeftBrace);
  }

  #write(span: Span): void {
    const { formatter } = this;
    this.#position = formatter.write(span.bytes, this.#position, span.end);
    if (this.#position < span.end) return;
    this.#span = undefined;
    if (this.#isMidMatch) return;
    if (span.isFragment) formatter.close(Char.RightBrace);
    if (this.how.joining === 'lines') formatter.output.addByte(Char.LineFeed);
  }
}
