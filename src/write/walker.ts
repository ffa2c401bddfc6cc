import { describePath } from '../text/describe-path.js';
import { ValueError, type ValueErrorCode } from '../text/errors.js';
import { limitMessage } from '../text/limits.js';
import { isBytes, type Path } from '../text/value.js';
import { describeArgument } from '../text/visible.js';
import { asyncItems, type Items } from './items.js';
import type { Layout } from './layout.js';
import { opaqueProblem } from './opaque.js';
import type { WriteSettings } from './settings.js';
import { spellBinary, spellNumber, spellString } from './spelling.js';

type Holder = Record<string | number, unknown>;

interface Frame {
  holder: Holder;
  /** An object's keys. */
  keys: string[] | undefined;
  /** Where the elements of a streamed array come from. */
  items: Items | undefined;
  index: number;
  length: number;
  /** The items are records, and have no brackets round them. */
  isSequence?: boolean;
}

const BOXED = ['Number', 'String', 'Boolean', 'BigInt'];

/** What `JSON.rawJSON` gives, on a platform that has it. */
function isRawJson(value: object): value is { rawJSON: string } {
  return (JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value) === true;
}

export function valueError(code: ValueErrorCode, problem: string, path: Path): ValueError {
  return new ValueError(code, `${problem} (at ${describePath(path)})`, path);
}

export function rootHasNoText(what: string): ValueError {
  return valueError('unsupported-value', `There is no text for ${what}, so it cannot be the whole document`, []);
}

/** Walks a value into a layout as `JSON.stringify` would, without recursion, and can pause between any two values. */
export class Walker {
  readonly #frames: Frame[] = [];

  /**
   * @param basePath Where the value stands in a larger document.
   * @param streams Whether iterators are written as arrays. The caller then supplies their items.
   */
  constructor(
    private readonly layout: Layout,
    private readonly settings: WriteSettings,
    private readonly basePath: Path = [],
    private readonly streams = false,
  ) {}

  get isDone(): boolean {
    return this.#frames.length === 0;
  }

  /** The iterators being written, outermost first. */
  get openItems(): Items[] {
    return this.#frames.flatMap(({ items }) => items ?? []);
  }

  start(value: unknown): void {
    const key = this.basePath.at(-1) ?? '';
    this.#write(value, key, this.settings.replacer && { [key]: value });
  }

  /** Starts on an iterable, each of whose items is written as a document and ends its line. */
  startSequence(records: unknown): void {
    const { [Symbol.iterator]: iterate, [Symbol.asyncIterator]: iterateAsync } = Object(records);
    if (typeof records === 'string' || isBytes(records) || !(iterate || iterateAsync)) {
      const message = `With multiple: true the value is an iterable of records, not ${describeArgument(records)}`;
      throw new ValueError('invalid-argument', message);
    }
    const items = iterateAsync ? asyncItems(records as AsyncIterable<unknown>) : iterate.call(records);
    this.#frames.push({ holder: records as Holder, keys: undefined, items, index: -1, length: 0, isSequence: true });
  }

  /** Goes on until the value is done, the text reaches `length`, or an iterator must be asked, which it then gives. */
  run(length: number): Items | undefined {
    const { layout } = this;
    const frames = this.#frames;
    while (frames.length > 0 && layout.text.length < length) {
      const frame = frames[frames.length - 1];
      const { holder, keys, items } = frame;
      if (frame.isSequence && frame.index >= 0) layout.text += '\n';
      if (items) return items;
      if (++frame.index >= frame.length) this.#close();
      else if (keys) {
        const key = keys[frame.index];
        layout.key = key;
        this.#write(holder[key], key, holder);
      } else this.#write(holder[frame.index], frame.index, holder);
    }
    return undefined;
  }

  /** Takes what the iterator that `run` gave has said. */
  supply(item: IteratorResult<unknown>): void {
    const frame = this.#frames[this.#frames.length - 1];
    if (frame.isSequence && !item.done) {
      frame.index++;
      this.start(item.value);
    } else if (item.done) this.#close();
    else this.#write(item.value, ++frame.index, frame.holder);
  }

  #close(): void {
    if (!this.#frames.pop()?.isSequence) this.layout.close();
  }

  #write(given: unknown, key: string | number, holder: Holder | undefined): void {
    const { replacer } = this.settings;
    let value = given;
    if ((typeof value === 'object' && value !== null) || typeof value === 'function') {
      const { toJSON } = value as Holder;
      if (typeof toJSON === 'function' && !isBytes(value)) value = toJSON.call(value, String(key));
    }
    this.#writeFinal(replacer && holder ? replacer.call(holder, String(key), value) : value);
  }

  #writeFinal(value: unknown): void {
    const { layout, settings } = this;
    if (typeof value === 'string') layout.scalar(spellString(value, settings));
    else if (typeof value === 'number') {
      if (Number.isFinite(value)) layout.scalar(spellNumber(value, settings));
      else if (settings.nonFiniteAsNull) layout.scalar('null');
      else throw this.#error('non-finite-number', `${value} cannot be written: set nonFinite to 'null' to write null`);
    } else if (value === null || typeof value === 'boolean' || typeof value === 'bigint') layout.scalar(`${value}`);
    else if (typeof value !== 'object') this.#omit(describeArgument(value));
    else if (Array.isArray(value)) this.#open(value, undefined, undefined, value.length);
    else if (Object.getPrototypeOf(value) === Object.prototype && !this.streams) this.#openObject(value);
    else this.#writeInstance(value);
  }

  #writeInstance(value: object): void {
    const type = Object.prototype.toString.call(value).slice(8, -1);
    const { next, [Symbol.asyncIterator]: iterate } = value as Partial<Iterator<unknown> & AsyncIterable<unknown>>;
    if (isBytes(value)) {
      if (this.settings.omitsBinary) this.#omit('omitted binary');
      else this.layout.scalar(spellBinary(value, this.settings));
    } else if (BOXED.includes(type) && typeof value.valueOf() !== 'object') this.#writeFinal(value.valueOf());
    else if (isRawJson(value)) this.layout.scalar(value.rawJSON);
    else if (iterate || (typeof next === 'function' && Symbol.iterator in value)) {
      if (!this.streams) throw this.#error('unsupported-value', 'Cannot write an iterator: spread it, or use writeTo');
      this.#open(value, undefined, iterate ? asyncItems(value as AsyncIterable<unknown>) : (value as Items), 0);
    } else {
      const problem = opaqueProblem(value, type, this.settings.allowedKeys !== undefined);
      if (problem) throw this.#error('unsupported-value', problem);
      this.#openObject(value);
    }
  }

  #omit(what: string): void {
    if (this.layout.depth === 0) throw rootHasNoText(what);
    this.layout.omit();
  }

  #openObject(value: object): void {
    const keys = this.settings.allowedKeys?.filter((key) => key !== '__proto__' || Object.hasOwn(value, key));
    const written = keys ?? Object.keys(value);
    this.#open(value, written, undefined, written.length);
  }

  #open(value: object, keys: string[] | undefined, items: Items | undefined, length: number): void {
    const frames = this.#frames;
    const { maxDepth } = this.settings;
    // A cycle repeats for ever, so looking at one ancestor, halfway up, soon finds it.
    if (this.layout.depth >= maxDepth || (frames.length > 0 && frames[frames.length >> 1].holder === value)) {
      throw this.#cycleError(value) ?? this.#error('max-depth', limitMessage('maxDepth', maxDepth));
    }
    this.layout.open(keys === undefined);
    frames.push({ holder: value as Holder, keys, items, index: -1, length });
  }

  #cycleError(value: object): ValueError | undefined {
    const seen = new Set<object>();
    const repeat = [...this.#frames.map(({ holder }) => holder), value].findIndex(
      (holder) => seen.size === seen.add(holder).size,
    );
    return repeat < 0 ? undefined : this.#error('circular-value', 'The value is circular: it contains itself', repeat);
  }

  #error(code: ValueErrorCode, problem: string, levels = Infinity): ValueError {
    const steps = this.#frames.slice(0, levels).map(({ keys, index }) => (keys ? keys[index] : index));
    return valueError(code, problem, [...this.basePath, ...steps]);
  }
}
