import { readerSettings } from '../scan/settings.js';
import { Step, Tokenizer } from '../scan/tokenizer.js';
import { ParseError } from '../text/errors.js';
import type { Line } from './lines.js';
import type { DocumentSettings } from './settings.js';

/** Finds out whether lines that are not valid alone make a record together, as a reader would take them. */
export class RecordTrial {
  readonly lines: Line[] = [];
  readonly #tokenizer: Tokenizer;
  #length = 0;

  constructor({ jsonOnly, maxDepth, maxLength, maxIntegerDigits }: DocumentSettings) {
    const dialect = jsonOnly ? 'json' : 'struple';
    this.#tokenizer = new Tokenizer(readerSettings({ dialect, maxDepth, maxLength, maxIntegerDigits, multiple: true }));
  }

  add(line: Line): 'open' | 'whole' | 'broken' {
    const tokenizer = this.#tokenizer;
    this.lines.push(line);
    this.#length += line.length;
    if (line.fault || this.#length > tokenizer.settings.maxLength) return 'broken';
    try {
      // The input's last line may lack its break.
      tokenizer.intake.push(/[\r\n]$/.test(line.text) ? line.text : `${line.text}\n`);
      while (tokenizer.next(0) !== Step.More);
    } catch (error) {
      if (error instanceof ParseError) return 'broken';
      throw error;
    }
    return tokenizer.depth === 0 && tokenizer.position === tokenizer.window.end ? 'whole' : 'open';
  }
}
