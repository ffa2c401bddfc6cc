import { ValueError } from '../text/errors.js';
import { optionsOf } from '../text/options.js';
import { Layout } from './layout.js';
import { type WriteOptions, type WriteSettings, writeSettings } from './settings.js';
import { Walker } from './walker.js';

/** Deeper data is rare, and is left to the walker, which needs no stack. */
const DEEPEST_PLAIN = 64;
const DEFAULT_SETTINGS = writeSettings({});
const JSON_SETTINGS = writeSettings({ dialect: 'json' });

/**
 * Writes a value as text that reads back as the same value.
 *
 * @throws {@link ValueError} with the path of anything that would be lost, such as `NaN`, a `Map` or a cycle.
 * @example
 * stringify({ id: 1n, name: 'Honey', photo: Uint8Array.of(1, 2, 3) }); // "{id:1,name:'Honey',photo:^AQID}"
 */
export function stringify(value: unknown, options?: WriteOptions): string {
  return writeText(value, options === undefined ? DEFAULT_SETTINGS : writeSettings(optionsOf(options)));
}

/**
 * {@link stringify} in the JSON dialect. On plain data it equals `JSON.stringify`, byte for byte.
 *
 * @example
 * toJson({ id: 9007199254740993n, photo: Uint8Array.of(1, 2, 3) }); // '{"id":9007199254740993,"photo":"AQID"}'
 */
export function toJson(value: unknown, options?: Omit<WriteOptions, 'dialect'>): string {
  return writeText(
    value,
    options === undefined ? JSON_SETTINGS : writeSettings({ ...optionsOf(options), dialect: 'json' }),
  );
}

export function writeText(value: unknown, settings: WriteSettings): string {
  return withinStringLimit(() => {
    if (suitsJsonStringify(value, settings)) return JSON.stringify(value, null, settings.indent);
    const layout = new Layout(settings);
    const walker = new Walker(layout, settings);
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

function suitsJsonStringify(value: unknown, settings: WriteSettings): boolean {
  const { isJson, replacer, allowedKeys, marksFloats, bracesOnOwnLine, maxDepth } = settings;
  if (!isJson || replacer || allowedKeys || marksFloats || bracesOnOwnLine) return false;
  return isPlain(value, Math.min(maxDepth, DEEPEST_PLAIN));
}

/** Whether a value holds only what `JSON.stringify` writes as the walker would. */
function isPlain(value: unknown, levelsLeft: number): boolean {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return true;
  if (typeof value !== 'object') return Number.isFinite(value);
  if (levelsLeft === 0 || typeof (value as { toJSON?: unknown }).toJSON === 'function') return false;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) if (!isPlain(value[index], levelsLeft - 1)) return false;
    return true;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) if (!isPlain((value as Record<string, unknown>)[key], levelsLeft - 1)) return false;
  return true;
}
