import { open } from 'node:fs/promises';
import { visible } from '../text/visible.js';
import type { Terminal } from './terminal.js';

const CHUNK = 1 << 18;

/** A file named on the command line, or standard input. */
export class InputFile {
  readonly isStandardInput: boolean;
  /** What messages call it. */
  readonly name: string;
  #size = 0;

  constructor(
    readonly path: string,
    private readonly terminal: Terminal,
  ) {
    this.isStandardInput = path === '-';
    this.name = this.isStandardInput ? '<stdin>' : path;
  }

  /** Each chunk is valid until the next is asked for. */
  async *chunks(): AsyncGenerator<Uint8Array> {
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
      this.#size = (await file.stat()).size;
      const buffer = new Uint8Array(CHUNK);
      for (;;) {
        const { bytesRead } = await file.read(buffer, 0, CHUNK, null);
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
