import { limit } from '../text/limits.js';
import { choice, DIALECTS, type Dialect, INTEGER_MODES, type IntegerMode, invalidOption } from '../text/options.js';

/** As the replacer function of `JSON.stringify`: called for each value, outermost first, with its holder as `this`. */
export type Replacer = {
  /** A method's type, so that a replacer may declare a narrower type for `value`. */
  replace(this: Record<string, unknown>, key: string, value: unknown): unknown;
}['replace'];

/** How text is laid out and spelled. */
export interface LayoutOptions {
  /** The dialect to write. Default `'struple'`. JSON has no fragments or single quotes, so it ignores those options. */
  dialect?: Dialect;
  /** Spaces for each level, or a string of white space; at most 10, as in `JSON.stringify`. Compact by default. */
  indent?: number | string;
  /** Default `'single'`. */
  quote?: 'single' | 'double';
  /** `'base64'`, the default, is `^…` in Struple and a string in JSON. `'omit'` treats binary as `undefined`. */
  binary?: 'base64' | 'omit';
  /** With an indent, `'own-line'` puts a member's opening bracket on the next line. Default `'same-line'`. */
  braces?: 'same-line' | 'own-line';
  /** The deepest nesting of objects and arrays. Default 1,000. */
  maxDepth?: number;
}

/** The options of {@link stringify}, {@link writeTo} and {@link Writer}. */
export interface WriteOptions extends LayoutOptions {
  /** Leave out the braces of a root object, unless it is empty. Default `false`. */
  fragment?: boolean;
  /** With `'bigint'`, a whole `number` is written as a float, `1.0`, so that the two types read back distinct. */
  integers?: IntegerMode;
  /** What becomes of `NaN` and `Infinity`. Default `'error'`. */
  nonFinite?: 'error' | 'null';
  /** As the replacer of `JSON.stringify`: a function, or the keys to write. */
  replacer?: Replacer | readonly (string | number)[];
}

export interface WriteSettings {
  isJson: boolean;
  indent: string;
  usesSingleQuotes: boolean;
  omitsBinary: boolean;
  bracesOnOwnLine: boolean;
  maxDepth: number;
  fragment: boolean;
  marksFloats: boolean;
  nonFiniteAsNull: boolean;
  replacer: Replacer | undefined;
  allowedKeys: string[] | undefined;
}

const LONGEST_INDENT = 10;

function indentOf(indent: unknown): string {
  if (indent === undefined || indent === null) return '';
  if (typeof indent === 'number') return ' '.repeat(Math.max(0, Math.min(indent, LONGEST_INDENT)));
  if (typeof indent === 'string' && /^[ \t\r\n]*$/.test(indent)) return indent.slice(0, LONGEST_INDENT);
  throw invalidOption('indent', 'a count or a string of white space', indent);
}

/** As in `JSON.stringify`, a list of keys may hold anything, but only its strings and numbers count. */
function isKey(item: unknown): boolean {
  return /^\[object (String|Number)]$/.test(Object.prototype.toString.call(item));
}

export function writeSettings(options: WriteOptions): WriteSettings {
  const isJson = choice('dialect', options.dialect, DIALECTS) === 'json';
  const indent = indentOf(options.indent);
  const replacer = options.replacer ?? undefined;
  if (replacer !== undefined && typeof replacer !== 'function' && !Array.isArray(replacer)) {
    throw invalidOption('replacer', 'a function or an array of keys', replacer);
  }
  return {
    isJson,
    indent,
    usesSingleQuotes: choice('quote', options.quote, ['single', 'double']) === 'single' && !isJson,
    omitsBinary: choice('binary', options.binary, ['base64', 'omit']) === 'omit',
    bracesOnOwnLine: choice('braces', options.braces, ['same-line', 'own-line']) === 'own-line' && indent !== '',
    maxDepth: limit('maxDepth', options.maxDepth),
    fragment: choice('fragment', options.fragment, [false, true]) && !isJson,
    marksFloats: choice('integers', options.integers, INTEGER_MODES) === 'bigint',
    nonFiniteAsNull: choice('nonFinite', options.nonFinite, ['error', 'null']) === 'null',
    replacer: typeof replacer === 'function' ? replacer : undefined,
    allowedKeys: Array.isArray(replacer) ? [...new Set(replacer.filter(isKey).map(String))] : undefined,
  };
}
