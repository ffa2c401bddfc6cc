import { randomUUID } from 'node:crypto';
import { constants, rmSync, type Stats } from 'node:fs';
import { access, type FileHandle, open, readlink, realpath, rename, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';

type Fill = (write: (data: string | Uint8Array) => Promise<void>) => Promise<void>;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Gives a file new contents, all at once and only if `fill` succeeds. It follows a symbolic link, and keeps the file's
 * mode and, where that is allowed, its owner.
 */
export async function replaceFile(path: string, fill: Fill): Promise<void> {
  const existing = await stat(path).catch((error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)));
  // A device or a pipe cannot be replaced, only written to.
  if (existing && !existing.isFile()) return withFile(await open(path, 'w'), fill);
  if (existing) await access(path, constants.W_OK);

  const target = await followLinks(path);
  const temporary = join(dirname(target), `.struple-${randomUUID()}.tmp`);
  const removeTemporary = (): void => rmSync(temporary, { force: true });
  const onSignal = (signal: NodeJS.Signals): void => {
    removeTemporary();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    const file = await open(temporary, 'wx', existing ? 0o600 : 0o666);
    await withFile(file, async (write) => {
      await fill(write);
      if (existing) await copyPermissions(existing, file);
      await file.sync();
    });
    await rename(temporary, target);
  } catch (error) {
    removeTemporary();
    // The user knows nothing of the temporary file.
    if ((error as NodeJS.ErrnoException).path === temporary) (error as NodeJS.ErrnoException).path = path;
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

async function withFile(file: FileHandle, fill: Fill): Promise<void> {
  try {
    await fill((data) => file.writeFile(data));
  } finally {
    await file.close();
  }
}

async function copyPermissions({ uid, gid, mode }: Stats, file: FileHandle): Promise<void> {
  // Only a privileged user may give a file away.
  await file.chown(uid, gid).catch(() => {});
  await file.chmod(mode & 0o7777);
}

/** Unlike `realpath`, also through a link to a file that does not exist yet. */
async function followLinks(path: string): Promise<string> {
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? path : followLinks(resolve(await realpath(dirname(path)), link));
}
