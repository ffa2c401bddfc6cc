import { ValueError } from '../text/errors.js';
import { optionsOf } from '../text/options.js';
import type { Path } from '../text/value.js';
import { Layout } from './layout.js';
import { writePlain } from './plain.js';
import { type WriteOptions, writeSettings } from './settings.js';
import { Walker } from './walker.js';

const DEFAULT_SETTINGS = writeSettings({});
const JSON_SETTINGS = writeSettings({ dialect: 'json' });

/**
 * Writes a value as text that reads back as the same value.
 *
 * @throws {@link ValueError} with the path of anything that would be lost, such as `NaN`, a `Map` or a cycle.
 * @example
 * stringify({ id: 1n, name: 'Honey', photo: Uint8Array.of(1, 2, 3) }); // => "{id:1,name:'Honey',photo:^AQID}"
 */
export function stringify(value: unknown, options?: WriteOptions): string {
  return writeText(value, options === undefined ? DEFAULT_SETTINGS : writeSettings(optionsOf(options)));
}

/**
 * {@link stringify} in the JSON dialect. On plain data it equals `JSON.stringify`, byte for byte.
 *
 * @example
 * toJson({ id: 9007199254740993n, photo: Uint8Array.of(1, 2, 3) }); // => '{"id":9007199254740993,"photo":"AQID"}'
 */
export function toJson(value: unknown, options?: Omit<WriteOptions, 'dialect'>): string {
  return writeText(
    value,
    options === undefined ? JSON_SETTINGS : writeSettings({ ...optionsOf(options), dialect: 'json' }),
  );
}

/** `basePath` says where the value stands in a larger document, for errors. */
export function writeText(value: unknown, settings = DEFAULT_SETTINGS, basePath?: Path): string {
  return withinStringLimit(() => {
    const plain = writePlain(value, settings);
    if (plain !== undefined) return plain;
    const layout = new Layout(settings);
    const walker = new Walker(layout, settings, basePath);
    walker.start(value);
    walker.run(Infinity);
    return layout.text;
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
