import { isBytes, isContainer, type Members } from '../text/value.js';
import type { Comparison } from './segments.js';

/** The comparisons of RFC 9535. `undefined` stands for a path that found nothing, and equals only itself. */
export function compare(left: unknown, operator: Comparison, right: unknown): boolean {
  switch (operator) {
    case '==':
      return isEqual(left, right);
    case '!=':
      return !isEqual(left, right);
    case '<':
      return isLess(left, right);
    case '>':
      return isLess(right, left);
    case '<=':
      return isLess(left, right) || isEqual(left, right);
    case '>=':
      return isLess(right, left) || isEqual(left, right);
  }
}

/** The keys of an object's members. As in writing, a property that is `undefined` is not one. */
export function memberKeys(object: Members): string[] {
  return Object.keys(object).filter((key) => object[key] !== undefined);
}

/** JavaScript orders a `bigint` and a `number` exactly, without rounding either. */
function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

function isLess(left: unknown, right: unknown): boolean {
  if (isNumeric(left)) return isNumeric(right) && left < right;
  if (typeof left !== 'string' || typeof right !== 'string') return false;
  // By code point: `<` goes by UTF-16 unit, which puts an emoji before U+FFFD.
  let index = 0;
  while (index < left.length && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  return (left.codePointAt(index) ?? -1) < (right.codePointAt(index) ?? -1);
}

function isEqual(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (isNumeric(left)) return isNumeric(right) && left <= right && left >= right;
  if (typeof left !== 'object' || typeof right !== 'object') return false;
  if (isBytes(left))
    return isBytes(right) && left.length === right.length && left.every((byte, at) => byte === right[at]);
  return isContainer(left) && isContainer(right) && haveEqualChildren(left as Members, right as Members);
}

function haveEqualChildren(first: Members, second: Members): boolean {
  const pending = [[first, second]];
  // Each pair is compared once, so that values which contain themselves come to an end too.
  const partners = new Map<Members, Set<Members>>();
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [left, right] = pair;
    const seen = partners.get(left) ?? new Set();
    if (seen.has(right)) continue;
    partners.set(left, seen.add(right));
    if (Array.isArray(left) ? !Array.isArray(right) || left.length !== right.length : Array.isArray(right))
      return false;
    const keys = memberKeys(left);
    for (const key of keys) {
      if (!Object.hasOwn(right, key)) return false;
      if (isContainer(left[key]) && isContainer(right[key])) pending.push([left[key], right[key]] as Members[]);
      else if (!isEqual(left[key], right[key])) return false;
    }
    if (keys.length !== memberKeys(right).length) return false;
  }
  return true;
}
