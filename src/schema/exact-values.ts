// Ajv knows only JSON.parse's values. It is given those, and the keywords that compare values look up the true digits.
import { encodeBase64 } from '../text/base64.js';
import { ValueError } from '../text/errors.js';
import { defineMember, isBytes, isContainer } from '../text/value.js';

export type Key = string | number;
type Numeric = number | bigint;

/** The integers that were rounded stay on their object or array: a WeakMap of millions of keys takes quadratic time. */
const EXACT_INTEGERS = Symbol('exact integers');
type Holder = object & { [EXACT_INTEGERS]?: Map<string, bigint> };

/** A container that `asPlain` has entered. An array needs no list of keys. */
interface Visit {
  original: object;
  copy: Holder | undefined;
  keys: string[] | undefined;
  next: number;
}

/**
 * The same array, with each `bigint` inside it as a number and binary as its base64 string. The containers on the way to
 * those are copies, and nothing is changed.
 */
export function asPlain(values: unknown[]): unknown[] {
  const open = [visit(values)];
  let depthToCheck = 1024;
  for (;;) {
    const top = open[open.length - 1];
    if (top.next === (top.keys ?? (top.original as unknown[])).length) {
      open.pop();
      if (open.length === 0) return (top.copy ?? values) as unknown[];
      if (top.copy) replaceCurrent(open[open.length - 1], top.copy);
      continue;
    }
    top.next++;
    const value = (top.original as Record<Key, unknown>)[currentKey(top)];
    if (typeof value === 'bigint') replaceCurrent(top, rounded(value), value);
    else if (isBytes(value)) replaceCurrent(top, encodeBase64(value));
    else if (isContainer(value) && open.push(visit(value)) === depthToCheck) {
      if (new Set(open.map(({ original }) => original)).size < open.length) {
        throw new ValueError('circular-value', 'The value contains itself, so no JSON Schema can check it');
      }
      depthToCheck *= 2;
    }
  }
}

function visit(original: object): Visit {
  return { original, copy: undefined, keys: Array.isArray(original) ? undefined : Object.keys(original), next: 0 };
}

function currentKey({ keys, next }: Visit): Key {
  return keys ? keys[next - 1] : next - 1;
}

function rounded(integer: bigint): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number(integer), Number.MAX_VALUE));
}

function replaceCurrent(visit: Visit, value: unknown, exact?: bigint): void {
  const { original } = visit;
  visit.copy ??= Array.isArray(original) ? original.slice() : { ...original };
  defineMember(visit.copy, currentKey(visit), value);
  if (exact === undefined || Number.isSafeInteger(value)) return;
  visit.copy[EXACT_INTEGERS] ??= new Map();
  visit.copy[EXACT_INTEGERS].set(String(currentKey(visit)), exact);
}

/** A member, with its true digits if it is an integer that was rounded. */
export function exactMember(holder: Holder, key: Key): unknown {
  return holder[EXACT_INTEGERS]?.get(String(key)) ?? Reflect.get(holder, key);
}

/** A text that is the same for equal values, whatever the order of their keys. */
export function fingerprint(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (isBytes(value)) return `"${encodeBase64(value)}"`;
  if (!isContainer(value)) return String(Number.isInteger(value) ? BigInt(value as number) : value);
  if (Array.isArray(value)) return `[${value.map((_, index) => fingerprint(exactMember(value, index)))}]`;
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${fingerprint(exactMember(value, key))}`)}}`;
}

/** A test for `enum`. It looks no deeper into a value than the allowed ones go, as it may be asked at every level. */
export function isOneOf(allowed: unknown[]): (value: unknown) => boolean {
  const containers = allowed.filter(isContainer);
  const scalars = new Set(allowed.filter((one) => !isContainer(one)).map(fingerprint));
  return (value) =>
    isContainer(value) ? containers.some((one) => isEqual(one, value)) : scalars.has(fingerprint(value));
}

function isEqual(one: unknown, other: unknown): boolean {
  if (!isContainer(one) || !isContainer(other)) {
    return !isContainer(one) && !isContainer(other) && fingerprint(one) === fingerprint(other);
  }
  const keys = Object.keys(one);
  return (
    Array.isArray(one) === Array.isArray(other) &&
    keys.length === (Array.isArray(other) ? other : Object.keys(other)).length &&
    keys.every((key) => Object.hasOwn(other, key) && isEqual(exactMember(one, key), exactMember(other, key)))
  );
}

/** Each item that equals an earlier one. */
export function* repeatsIn(list: unknown[]): Generator<{ index: number; first: number }> {
  if (list.length < 2) return;
  const firstUses = new Map<string, number>();
  for (const index of list.keys()) {
    const item = fingerprint(exactMember(list, index));
    const first = firstUses.get(item);
    if (first === undefined) firstUses.set(item, index);
    else yield { index, first };
  }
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

export const NUMBER_TESTS: Record<string, (value: Numeric, limit: Numeric) => boolean> = {
  minimum: (value, limit) => value >= limit,
  maximum: (value, limit) => value <= limit,
  exclusiveMinimum: (value, limit) => value > limit,
  exclusiveMaximum: (value, limit) => value < limit,
  multipleOf: (value, step) => (typeof value === 'bigint' || Number.isFinite(value)) && isMultiple(value, step),
};
