import { ValueError } from '../text/errors.js';
import { describeArgument } from '../text/visible.js';

/** The part of a Node `Writable` that is used. */
export interface NodeWritable {
  /** Calls back once the chunk has been handled, or says with `true` or a later `'drain'` that there is room for more. */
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
    /** Settles when the stream closes or fails. */
    readonly closed?: Promise<unknown>;
    /** Unlocks the stream. */
    releaseLock(): void;
  };
}

/** Takes one chunk at a time, so back-pressure and errors both arrive through the promise. */
export interface Outlet {
  write(chunk: Uint8Array<ArrayBuffer>): Promise<void>;
  release(): void;
}

/** What a stream of Node's own has besides. */
interface NodeStream extends NodeWritable {
  readonly destroyed?: boolean;
  readonly closed?: boolean;
  readonly writableLength?: number;
  on(event: 'error' | 'close' | 'drain', listener: (error?: Error) => void): Partial<NodeStream> | undefined;
  off(event: 'error' | 'close' | 'drain', listener: (error?: Error) => void): unknown;
}

const LONGEST_PAUSE_MS = 200;

const closedEarly = (): Error => new Error('The destination closed before the text was written');

/**
 * A stream that writes at once, as standard output does to a file, calls back on the next tick. A chain of promises would put
 * that off for as long as it ran, and each waiting callback keeps its chunk alive.
 */
function afterCallbacks(action: () => void): void {
  if (globalThis.process?.nextTick) globalThis.process.nextTick(action);
  else action();
}

/** @param onFailure Hears at once that the destination has failed or closed, even between writes. */
export function outletOf(destination: NodeWritable | WebWritable, onFailure = (_error: unknown): void => {}): Outlet {
  const members: Partial<NodeWritable & WebWritable> = Object(destination);
  if (members.getWriter) {
    const writer = members.getWriter();
    writer.closed?.then(() => onFailure(closedEarly()), onFailure);
    return { write: (chunk) => writer.write(chunk), release: () => writer.releaseLock() };
  }
  if (members.write && members.on) return new NodeOutlet(destination as NodeStream, onFailure);
  const message = `Expected a Node Writable or a web WritableStream, not ${describeArgument(destination)}`;
  throw new ValueError('invalid-argument', message);
}

/**
 * A write is over when the stream calls back, which is how the failure of the last one is heard. But middleware such as
 * Express's `compression` replaces `write` and drops the callback. So until a stream has called back once, a write is also
 * over at `'drain'`, or when `write` gave `true` and the stream holds nothing.
 */
class NodeOutlet implements Outlet {
  #callsBack = false;
  #failure: Error | undefined;
  /** Ends the write that is under way. */
  #settle: (() => void) | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Where the listener for `'drain'` went: `compression` passes it to its zlib stream, which `on` then gives. */
  #drainEmitter: Partial<NodeStream> | undefined;

  constructor(
    private readonly stream: NodeStream,
    private readonly onFailure: (error: unknown) => void,
  ) {
    stream.on('error', this.#fail);
    stream.on('close', this.#onClose);
    // No event is left to come from such a stream, but a write draws its error.
    if (stream.destroyed) this.write(new Uint8Array(0)).catch(() => {});
  }

  write(chunk: Uint8Array): Promise<void> {
    return new Promise((resolve, reject) => {
      clearTimeout(this.#timer);
      const settle = (): void => (this.#failure ? reject(this.#failure) : resolve());
      this.#settle = settle;
      if (this.#failure) return settle();
      const hasRoom = this.stream.write(chunk, (error) => {
        this.#callsBack = true;
        clearTimeout(this.#timer);
        if (error) this.#fail(error);
        settle();
      });
      if (this.#callsBack) return;
      if (hasRoom === false) this.#drainEmitter ??= this.#listenForDrain();
      if (hasRoom === true && !this.stream.writableLength) afterCallbacks(settle);
      else this.#watch(hasRoom === true, 1);
    });
  }

  release(): void {
    clearTimeout(this.#timer);
    this.#drainEmitter?.off?.('drain', this.#onDrain);
    this.stream.off('close', this.#onClose);
    // A failed stream emits its error after the callback, and with no listener that would end the process.
    if (!this.#failure) this.stream.off('error', this.#fail);
    this.#failure ??= closedEarly();
  }

  #listenForDrain(): Partial<NodeStream> {
    const emitter = this.stream.on('drain', this.#onDrain);
    return emitter?.off ? emitter : this.stream;
  }

  /** Looks, ever less often, for what no event tells of: that the stream has emptied, or was destroyed before we came. */
  #watch(hasRoom: boolean, pause: number): void {
    const { stream } = this;
    if (!hasRoom && !stream.destroyed) return;
    this.#timer = setTimeout(() => {
      if (stream.closed) this.#onClose();
      else if (hasRoom && !stream.destroyed && !stream.writableLength) this.#settle?.();
      else this.#watch(hasRoom, Math.min(pause * 2, LONGEST_PAUSE_MS));
    }, pause);
  }

  readonly #onDrain = (): void => this.#settle?.();

  readonly #onClose = (): void => this.#fail();

  readonly #fail = (error?: Error): void => {
    this.#failure ??= error ?? closedEarly();
    this.#settle?.();
    this.onFailure(this.#failure);
  };
}
