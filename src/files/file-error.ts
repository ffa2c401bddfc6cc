import { getSystemErrorMap } from 'node:util';

/** Thrown where a file cannot be used as asked, for a reason that the system has no error for. Its message names the file. */
export class FileError extends Error {
  /** Always `'FileError'`. */
  override readonly name = 'FileError';
  /** The file, folder or glob, as it was given. */
  readonly file: string;

  /** The message is the file's name, and then the reason. */
  constructor(file: string, reason: string) {
    super(`${file}: ${reason}`);
    this.file = file;
  }
}

/** The words of a system error, such as "permission denied", without its code and the name of the call. */
export function systemReason(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** The error for a file that is not saved, and is as it was. */
export function leftAlone(file: string, reason: string): FileError {
  return new FileError(file, `left alone: ${reason}`);
}

/** Whether Node's permission model refused the call, and not the system. */
export function isDeniedByNode(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_ACCESS_DENIED';
}

/** The system's error for a full disk names no file, so this gives it one. */
export async function namingWrites(path: string, writing: Promise<void>): Promise<void> {
  try {
    await writing;
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    if (['write', 'fsync', 'close'].includes(failure.syscall ?? '')) failure.path ??= path;
    throw error;
  }
}
