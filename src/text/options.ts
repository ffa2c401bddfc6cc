import { ValueError } from './errors.js';
import { describeArgument } from './visible.js';

/** `'json'` is RFC 8259 and nothing more. */
export type Dialect = 'struple' | 'json';

/** `'jsonc'` is JSON with comments and trailing commas. It is read whole, and never written. */
export type InputDialect = Dialect | 'jsonc';

/**
 * What an integer becomes: with `'auto'` a `number` within ±(2^53−1) and a `bigint` beyond, with `'bigint'` always a
 * `bigint`, and with `'number'` always a `number`, rounded as `JSON.parse` rounds it.
 */
export type IntegerMode = 'auto' | 'bigint' | 'number';

/** The options that every way of reading takes. */
export interface DecodeOptions {
  /** Default `'auto'`. */
  integers?: IntegerMode;
  /** Any `TextDecoder` label, for bytes that have no byte-order mark. By default UTF-8 or UTF-16 is detected. */
  encoding?: string;
}

/** The options of strict parsing and of the readers. Each limit may be `Infinity`. */
export interface SyntaxOptions extends DecodeOptions {
  /** Default `'struple'`. */
  dialect?: Dialect;
  /** `'last'`, the default, keeps the last of equal keys; `'error'` refuses them. */
  duplicateKeys?: 'last' | 'error';
  /** The deepest nesting of objects and arrays. Default 1,000. */
  maxDepth?: number;
  /** The longest input, or in a reader the longest token. Default 128 Mi. */
  maxLength?: number;
  /** The most digits in an integer. Default 10,000. */
  maxIntegerDigits?: number;
}

/** It keeps the parts of its message, so that the command can put a flag in place of the option. */
export class InvalidOption extends ValueError {
  readonly #option: string;
  readonly #requirement: string;

  constructor(option: string, requirement: string) {
    super('invalid-option', `${option} ${requirement}`);
    this.#option = option;
    this.#requirement = requirement;
  }

  describe(nameOf: (option: string) => string): string {
    return `${nameOf(this.#option)} ${this.#requirement}`;
  }
}

export function invalidOption(name: string, expected: string, value: unknown): ValueError {
  return new InvalidOption(name, `must be ${expected}, not ${describeArgument(value)}`);
}

/** Catches the habit of passing a reviver or a replacer where the options go. */
export function optionsOf<Options extends object>(options: Options | undefined): Partial<Options> {
  if (typeof options === 'function' || typeof options === 'string' || Array.isArray(options)) {
    throw invalidOption('The options', 'an object', options);
  }
  return options ?? {};
}

/** The value of an option that takes one of a few values, of which the first is the default. */
export function choice<const Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (value === undefined) return choices[0];
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalidOption(name, choices.map(describeArgument).join(' or '), value);
}

export function callback<Callback>(name: string, value: Callback | undefined): Callback | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'function') return value;
  throw invalidOption(name, 'a function', value);
}

export const DIALECTS = ['struple', 'json'] as const;
export const INTEGER_MODES = ['auto', 'bigint', 'number'] as const;
