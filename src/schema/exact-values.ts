// Compares values as JSON Schema does: numbers by their true digits, and binary as its base64 string.
import { encodeBase64 } from '../text/base64.js';
import { isBytes, isContainer } from '../text/value.js';

export type Key = string | number;
export type Numeric = number | bigint;
export type Container = Record<Key, unknown>;

/** Up to this many items are compared in pairs, which allocates nothing for scalars. */
const MOST_PAIRED = 16;

/** The one form of a scalar that equal scalars share, so that `===` and a `Set` can compare them. */
export function canonical(value: unknown): unknown {
  if (typeof value !== 'bigint') return isBytes(value) ? encodeBase64(value) : value;
  const rounded = Number(value);
  return rounded >= value && rounded <= value ? rounded : value;
}

/** A text that is the same for equal values, whatever the order of their keys. */
export function fingerprint(value: unknown): string {
  if (typeof value === 'string' || isBytes(value)) return JSON.stringify(canonical(value));
  if (!isContainer(value)) return String(Number.isInteger(value) ? BigInt(value as number) : value);
  if (Array.isArray(value)) return `[${value.map(fingerprint)}]`;
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${fingerprint(value[key])}`)}}`;
}

/** It looks no deeper than the shallower of the two goes, as `enum` may ask at every level of a value. */
export function isEqual(one: unknown, other: unknown): boolean {
  if (!isContainer(one) || !isContainer(other)) return canonical(one) === canonical(other);
  if (Array.isArray(one) || Array.isArray(other)) {
    if (!Array.isArray(one) || !Array.isArray(other) || one.length !== other.length) return false;
    return one.every((item, index) => isEqual(item, other[index]));
  }
  const keys = Object.keys(one);
  return (
    keys.every((key) => Object.hasOwn(other, key) && isEqual(one[key], other[key])) &&
    keys.length === Object.keys(other).length
  );
}

/** Each item that equals an earlier one. */
export function* repeatsIn(list: unknown[]): Generator<{ index: number; first: number }> {
  const firstUses = new Map<string, number>();
  for (const [index, item] of list.entries()) {
    const text = fingerprint(item);
    const first = firstUses.get(text);
    if (first === undefined) firstUses.set(text, index);
    else yield { index, first };
  }
}

export function hasNoRepeat(list: unknown[]): boolean {
  if (list.length > MOST_PAIRED) return repeatsIn(list).next().done === true;
  for (let index = 1; index < list.length; index++) {
    for (let earlier = 0; earlier < index; earlier++) if (isEqual(list[earlier], list[index])) return false;
  }
  return true;
}

/** In decimal, so that 19.99 is a multiple of 0.01. */
export function isMultiple(value: Numeric, step: Numeric): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return (value as number) % (step as number) === 0;
  const [dividend, divisor] = [value, step].map((number) => {
    const [, whole, fraction = '', exponent = '0'] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(String(number)) ?? [];
    return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
  });
  const least = Math.min(dividend.exponent, divisor.exponent);
  const scaled = ({ digits, exponent }: typeof dividend): bigint => digits * 10n ** BigInt(exponent - least);
  return scaled(dividend) % scaled(divisor) === 0n;
}

/** The length that `minLength` means, in which a surrogate pair is one character. */
export function countCharacters(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; index += (text.codePointAt(index) as number) > 0xffff ? 2 : 1) count++;
  return count;
}

/** A walk that never ends goes round one loop, so in time it meets the container that it met at half the depth. */
export function containsItself(value: unknown): boolean {
  const way: unknown[] = [];
  const [pending, depths] = [[value], [0]];
  for (let depth = depths.pop(); depth !== undefined; depth = depths.pop()) {
    const container = pending.pop();
    if (!isContainer(container)) continue;
    if (depth > 0 && way[depth >> 1] === container) return true;
    way[depth] = container;
    for (const inner of Array.isArray(container) ? container : Object.values(container)) {
      if (typeof inner !== 'object') continue;
      pending.push(inner);
      depths.push(depth + 1);
    }
  }
  return false;
}
