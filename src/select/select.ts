import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import { type ReaderOptions, readerSettings } from '../bytes/settings.js';
import {
  checkSchema,
  issueDiagnostic,
  type OptionsGiving,
  runSchema,
  type StandardSchema,
} from '../parse/standard-schema.js';
import type { Match } from '../query/access.js';
import type { PathLike } from '../query/path.js';
import { type AsyncSource, readingAgain, type Source } from '../stream/feeds.js';
import { AsyncSourceIterator, type Producer, SourceIterator } from '../stream/source-iterators.js';
import { type Diagnostic, ParseError, ValueError } from '../text/errors.js';
import { LIMITS } from '../text/limits.js';
import { callback, optionsOf } from '../text/options.js';
import { START } from '../text/places.js';
import type { Value } from '../text/value.js';
import { type ProjectionOptions, projectionOf } from './parse-projection.js';
import type { ValueMatch } from './results.js';
import { Selection } from './selection.js';
import { ValidRecords } from './valid-records.js';

/** The options of {@link select} and {@link selectSync}. */
export interface SelectOptions extends ReaderOptions, ProjectionOptions {
  /** A filter, such as `@.level == 'error'`, that each document must pass before the path applies. */
  where?: string;
  /** Any synchronous Standard Schema. It checks each match, after `pick` or `columns`, whose value is then the schema's output. */
  schema?: StandardSchema;
  /**
   * Is given the first mistake of each bad record, with `multiple`, and the first issue of each match that `schema`
   * refuses. Those give no match, and reading goes on.
   */
  onInvalid?: (diagnostic: Diagnostic) => void;
}

/** The options with columns of these names, and no schema. */
export type ColumnOptions<Name extends string> = Omit<SelectOptions, 'schema'> &
  Record<'columns', Record<Name, PathLike>> &
  Partial<Record<'schema', undefined>>;

function matchProducer<T>(source: AsyncSource, path: PathLike, given: SelectOptions | undefined): Producer<Match<T>> {
  const options = optionsOf(given);
  const settings = readerSettings(options);
  const schema = checkSchema(options.schema);
  const onInvalid = callback('onInvalid', options.onInvalid);
  const selection = new Selection(path, settings, {
    product: 'values',
    where: options.where,
    projection: projectionOf(options),
    tracksPlaces: !!schema,
  });
  const { tokenizer } = selection;
  if (onInvalid && !settings.multiple && !schema) {
    throw new ValueError(
      'invalid-option',
      'onInvalid skips records or matches, so it needs multiple: true or a schema',
    );
  }
  if (onInvalid && settings.multiple) {
    selection.readOnly(new ValidRecords(settings, tokenizer.decoder, ({ diagnostic }) => onInvalid(diagnostic)));
  }
  const readAgain = readingAgain(source);
  if (readAgain) tokenizer.allowReadingAgain(readAgain);
  // A callback could end the iteration, and so give the memory back, while it is being read.
  tokenizer.buffer.borrows = !schema && !onInvalid;
  const next = (): IteratorResult<Match<T>, void> | NeedsInput => {
    for (;;) {
      const match = selection.next() as ValueMatch | null | NeedsInput;
      if (match === NEEDS_INPUT) return NEEDS_INPUT;
      if (match === null) return { value: undefined, done: true };
      if (!schema) return { value: match as Match<T>, done: false };
      const { output, errors } = check(match, schema);
      if (errors.length === 0) return { value: { path: match.path, value: output as T }, done: false };
      if (!onInvalid) throw new ParseError(errors[0], errors.slice(1));
      onInvalid(errors[0]);
    }
  };
  return { decoder: tokenizer.decoder, next, end: () => tokenizer.buffer.detach() };
}

/** Each issue has the place where the match starts, and its own path from the root of the document. */
function check({ path, value, place = START }: ValueMatch, schema: StandardSchema) {
  const { output, issues = [] } = runSchema(schema, value);
  const errors: Diagnostic[] = [];
  for (const issue of issues) {
    errors.push(issueDiagnostic({ ...issue, path: [...path, ...issue.path] }, place, 1));
    if (errors.length === LIMITS.maxDiagnostics.byDefault) break;
  }
  return { output, errors };
}

/** Yields the schema's output for each value at a path. */
export function select<Output>(
  source: AsyncSource,
  path: PathLike,
  options: SelectOptions & Record<'schema', StandardSchema<Output>>,
): AsyncGenerator<Match<Output>, void, undefined>;
/** Yields a flat object for each value at a path, with the keys of `columns`. */
export function select<Name extends string>(
  source: AsyncSource,
  path: PathLike,
  options: ColumnOptions<Name>,
): AsyncGenerator<Match<Record<Name, Value>>, void, undefined>;
/**
 * Yields the values at a path in document order, and skips everything else. Leaving the loop closes the source.
 *
 * @throws {@link ParseError} on reaching a mistake, after the matches before it.
 * @example
 * const body = new Blob(['{rows: [{id: 1}, {id: 2}]}']).stream();
 * for await (const { path, value } of select(body, 'rows[*].id')) console.log(path, value); // ['rows', 0, 'id'] 1 …
 */
export function select<T = Value>(
  source: AsyncSource,
  path: PathLike,
  options?: OptionsGiving<SelectOptions, T>,
): AsyncGenerator<Match<T>, void, undefined>;
export function select<T>(
  source: AsyncSource,
  path: PathLike,
  options?: SelectOptions,
): AsyncGenerator<Match<T>, void, undefined> {
  return new AsyncSourceIterator(source, () => matchProducer<T>(source, path, options));
}

/** Yields the schema's output for each value at a path. */
export function selectSync<Output>(
  source: Source,
  path: PathLike,
  options: SelectOptions & Record<'schema', StandardSchema<Output>>,
): Generator<Match<Output>, void, undefined>;
/** Yields a flat object for each value at a path, with the keys of `columns`. */
export function selectSync<Name extends string>(
  source: Source,
  path: PathLike,
  options: ColumnOptions<Name>,
): Generator<Match<Record<Name, Value>>, void, undefined>;
/**
 * {@link select} for a string, bytes or a synchronous iterable of chunks.
 *
 * @example
 * [...selectSync('{a: 1}\n{a: 2}', 'a', { multiple: true })].map(({ value }) => value); // => [1, 2]
 */
export function selectSync<T = Value>(
  source: Source,
  path: PathLike,
  options?: OptionsGiving<SelectOptions, T>,
): Generator<Match<T>, void, undefined>;
export function selectSync<T>(
  source: Source,
  path: PathLike,
  options?: SelectOptions,
): Generator<Match<T>, void, undefined> {
  return new SourceIterator(source, () => matchProducer<T>(source, path, options));
}
