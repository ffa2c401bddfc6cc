// Ajv knows only JSON.parse's values. It is given those, and the keywords that compare values look up the true digits.
import type { FuncKeywordDefinition } from 'ajv';
import { encodeBase64 } from '../text/base64.js';
import { defineMember, isBytes, isContainer } from '../text/value.js';

type Key = string | number;
type Numeric = number | bigint;

/** The integers that were rounded stay on their object or array: a WeakMap of millions of keys takes quadratic time. */
const EXACT_INTEGERS = Symbol('exact integers');
type Holder = object & { [EXACT_INTEGERS]?: Map<string, bigint> };

/** Turns each large integer inside into a number, and binary into its base64 string. */
export function makePlain(root: object): void {
  const pending: Holder[] = [root];
  for (let holder = pending.pop(); holder; holder = pending.pop()) {
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      const value = Reflect.get(holder, key);
      if (isContainer(value)) pending.push(value);
      else if (isBytes(value)) defineMember(holder, key, encodeBase64(value));
      else if (typeof value === 'bigint') {
        holder[EXACT_INTEGERS] ??= new Map();
        holder[EXACT_INTEGERS].set(String(key), value);
        defineMember(holder, key, Math.max(-Number.MAX_VALUE, Math.min(Number(value), Number.MAX_VALUE)));
      }
    }
  }
}

/** A member, with its true digits if it is an integer that was rounded. */
export function exactMember(holder: Holder, key: Key): unknown {
  return holder[EXACT_INTEGERS]?.get(String(key)) ?? Reflect.get(holder, key);
}

/** A text that is the same for equal values, whatever the order of their keys. */
export function fingerprint(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (!isContainer(value)) return String(Number.isInteger(value) ? BigInt(value as number) : value);
  if (Array.isArray(value)) return `[${exactItems(value).map(fingerprint)}]`;
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${fingerprint(exactMember(value, key))}`)}}`;
}

function exactItems(list: unknown[]): unknown[] {
  return list.map((_, index) => exactMember(list, index));
}

/** In decimal, so that 19.99 is a multiple of 0.01. */
function isMultiple(value: Numeric, step: Numeric): boolean {
  const [dividend, divisor] = [value, step].map((number) => {
    const [, whole, fraction = '', exponent = '0'] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(String(number)) ?? [];
    return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
  });
  const least = Math.min(dividend.exponent, divisor.exponent);
  const scaled = ({ digits, exponent }: typeof dividend): bigint => digits * 10n ** BigInt(exponent - least);
  return scaled(dividend) % scaled(divisor) === 0n;
}

/** Given a schema, makes a test that gives the details of a value's failure, or nothing if it passes. */
type Rule = (schema: Record<string, unknown>, keyword: string) => (value: unknown) => object | undefined;

function oneOfValues(allowed: unknown[]): ReturnType<Rule> {
  const fingerprints = new Set(allowed.map(fingerprint));
  return (value) => (fingerprints.has(fingerprint(value)) ? undefined : { allowed });
}

/** In draft 4, `exclusiveMaximum: true` is no bound itself, and makes `maximum` exclusive. */
const bound: Rule = (schema, keyword) => {
  const limit = exactMember(schema, keyword) as Numeric | boolean;
  const isUpper = keyword.endsWith('aximum');
  const isExclusive =
    keyword.startsWith('exclusive') || schema[isUpper ? 'exclusiveMaximum' : 'exclusiveMinimum'] === true;
  return (value) => {
    if (typeof limit === 'boolean') return undefined;
    const [low, high] = isUpper ? [value as Numeric, limit] : [limit, value as Numeric];
    return (isExclusive ? low < high : low <= high) ? undefined : { limit, isUpper, isExclusive };
  };
};

const multipleOf: Rule = (schema, keyword) => {
  const step = exactMember(schema, keyword) as Numeric;
  return (value) => (isMultiple(value as Numeric, step) ? undefined : { limit: step });
};

const uniqueItems: Rule = (schema) => (list) => {
  if (!schema.uniqueItems) return undefined;
  const firstUses = new Map<string, number>();
  const repeats: [index: number, first: number][] = [];
  for (const [index, item] of exactItems(list as unknown[])
    .map(fingerprint)
    .entries()) {
    const first = firstUses.get(item);
    if (first === undefined) firstUses.set(item, index);
    else repeats.push([index, first]);
  }
  return repeats.length > 0 ? { repeats } : undefined;
};

function define(keyword: string, rule: Rule, type?: 'number' | 'array'): FuncKeywordDefinition {
  const compile: FuncKeywordDefinition['compile'] = (_, schema) => {
    const test = rule(schema, keyword);
    const validate: ReturnType<NonNullable<typeof compile>> = (data, context) => {
      const isRounded = typeof data === 'number' && !Number.isSafeInteger(data) && context?.parentData;
      const params = test(isRounded ? exactMember(context.parentData, context.parentDataProperty) : data);
      if (params) validate.errors = [{ keyword, params }];
      return !params;
    };
    return validate;
  };
  return { keyword, type, compile };
}

export const EXACT_KEYWORDS = [
  define('const', (schema) => oneOfValues([exactMember(schema, 'const')])),
  define('enum', (schema) => oneOfValues(exactItems(schema.enum as unknown[]))),
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'].map((name) => define(name, bound, 'number')),
  define('multipleOf', multipleOf, 'number'),
  define('uniqueItems', uniqueItems, 'array'),
];
