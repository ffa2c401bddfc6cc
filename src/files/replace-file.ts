// Writes a command's output to a path, which may be a new file, an old one, or no file at all.
import { write } from 'node:fs';
import { open, readlink, stat } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { namingWrites } from './file-error.js';
import { type Fill, withFile } from './save/fill.js';
import { DESCRIPTOR, followLinks } from './save/links.js';
import { inTurn } from './save/turn.js';
import type { SavedSyntax } from './save/validate-saved.js';

const FULL_SOCKET_PAUSE_MS = 5;

/**
 * Saves a file as `Turn.save` does. A device, a pipe or an open descriptor cannot be replaced, so it is written to.
 *
 * @param syntax What the contents must be valid as, unless they are of another language.
 */
export async function replaceFile(path: string, fill: Fill, syntax?: SavedSyntax): Promise<void> {
  const existing = await stat(path).catch((error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)));
  const target = await followLinks(path);
  const descriptor = DESCRIPTOR.exec(target)?.groups;
  if (descriptor && (existing?.isFile() || existing?.isSocket())) {
    // Opened afresh, a file would not share its position with the shell that opened it, and a socket cannot be.
    const isOurs = descriptor.owner === undefined || descriptor.owner === (await readlink('/proc/self'));
    if (isOurs)
      return namingWrites(
        path,
        fill((data) => writeToDescriptor(Number(descriptor.number), data)),
      );
  }
  if (descriptor || (existing && !existing.isFile())) return namingWrites(path, withFile(await open(path, 'a'), fill));
  await inTurn(path, (turn) => turn.save(fill, syntax));
}

async function writeToDescriptor(descriptor: number, data: string | Uint8Array): Promise<void> {
  let rest = typeof data === 'string' ? Buffer.from(data) : data;
  while (rest.length > 0) {
    try {
      rest = rest.subarray((await promisify(write)(descriptor, rest)).bytesWritten);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      await setTimeout(FULL_SOCKET_PAUSE_MS);
    }
  }
}
