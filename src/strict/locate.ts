import { keyAt } from '../diagnose/checker.js';
import { type Lexeme, scanLexeme } from '../syntax/lexemes.js';
import { closes, opens, Token } from '../syntax/states.js';
import { contentStart } from '../text/places.js';
import type { Path } from '../text/value.js';

/** A tree of the paths that are sought. */
interface Sought {
  children?: Map<string, Sought>;
  found?: Lexeme;
}

interface Level {
  sought: Sought | undefined;
  /** The index of the element being read; -1 in an object. */
  index: number;
}

/**
 * The first token of the value at each path in a valid text, or of the nearest enclosing value if there is none.
 * One pass with no tree, so it serves input of any size.
 */
export function locateValues(text: string, paths: Path[]): Lexeme[] {
  const root: Sought = {};
  const chains = paths.map((path) => chainOf(root, path));
  const first = scanLexeme(text, contentStart(text));
  search(text, first, root);
  return chains.map((chain) => {
    let nearest = first;
    for (const { found } of chain) {
      // What was found before its parent belongs to an earlier duplicate of that parent.
      if (!found || found.start < nearest.start) break;
      nearest = found;
    }
    return nearest;
  });
}

function chainOf(root: Sought, path: Path): Sought[] {
  let parent = root;
  return path.map((step) => {
    parent.children ??= new Map();
    const child = parent.children.get(String(step)) ?? {};
    parent.children.set(String(step), child);
    parent = child;
    return child;
  });
}

function search(text: string, first: Lexeme, root: Sought): void {
  // The bottom level holds the members of a fragment.
  const levels: Level[] = [{ sought: root, index: -1 }];
  let due: Sought | undefined = root;
  let previous = first;
  for (let lexeme = first; lexeme.token !== Token.End; previous = lexeme, lexeme = scanLexeme(text, lexeme.end)) {
    const { token } = lexeme;
    const level = levels[levels.length - 1];
    if (token === Token.Colon) due = level.sought?.children?.get(keyAt(text, previous));
    else if (token === Token.Comma) due = level.index < 0 ? undefined : level.sought?.children?.get(`${++level.index}`);
    else if (closes(token)) levels.pop();
    else {
      if (due) due.found = lexeme;
      if (opens(token)) levels.push({ sought: due, index: token === Token.LeftBracket ? 0 : -1 });
      due = token === Token.LeftBracket ? due?.children?.get('0') : undefined;
    }
  }
}
