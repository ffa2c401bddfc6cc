import { optionsOf } from '../text/options.js';
import { type NodeWritable, type Outlet, outletOf, type WebWritable } from './destinations.js';
import { Layout } from './layout.js';
import { type WriteOptions, writeSettings } from './settings.js';
import { Walker } from './walker.js';
import { BATCH } from './writer.js';

const LONGEST_CHUNK = 1 << 16;
/** How long text may wait for a slow iterator before it is sent as it is. */
const LONGEST_WAIT_MS = 20;
const encoder = new TextEncoder();

/**
 * Writes a value to a stream as UTF-8, in chunks of at most 64 KB, and waits for each. Generators and async iterables
 * in the value are written as arrays, so it need never be whole in memory. The stream is left open.
 *
 * @example
 * function* rows() { for (let id = 0; id < 3; id++) yield { id }; }
 * await writeTo(process.stdout, { rows: rows() }); // {rows:[{id:0},{id:1},{id:2}]}
 */
export async function writeTo(
  destination: NodeWritable | WebWritable,
  value: unknown,
  options?: WriteOptions,
): Promise<void> {
  const settings = writeSettings(optionsOf(options));
  const layout = new Layout(settings);
  const walker = new Walker(layout, settings, [], true);
  const outlet = outletOf(destination);
  let timer: ReturnType<typeof setTimeout> | undefined;
  let sending: Promise<void> | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    const text = layout.take();
    sending = sending ? sending.then(() => send(outlet, text)) : send(outlet, text);
    // The loop awaits it, but perhaps only after it has failed.
    sending.catch(() => {});
  };

  try {
    walker.start(value);
    do {
      const items = walker.run(BATCH);
      if (items) {
        const item = items.next();
        if ('then' in item) timer ??= setTimeout(flush, LONGEST_WAIT_MS);
        walker.supply('then' in item ? await item : item);
      }
      if (walker.isDone || layout.text.length >= BATCH) flush();
      while (sending) {
        const awaited = sending;
        await awaited;
        if (sending === awaited) sending = undefined;
      }
    } while (!walker.isDone);
  } finally {
    clearTimeout(timer);
    await Promise.allSettled(walker.openItems.reverse().map(async (items) => items.return?.()));
    outlet.release();
  }
}

async function send(outlet: Outlet, text: string): Promise<void> {
  const bytes = encoder.encode(text);
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = Math.min(start + LONGEST_CHUNK, bytes.length);
    // Whole characters, for a destination that decodes each chunk alone.
    while ((bytes[end] & 0xc0) === 0x80) end--;
    await outlet.write(bytes.subarray(start, end));
  }
}
