import { closeSync, openSync, readSync } from 'node:fs';
import { PIECE } from '../bytes/chunk-decoder.js';
import { reusingIterators } from '../stream/feeds.js';

/**
 * A file as a synchronous iterable of bytes. Each pass opens the file, and closes it when it ends or is left.
 * Every chunk is an array of its own, so it may be kept.
 *
 * @example
 * for (const { value } of selectSync(fileChunks('package.json'), 'name')) console.log(value);
 */
export function fileChunks(path: string | URL): Iterable<Uint8Array> {
  const chunks = { [Symbol.iterator]: () => readChunks(path) };
  reusingIterators.set(chunks, () => readChunks(path, new Uint8Array(PIECE)));
  return chunks;
}

function* readChunks(path: string | URL, reused?: Uint8Array): Generator<Uint8Array, void> {
  const file = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = reused ?? new Uint8Array(PIECE);
      const length = readSync(file, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}
