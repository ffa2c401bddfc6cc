import { type ReaderOptions, readerSettings } from '../scan/settings.js';
import { tokenBinary, tokenKey, tokenString, tokenText } from '../scan/token-value.js';
import { Step, Tokenizer } from '../scan/tokenizer.js';
import { Token } from '../syntax/states.js';
import { choice, type Dialect, optionsOf } from '../text/options.js';
import { detach } from '../text/strings.js';
import type { Input } from '../text/value.js';
import { Layout } from '../write/layout.js';
import { type LayoutOptions, type WriteSettings, writeSettings } from '../write/settings.js';
import { spellBinary, spellString } from '../write/spelling.js';
import { withinStringLimit } from '../write/stringify.js';
import { rootHasNoText } from '../write/walker.js';
import { BATCH } from '../write/writer.js';
import { SyncFeed } from './feeds.js';

/** The options of {@link reformat}. `dialect` is that of the output: the input may always be Struple. */
export interface ReformatOptions extends LayoutOptions, Omit<ReaderOptions, 'dialect' | 'integers' | 'maxDepth'> {
  /** Leave out the braces of a root object; with `'keep'`, only where the input does. Default `false`. */
  fragment?: boolean | 'keep';
}

/** Copies tokens from a tokenizer to a layout. In a sequence, each document ends its line. */
export class Reformatter {
  readonly tokenizer: Tokenizer;
  readonly layout: Layout;
  /** How much of the layout's text belongs to finished documents. */
  #finishedLength = 0;
  readonly #settings: WriteSettings;
  readonly #keepsFragments: boolean;

  /** @param onBinary Sees each binary token before it is written. */
  constructor(
    options: ReformatOptions,
    inputDialect: Dialect = 'struple',
    private readonly onBinary?: (tokenizer: Tokenizer) => void,
  ) {
    const fragment = choice('fragment', options.fragment, [false, true, 'keep']);
    this.#settings = writeSettings({ ...options, fragment: fragment === true });
    this.#keepsFragments = fragment === 'keep' && !this.#settings.isJson;
    this.tokenizer = new Tokenizer(readerSettings({ ...options, dialect: inputDialect }));
    this.layout = new Layout(this.#settings);
  }

  take(): string {
    this.#finishedLength = 0;
    return this.layout.take();
  }

  /** Takes the text of the finished documents of a sequence alone. */
  takeFinished(): string {
    const length = this.#finishedLength;
    if (length === 0) return '';
    const text = this.take();
    this.layout.text = text.slice(length);
    return text.slice(0, length);
  }

  /** Goes on until a batch of text is ready, the intake needs more, or the input is over. */
  run(batchLength = BATCH): 'batch' | 'more' | 'end' {
    const { tokenizer, layout } = this;
    while (layout.text.length < batchLength) {
      const step = tokenizer.next();
      if (step <= Step.End) return step === Step.End ? 'end' : 'more';
      if (step === Step.Key) layout.key = tokenKey(tokenizer);
      else if (step === Step.Value) this.#copyScalar();
      else if (step < Step.BeginObject) layout.close();
      else {
        if (this.#keepsFragments) layout.isFragment = tokenizer.isInFragment;
        layout.open(step === Step.BeginArray);
      }
      if (layout.depth === 0 && tokenizer.settings.multiple) {
        layout.text += '\n';
        this.#finishedLength = layout.text.length;
      }
    }
    return 'batch';
  }

  #copyScalar(): void {
    const { tokenizer, layout } = this;
    if (tokenizer.token === Token.String) layout.scalar(spellString(tokenString(tokenizer), this.#settings));
    else if (tokenizer.token !== Token.Binary) layout.scalar(tokenText(tokenizer));
    else {
      this.onBinary?.(tokenizer);
      if (!this.#settings.omitsBinary) layout.scalar(spellBinary(tokenBinary(tokenizer), this.#settings));
      else if (layout.depth > 0) layout.omit();
      else throw rootHasNoText('omitted binary');
    }
  }
}

/**
 * Rewrites text in another layout or dialect, token by token, so the spelling of numbers and the order of keys survive.
 *
 * @throws {@link ParseError} if the input is not valid.
 * @example
 * reformat("{b: 2.50, '1': 1e3}", { dialect: 'json' }); // => '{"b":2.50,"1":1e3}'
 */
export function reformat(input: Input, options?: ReformatOptions): string {
  const reformatter = new Reformatter(optionsOf(options));
  const feed = new SyncFeed(input, reformatter.tokenizer.intake);
  return withinStringLimit(() => {
    const batches: string[] = [];
    for (let pause = reformatter.run(); pause !== 'end'; pause = reformatter.run()) {
      if (pause === 'more') feed.pull();
      // Copying flattens the batch, whose many small pieces take far more memory than its text.
      else batches.push(detach(reformatter.take()));
    }
    return batches.join('') + reformatter.take();
  });
}
