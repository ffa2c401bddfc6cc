import { describePath } from '../text/describe-path.js';
import { ValueError } from '../text/errors.js';
import { choice } from '../text/options.js';
import { defineMember, isBytes, type Members, type Path, type Value, type ValueLike } from '../text/value.js';
import { describeArgument } from '../text/visible.js';
import { type PathLike, parsePath, selectorsOf } from './path.js';
import { childOf, slotOf, valueAt } from './steps.js';

/** A value that a path found. */
export interface Match<T = Value> {
  /** Where it is, from the root of its document. */
  path: Path;
  /** The value itself. */
  value: T;
}

/** The JavaScript type of each kind of value, for {@link getAs}. */
export interface ValueTypes {
  /** `null` */
  null: null;
  /** `true` or `false` */
  boolean: boolean;
  /** A safe integer or a `bigint`. */
  integer: number | bigint;
  /** Any other number. */
  float: number;
  /** Text. */
  string: string;
  /** Bytes. */
  binary: Uint8Array;
  /** A list. */
  array: Value[];
  /** Members by key. */
  object: { [key: string]: Value };
}

/** The name of a kind of value. */
export type ValueType = keyof ValueTypes;

const VALUE_TYPES = ['null', 'boolean', 'integer', 'float', 'string', 'binary', 'array', 'object'] as const;

/**
 * The kind of a value. A `number` is an integer if it is a safe one.
 *
 * @example
 * [typeOf(1), typeOf(1.5), typeOf(new Uint8Array())]; // => ['integer', 'float', 'binary']
 */
export function typeOf(value: unknown): ValueType {
  if (value === null) return 'null';
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return 'integer';
  if (typeof value === 'number') return 'float';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'object') return isBytes(value) ? 'binary' : Array.isArray(value) ? 'array' : 'object';
  throw new ValueError('unsupported-value', `Struple has no type for ${describeArgument(value)}`);
}

export function missingPath(path: Path): ValueError {
  return new ValueError('missing-path', `There is no value at ${describePath(path)}`, path);
}

/**
 * The value at a path, or `undefined`. Only own properties match.
 *
 * @example
 * get({ rows: [{ id: 1 }, { id: 2 }] }, 'rows[-1].id'); // => 2
 */
export function get(document: unknown, path: PathLike): Value | undefined {
  return valueAt(document, selectorsOf(parsePath(path, 'single')));
}

/**
 * The value at a path, which must be of this type. `'float'` also takes a safe integer.
 *
 * @throws {@link ValueError} if the value is missing or of another type.
 * @example
 * getAs({ name: 'Honey' }, 'name', 'string').toUpperCase(); // => 'HONEY'
 */
export function getAs<Type extends ValueType>(document: unknown, path: PathLike, type: Type): ValueTypes[Type] {
  const wanted = choice('The type', type ?? null, VALUE_TYPES);
  const selectors = selectorsOf(parsePath(path, 'single'));
  const value = valueAt(document, selectors);
  if (value === undefined) throw missingPath(selectors);
  const found = typeOf(value);
  if (found === wanted) return value as ValueTypes[Type];
  const isSafeInteger = found === 'integer' && Number.isSafeInteger(Number(value));
  if (wanted === 'float' && isSafeInteger) return Number(value) as ValueTypes[Type];
  throw wrongType(selectors, wanted, found);
}

function wrongType(path: Path, wanted: ValueType, found: ValueType): ValueError {
  return new ValueError('wrong-type', `Expected ${wanted} at ${describePath(path)} but found ${found}`, path);
}

function withoutRoot(path: PathLike, verb: string): Path {
  const selectors = selectorsOf(parsePath(path, 'single'));
  if (selectors.length === 0)
    throw new ValueError('invalid-path', `Cannot ${verb} the root itself: name a value in it`);
  return selectors;
}

/**
 * Puts a value at a path, and creates missing parents: an array before an index, else an object. An index may be one
 * past the end, which appends. If it throws, nothing has changed.
 *
 * @example
 * const order = {};
 * set(order, 'items[0].sku', 'A-1');
 * order; // => { items: [{ sku: 'A-1' }] }
 */
export function set<T>(document: unknown, path: PathLike, value: Value | (T & ValueLike<T>)): void {
  const selectors = withoutRoot(path, 'set');
  let parent = document;
  let level = 0;
  for (; level < selectors.length - 1; level++) {
    const child = childOf(parent, selectors[level]);
    if (child === undefined) break;
    parent = child;
  }
  let branch = value as Value;
  for (let inner = selectors.length - 1; inner > level; inner--) {
    const container = typeof selectors[inner] === 'number' ? [] : {};
    put(container, selectors, inner, branch);
    branch = container;
  }
  put(parent, selectors, level, branch);
}

function put(parent: unknown, path: Path, level: number, value: Value): void {
  const slot = slotOf(parent, path[level]);
  if (slot === undefined) {
    throw wrongType(path.slice(0, level), typeof path[level] === 'number' ? 'array' : 'object', typeOf(parent));
  }
  if (Array.isArray(parent) && (Number(slot) < 0 || Number(slot) > parent.length)) {
    const reached = path.slice(0, level + 1);
    const message = `Cannot set ${describePath(reached)}: the array's length is ${parent.length}, and it cannot have gaps`;
    throw new ValueError('missing-path', message, reached);
  }
  defineMember(parent as object, slot, value);
}

/**
 * Removes the value at a path, and says whether there was one. Later elements of an array move up.
 *
 * @example
 * remove({ tags: ['a', 'b'] }, 'tags[0]'); // => true
 */
export function remove(document: unknown, path: PathLike): boolean {
  const selectors = withoutRoot(path, 'remove');
  const parent = valueAt(document, selectors.slice(0, -1));
  const slot = slotOf(parent, selectors[selectors.length - 1]);
  if (slot === undefined || !Object.hasOwn(parent as object, slot)) return false;
  if (Array.isArray(parent)) parent.splice(Number(slot), 1);
  else delete (parent as Members)[slot];
  return true;
}
