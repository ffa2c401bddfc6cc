import type { Positions } from '../bytes/positions.js';
import { type ReaderOptions, readerSettings } from '../bytes/settings.js';
import { SyncFeed } from '../stream/feeds.js';
import { utf8Decoder } from '../text/encoding.js';
import { choice, type Dialect, optionsOf } from '../text/options.js';
import type { InputLike } from '../text/value.js';
import { type LayoutOptions, writeSettings } from '../write/settings.js';
import { withinStringLimit } from '../write/stringify.js';
import { MatchWriter, type Pause } from './match-writer.js';

/** The options of {@link reformat}. `dialect` is that of the output: the input may always be Struple. */
export interface ReformatOptions extends LayoutOptions, Omit<ReaderOptions, 'dialect' | 'integers' | 'maxDepth'> {
  /** Leave out the braces of a root object; with `'keep'`, only where the input does. Default `false`. */
  fragment?: boolean | 'keep';
}

export interface BinaryToken {
  positions: Positions;
  start: number;
  end: number;
}

/** What the commands may ask for beyond the options. */
export interface ReformatExtras {
  /** Default `'struple'`. */
  inputDialect?: Dialect;
  /** Sees each binary token before it is written. */
  onBinary?: (token: BinaryToken) => void;
  keepsEscapes?: boolean;
  /** Writes a sequence as one array. */
  isArray?: boolean;
}

/** Writes each document of an input again. In a sequence, each ends its line. */
export function reformatter(options: ReformatOptions, extras: ReformatExtras = {}): MatchWriter {
  const { inputDialect, onBinary, keepsEscapes, isArray } = extras;
  const fragment = choice('fragment', options.fragment, [false, true, 'keep']);
  const writing = { ...writeSettings({ ...options, fragment: fragment === true }), keepsEscapes };
  const reading = readerSettings({ ...options, dialect: inputDialect, integers: undefined });
  const matchWriter = new MatchWriter([], reading, writing, {
    joining: isArray ? 'array' : reading.multiple ? 'lines' : undefined,
    keepsFragments: fragment === 'keep' && !writing.isJson,
  });
  const { positions } = matchWriter.tokenizer;
  matchWriter.formatter.onBinary = onBinary && ((start, end) => onBinary({ positions, start, end }));
  return matchWriter;
}

/**
 * Rewrites text in another layout or dialect, token by token, so the spelling of numbers and the order of keys survive.
 *
 * @throws {@link ParseError} if the input is not valid.
 * @example
 * reformat("{b: 2.50, '1': 1e3}", { dialect: 'json' }); // => '{"b":2.50,"1":1e3}'
 */
export function reformat(input: InputLike, options?: ReformatOptions): string {
  return reformatText(input, optionsOf(options));
}

export function reformatText(input: InputLike, options: ReformatOptions, extras?: ReformatExtras): string {
  const matchWriter = reformatter(options, extras);
  const feed = new SyncFeed(input);
  return withinStringLimit(() => {
    let text = '';
    for (let pause: Pause | undefined; pause !== 'end'; ) {
      pause = feed.until(matchWriter.tokenizer.decoder, () => matchWriter.run());
      text += utf8Decoder.decode(matchWriter.formatter.take());
    }
    return text;
  });
}
