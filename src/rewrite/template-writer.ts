// Fills a template from each document of a stream, with the digits that the input has.
import { Char, isQuote } from '../../grammar/characters.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { stringAt } from '../bytes/token-value.js';
import { type ValueBytes, ValueIndex } from '../bytes/value-index.js';
import { fillTemplate, parseTemplate } from '../query/template.js';
import { utf8Decoder } from '../text/encoding.js';
import { ValueError } from '../text/errors.js';
import type { Path } from '../text/value.js';
import { writeSettings } from '../write/settings.js';
import { MatchWriter } from './match-writer.js';
import { TokenFormatter } from './token-formatter.js';

export interface TemplateOptions {
  where?: string | readonly string[];
  missing?: string;
  /** Ends the message for a path that has no value. */
  missingAdvice: string;
}

export class TemplateWriter {
  /** Writes a line for each record of a sequence. */
  readonly matchWriter: MatchWriter;
  readonly #parts: ReturnType<typeof parseTemplate>;
  readonly #index: ValueIndex;
  readonly #formatter: TokenFormatter;
  #single: string | ValueError = '';

  constructor(
    template: string,
    reading: ReaderSettings,
    private readonly options: TemplateOptions,
  ) {
    this.#parts = parseTemplate(template);
    const render = (document: ValueBytes): string => {
      if (reading.multiple) return orThrow(this.#fill(document));
      this.#single = this.#fill(document);
      return '';
    };
    this.matchWriter = new MatchWriter([], reading, writeSettings({}), {
      where: options.where,
      render,
      joining: 'lines',
    });
    this.#index = new ValueIndex(this.matchWriter.tokenizer);
    this.#formatter = new TokenFormatter(writeSettings({}), this.matchWriter.tokenizer);
  }

  /** The line of a single document. It waits for this call, as the document is not known to be valid until its input ends. */
  finish(): string {
    return orThrow(this.#single);
  }

  #fill(document: ValueBytes): string | ValueError {
    const { tokenizer } = this.matchWriter;
    this.#index.build(document);
    try {
      return `${fillTemplate(this.#parts, (path) => this.#textAt(path), this.options)}\n`;
    } catch (error) {
      if (!(error instanceof ValueError && error.code === 'missing-path')) throw error;
      const end = document.bytes === tokenizer.buffer.bytes ? document.end : tokenizer.end;
      const record = tokenizer.settings.multiple
        ? ` in the record on line ${tokenizer.positions.placeAt(end).line}`
        : '';
      return new ValueError(error.code, `${error.message}${record}: ${this.options.missingAdvice}`, error.path);
    }
  }

  /** A string as it is, and any other value as compact Struple. */
  #textAt(path: Path): string | undefined {
    const formatter = this.#formatter;
    let node: number | undefined = 0;
    for (const step of path) if (node !== undefined) node = this.#index.child(node, step);
    if (node === undefined) return undefined;
    const { bytes, start, end, isFragment } = this.#index.span(node);
    if (!isFragment && isQuote(bytes[start])) return stringAt(bytes, start, end, this.matchWriter.tokenizer);
    if (isFragment) formatter.open(Char.LeftBrace);
    for (let position = start; position < end; ) position = formatter.write(bytes, position, end);
    if (isFragment) formatter.close(Char.RightBrace);
    return utf8Decoder.decode(formatter.take());
  }
}

function orThrow(filled: string | ValueError): string {
  if (typeof filled === 'string') return filled;
  throw filled;
}
