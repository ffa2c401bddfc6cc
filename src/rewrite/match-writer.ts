import { Char, isQuote } from '../../grammar/characters.js';
import type { Printing } from '../bytes/driver/kernel.js';
import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { binaryAt, stringAt } from '../bytes/token-value.js';
import type { Tokenizer } from '../bytes/tokenizer.js';
import { type ValueBytes, ValueIndex } from '../bytes/value-index.js';
import { Print } from '../kernel/layout.js';
import type { PathLike } from '../query/path.js';
import type { SelectionOptions } from '../select/request.js';
import { Kind, type PrintedLines, type TextMatch } from '../select/results.js';
import { Selection } from '../select/selection.js';
import { encodeBase64 } from '../text/base64.js';
import type { RowFormat, Span } from './rows.js';
import type { CopySettings } from './scalar-copier.js';
import { BATCH_LENGTH, TokenFormatter } from './token-formatter.js';

export interface MatchWriterOptions extends Pick<SelectionOptions, 'where'> {
  /** Each match ends its line, or all make one array. By default there is one match, and nothing follows it. */
  joining?: 'lines' | 'array';
  /** A match is written without braces only if it has none. */
  keepsFragments?: boolean;
  /** Reading stops after this many matches. */
  limit?: number;
  /** Nothing is written. */
  onlyCounts?: boolean;
  /** A string is written without quotes, and binary as its bytes or in base64. */
  raw?: 'bytes' | 'base64';
  /** What is written for a match, in its place. */
  rows?: RowFormat;
  /** A match that is binary, where binary is to be omitted, is passed over. By default it is an error. */
  skipsOmitted?: boolean;
}

/** Why a run has stopped: a batch of output is ready, or the input is over. */
export type Pause = 'batch' | 'end';

/** Writes the matches of a path as text, without building them. */
export class MatchWriter {
  readonly tokenizer: Tokenizer;
  readonly formatter: TokenFormatter;
  /** How many matches there have been. */
  count = 0;
  readonly selection: Selection;
  readonly #rowIndex: ValueIndex;
  /** A value in compact JSON would be written as it is. */
  readonly #copiesCompactJson: boolean;
  /** What is left of the current match, or of its current piece, last first. */
  #spans: Span[] = [];
  #isFragment = false;
  /** More pieces of the current match are to come. */
  #isMidMatch = false;

  constructor(
    path: PathLike,
    reading: ReaderSettings,
    private readonly settings: CopySettings,
    readonly options: MatchWriterOptions,
  ) {
    const { where, joining, limit, onlyCounts } = options;
    // Rows that are only counted need not be made.
    const rows = onlyCounts ? undefined : options.rows;
    const keepsDigits = reading.integers !== 'number';
    const kernelPrints = joining === 'lines' && keepsDigits && limit === undefined;
    this.#copiesCompactJson = settings.isJson && settings.indent === '' && keepsDigits;
    this.selection = new Selection(path, reading, {
      product: rows ? 'spans' : 'pieces',
      where,
      projection: rows?.projection,
      rowLayout: kernelPrints ? rows?.layout : undefined,
      printing: kernelPrints ? this.#printing() : undefined,
      findsCompactRuns: this.#copiesCompactJson,
    });
    this.tokenizer = this.selection.tokenizer;
    this.formatter = new TokenFormatter(settings, this.tokenizer);
    this.#rowIndex = new ValueIndex(this.tokenizer);
    if (joining === 'array') this.formatter.open(Char.LeftBracket);
  }

  #printing(): Printing {
    const { isJson, usesSingleQuotes, indent, fragment, keepsEscapes } = this.settings;
    const { onlyCounts, raw, rows } = this.options;
    const flags =
      (onlyCounts ? Print.CountOnly : 0) |
      (isJson ? Print.Json : 0) |
      (indent === '' && !fragment ? Print.Containers : 0) |
      ((rows ? rows.hasRawStrings : raw) ? Print.RawStrings : 0) |
      (keepsEscapes ? Print.KeepsEscapes : 0);
    return { flags, quote: usesSingleQuotes ? Char.SingleQuote : Char.DoubleQuote };
  }

  /** Writes until there is a reason to pause. */
  run(): Pause | NeedsInput {
    const { formatter, options } = this;
    const limit = formatter.output.length < BATCH_LENGTH ? BATCH_LENGTH : formatter.output.length + BATCH_LENGTH;
    while (formatter.output.length < limit) {
      if (this.#spans.length > 0) this.#writeSpan();
      else {
        const match = this.count === options.limit ? null : this.selection.next();
        if (match === NEEDS_INPUT) return NEEDS_INPUT;
        if (match === null) {
          if (options.joining === 'array') formatter.close(Char.RightBracket);
          return 'end';
        }
        this.#take(match as TextMatch | PrintedLines);
      }
    }
    return 'batch';
  }

  #take(match: TextMatch | PrintedLines): void {
    const { formatter, options } = this;
    if (match.kind === Kind.Lines) {
      this.count += match.count;
      formatter.output.addBytes(match.bytes);
      return;
    }
    const isFirstPiece = !this.#isMidMatch;
    this.#isMidMatch = match.isPartial;
    if (!match.isPartial) this.count++;
    if (options.onlyCounts) return;
    if (options.rows) {
      this.#takeRow(match, options.rows);
      return;
    }
    if (isFirstPiece && this.#writeSpecially(match)) return;
    this.#spans = this.#spansOf(match).reverse();
    if (!isFirstPiece) return;
    this.#isFragment = match.isFragment;
    if (options.keepsFragments) formatter.isFragment = this.#isFragment;
    if (this.#isFragment) formatter.open(Char.LeftBrace);
  }

  #takeRow(match: ValueBytes, rows: RowFormat): void {
    this.#rowIndex.open(match);
    const row = rows.write(this.#rowIndex);
    // The formatter moves the start of a span as it goes, and a format may give the same span for each row.
    if (typeof row !== 'string') this.#spans = row.map((span) => ({ ...span })).reverse();
    else this.formatter.output.addText(row);
  }

  /** For a match that the formatter is not to write. Says whether it was one. */
  #writeSpecially(match: ValueBytes): boolean {
    const { bytes, start, end, isFragment } = match;
    const { raw, skipsOmitted } = this.options;
    const { output } = this.formatter;
    const first = isFragment ? Char.LeftBrace : bytes[start];
    if (first === Char.Caret && skipsOmitted && this.settings.omitsBinary) return true;
    if (!raw || (first !== Char.Caret && !isQuote(first))) return false;
    if (first !== Char.Caret) output.addText(`${stringAt(bytes, start, end, this.tokenizer)}\n`);
    else if (raw === 'bytes') output.addBytes(binaryAt(bytes, start, end));
    else output.addText(`${encodeBase64(binaryAt(bytes, start, end))}\n`);
    return true;
  }

  /** The bounds of the compact runs cut a match into spans, of which every second one can be copied. */
  #spansOf({ bytes, start, end, isCompactJson, compactRuns }: TextMatch): Span[] {
    if (compactRuns.length === 0) return [{ bytes, start, end, isCompactJson }];
    return [start, ...compactRuns].map((from, index) => ({
      bytes,
      start: from,
      end: compactRuns[index] ?? end,
      isCompactJson: index % 2 === 1,
    }));
  }

  #writeSpan(): void {
    const { formatter } = this;
    const span = this.#spans[this.#spans.length - 1];
    if (span.isCompactJson && this.#copiesCompactJson) formatter.copy(span.bytes, span.start, span.end);
    else {
      span.start = formatter.write(span.bytes, span.start, span.end);
      if (span.start < span.end) return;
    }
    this.#spans.pop();
    if (this.#spans.length > 0 || this.#isMidMatch) return;
    if (this.#isFragment) formatter.close(Char.RightBrace);
    if (this.options.joining === 'lines') formatter.output.addByte(Char.LineFeed);
  }
}
