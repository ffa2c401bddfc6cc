import type { SearchHost } from '../files/find-files.js';
import type { InputFile } from '../files/input-file.js';
import { ParseError } from '../text/errors.js';
import { visible, visibleLines } from '../text/visible.js';
import { type NodeWritable, type Outlet, outletOf } from '../write/destinations.js';
import { describeFailure } from './failures.js';

export const enum Status {
  Fine,
  Invalid,
  /** Wrong usage, or a file that cannot be read or written. */
  Trouble,
}

type OutputStream = NodeWritable & { isTTY?: boolean; columns?: number };

/** All that a command takes from its process. */
export interface Streams {
  readonly stdin: AsyncIterable<Uint8Array>;
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  readonly env: Record<string, string | undefined>;
}

/** Whoever read standard output has gone, as `head` does. */
export class OutputClosed extends Error {}

const PROGRESS_DELAY_MS = 700;
const PROGRESS_INTERVAL_MS = 150;
const CLEAR_LINE = '\r\u001b[K';

/** A command's output, messages, progress and exit status. */
export class Terminal implements SearchHost {
  status = Status.Fine;
  readonly #stdout: Outlet;
  readonly #stderr: Outlet;
  #nextProgress = Date.now() + PROGRESS_DELAY_MS;
  #showsProgress = false;
  /** A line of output is unfinished on the screen, where progress would overwrite it. */
  #isMidLine = false;

  constructor(readonly streams: Streams) {
    this.#stdout = outletOf(streams.stdout);
    this.#stderr = outletOf(streams.stderr);
  }

  get stdin(): Streams['stdin'] {
    return this.streams.stdin;
  }

  hasColor(stream: 'stdout' | 'stderr'): boolean {
    return this.#isInteractive(stream) && !this.streams.env.NO_COLOR;
  }

  /** Text from the input as standard output should get it: harmless on a terminal, and untouched in a pipe. */
  safeToPrint(text: string): string {
    return this.streams.stdout.isTTY ? visibleLines(text) : text;
  }

  /** The worst status stands. */
  raise(status: Status): void {
    this.status = Math.max(this.status, status);
  }

  /** Settles once standard output has taken it. */
  async print(output: string | Uint8Array<ArrayBuffer>): Promise<void> {
    if (output.length === 0) return;
    if (this.streams.stdout.isTTY) {
      await this.#clearProgress();
      this.#isMidLine = output.at(-1) !== '\n';
    }
    try {
      await this.#stdout.write(typeof output === 'string' ? Buffer.from(output) : output);
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'EPIPE' ? new OutputClosed() : error;
    }
  }

  /** A message on standard error. */
  async tell(message: string): Promise<void> {
    await this.#clearProgress();
    await this.#writeError(`${message}\n`);
  }

  /** Reports a failure and raises the status. What is not a known kind of failure is thrown again. */
  async onFailure(error: unknown, file?: InputFile): Promise<void> {
    const { isInvalidInput, message } = describeFailure(error, file?.name, this.hasColor('stderr'));
    this.raise(isInvalidInput ? Status.Invalid : Status.Trouble);
    await this.tell(message);
    const damage = error instanceof ParseError && (await file?.explainDamage(error));
    if (file && damage) await this.tell(`${visible(file.name)}: ${damage}`);
  }

  /** Shown only on a terminal, and only once the work has proved long. */
  async onProgress(name: string, read: number, size: number): Promise<void> {
    if (!this.#isInteractive('stderr') || this.#isMidLine || Date.now() < this.#nextProgress) return;
    this.#nextProgress = Date.now() + PROGRESS_INTERVAL_MS;
    this.#showsProgress = true;
    const share = size >= read ? ` (${Math.floor((read / size) * 100)}%)` : '';
    const progress = `${visible(name)}: ${(read / 1e6).toFixed(0)} MB${share}`;
    await this.#writeError(CLEAR_LINE + progress.slice(1 - (this.streams.stderr.columns || 80)));
  }

  async close(): Promise<void> {
    await this.#clearProgress();
    this.#stdout.release();
    this.#stderr.release();
  }

  #isInteractive(stream: 'stdout' | 'stderr'): boolean {
    return this.streams[stream].isTTY === true && this.streams.env.TERM !== 'dumb';
  }

  async #clearProgress(): Promise<void> {
    if (this.#showsProgress) await this.#writeError(CLEAR_LINE);
    this.#showsProgress = false;
  }

  #writeError(text: string): Promise<void> {
    // There is nowhere left to say that this failed.
    return this.#stderr.write(Buffer.from(text)).catch(() => {});
  }
}
