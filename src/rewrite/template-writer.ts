// Fills a template from each document of a stream, with the digits that the input has.
import type { ReaderSettings } from '../bytes/settings.js';
import type { ValueIndex } from '../bytes/value-index.js';
import { fillTemplate, parseTemplate, type Template } from '../query/template.js';
import { Projection } from '../select/projection.js';
import type { RowLayout } from '../select/route/gather.js';
import { ValueError } from '../text/errors.js';
import { hasLoneSurrogate } from '../text/strings.js';
import type { Path } from '../text/value.js';
import { writeSettings } from '../write/settings.js';
import { MatchWriter } from './match-writer.js';
import { cellWriter } from './rows.js';

export interface TemplateOptions {
  where?: string | readonly string[];
  missing?: string;
  /** Ends the message for a path that has no value. */
  missingAdvice: string;
}

export class TemplateWriter {
  /** Writes a line for each record of a sequence. */
  readonly matchWriter: MatchWriter;
  readonly #template: Template;
  readonly #cellText = cellWriter(writeSettings({}));
  #single: string | ValueError = '';

  constructor(
    template: string,
    reading: ReaderSettings,
    private readonly options: TemplateOptions,
  ) {
    this.#template = parseTemplate(template);
    const columns = this.#template.filter((part) => typeof part !== 'string').map((path) => ({ name: '', path }));
    const write = (index: ValueIndex): string => {
      if (reading.multiple) return orThrow(this.#fill(index));
      this.#single = this.#fill(index);
      return '';
    };
    const layout = reading.multiple ? layoutOf(this.#template, options.missing) : undefined;
    this.matchWriter = new MatchWriter([], reading, writeSettings({}), {
      where: options.where,
      rows: { projection: new Projection('columns', columns), layout, hasRawStrings: true, write },
      joining: 'lines',
    });
  }

  /** The line of a single document. It waits for this call, as the document is not known to be valid until its input ends. */
  finish(): string {
    return orThrow(this.#single);
  }

  #fill(index: ValueIndex): string | ValueError {
    const textAt = (path: Path): string | undefined => {
      const node = index.find(path);
      return node === undefined ? undefined : this.#cellText(index, node);
    };
    try {
      return `${fillTemplate(this.#template, textAt, this.options)}\n`;
    } catch (error) {
      if (!(error instanceof ValueError && error.code === 'missing-path')) throw error;
      const { selection } = this.matchWriter;
      const isRecord = selection.tokenizer.settings.multiple;
      const record = isRecord ? ` in the record on line ${selection.lastLineOf(index.span(index.root))}` : '';
      return new ValueError(error.code, `${error.message}${record}: ${this.options.missingAdvice}`, error.path);
    }
  }
}

function layoutOf(template: Template, missing: string | undefined): RowLayout | undefined {
  const texts = [''];
  for (const part of template) {
    if (typeof part === 'string') texts[texts.length - 1] += part;
    else texts.push('');
  }
  // The kernel would copy the bytes of a lone surrogate, which are not UTF-8.
  return hasLoneSurrogate([...texts, missing].join()) ? undefined : { texts, missing };
}

function orThrow(filled: string | ValueError): string {
  if (typeof filled === 'string') return filled;
  throw filled;
}
