// A lock among our own writers, made of folders, as Node has no `flock`:
//
//   .struple-HASH.lock/HOLDER/contents.tmp
//
// It is taken by renaming a folder that already has the holder in it, which fails while another holder is there. It is
// broken by removing that one holder, so two writers who both find it abandoned cannot break each other's. The new contents
// lie inside it, so a holder who was wrongly given up for dead has nothing left to rename over the file.
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  unlinkSync,
  utimesSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { FileError, systemReason } from '../file-error.js';
import { holderName, isHolderName, shortHash, stateOfHolder } from './holder.js';

const CONTENTS = 'contents.tmp';
const HEARTBEAT_MS = 1000;
/** How long a holder may go without a heartbeat. Synchronous work has none, so one that is known to run gets long. */
const PATIENCE_MS = { ended: 0, unknown: 10_000, running: 300_000 };
const LONGEST_PAUSE_MS = 50;

/** An unused name in a folder. */
export function temporaryPath(folder: string): string {
  return join(folder, `.struple-${crypto.randomUUID()}.tmp`);
}

export class Lock {
  readonly #path: string;
  readonly #holder = holderName();
  #heartbeat: NodeJS.Timeout | undefined;

  /** Writers that give the same folder and key exclude each other. */
  constructor(folder: string, key: string) {
    this.#path = join(folder, `.struple-${shortHash(key)}.lock`);
  }

  /** Where the holder may make a file. It goes with the lock. */
  get contentsPath(): string {
    return join(this.#path, this.#holder, CONTENTS);
  }

  /** Another writer has taken it for abandoned. */
  get isLost(): boolean {
    return this.#heartbeat !== undefined && !existsSync(dirname(this.contentsPath));
  }

  async acquire(): Promise<void> {
    let seen = { sign: '', since: 0 };
    for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      const status = lstatSync(this.#path, { throwIfNoEntry: false });
      if (!status) {
        if (this.#tryToTake()) return;
        continue;
      }
      if (!status.isDirectory()) throw new FileError(this.#path, 'saving needs this name for a lock: remove it');
      const holders = namesIn(this.#path);
      // Only our own clock is read, as that of a file server may differ.
      const sign = `${holders} ${status.mtimeMs}`;
      if (sign !== seen.sign) seen = { sign, since: performance.now() };
      const state = holders?.length === 0 ? 'ended' : stateOfHolder(holders?.[0] ?? '');
      if (performance.now() - seen.since >= PATIENCE_MS[state]) this.#break(holders, state === 'ended');
      await setTimeout(pause * (0.5 + Math.random()));
    }
  }

  release(): void {
    if (!this.#heartbeat) return;
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
    // What is left behind is cleared by the next writer.
    ignoringFailure(() => removeLock(this.#path, [this.#holder]));
  }

  #tryToTake(): boolean {
    const staged = temporaryPath(dirname(this.#path));
    try {
      makeFolder(staged);
      makeFolder(join(staged, this.#holder));
      renameSync(staged, this.#path);
    } catch (error) {
      ignoringFailure(() => removeLock(staged, [this.#holder]));
      const { code = '', syscall } = error as NodeJS.ErrnoException;
      if (syscall === 'rename' && (isOccupied(code) || existsSync(this.#path))) return false;
      throw error;
    }
    const touch = (): void => utimesSync(this.#path, new Date(), new Date());
    this.#heartbeat = setInterval(() => ignoringFailure(touch), HEARTBEAT_MS).unref();
    return true;
  }

  #break(holders: string[] | undefined, hasEnded: boolean): void {
    try {
      removeLock(this.#path, holders?.filter(isHolderName) ?? []);
      return;
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      // Either another writer has just taken it, or its holder has woken.
      if (isOccupied(code) && (hasEnded || holders?.every(isHolderName))) return;
    }
    // Another user's lock cannot be emptied, but whoever may replace the file may move the lock aside.
    try {
      ifPresent(() => renameSync(this.#path, temporaryPath(dirname(this.#path))));
    } catch (error) {
      throw new FileError(this.#path, `${systemReason(error)}: this lock was abandoned, and cannot be removed`);
    }
  }
}

function isOccupied(code: string): boolean {
  return code === 'ENOTEMPTY' || code === 'EEXIST';
}

function makeFolder(path: string): void {
  mkdirSync(path, 0o755);
  // A umask such as 177 is meant for files, and would shut us out.
  if ((lstatSync(path).mode & 0o700) !== 0o700) chmodSync(path, 0o700);
}

/** Nothing, if the folder has gone or may not be read. */
function namesIn(folder: string): string[] | undefined {
  try {
    return readdirSync(folder);
  } catch {
    return undefined;
  }
}

/** It is not recursive, so it fails if the lock has gained another holder. */
function removeLock(path: string, holders: string[]): void {
  for (const holder of holders) {
    ifPresent(() => unlinkSync(join(path, holder, CONTENTS)));
    ifPresent(() => rmdirSync(join(path, holder)));
  }
  ifPresent(() => rmdirSync(path));
}

function ifPresent(act: () => void): void {
  try {
    act();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
}

function ignoringFailure(act: () => void): void {
  try {
    act();
  } catch {}
}
