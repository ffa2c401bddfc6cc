import { ValueError } from '../text/errors.js';
import { optionsOf } from '../text/options.js';
import { detach } from '../text/strings.js';
import type { Path } from '../text/value.js';
import { BATCH, Layout } from './layout.js';
import { writePlain } from './plain.js';
import { type WriteOptions, writeSettings } from './settings.js';
import { Walker } from './walker.js';

type SecondArgument = WriteOptions | WriteOptions['replacer'] | null;

const DEFAULT_SETTINGS = writeSettings({});
const JSON_SETTINGS = writeSettings({ dialect: 'json' });

/** Writes Struple, given the arguments of `JSON.stringify`. */
export function stringify(value: unknown, replacer?: WriteOptions['replacer'] | null, indent?: number | string): string;
/**
 * Writes a value as text that reads back as the same value.
 *
 * @throws {@link ValueError} with the path of anything that would be lost, such as `NaN`, a `Map` or a cycle.
 * @example
 * stringify({ id: 1n, name: 'Honey', photo: Uint8Array.of(1, 2, 3) }); // => "{id:1,name:'Honey',photo:^AQID}"
 */
export function stringify(value: unknown, options?: WriteOptions): string;
export function stringify(value: unknown, options?: SecondArgument, indent?: unknown): string {
  if (options === undefined && indent === undefined) return writeText(value, DEFAULT_SETTINGS);
  return writeText(value, writeSettings(optionsFrom(options, indent)));
}

/**
 * Writes JSON, given the arguments of `JSON.stringify`.
 *
 * @example
 * toJson({ id: 1n }, null, 2); // => '{\n  "id": 1\n}'
 */
export function toJson(value: unknown, replacer?: WriteOptions['replacer'] | null, indent?: number | string): string;
/**
 * {@link stringify} in the JSON dialect. On plain data it equals `JSON.stringify`, byte for byte.
 *
 * @example
 * toJson({ id: 9007199254740993n, photo: Uint8Array.of(1, 2, 3) }); // => '{"id":9007199254740993,"photo":"AQID"}'
 */
export function toJson(value: unknown, options?: Omit<WriteOptions, 'dialect'>): string;
export function toJson(value: unknown, options?: SecondArgument, indent?: unknown): string {
  if (options === undefined && indent === undefined) return writeText(value, JSON_SETTINGS);
  return writeText(value, writeSettings({ ...optionsFrom(options, indent), dialect: 'json' }));
}

function optionsFrom(second: SecondArgument, indent: unknown): WriteOptions {
  const isReplacer = typeof second === 'function' || Array.isArray(second);
  const options: WriteOptions = isReplacer
    ? { replacer: second }
    : optionsOf((second || undefined) as WriteOptions | undefined);
  // Anything else is ignored, such as the array that `values.map(toJson)` passes.
  const isIndent = typeof indent === 'number' || typeof indent === 'string';
  return isIndent ? { ...options, indent: options.indent ?? indent } : options;
}

/** `basePath` says where the value stands in a larger document, for errors. */
export function writeText(value: unknown, settings = DEFAULT_SETTINGS, basePath?: Path): string {
  return withinStringLimit(() => {
    const plain = writePlain(value, settings);
    if (plain !== undefined) return plain;
    const layout = new Layout(settings);
    const walker = new Walker(layout, settings, basePath);
    walker.start(value);
    let text = '';
    // Copying flattens a batch, whose many small pieces take far more memory than its text.
    for (walker.run(BATCH); !walker.isDone; walker.run(BATCH)) text += detach(layout.take());
    return text + layout.text;
  });
}

export function withinStringLimit(build: () => string): string {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof RangeError && /string length/i.test(error.message))) throw error;
    throw new ValueError('max-length', 'The text is too long for one string: write it to a stream instead');
  }
}
