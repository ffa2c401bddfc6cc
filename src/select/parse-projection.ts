// The options `pick` and `columns`, and the lists that the command takes for them.
import { type PathLike, parsePath, selectorsOf } from '../query/path.js';
import { PathParser } from '../query/path-parser.js';
import { PathScanner } from '../query/path-scanner.js';
import { ValueError } from '../text/errors.js';
import { invalidOption } from '../text/options.js';
import { clipped } from '../text/visible.js';
import { type Column, Projection } from './projection.js';

/** The options that take several members of each match. Only one of the two may be given. */
export interface ProjectionOptions {
  /** Keep only these members of each match, nested and ordered as they were: `['time', 'user.id']`. */
  pick?: readonly PathLike[];
  /** Make a flat object of each match, with the value at each path, or `null`: `{ id: 'user.id', sku: 'items[0].sku' }`. */
  columns?: Readonly<Record<string, PathLike>>;
}

/** `NAME=`, where a name has nothing that could start a selector or end a column. */
const COLUMN_NAME = /([^=,'"[\]]+)=/y;

export function projectionOf({ pick, columns }: ProjectionOptions): Projection | undefined {
  const columnAt = (name: string, path: PathLike): Column => ({ name, path: selectorsOf(parsePath(path, 'single')) });
  if (pick !== undefined && columns !== undefined) {
    throw new ValueError('invalid-option', 'Give pick or columns, and not both');
  }
  if (pick !== undefined) {
    if (!Array.isArray(pick)) throw invalidOption('pick', "an array of paths, such as ['time', 'user.id']", pick);
    return picking(
      pick.map((path) => columnAt(String(path), path)),
      'pick',
    );
  }
  if (columns === undefined) return undefined;
  if (typeof columns !== 'object' || columns === null || Array.isArray(columns)) {
    throw invalidOption('columns', "an object of names and paths, such as { id: 'user.id' }", columns);
  }
  return new Projection(
    'columns',
    Object.entries(columns).map(([name, path]) => columnAt(name, path)),
  );
}

function picking(members: Column[], option: string): Projection {
  if (members.some(({ path }) => path.length === 0 || path.some((step) => typeof step === 'number'))) {
    throw new ValueError('invalid-path', `${option} takes the names of members, such as a,b.c, and no index`);
  }
  return new Projection('pick', members);
}

/** Parses lists such as `a,b.c`. */
export function parsePicks(lists: readonly string[]): Projection {
  return picking(
    lists.flatMap((list) => [...columnsIn(list, false)]),
    '--pick',
  );
}

/** Parses lists such as `time,id=user.id,items[0].sku`. */
export function parseColumns(lists: readonly string[]): Projection {
  const columns = lists.flatMap((list) => [...columnsIn(list, true)]);
  const names = new Set<string>();
  for (const { name } of columns) {
    if (names.has(name)) {
      throw new ValueError('invalid-path', `Two columns are named ${clipped(name)}: give one another, as in NAME=PATH`);
    }
    names.add(name);
  }
  return new Projection('columns', columns);
}

function* columnsIn(list: string, allowsNames: boolean): Generator<Column> {
  const scanner = new PathScanner(list, 'path');
  for (;;) {
    scanner.skipSpaces();
    COLUMN_NAME.lastIndex = scanner.position;
    const named = allowsNames ? COLUMN_NAME.exec(list) : null;
    if (named) scanner.position = COLUMN_NAME.lastIndex;
    scanner.skipSpaces();
    const start = scanner.position;
    const path = selectorsOf(new PathParser(scanner, 'column').parsePath());
    if (allowsNames && scanner.position === start) throw scanner.expectedInPath('a path');
    yield { name: (named?.[1] ?? list.slice(start, scanner.position)).trim(), path };
    scanner.skipSpaces();
    if (scanner.next === '') return;
    if (scanner.next !== ',') throw scanner.expectedInPath('","');
    scanner.position++;
  }
}
