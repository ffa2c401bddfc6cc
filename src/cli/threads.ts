// `--threads`: which files are worth them, and how many.
import type { Shortcut } from '../files/input-file.js';
import type { ThreadedReading } from '../files/threads/skip-parts.js';
import type { Terminal } from './terminal.js';

export interface ThreadFlags {
  threads?: number;
}

/** By default. More would wait for the one that writes. */
export const MOST_THREADS = 8;
const PART_LENGTH = 1 << 21;
/** One thread reads fewer parts in the time that a second takes to start. */
const FEWEST_PARTS = 32;
/** This file is two folders down, in the source and in the build. */
const WORKER = new URL('../../dist/src/cli/worker.js', import.meta.url);

type Work<Result> = Pick<ThreadedReading<Result>, 'reader' | 'task' | 'startJob' | 'accept'>;

/** @param prepare Is called only for a file that gets threads. */
export function onThreads<Result>(
  flags: ThreadFlags,
  terminal: Terminal,
  prepare: () => Promise<Work<Result>>,
): Shortcut {
  // Tests make the parts tiny.
  const partLength = Number(terminal.streams.env.STRUPLE_PART_LENGTH) || PART_LENGTH;
  return async function* (file) {
    if (flags.threads === 1 || file.size < partLength * FEWEST_PARTS) return;
    const count = flags.threads ?? Math.min((await import('node:os')).availableParallelism(), MOST_THREADS);
    if (count === 1) return;
    const { skipParts } = await import('../files/threads/skip-parts.js');
    yield* skipParts(file, { ...(await prepare()), count, partLength, worker: WORKER });
  };
}
