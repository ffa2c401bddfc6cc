import { readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Terminal } from '../cli/terminal.js';
import { ParseError } from '../text/errors.js';
import { visible } from '../text/visible.js';
import { ByteQueue, beginsWithGzip, gunzip } from './gzip.js';

const CHUNK = 1 << 18;

/** A file named on the command line, or standard input. */
export class InputFile {
  readonly isStandardInput: boolean;
  /** What messages call it. */
  readonly name: string;
  /** Whether it is gzip, which is known once `chunks` has been read from. */
  isCompressed = false;
  #isRegular = false;
  #isChecksumVerified = false;
  #size = 0;

  constructor(
    readonly path: string,
    private readonly terminal: Terminal,
  ) {
    this.isStandardInput = path === '-';
    this.name = this.isStandardInput ? '<stdin>' : path;
  }

  /** The contents, inflated if they are gzip. Each chunk is valid until the next is asked for. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    const source = this.#storedChunks();
    try {
      const input = new ByteQueue(source);
      this.isCompressed = await beginsWithGzip(input);
      yield* this.isCompressed ? gunzip(input) : input.chunks();
      this.#isChecksumVerified = true;
    } finally {
      await source.return(undefined);
    }
  }

  /**
   * Damaged gzip mostly inflates to garbled text, so a reader stops at a mistake long before the checksum tells the cause.
   * Call this after reporting a mistake that ended the reading.
   */
  async tellOfDamage({ code }: { code: string }): Promise<void> {
    if (!this.isCompressed || this.#isChecksumVerified || code === 'invalid-gzip' || code.startsWith('max-')) return;
    const tell = (message: string) => this.terminal.tell(`${visible(this.name)}: ${message}`);
    // A pipe cannot be read again, and may never end.
    if (!this.#isRegular)
      return tell('if the text looks garbled, the gzip data is damaged: its checksum was not reached');
    try {
      for await (const _ of this.chunks());
    } catch (error) {
      if (error instanceof ParseError) await tell(`${error.diagnostics[0].message} [${error.code}]`);
    }
  }

  async *#storedChunks(): AsyncGenerator<Uint8Array> {
    let read = 0;
    for await (const chunk of this.isStandardInput ? this.terminal.streams.stdin : this.#fileChunks()) {
      read += chunk.length;
      await this.terminal.progress(() => this.#describeProgress(read));
      yield chunk;
    }
  }

  async *#fileChunks(): AsyncGenerator<Uint8Array> {
    const file = await open(this.path);
    try {
      const status = await file.stat();
      this.#size = status.size;
      this.#isRegular = status.isFile();
      const buffer = new Uint8Array(CHUNK);
      for (;;) {
        // A regular file never keeps a reader waiting, so a trip through the thread pool would only cost time.
        const bytesRead = this.#isRegular
          ? readSync(file.fd, buffer)
          : (await file.read(buffer, 0, CHUNK, null)).bytesRead;
        if (bytesRead === 0) return;
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await file.close();
    }
  }

  #describeProgress(read: number): string {
    const share = this.#size >= read ? ` (${Math.floor((read / this.#size) * 100)}%)` : '';
    return `${visible(this.name)}: ${(read / 1e6).toFixed(0)} MB${share}`;
  }
}

export function inputFiles(paths: string[], terminal: Terminal): InputFile[] {
  return (paths.length > 0 ? paths : ['-']).map((path) => new InputFile(path, terminal));
}
