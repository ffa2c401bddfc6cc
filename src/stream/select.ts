import { type ReaderOptions, readerSettings } from '../bytes/settings.js';
import type { Match } from '../query/access.js';
import type { PathLike } from '../query/path.js';
import { type Diagnostic, ValueError } from '../text/errors.js';
import { callback, optionsOf } from '../text/options.js';
import type { Value } from '../text/value.js';
import { AsyncFeed, type AsyncSource, heedErrors, type Source, SyncFeed } from './feeds.js';
import { Selection } from './selection.js';
import { ValidRecords } from './valid-records.js';

/** The options of {@link select} and {@link selectSync}. */
export interface SelectOptions extends ReaderOptions {
  /** A filter, such as `@.level == 'error'`, that each document must pass before the path applies. */
  where?: string;
  /** With `multiple`: is given the first mistake of each bad record. That record gives no match, and reading goes on. */
  onInvalid?: (diagnostic: Diagnostic) => void;
}

function selectionOf(path: PathLike, given: SelectOptions | undefined): Selection {
  const options = optionsOf(given);
  const settings = readerSettings(options);
  const selection = new Selection(path, settings, 'values', options.where);
  const onInvalid = callback('onInvalid', options.onInvalid);
  if (!onInvalid) return selection;
  if (!settings.multiple) throw new ValueError('invalid-option', 'onInvalid skips records, so it needs multiple: true');
  const { tokenizer } = selection;
  tokenizer.supply = new ValidRecords(settings, tokenizer.decoder, ({ diagnostic }) => onInvalid(diagnostic));
  return selection;
}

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
  options?: SelectOptions,
): AsyncGenerator<Match<T>, void, undefined> {
  heedErrors(source);
  let hasStarted = false;
  let selection: Selection | undefined;
  async function* matches(): AsyncGenerator<Match<T>, void, undefined> {
    hasStarted = true;
    const feed = new AsyncFeed(source);
    try {
      selection = selectionOf(path, options);
      for (let found = selection.next(); found !== null; found = selection.next()) {
        if (found) yield { path: found.path, value: found.value as T };
        else await feed.pull(selection.tokenizer.decoder);
      }
    } catch (error) {
      await feed.abandon();
      throw error;
    } finally {
      selection = undefined;
      await feed.close();
    }
  }
  const generator = withShortcut(matches(), () => selection?.takeBuilt() as Match<T> | undefined);
  const finish = generator.return.bind(generator);
  // A generator that has not started does not run its `finally`.
  generator.return = (value) => {
    const wasStarted = hasStarted;
    hasStarted = true;
    const result = finish(value);
    return wasStarted ? result : new AsyncFeed(source).close().then(() => result);
  };
  return generator;
}

/** Each `yield` takes several turns of the promise queue, so an item that `take` has at hand goes round the generator. */
function withShortcut<Item>(
  generator: AsyncGenerator<Item, void, undefined>,
  take: () => Item | undefined,
): AsyncGenerator<Item, void, undefined> {
  // A call must not overtake earlier ones that the generator is still working on.
  let unsettled = 0;
  const settle = (): void => void unsettled--;
  const counted =
    <Argument>(method: (argument: Argument) => Promise<IteratorResult<Item, void>>) =>
    (argument?: Argument) => {
      unsettled++;
      const result = method.call(generator, argument as Argument);
      result.then(settle, settle);
      return result;
    };
  const resume = counted(generator.next);
  return Object.assign(generator, {
    next() {
      const value = unsettled === 0 ? take() : undefined;
      return value ? Promise.resolve({ value, done: false as const }) : resume();
    },
    return: counted(generator.return),
    throw: counted(generator.throw),
  });
}

/**
 * {@link select} for a string, bytes or a synchronous iterable of chunks.
 *
 * @example
 * [...selectSync('{a: 1}\n{a: 2}', 'a', { multiple: true })].map(({ value }) => value); // => [1, 2]
 */
export function selectSync<T = Value>(
  source: Source,
  path: PathLike,
  options?: SelectOptions,
): Generator<Match<T>, void, undefined> {
  let selection: Selection | undefined;
  function* matches(): Generator<Match<T>, void, undefined> {
    const feed = new SyncFeed(source);
    try {
      selection = selectionOf(path, options);
      for (let found = selection.next(); found !== null; found = selection.next()) {
        if (found) yield { path: found.path, value: found.value as T };
        else feed.pull(selection.tokenizer.decoder);
      }
    } catch (error) {
      feed.abandon();
      throw error;
    } finally {
      selection = undefined;
      feed.close();
    }
  }
  const generator = matches();
  const resume = generator.next.bind(generator);
  // Resuming costs more than a match that is built already, so such a match goes round the generator.
  generator.next = () => {
    const match = selection?.takeBuilt();
    return match ? { value: match as Match<T>, done: false } : resume();
  };
  return generator;
}
