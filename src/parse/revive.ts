import { opens } from '../syntax/states.js';
import { defineMember, isContainer } from '../text/value.js';
import { walkValues } from './walk-values.js';

/**
 * As the reviver of `JSON.parse`: called for each value, innermost first, with its holder as `this`. For any value but an
 * object or an array, `context.source` is its text, such as `1.10`.
 */
export type Reviver = {
  /** A method's type, so that a reviver may declare a narrower type for `value`. */
  revive(
    this: Record<string, unknown>,
    key: string,
    value: unknown,
    context: Partial<Record<'source', string>>,
  ): unknown;
}['revive'];

/** A value as it was parsed. A reviver may replace a value before its turn, and the source then no longer applies. */
interface Parsed {
  value: unknown;
  /** A scalar's text, an array's elements or an object's members. */
  content: string | Parsed[] | Map<string, Parsed> | undefined;
}

interface Visit extends Parsed {
  holder: Record<string, unknown>;
  key: string;
  /** An object's keys. An array's are counted. */
  keys: string[] | undefined;
  size: number;
  visited: number;
}

/** Applies a reviver to the value of a text, without recursion, so that no depth overflows the stack. */
export function revive(root: unknown, text: string, reviver: Reviver): unknown {
  const sources = ignoresContext(reviver) ? undefined : childOf(noteSources(root, text), '');
  const stack = [visit({ '': root }, '', sources)];
  for (;;) {
    const top = stack[stack.length - 1];
    const { holder, key, value, content } = top;
    if (top.visited < top.size) {
      const childKey = top.keys ? top.keys[top.visited++] : String(top.visited++);
      stack.push(visit(value as Record<string, unknown>, childKey, childOf(top, childKey)));
      continue;
    }
    stack.pop();
    const revived = reviver.call(holder, key, value, typeof content === 'string' ? { source: content } : {});
    if (stack.length === 0) return revived;
    if (revived === undefined) Reflect.deleteProperty(holder, key);
    else if (!Object.hasOwn(holder, key) || !Object.is(holder[key], revived)) defineMember(holder, key, revived);
  }
}

/**
 * Finding the sources triples the time, and most revivers plainly take two parameters. Their `length` cannot tell: it is 2
 * for `(key, value, { source } = {})` as well.
 */
function ignoresContext(reviver: Reviver): boolean {
  const code = Function.prototype.toString.call(reviver);
  return /^[\w\s]*\(\w+, ?\w+\)/.test(code) && !code.includes('arguments');
}

function visit(holder: Record<string, unknown>, key: string, parsed: Parsed | undefined): Visit {
  const value = holder[key];
  const content = parsed && Object.is(parsed.value, value) ? parsed.content : undefined;
  const keys = isContainer(value) && !Array.isArray(value) ? Object.keys(value) : undefined;
  const size = Array.isArray(value) ? value.length : (keys?.length ?? 0);
  return { holder, key, value, content, keys, size, visited: 0 };
}

function childOf({ content }: Parsed, key: string): Parsed | undefined {
  return content instanceof Map ? content.get(key) : (content?.[Number(key)] as Parsed | undefined);
}

/** Of repeated keys the last is noted last, so it is the one that stays. */
function noteSources(root: unknown, text: string): Parsed {
  const holder: Parsed = { value: { '': root }, content: undefined };
  walkValues(text, holder, (parent, step, { token, start, end }) => {
    if (!isContainer(parent.value)) return undefined;
    const value = (parent.value as Record<string, unknown>)[step];
    const parsed = { value, content: opens(token) ? undefined : text.slice(start, end) };
    if (typeof step === 'string') {
      parent.content = (parent.content instanceof Map ? parent.content : new Map()).set(step, parsed);
    } else if (Array.isArray(parent.content)) parent.content.push(parsed);
    else parent.content = [parsed];
    return parsed;
  });
  return holder;
}
