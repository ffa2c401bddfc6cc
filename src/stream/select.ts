import type { Match } from '../query/access.js';
import type { PathLike } from '../query/path.js';
import type { ReaderOptions } from '../scan/settings.js';
import type { Value } from '../text/value.js';
import { AsyncFeed, type AsyncSource, type Source, SyncFeed } from './feeds.js';
import { Selection } from './selection.js';

/**
 * Yields the values at a path in document order, and skips everything else. Leaving the loop closes the source.
 *
 * @throws {@link ParseError} on reaching a mistake, after the matches before it.
 * @example
 * const body = new Blob(['{rows: [{id: 1}, {id: 2}]}']).stream();
 * for await (const { path, value } of select(body, 'rows[*].id')) console.log(path, value); // ['rows', 0, 'id'] 1 …
 */
export async function* select<T = Value>(
  source: AsyncSource,
  path: PathLike,
  options?: ReaderOptions,
): AsyncGenerator<Match<T>, void, undefined> {
  const selection = new Selection(path, options);
  const feed = new AsyncFeed(source, selection.tokenizer.intake);
  try {
    for (let match = selection.next(); match !== null; match = selection.next()) {
      if (match) yield match as Match<T>;
      else await feed.pull();
    }
  } catch (error) {
    await feed.abandon();
    throw error;
  } finally {
    await feed.close();
  }
}

/**
 * {@link select} for a string, bytes or a synchronous iterable of chunks.
 *
 * @example
 * [...selectSync('{a: 1}\n{a: 2}', 'a', { multiple: true })].map(({ value }) => value); // => [1, 2]
 */
export function* selectSync<T = Value>(
  source: Source,
  path: PathLike,
  options?: ReaderOptions,
): Generator<Match<T>, void, undefined> {
  const selection = new Selection(path, options);
  const feed = new SyncFeed(source, selection.tokenizer.intake);
  try {
    for (let match = selection.next(); match !== null; match = selection.next()) {
      if (match) yield match as Match<T>;
      else feed.pull();
    }
  } catch (error) {
    feed.abandon();
    throw error;
  } finally {
    feed.close();
  }
}
