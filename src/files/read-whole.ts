import { stat } from 'node:fs/promises';
import { ParseError } from '../text/errors.js';
import { limit, limitError } from '../text/limits.js';
import { START } from '../text/places.js';
import type { InputFile } from './input-file.js';

/** All the bytes, or nothing if there are more than `longest`. */
export async function readWhole(chunks: AsyncIterable<Uint8Array>, longest: number): Promise<Uint8Array | undefined> {
  const copies: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > longest) return undefined;
    copies.push(Buffer.from(chunk));
  }
  return Buffer.concat(copies);
}

/** All the bytes, or the error of `maxLength`. */
export async function readWithin(chunks: AsyncIterable<Uint8Array>, given: number | undefined): Promise<Uint8Array> {
  const maxLength = limit('maxLength', given);
  const bytes = await readWhole(chunks, maxLength);
  if (!bytes) throw new ParseError(limitError('maxLength', maxLength, START, 0));
  return bytes;
}

/** The size of a file that can be read twice, which a pipe cannot. */
export async function rereadableSize(file: InputFile): Promise<number | undefined> {
  const status = file.isStandardInput ? undefined : await stat(file.path);
  return status?.isFile() ? status.size : undefined;
}
