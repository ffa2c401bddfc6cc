// The older names of what held-input.ts has. They go once nothing imports them.
import { decodeInput } from '../text/encoding.js';
import { ValueError } from '../text/errors.js';
import { InvalidInput } from '../text/excerpt.js';
import type { HoldOptions } from './held-input.js';
import type { InputFile } from './input-file.js';
import { readWithin } from './read-whole.js';

export { HeldInput as RereadableFile } from './held-input.js';

export function refuseStandardInput(files: InputFile[], flags: { write?: boolean }): void {
  if (flags.write && files.some((file) => file.isStandardInput)) {
    throw new ValueError('invalid-option', '--write needs files: it cannot change standard input');
  }
}

export async function readText(chunks: AsyncIterable<Uint8Array>, options: HoldOptions): Promise<string> {
  const { text, error } = decodeInput(await readWithin(chunks, options.maxLength), options.encoding);
  if (!error) return text;
  throw new InvalidInput({ diagnostic: error, surroundings: text ? { before: text, after: '' } : undefined });
}
