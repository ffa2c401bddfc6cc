import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const inUse = new Set<TemporaryFile>();

/** A name for a file that is removed when the work is over, or when the process ends first. */
export class TemporaryFile {
  readonly path: string;
  #isKept = false;

  constructor(folder: string) {
    this.path = join(folder, `.struple-${crypto.randomUUID()}.tmp`);
    // One set of listeners serves all the files that are being saved at once.
    if (inUse.size === 0) {
      for (const signal of SIGNALS) process.prependOnceListener(signal, onSignal);
      process.on('exit', removeAll);
    }
    inUse.add(this);
  }

  /** For a file that holds the only whole copy of something. */
  keep(): void {
    this.#isKept = true;
  }

  remove(): void {
    try {
      if (!this.#isKept) rmSync(this.path, { force: true });
    } catch {
      // It could not be made either, and that failure is on its way to the caller.
    }
  }

  async dispose(): Promise<void> {
    this.remove();
    // A signal that came during synchronous work is heard only after a whole turn of the event loop.
    await setImmediate();
    await setImmediate();
    inUse.delete(this);
    if (inUse.size > 0) return;
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off('exit', removeAll);
  }
}

/** Ends the process as the signal would have. A program that listens for it decides for itself, and the saving goes on. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 0) return;
  removeAll();
  process.kill(process.pid, signal);
}

function removeAll(): void {
  for (const file of inUse) file.remove();
}
