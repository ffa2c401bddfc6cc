import { defineMember, isContainer } from './value.js';

/** As the reviver of `JSON.parse`: called for each value, innermost first, with its holder as `this`. */
export type Reviver = {
  /** A method's type, so that a reviver may declare a narrower type for `value`. */
  revive(this: Record<string, unknown>, key: string, value: unknown): unknown;
}['revive'];

interface Visit {
  holder: Record<string, unknown>;
  key: string;
  value: unknown;
  /** The keys still to visit, last first. */
  pending: string[];
}

/** Applies a reviver without recursion, so that no depth overflows the stack. Binary is one value. */
export function revive(root: unknown, reviver: Reviver): unknown {
  const stack = [visit({ '': root }, '')];
  for (;;) {
    const { holder, key, value, pending } = stack[stack.length - 1];
    const childKey = pending.pop();
    if (childKey !== undefined) {
      stack.push(visit(value as Record<string, unknown>, childKey));
      continue;
    }
    stack.pop();
    const revived = reviver.call(holder, key, value);
    if (stack.length === 0) return revived;
    if (revived === undefined) Reflect.deleteProperty(holder, key);
    else if (!Object.hasOwn(holder, key) || !Object.is(holder[key], revived)) defineMember(holder, key, revived);
  }
}

function visit(holder: Record<string, unknown>, key: string): Visit {
  const value = holder[key];
  if (!isContainer(value)) return { holder, key, value, pending: [] };
  const keys = Array.isArray(value) ? Array.from(value.keys(), String) : Object.keys(value);
  return { holder, key, value, pending: keys.reverse() };
}
