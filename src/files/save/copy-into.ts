// Saves a file that cannot be replaced by another, such as one with hard links.
import {
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { FileError, isDeniedByNode, systemReason } from '../file-error.js';

/**
 * Moves the contents of `temporary`, so the target stays the same file. It is synchronous, so that no signal stops it
 * halfway. The temporary file is kept only if it holds the one whole copy.
 */
export function copyInto(target: string, temporary: string): void {
  let isHalfWritten = false;
  let to: number | undefined;
  let from: number | undefined;
  try {
    to = openSync(target, constants.O_WRONLY);
    from = openSync(temporary, 'r');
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
      flush(to);
    } catch (error) {
      isHalfWritten = true;
      throw new FileError(target, `it is half written (${systemReason(error)}): its new contents are in ${temporary}`);
    }
  } finally {
    if (to !== undefined) closeSync(to);
    if (from !== undefined) closeSync(from);
    if (!isHalfWritten) rmSync(temporary, { force: true });
  }
}

/** Node's permission model has no `fsync`, and the system then writes in its own time. */
function flush(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!isDeniedByNode(error)) throw error;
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
