// Where a path leads.
import { readlink, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';

/** Where `/dev/stdout`, `/dev/fd/3` and `/proc/self/fd/3` lead. */
export const DESCRIPTOR = /^\/(?:dev|proc\/(?<owner>\d+)(?:\/task\/\d+)?)\/fd\/(?<number>\d+)$/;

/** Unlike `realpath`, it goes through a link to a file that does not exist yet, and stops at a descriptor. */
export async function followLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path)).catch(() => undefined);
  if (folder === undefined || path.endsWith('/')) return path;
  const real = join(folder, basename(path));
  const link = DESCRIPTOR.test(real) ? undefined : await readlink(real).catch(() => undefined);
  // Not `resolve`, which would cancel `link/..` without following the link.
  return link === undefined ? real : followLinks(isAbsolute(link) ? link : `${folder}/${link}`);
}
