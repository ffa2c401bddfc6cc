import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const pending = new Set<() => void>();

/** Runs `cleanUp` when the work is over, or when the process ends first. It must bear being run twice. */
export async function withCleanup<Result>(cleanUp: () => void, work: () => Promise<Result>): Promise<Result> {
  // One set of listeners serves all the files that are being saved at once.
  if (pending.size === 0) {
    for (const signal of SIGNALS) process.prependOnceListener(signal, onSignal);
    process.on('exit', cleanUpAll);
  }
  pending.add(cleanUp);
  try {
    return await work();
  } finally {
    cleanUp();
    // A signal that came during synchronous work is heard only after a whole round of the event loop.
    await setImmediate();
    await setImmediate();
    pending.delete(cleanUp);
    if (pending.size === 0) {
      for (const signal of SIGNALS) process.off(signal, onSignal);
      process.off('exit', cleanUpAll);
    }
  }
}

/** Ends the process as the signal would have. A program that listens for it decides for itself, and the saving goes on. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 0) return;
  cleanUpAll();
  process.kill(process.pid, signal);
}

function cleanUpAll(): void {
  for (const cleanUp of pending) cleanUp();
}
