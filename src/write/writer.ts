import { ValueError } from '../text/errors.js';
import { limitMessage } from '../text/limits.js';
import { optionsOf } from '../text/options.js';
import type { Path } from '../text/value.js';
import { describeArgument } from '../text/visible.js';
import { BATCH, Layout } from './layout.js';
import { type WriteOptions, type WriteSettings, writeSettings } from './settings.js';
import { valueError, Walker } from './walker.js';

export { BATCH };

/**
 * Writes a document piece by piece, exactly as {@link stringify} would write the whole. Calls chain, and one that
 * would make the text invalid throws a {@link ValueError}.
 *
 * @example
 * let text = '';
 * const writer = new Writer((piece) => { text += piece; });
 * writer.beginObject().key('rows').beginArray().value(1).value(2).endArray().endObject().end();
 * text; // => '{rows:[1,2]}'
 */
export class Writer {
  readonly #sink: (text: string) => void;
  readonly #settings: WriteSettings;
  readonly #layout: Layout;
  /** For each open container, the key or index of its next value. */
  readonly #path: Path = [];
  #isComplete = false;
  #isBroken = false;

  /** @param sink Gets the text in batches, and the rest when the document is complete. */
  constructor(sink: (text: string) => void, options?: WriteOptions) {
    if (typeof sink !== 'function') {
      throw new ValueError('invalid-argument', `The sink must be a function, not ${describeArgument(sink)}`);
    }
    this.#sink = sink;
    this.#settings = writeSettings(optionsOf(options));
    this.#layout = new Layout(this.#settings);
  }

  /** Opens an object. */
  beginObject(): this {
    return this.#begin('beginObject', '');
  }

  /** Closes the innermost container, which must be an object. */
  endObject(): this {
    return this.#end('endObject', 'string');
  }

  /** Opens an array. */
  beginArray(): this {
    return this.#begin('beginArray', 0);
  }

  /** Closes the innermost container, which must be an array. */
  endArray(): this {
    return this.#end('endArray', 'number');
  }

  /** Names the next member of the innermost object. */
  key(name: string): this {
    if (typeof name !== 'string') {
      throw valueError('invalid-argument', `A key must be a string, not ${describeArgument(name)}`, this.#container);
    }
    this.#require('key', this.#expectsKey);
    this.#layout.key = name;
    this.#path[this.#path.length - 1] = name;
    return this;
  }

  /** Writes a whole value of any size. A replacer applies to what is written this way. */
  value(value: unknown): this {
    this.#require('value', !this.#expectsKey);
    const walker = new Walker(this.#layout, this.#settings, this.#path);
    const { key } = this.#layout;
    const isLeftOut = key !== undefined && this.#settings.allowedKeys?.includes(key) === false;
    walker.start(isLeftOut ? undefined : value);
    // If the rest throws, part of the value is out, and nothing valid can follow.
    this.#isBroken = true;
    while (!walker.isDone) {
      walker.run(BATCH);
      if (!walker.isDone) this.flush();
    }
    this.#isBroken = false;
    return this.#finishValue();
  }

  /** Hands the text so far to the sink. */
  flush(): this {
    if (this.#layout.text !== '') this.#sink(this.#layout.take());
    return this;
  }

  /** Checks that the document is complete. */
  end(): this {
    if (!this.#isComplete) this.#require('end', false);
    return this;
  }

  get #container(): Path {
    return this.#path.slice(0, -1);
  }

  get #expectsKey(): boolean {
    return typeof this.#path.at(-1) === 'string' && this.#layout.key === undefined;
  }

  #begin(call: string, first: string | number): this {
    this.#require(call, !this.#expectsKey);
    const { maxDepth } = this.#settings;
    if (this.#path.length >= maxDepth)
      throw valueError('max-depth', limitMessage('maxDepth', maxDepth), [...this.#path]);
    this.#layout.open(first === 0);
    this.#path.push(first);
    return this;
  }

  #end(call: string, stepType: string): this {
    this.#require(call, typeof this.#path.at(-1) === stepType && this.#layout.key === undefined);
    this.#layout.close();
    this.#path.pop();
    return this.#finishValue();
  }

  #finishValue(): this {
    const index = this.#path.at(-1);
    if (typeof index === 'number') this.#path[this.#path.length - 1] = index + 1;
    this.#isComplete = index === undefined;
    return this.#isComplete || this.#layout.text.length >= BATCH ? this.flush() : this;
  }

  #require(call: string, isAllowed: boolean): void {
    if (isAllowed && !this.#isComplete && !this.#isBroken) return;
    let reason = 'a value is due';
    if (this.#isBroken) reason = 'an earlier value failed halfway';
    else if (this.#isComplete) reason = 'the document is complete';
    else if (this.#expectsKey) reason = 'an object is open, which takes key() or endObject()';
    else if (typeof this.#path.at(-1) === 'number') reason = 'an array is open, which takes a value or endArray()';
    throw valueError('invalid-sequence', `Cannot call ${call}() now: ${reason}`, this.#container);
  }
}
