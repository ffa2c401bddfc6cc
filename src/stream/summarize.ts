import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import { type ReaderOptions, type ReaderSettings, readerSettings } from '../bytes/settings.js';
import { listValues } from '../bytes/tape/builder.js';
import { tokenKey, tokenValue } from '../bytes/token-value.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import type { ValueType } from '../query/access.js';
import { inArray } from '../syntax/states.js';
import { choice, optionsOf } from '../text/options.js';
import type { Value } from '../text/value.js';
import { visible } from '../text/visible.js';
import { AsyncFeed, type AsyncSource } from './feeds.js';
import { heldBy, Summary, stepsFrom, type Tally } from './summary.js';

/** What an input holds at one path. */
export interface SummaryEntry {
  /** As `select` takes it, with `[*]` for indices, and `.*` for the members of an object that has very many keys. */
  path: string;
  /** How many values are there. */
  count: number;
  /** How many are of each kind that `typeOf` tells. A kind that none has is left out. */
  types: Partial<Record<ValueType, number>>;
  /** The first scalar there that is not `null`, if there is one. A string or binary is cut at a length of 16,384. */
  example?: Value;
  /** With `details`, for a member: the share of the objects round it that have it, from 0 to 1. */
  presence?: number;
  /** With `details`: whether there is an integer that a double would round. */
  hasLargeIntegers?: boolean;
}

/** The options of {@link summarize}. */
export interface SummarizeOptions extends ReaderOptions {
  /** Add `presence` and `hasLargeIntegers` to the entries. Default `false`. */
  details?: boolean;
}

/**
 * Lists the paths of an unknown input, in the order in which they were first met. It reads all of it, in bounded memory.
 *
 * @throws {@link ParseError} at the first mistake.
 * @example
 * (await summarize('{tags: [1, 2]}')).at(-1); // => { path: '$.tags[*]', count: 2, types: { integer: 2 }, example: 1 }
 */
export async function summarize(source: AsyncSource, options?: SummarizeOptions): Promise<SummaryEntry[]> {
  const feed = new AsyncFeed(source);
  try {
    const given = optionsOf(options);
    const hasDetails = choice('details', given.details, [false, true]);
    const summarizer = new Summarizer(readerSettings(given));
    await feed.until(summarizer.tokenizer.decoder, () => summarizer.run());
    return entriesOf(summarizer.summary, hasDetails);
  } finally {
    await feed.abandon();
  }
}

/** Adds what a tokenizer reads to a summary. The kernel takes the whole items that it can. */
export class Summarizer {
  readonly tokenizer: Tokenizer;
  /** The key that leads to each open container, or nothing for an element or a document; and the tally of each. */
  readonly #keys: (string | undefined)[] = [];
  #open: Tally[] = [];
  /** Of the member whose value is due. */
  #key: string | undefined;

  constructor(
    settings: ReaderSettings,
    public summary = new Summary(),
  ) {
    this.tokenizer = new Tokenizer(settings);
  }

  run(): 'end' | NeedsInput {
    const { tokenizer } = this;
    for (;;) {
      this.#takeItems();
      if (tokenizer.accelerator.awaitsRest) {
        if (!tokenizer.refill()) return NEEDS_INPUT;
        continue;
      }
      const step = tokenizer.nextToken();
      if (step === NEEDS_INPUT) return NEEDS_INPUT;
      if (step === Step.End) return 'end';
      this.#takeToken(step);
    }
  }

  #takeItems(): void {
    const { accelerator, settings, depth, state } = this.tokenizer;
    const hasKeys = depth > 0 && !inArray(state);
    for (let kernel = accelerator.tapeItems(); kernel; kernel = accelerator.tapeItems()) {
      const items = listValues(kernel, settings);
      for (let index = 0; index < items.length; index++) {
        const key = hasKeys ? (items[index++] as string) : undefined;
        this.summary.add(this.#tallyAt(key), items[index]);
      }
    }
  }

  #takeToken(step: Step): void {
    const key = this.#key;
    this.#key = step === Step.Key ? tokenKey(this.tokenizer) : undefined;
    if (step === Step.Value) this.summary.add(this.#tallyAt(key), tokenValue(this.tokenizer));
    else if (step === Step.BeginObject || step === Step.BeginArray) {
      const tally = this.#tallyAt(key);
      tally.types[step === Step.BeginArray ? 'array' : 'object']++;
      this.#keys.push(key);
      this.#open.push(tally);
    } else if (step !== Step.Key) {
      this.#keys.pop();
      this.#open.pop();
    }
  }

  /** The tally of the next item of the innermost container. */
  #tallyAt(key: string | undefined): Tally {
    const { summary } = this;
    if (!summary.isWithinBounds) {
      summary.shrink();
      let tally = summary.top;
      this.#open = this.#keys.map((outerKey) => {
        tally = summary.inside(tally, outerKey);
        return tally;
      });
    }
    const container = this.#open.at(-1) ?? summary.top;
    return heldBy(container, summary.inside(container, key));
  }
}

function spellStep(key: string | null | undefined): string {
  if (typeof key !== 'string') return key === null ? '.*' : '[*]';
  if (/^[A-Za-z_]\w*$/.test(key)) return `.${key}`;
  const asEscapes = (text: string): string =>
    text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const characters = [...key].map((character) => {
    if (character === "'" || character === '\\') return `\\${character}`;
    return visible(character) === character ? character : asEscapes(character);
  });
  return `['${characters.join('')}']`;
}

export function entriesOf({ top }: Summary, hasDetails: boolean): SummaryEntry[] {
  const found: [order: number, entry: SummaryEntry][] = [];
  const pending: [tally: Tally, path: string, objects?: number][] = top.elements ? [[top.elements, '$']] : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [tally, path, objects] = next;
    const counts = Object.entries(tally.types).filter(([, count]) => count > 0);
    const count = counts.reduce((sum, [, each]) => sum + each, 0);
    const entry: SummaryEntry = { path, count, types: Object.fromEntries(counts) };
    if (tally.example !== undefined) entry.example = tally.example;
    if (hasDetails && objects !== undefined) entry.presence = tally.holders / objects;
    if (hasDetails) entry.hasLargeIntegers = tally.hasLargeIntegers;
    found.push([tally.order, entry]);
    for (const [key, inner] of stepsFrom(tally)) {
      pending.push([inner, path + spellStep(key), typeof key === 'string' ? tally.types.object : undefined]);
    }
  }
  return found.sort(([one], [other]) => one - other).map(([, entry]) => entry);
}
