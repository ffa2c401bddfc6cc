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
