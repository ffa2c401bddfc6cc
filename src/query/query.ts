import { describePath } from '../text/describe-path.js';
import { ValueError } from '../text/errors.js';
import { choice, optionsOf } from '../text/options.js';
import { isContainer, type Members, type Path, type Value } from '../text/value.js';
import type { Match } from './access.js';
import { Evaluator, keysOf, type Move } from './evaluator.js';
import { PathState } from './matcher.js';
import { type PathLike, parsePath } from './path.js';
import type { Segment } from './segments.js';

/** The options of {@link query}. */
export interface QueryOptions {
  /** `'rfc9535'` is the standard exactly: `$` is required, and matches come in its order, with its repeats. */
  dialect?: 'struple' | 'rfc9535';
}

/**
 * Every value that a JSONPath matches, each once. From a `..` on, they come in document order, parents first.
 *
 * @example
 * query({ a: { id: 1 }, b: [{ id: 2 }] }, '..id'); // => [{ path: ['a', 'id'], value: 1 }, { path: ['b', 0, 'id'], value: 2 }]
 * query([{ n: 1 }, { n: 5 }], '[?@.n > 2].n'); // => [{ path: [1, 'n'], value: 5 }]
 */
export function query<T = Value>(document: unknown, path: PathLike, options?: QueryOptions): Match<T>[] {
  const isStandard = choice('dialect', optionsOf(options).dialect, ['struple', 'rfc9535']) === 'rfc9535';
  const segments = parsePath(path, 'query', isStandard);
  return (isStandard ? standardMatches(document, segments) : distinctMatches(document, segments)) as Match<T>[];
}

/** Visits each value at most once, with the states that a stream uses. */
function distinctMatches(document: unknown, segments: Segment[]): Match<unknown>[] {
  const matches: Match<unknown>[] = [];
  const current: Path = [];
  const ancestors = new Set<unknown>();
  const levels: { parent: Members; state: PathState; keys: Iterator<string | number> }[] = [];
  const evaluator = new Evaluator(document);
  const firstDeep = segments.findIndex(({ isDeep }) => isDeep);

  /** Above the first `..`, one segment applies at each level, and its order holds: `[::-1]` goes backwards. */
  const keysToVisit = (parent: Members): Iterator<string | number> => {
    if (firstDeep >= 0 && levels.length >= firstDeep) return keysOf(parent);
    const segment = segments[levels.length];
    const keys = evaluator.keysTaken(segment, parent);
    return segment.selectors.length > 1 ? new Set(keys).values() : keys;
  };

  const visit = (value: unknown, state: PathState): void => {
    if (state.isMatch) matches.push({ path: [...current], value });
    if (!isContainer(value) || !(Array.isArray(value) ? state.entersArrays : state.entersObjects)) return;
    if (ancestors.has(value))
      throw new ValueError('circular-value', `${describePath(current)} contains itself`, current);
    ancestors.add(value);
    levels.push({ parent: value as Members, state, keys: keysToVisit(value as Members) });
  };

  visit(document, PathState.start(segments));
  while (levels.length > 0) {
    const { parent, state, keys } = levels[levels.length - 1];
    const { done, value: key } = keys.next();
    if (done) {
      ancestors.delete(parent);
      levels.pop();
    } else if (parent[key] !== undefined) {
      current.length = levels.length - 1;
      current.push(key);
      const named = typeof key === 'number' ? state.atIndex(key, Number(parent.length)) : state.atKey(key);
      visit(parent[key], state.afterFilters(named, parent[key], evaluator));
    }
  }
  return matches;
}

/** Reaches a value once for each way that the path leads to it. */
function standardMatches(document: unknown, segments: Segment[]): Match<unknown>[] {
  const matches: Match<unknown>[] = [];
  const current: Path = [];
  const levels: Iterator<Move, void>[] = [];
  const evaluator = new Evaluator(document);

  const visit = (value: unknown, position: number): void => {
    if (position === segments.length) matches.push({ path: [...current], value });
    // `$..*..*..x` has very many ways through a deep document, so only those that end in a match are taken.
    else if (evaluator.tally(segments, position, value).count > 0)
      levels.push(evaluator.moves(segments, position, value as Members));
  };

  visit(document, 0);
  while (levels.length > 0) {
    const move = levels[levels.length - 1].next().value;
    if (move) {
      current.length = levels.length - 1;
      current.push(move.key);
      visit(move.child, move.position);
    } else levels.pop();
  }
  return matches;
}
