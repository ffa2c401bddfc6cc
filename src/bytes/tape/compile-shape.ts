// The one place that makes code from a string, and only for trusted input. V8 allocates an object literal in one step,
// where it would look up each key of an object that is filled in a loop.
import type { Members, Value } from '../../text/value.js';

/** Makes an object whose values are those from `first` on. */
export type Maker = (values: Value[], first: number) => Members;

/** No process compiles more, so data with ever new shapes cannot fill the heap with code. */
const MOST_COMPILED = 2048;

/** By their source, so that a shape in another spelling, or one that was forgotten, is not compiled again. */
const makers = new Map<string, Maker>();
let isForbidden = false;

/** Gives nothing where the platform forbids it. The keys must not include `__proto__`, which a literal does not define. */
export function compileShape(keys: readonly string[]): Maker | undefined {
  // A key enters the code only as a string literal. All else in it is ours.
  const source = `return {${keys.map((key, index) => `${JSON.stringify(key)}: values[first + ${index}]`).join()}}`;
  if (!makers.has(source) && makers.size < MOST_COMPILED && !isForbidden) {
    try {
      makers.set(source, new Function('values', 'first', source) as Maker);
    } catch {
      isForbidden = true;
    }
  }
  return makers.get(source);
}
