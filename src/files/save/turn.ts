// The one way in which a file is saved: in its turn among our own writers, with valid contents, and only if no other
// program has changed it since the turn began.
import { type BigIntStats, constants, realpathSync, renameSync, statSync } from 'node:fs';
import { access, chmod, chown, type FileHandle, open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, resolve } from 'node:path';
import { describePlace } from '../../text/places.js';
import { FileError, isDeniedByNode, leftAlone, namingWrites, systemReason } from '../file-error.js';
import { withCleanup } from './cleanup.js';
import { copyInto } from './copy-into.js';
import { type Fill, withFile } from './fill.js';
import { DESCRIPTOR, followLinks } from './links.js';
import { Lock, temporaryPath } from './lock.js';
import { firstErrorIn, type SavedSyntax } from './validate-saved.js';

export interface Turn {
  /**
   * Gives the file new contents, only if `fill` succeeds and they are valid in `syntax`. It follows a symbolic link, and
   * keeps the file's mode, owner, group and hard links.
   */
  save(fill: Fill, syntax: SavedSyntax | undefined): Promise<void>;
}

/** The last work that this thread has begun on each file. */
const lastTurns = new Map<string, Promise<void>>();

/** Runs `work` while no other writer of ours has the file. The calls of one thread keep their order. */
export async function inTurn(path: string, work: (turn: Turn) => Promise<void>): Promise<void> {
  const key = queueKey(path);
  const begin = async (): Promise<void> => {
    const turn = new LockedTurn(path, await followLinks(path));
    await withCleanup(
      () => turn.end(),
      () => turn.begin().then(() => work(turn)),
    );
  };
  const done = (lastTurns.get(key) ?? Promise.resolve()).then(begin, begin);
  lastTurns.set(key, done);
  try {
    await done;
  } finally {
    if (lastTurns.get(key) === done) lastTurns.delete(key);
  }
}

function queueKey(path: string): string {
  const status = statusOf(path);
  return sharedInode(status) ?? (status?.isFile() ? realpathSync(path) : resolve(path));
}

function statusOf(path: string): BigIntStats | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false });
}

/** What the names of a file with hard links have in common. Such a file is saved by copying, so this lasts. */
function sharedInode(status: BigIntStats | undefined): string | undefined {
  return status?.isFile() && status.nlink > 1 ? `${status.dev}:${status.ino}` : undefined;
}

class LockedTurn implements Turn {
  readonly #lock: Lock;
  #inodeLock: Lock | undefined;
  /** Why nothing can be saved. That is no failure for work that finds nothing to change, as in a read-only folder. */
  #obstacle: unknown;
  #status: BigIntStats | undefined;

  /** @param target Where the links of `path` lead. */
  constructor(
    private readonly path: string,
    private readonly target: string,
  ) {
    // Some file systems take `A.json` and `a.json` for one name.
    this.#lock = new Lock(dirname(target), basename(target).normalize().toLowerCase());
  }

  async begin(): Promise<void> {
    const status = statusOf(this.path);
    if (DESCRIPTOR.test(this.target) || (status && !status.isFile())) {
      this.#obstacle = leftAlone(this.path, 'only regular files can be changed in place');
      return;
    }
    await this.#lock.acquire().catch((error) => {
      this.#obstacle = this.#explained(error);
    });
    const inode = sharedInode(status);
    if (inode) {
      // Hard links may be in any folders. Without a place for this lock, the check for a foreign change still holds.
      this.#inodeLock = new Lock(tmpdir(), `${process.getuid?.()}:${inode}`);
      await this.#inodeLock.acquire().catch(() => {});
    }
    this.#status = statusOf(this.path);
  }

  end(): void {
    this.#inodeLock?.release();
    this.#lock.release();
  }

  async save(fill: Fill, syntax: SavedSyntax | undefined): Promise<void> {
    if (this.#obstacle) throw this.#obstacle;
    if (this.#status) await access(this.path, constants.W_OK);
    try {
      await namingWrites(this.path, this.#fillAndCommit(fill, syntax));
    } catch (error) {
      const failure = error as NodeJS.ErrnoException;
      if (failure.path !== this.#lock.contentsPath) throw error;
      this.#refuseIfOvertaken();
      // The user knows nothing of the temporary file.
      failure.path = this.path;
      throw error;
    }
  }

  async #fillAndCommit(fill: Fill, syntax: SavedSyntax | undefined): Promise<void> {
    const old = this.#status;
    const contents = this.#lock.contentsPath;
    const file = await open(contents, 'wx', old ? 0o600 : 0o666);
    // A rename would part the file from its other hard links, or from an owner or a group that we cannot give.
    let canRename = true;
    await withFile(file, async (write) => {
      await fill(write);
      const error = syntax && (await firstErrorIn(contents, syntax));
      if (error) {
        // Input that changed as it was read is the likelier cause.
        this.#refuseIfChanged();
        throw leftAlone(this.path, `the result would not be valid, at ${describePlace(error)}: ${error.message}`);
      }
      if (old) canRename = old.nlink <= 1 && (await copyPermissions(old, file, contents));
      await file.sync().catch((failure) => (isDeniedByNode(failure) ? undefined : Promise.reject(failure)));
    });

    // Nothing from here on waits, so a foreign change can be missed only between two calls to the system.
    this.#refuseIfOvertaken();
    this.#refuseIfChanged();
    if (canRename && renameUnlessMounted(contents, this.target)) return;
    // If we are killed while copying, the next writer must not clear away the one whole copy with the lock.
    const outside = temporaryPath(dirname(this.target));
    renameSync(contents, outside);
    copyInto(this.target, outside);
  }

  #refuseIfOvertaken(): void {
    if (this.#lock.isLost || this.#inodeLock?.isLost) {
      throw leftAlone(this.path, 'this writer stood still for so long that another took its turn');
    }
  }

  /** Both names are looked at, as a link may have been turned to another file. */
  #refuseIfChanged(): void {
    const fields = ['dev', 'ino', 'size', 'mtimeNs', 'ctimeNs'] as const;
    for (const now of [statusOf(this.path), statusOf(this.target)]) {
      if (fields.some((field) => now?.[field] !== this.#status?.[field])) {
        throw leftAlone(this.path, 'another program changed it');
      }
    }
  }

  /** The user knows nothing of the lock. */
  #explained(error: NodeJS.ErrnoException): Error {
    if (error instanceof FileError) return error;
    if (error.code !== 'EACCES' && error.code !== 'EPERM' && !isDeniedByNode(error)) {
      return Object.assign(error, { path: this.path });
    }
    const reason = isDeniedByNode(error)
      ? "Node's --allow-fs-read and --allow-fs-write must allow it"
      : systemReason(error);
    return new FileError(
      dirname(this.target),
      `${reason}: saving ${basename(this.target)} needs a new file in this folder`,
    );
  }
}

/** Says whether it could: only a privileged user may give a file away. */
async function copyPermissions(old: BigIntStats, file: FileHandle, path: string): Promise<boolean> {
  const [uid, gid, mode] = [Number(old.uid), Number(old.gid), Number(old.mode) & 0o7777];
  // Node's permission model allows these by a path, and not by a descriptor.
  const orByPath = (act: () => Promise<void>) => (error: unknown) =>
    isDeniedByNode(error) ? act() : Promise.reject(error);
  await file
    .chown(uid, gid)
    .catch(orByPath(() => chown(path, uid, gid)))
    .catch(() => {});
  const made = await file.stat();
  if (made.uid !== uid || made.gid !== gid) return false;
  await file.chmod(mode).catch(orByPath(() => chmod(path, mode)));
  return true;
}

/** A file that is mounted on its own, as into a container, cannot be renamed over. */
function renameUnlessMounted(temporary: string, target: string): boolean {
  try {
    renameSync(temporary, target);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EBUSY') return false;
    throw error;
  }
}
