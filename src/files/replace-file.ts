import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readSync,
  realpathSync,
  type Stats,
  write,
  writeSync,
} from 'node:fs';
import { access, type FileHandle, open, readlink, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { createGzip } from 'node:zlib';
import { FileError, systemReason } from './file-error.js';
import { TemporaryFile } from './temporary-file.js';

export type Fill = (write: (data: string | Uint8Array) => Promise<void>) => Promise<void>;

/** Where `/dev/stdout`, `/dev/fd/3` and `/proc/self/fd/3` lead. */
const DESCRIPTOR = /^\/(?:dev|proc\/(?<owner>\d+)(?:\/task\/\d+)?)\/fd\/(?<number>\d+)$/;
const WRITING_CALLS = ['write', 'fsync', 'close'];
const FULL_SOCKET_PAUSE_MS = 5;

/**
 * Gives a file new contents, only if `fill` succeeds. It follows a symbolic link, and keeps the file's mode, owner,
 * group and hard links. A device, a pipe or an open descriptor cannot be replaced, so it is written to.
 */
export async function replaceFile(path: string, fill: Fill): Promise<void> {
  try {
    await replaceOrWrite(path, fill);
  } catch (error) {
    // The system's error for a full disk names no file.
    const failure = error as NodeJS.ErrnoException;
    if (WRITING_CALLS.includes(failure.syscall ?? '')) failure.path ??= path;
    throw error;
  }
}

async function replaceOrWrite(path: string, fill: Fill): Promise<void> {
  const existing = await stat(path).catch((error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)));
  const target = await followLinks(path);
  const descriptor = DESCRIPTOR.exec(target)?.groups;
  if (descriptor && (existing?.isFile() || existing?.isSocket())) {
    // Opened afresh, a file would not share its position with the shell that opened it, and a socket cannot be.
    const isOurs = descriptor.owner === undefined || descriptor.owner === (await readlink('/proc/self'));
    if (isOurs) return fill((data) => writeToDescriptor(Number(descriptor.number), data));
  }
  if (descriptor || (existing && !existing.isFile())) return withFile(await open(path, 'a'), fill);
  if (existing) await access(path, constants.W_OK);
  await replaceThroughTemporary(path, target, existing, fill);
}

/** The last work that was begun on each file, by its real path. */
const lastTurns = new Map<string, Promise<unknown>>();

/** Waits for this process's earlier work on a file. Else two edits could read the same text, and one would be lost. */
export async function inTurn(path: string, work: () => Promise<unknown>): Promise<void> {
  const key = existsSync(path) ? realpathSync(path) : path;
  const turn = (lastTurns.get(key) ?? Promise.resolve()).then(work, work);
  lastTurns.set(key, turn);
  try {
    await turn;
  } finally {
    if (lastTurns.get(key) === turn) lastTurns.delete(key);
  }
}

/** The same contents as gzip. */
export function compressed(fill: Fill): Fill {
  return async (write) => {
    const gzip = createGzip();
    const writing = pipeline(gzip, async (chunks: AsyncIterable<Uint8Array>) => {
      for await (const chunk of chunks) await write(chunk);
    });
    const filling = fill(
      (data) => new Promise((resolve, reject) => gzip.write(data, (error) => (error ? reject(error) : resolve()))),
    );
    filling.then(
      () => gzip.end(),
      (error) => gzip.destroy(error),
    );
    await writing;
  };
}

/** Whether {@link replaceFile} would replace this file, which exists, and not just write to it. */
export async function isReplaceable(path: string): Promise<boolean> {
  return (await stat(path)).isFile() && !DESCRIPTOR.test(await followLinks(path));
}

async function replaceThroughTemporary(
  path: string,
  target: string,
  existing: Stats | undefined,
  fill: Fill,
): Promise<void> {
  const temporary = new TemporaryFile(dirname(target));
  try {
    const file = await open(temporary.path, 'wx', existing ? 0o600 : 0o666).catch((error) => {
      if (error.code !== 'EACCES' && error.code !== 'EPERM') throw error;
      const reason = `${systemReason(error)}: saving ${basename(target)} needs a new file in this folder`;
      throw new FileError(dirname(target), reason);
    });
    // A rename would part the file from its other hard links, or from an owner or a group that we cannot give.
    let canRename = true;
    await withFile(file, async (write) => {
      await fill(write);
      if (existing) canRename = existing.nlink <= 1 && (await copyPermissions(existing, file));
      await file.sync();
    });
    if (!canRename || !(await renameUnlessMounted(temporary.path, target))) copyInto(target, temporary);
  } catch (error) {
    // The user knows nothing of the temporary file.
    if ((error as NodeJS.ErrnoException).path === temporary.path) (error as NodeJS.ErrnoException).path = path;
    throw error;
  } finally {
    await temporary.dispose();
  }
}

async function withFile(file: FileHandle, fill: Fill): Promise<void> {
  try {
    await fill((data) => file.writeFile(data));
  } finally {
    await file.close();
  }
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

/** Says whether it could: only a privileged user may give a file away. */
async function copyPermissions({ uid, gid, mode }: Stats, file: FileHandle): Promise<boolean> {
  await file.chown(uid, gid).catch(() => {});
  const made = await file.stat();
  if (made.uid !== uid || made.gid !== gid) return false;
  await file.chmod(mode & 0o7777);
  return true;
}

/** A file that is mounted on its own, as into a container, cannot be renamed over. */
function renameUnlessMounted(temporary: string, target: string): Promise<boolean> {
  return rename(temporary, target).then(
    () => true,
    (error) => (error.code === 'EBUSY' ? false : Promise.reject(error)),
  );
}

/** Moves the contents, so the target stays the same file. It is synchronous, so that no signal stops it halfway. */
function copyInto(target: string, temporary: TemporaryFile): void {
  const to = openSync(target, constants.O_WRONLY);
  let from: number | undefined;
  try {
    from = openSync(temporary.path, 'r');
    const [oldSize, newSize] = [fstatSync(to).size, fstatSync(from).size];
    try {
      // The part that needs more room goes first, so that a full disk finds the old text still whole.
      copyRange(from, to, oldSize, newSize);
    } catch (error) {
      ftruncateSync(to, oldSize);
      throw error;
    }
    try {
      copyRange(from, to, 0, Math.min(oldSize, newSize));
      ftruncateSync(to, newSize);
      fsyncSync(to);
    } catch (error) {
      temporary.keep();
      const reason = `it is half written (${systemReason(error)}): its new contents are in ${temporary.path}`;
      throw new FileError(target, reason);
    }
  } finally {
    closeSync(to);
    if (from !== undefined) closeSync(from);
  }
}

function copyRange(from: number, to: number, start: number, end: number): void {
  const buffer = new Uint8Array(1 << 20);
  for (let position = start; position < end; ) {
    const length = readSync(from, buffer, 0, Math.min(buffer.length, end - position), position);
    if (length === 0) throw new Error('another program cut its temporary copy short');
    position += writeSync(to, buffer, 0, length, position);
  }
}

/** Unlike `realpath`, it goes through a link to a file that does not exist yet, and stops at a descriptor. */
async function followLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path)).catch(() => undefined);
  if (folder === undefined || path.endsWith('/')) return path;
  const real = join(folder, basename(path));
  const link = DESCRIPTOR.test(real) ? undefined : await readlink(real).catch(() => undefined);
  // Not `resolve`, which would cancel `link/..` without following the link.
  return link === undefined ? real : followLinks(isAbsolute(link) ? link : `${folder}/${link}`);
}
