import { ValueError } from '../text/errors.js';
import { describeArgument } from '../text/visible.js';

/** The part of a Node `Writable` that is used. */
export interface NodeWritable {
  /** Calls back once the chunk has been handled. */
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): unknown;
  /** Adds a listener. */
  on(event: 'error' | 'close', listener: (error?: Error) => void): unknown;
  /** Removes it. */
  off(event: 'error' | 'close', listener: (error?: Error) => void): unknown;
}

/** The part of a web `WritableStream` that is used. */
export interface WebWritable {
  /** Locks the stream to a writer. */
  getWriter(): {
    /** Settles once the chunk has been handled. */
    write(chunk: Uint8Array<ArrayBuffer>): Promise<void>;
    /** Unlocks the stream. */
    releaseLock(): void;
  };
}

/** Takes one chunk at a time, so back-pressure and errors both arrive through the promise. */
export interface Outlet {
  write(chunk: Uint8Array<ArrayBuffer>): Promise<void>;
  release(): void;
}

export function outletOf(destination: NodeWritable | WebWritable): Outlet {
  const members: Partial<NodeWritable & WebWritable> = Object(destination);
  if (members.getWriter) {
    const writer = members.getWriter();
    return { write: (chunk) => writer.write(chunk), release: () => writer.releaseLock() };
  }
  if (members.write && members.on) return nodeOutlet(destination as NodeWritable);
  const message = `Expected a Node Writable or a web WritableStream, not ${describeArgument(destination)}`;
  throw new ValueError('invalid-argument', message);
}

function nodeOutlet(stream: NodeWritable): Outlet {
  let failure: Error | undefined;
  let rejectWrite: ((error: Error) => void) | undefined;
  const fail = (error?: Error): void => {
    failure ??= error instanceof Error ? error : new Error('The destination closed before the text was written');
    rejectWrite?.(failure);
  };
  stream.on('error', fail);
  stream.on('close', fail);
  return {
    write: (chunk) =>
      new Promise((resolve, reject) => {
        rejectWrite = reject;
        if (failure) reject(failure);
        else stream.write(chunk, (error) => (error ? fail(error) : resolve()));
      }),
    release() {
      stream.off('close', fail);
      // A failed stream emits its error after the callback, and with no listener that would end the process.
      if (!failure) stream.off('error', fail);
    },
  };
}
