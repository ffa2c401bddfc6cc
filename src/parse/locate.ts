import type { Lexeme } from '../syntax/lexemes.js';
import type { Path } from '../text/value.js';
import { walkValues } from './walk-values.js';

/** What to find: the value at a path, or with `isKey` the key that ends the path. */
export interface Target {
  path: Path;
  isKey?: boolean;
}

/** A tree of the paths that are sought. */
interface Sought {
  children?: Map<string, Sought>;
  first?: Lexeme;
  key?: Lexeme;
}

/**
 * The first token of each target in a valid text of any dialect, or of the nearest enclosing value if there is no such
 * target. One pass with no tree, so it serves input of any size.
 */
export function locate(text: string, targets: Target[]): Lexeme[] {
  const holder: Sought = {};
  const chains = targets.map(({ path }) => chainOf(holder, ['', ...path]));
  walkValues(text, holder, (parent, step, first, key) => {
    const sought = parent.children?.get(String(step));
    return sought && Object.assign(sought, { first, key });
  });
  return chains.map((chain, index) => {
    let nearest = chain[0].first as Lexeme;
    for (const { first } of chain) {
      // What was found before its parent belongs to an earlier duplicate of that parent.
      if (!first || first.start < nearest.start) return nearest;
      nearest = first;
    }
    return (targets[index].isKey && chain[chain.length - 1].key) || nearest;
  });
}

function chainOf(holder: Sought, path: Path): Sought[] {
  let parent = holder;
  return path.map((step) => {
    parent.children ??= new Map();
    const child = parent.children.get(String(step)) ?? {};
    parent.children.set(String(step), child);
    parent = child;
    return child;
  });
}
