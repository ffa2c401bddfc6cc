import type { Printing } from '../bytes/driver/kernel.js';
import { PathState } from '../query/matcher.js';
import { type PathLike, parsePath } from '../query/path.js';
import type { Test } from '../query/segments.js';
import { parseWhere } from '../query/where.js';
import type { Projection } from './projection.js';
import type { Filter, Product } from './results.js';
import type { RowLayout } from './route/gather.js';

export interface SelectionOptions {
  product: Product;
  /** Filters that each document must pass. */
  where?: string | readonly string[];
  /** With `'values'`: each match has its place. */
  tracksPlaces?: boolean;
  /** The members of each match that are wanted. With `'values'`, a match is their row. */
  projection?: Projection;
  /** With `printing` and `projection`: how the kernel prints a row. */
  rowLayout?: RowLayout;
  /** Unless with `'values'`: the kernel prints the matches that it can. */
  printing?: Printing;
  /** With `'pieces'`: a piece says which runs of items in it are compact JSON. */
  findsCompactRuns?: boolean;
}

/** The filter that each document must pass. */
export interface DocumentFilter extends Filter {
  condition: Test;
}

/** What a selection is asked for, parsed. All the matchers go by it. */
export interface Request extends Omit<SelectionOptions, 'where'> {
  /** How far the path has matched at a document. */
  root: PathState;
  where: DocumentFilter | undefined;
}

export function parseRequest(path: PathLike, options: SelectionOptions): Request {
  const root = PathState.start(parsePath(path, 'stream'));
  const where = options.where === undefined ? undefined : parseWhere(options.where);
  return {
    ...options,
    root,
    where: where && {
      condition: where.condition,
      reads: where.reads,
      afterFilters: (state, value) => (where.test(value) ? state : undefined),
    },
  };
}
