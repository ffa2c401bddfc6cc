import { type ReaderSettings, readerSettings } from '../bytes/settings.js';
import { parsePath } from '../query/path.js';
import { dottedAlternatives } from '../query/steps.js';
import { SyncFeed } from '../stream/feeds.js';
import type { Path } from '../text/value.js';
import { Selection } from './selection.js';

const SAMPLE_LENGTH = 1 << 18;

/** The start of a stream, kept in order to say what may have been meant by a path that finds nothing. */
export class InputSample {
  readonly #chunks: Uint8Array[] = [];
  #settings = readerSettings({});

  /** Passes the chunks on. */
  async *takeFrom(chunks: AsyncIterable<Uint8Array>, settings: ReaderSettings): AsyncGenerator<Uint8Array> {
    this.#settings = settings;
    let length = 0;
    for await (const chunk of chunks) {
      if (length < SAMPLE_LENGTH) this.#chunks.push(new Uint8Array(chunk));
      length += chunk.length;
      yield chunk;
    }
  }

  /** For `editor.tabSize`: `['editor.tabSize']`, if that finds something. */
  dottedPath(path: string): Path | undefined {
    const steps = parsePath(path, 'stream').map(({ selectors, isDeep }) => (isDeep ? [] : selectors));
    if (!steps.every((selectors) => selectors.length === 1 && typeof selectors[0] !== 'object')) return undefined;
    return dottedAlternatives(steps.flat() as Path).find((other) => this.#hasMatch(other.path))?.path;
  }

  #hasMatch(path: Path): boolean {
    const selection = new Selection(path, this.#settings, { product: 'pieces' });
    try {
      return new SyncFeed(this.#chunks).until(selection.tokenizer.decoder, () => selection.next()) !== null;
    } catch {
      // The sample may end anywhere.
      return false;
    }
  }
}
