// An input that is read whole, or more than once.
import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { decodeInput } from '../text/encoding.js';
import { ParseError } from '../text/errors.js';
import { InvalidInput } from '../text/excerpt.js';
import { limit, limitError } from '../text/limits.js';
import type { SyntaxOptions } from '../text/options.js';
import { START } from '../text/places.js';
import { FileError } from './file-error.js';
import type { InputFile } from './input-file.js';

export interface HoldOptions extends Pick<SyntaxOptions, 'encoding' | 'maxLength'> {
  /**
   * For a caller that can do without a second pass. A pipe that is longer than this streams on, and is no longer kept.
   * By default a pipe is kept up to `maxLength`, and a longer one is refused.
   */
  keepsAtMost?: number;
}

/** A regular file is read from the disk again for each pass. A pipe can be read only once, so it is kept as it passes. */
export class HeldInput {
  /** The rest cannot be read, as of a damaged gzip file. */
  hasFailed = false;
  readonly #maxLength: number;
  #pipe: AsyncGenerator<Uint8Array> | undefined;
  /** What the pipe has given so far. Gone once that is more than `keepsAtMost`. */
  #kept: Uint8Array[] | undefined = [];
  #pipeLength = 0;
  #pipeFailure: unknown;

  private constructor(
    readonly file: InputFile,
    private readonly options: HoldOptions,
    /** The status of a regular file before it was read. A pipe has none. */
    private readonly status: Stats | undefined,
  ) {
    this.#maxLength = limit('maxLength', options.maxLength);
  }

  /** Call `close` afterwards, unless a pass runs to the end: until then a pipe stays open. */
  static async open(file: InputFile, options: HoldOptions): Promise<HeldInput> {
    const status = file.isStandardInput ? undefined : await stat(file.path);
    return new HeldInput(file, options, status?.isFile() ? status : undefined);
  }

  get isRegularFile(): boolean {
    return this.status !== undefined;
  }

  /** One pass, from the start. Each chunk is valid until the next is asked for. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    try {
      yield* this.status ? this.file.chunks() : this.#pipeChunks();
    } catch (error) {
      this.hasFailed = true;
      throw error;
    }
  }

  /** All the bytes, or the error of `maxLength`. */
  async bytes(): Promise<Uint8Array> {
    const bytes = await this.bytesIfAtMost(this.#maxLength);
    if (bytes) return bytes;
    await this.close();
    throw tooLong(this.#maxLength);
  }

  /** All the bytes, or nothing if there are more than `longest` or a pipe was too long to keep. */
  async bytesIfAtMost(longest: number): Promise<Uint8Array | undefined> {
    if (!this.#kept) return undefined;
    const pieces: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of this.status ? this.file.chunks(freshBuffers(this.status, longest)) : this.chunks()) {
      length += chunk.length;
      const knownLength = this.status && !this.file.isCompressed ? Math.max(length, this.status.size) : length;
      if (knownLength > longest || !this.#kept) return undefined;
      pieces.push(chunk);
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }

  /** The whole text, without a mark. */
  async text(): Promise<string> {
    const { text, error } = decodeInput(await this.bytes(), this.options.encoding);
    if (!error) return text;
    throw new InvalidInput({ diagnostic: error, surroundings: text ? { before: text, after: '' } : undefined });
  }

  async close(): Promise<void> {
    await this.#pipe?.return(undefined);
  }

  /** What was kept, and then the rest. A pass that stops early leaves the pipe open for the next. */
  async *#pipeChunks(): AsyncGenerator<Uint8Array> {
    if (!this.#kept) throw new FileError(this.file.name, 'it is a pipe, and too long to be read twice');
    for (let index = 0; ; index++) {
      const chunk = this.#kept?.[index] ?? (await this.#readPipe());
      if (!chunk) return;
      yield chunk;
    }
  }

  async #readPipe(): Promise<Uint8Array | undefined> {
    // A pipe that has failed would seem to a later pass to have ended.
    if (this.#pipeFailure) throw this.#pipeFailure;
    const { keepsAtMost } = this.options;
    this.#pipe ??= keepsAtMost === undefined ? bounded(this.file.chunks(), this.#maxLength) : this.file.chunks();
    const { done, value } = await this.#pipe.next().catch((error) => {
      this.#pipeFailure = error;
      throw error;
    });
    if (done) return undefined;
    this.#pipeLength += value.length;
    if (this.#pipeLength > (keepsAtMost ?? Infinity)) this.#kept = undefined;
    this.#kept?.push(Buffer.from(value));
    return this.#kept?.at(-1) ?? value;
  }
}

/** The same chunks, with the error of `maxLength` once there are more bytes than that. */
export async function* bounded(chunks: AsyncIterable<Uint8Array>, maxLength: number): AsyncGenerator<Uint8Array> {
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > maxLength) throw tooLong(maxLength);
    yield chunk;
  }
}

function tooLong(maxLength: number): ParseError {
  return new ParseError(limitError('maxLength', maxLength, START, 0));
}

/** The first buffer takes the whole file, so nothing is copied. The others find its end, or what has been added since. */
function freshBuffers({ size }: Stats, longest: number): () => Uint8Array {
  const [least, most] = [2 ** 12, 2 ** 30];
  const sizes = size > 0 && size <= longest ? [Math.min(size, most)] : [];
  return () => Buffer.allocUnsafeSlow(sizes.pop() ?? least);
}
