// Following a path that names one value.
import { isContainer, type Members, type Path, type Value } from '../text/value.js';

/** The property that a step names in this value, if the value is the right kind of container for it. */
export function slotOf(parent: unknown, selector: string | number): string | number | undefined {
  if (!isContainer(parent) || Array.isArray(parent) !== (typeof selector === 'number')) return undefined;
  return typeof selector === 'number' && selector < 0 ? selector + (parent as Value[]).length : selector;
}

export function childOf(parent: unknown, selector: string | number): Value | undefined {
  const slot = slotOf(parent, selector);
  return slot !== undefined && Object.hasOwn(parent as Members, slot) ? (parent as Members)[slot] : undefined;
}

export function valueAt(document: unknown, path: Path): Value | undefined {
  return path.reduce<unknown>(childOf, document) as Value | undefined;
}

/** A longer path has too many ways to be joined, and is no setting's name. */
const LONGEST_DOTTED = 8;

/**
 * Paths that one with dots may have been meant as, in each of which a run of names is one key: `editor.tabSize` is
 * usually `['editor.tabSize']`. `length` counts the steps up to and with that key.
 */
export function dottedAlternatives(path: Path): { path: Path; length: number }[] {
  const alternatives: { path: Path; length: number }[] = [];
  if (path.length > LONGEST_DOTTED) return alternatives;
  for (let start = 0; start < path.length; start++) {
    for (let end = path.length; end > start + 1; end--) {
      const names = path.slice(start, end);
      if (names.some((name) => typeof name === 'number')) continue;
      alternatives.push({ path: [...path.slice(0, start), names.join('.'), ...path.slice(end)], length: start + 1 });
    }
  }
  return alternatives;
}
