import { choice, InvalidOption, optionsOf } from '../text/options.js';
import { type NodeWritable, type Outlet, outletOf, type WebWritable } from './destinations.js';
import type { Items } from './items.js';
import { BATCH, Layout } from './layout.js';
import { type WriteOptions, writeSettings } from './settings.js';
import { Walker } from './walker.js';

/** The options of {@link writeTo}. */
export interface WriteToOptions extends WriteOptions {
  /** The value is an iterable, sync or async, and each of its items is written on a line of its own. Default `false`. */
  multiple?: boolean;
}

const LONGEST_CHUNK = 1 << 16;
/** How long text may wait for a slow iterator before it is sent as it is. */
const LONGEST_WAIT_MS = 20;
const encoder = new TextEncoder();

/**
 * Writes a value to a stream as UTF-8, in chunks of at most 64 KB, and waits for each. Generators and async iterables
 * in the value are written as arrays, so it need never be whole in memory. The stream is left open. If it fails or
 * closes first, the promise rejects and the sources being read are closed.
 *
 * @example
 * function* rows() { for (let id = 0; id < 3; id++) yield { id }; }
 * await writeTo(process.stdout, { rows: rows() }); // {rows:[{id:0},{id:1},{id:2}]}
 */
export async function writeTo(
  destination: NodeWritable | WebWritable,
  value: unknown,
  options?: WriteToOptions,
): Promise<void> {
  const settings = writeSettings(optionsOf(options));
  const multiple = choice('multiple', options?.multiple, [false, true]);
  if (multiple && settings.indent !== '') throw new InvalidOption('indent', 'would spread a record over several lines');
  const layout = new Layout(settings);
  const walker = new Walker(layout, settings, [], true);
  let failure: { error: unknown } | undefined;
  /** The source whose next item is awaited. */
  let awaited: { items: Items; reject(error: unknown): void } | undefined;
  const fail = (error: unknown): void => {
    failure ??= { error };
    awaited?.reject(error);
  };
  const outlet = outletOf(destination, fail);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let sending: Promise<void> | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    const text = layout.take();
    sending = sending ? sending.then(() => send(outlet, text)) : send(outlet, text);
    sending.catch(fail);
  };
  const waitFor = (items: Items, item: Promise<IteratorResult<unknown>>): Promise<IteratorResult<unknown>> =>
    new Promise((resolve, reject) => {
      timer ??= setTimeout(flush, LONGEST_WAIT_MS);
      awaited = { items, reject };
      item.then(resolve, reject);
      if (failure) reject(failure.error);
    });

  try {
    if (multiple) walker.startSequence(value);
    else walker.start(value);
    do {
      const items = walker.run(BATCH);
      if (items) {
        const item = items.next();
        const result = 'then' in item ? await waitFor(items, item) : item;
        awaited = undefined;
        walker.supply(result);
      }
      if (walker.isDone || layout.text.length >= BATCH) flush();
      while (sending) {
        const latest = sending;
        await latest;
        if (sending === latest) sending = undefined;
      }
    } while (!walker.isDone);
  } finally {
    clearTimeout(timer);
    await close(walker.openItems, failure && awaited?.items);
    outlet.release();
  }
}

/** Innermost first. A generator that is `busy` with an item closes only once it has made it, so it is not waited for. */
async function close(sources: Items[], busy: Items | undefined): Promise<void> {
  const closings: Promise<unknown>[] = [];
  for (const items of sources.reverse()) {
    if (items === busy) items.abort?.();
    const closing = (async () => items.return?.())().catch(() => {});
    if (items !== busy) closings.push(closing);
  }
  await Promise.all(closings);
}

async function send(outlet: Outlet, text: string): Promise<void> {
  const bytes = encoder.encode(text);
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = Math.min(start + LONGEST_CHUNK, bytes.length);
    // Whole characters, for a destination that decodes each chunk alone.
    while ((bytes[end] & 0xc0) === 0x80) end--;
    // A copy, not a view: a destination may take the buffer away, as a web byte stream does.
    await outlet.write(end - start === bytes.length ? bytes : bytes.slice(start, end));
  }
}
