import type { InputFile } from '../../files/input-file.js';
import { readWhole, rereadableSize } from '../../files/read-whole.js';
import { ParseError } from '../../text/errors.js';
import { limitError } from '../../text/limits.js';
import { START } from '../../text/places.js';

/** The most that is kept of an input while it streams by. A file that is longer is read again when it is needed whole. */
const LONGEST_KEPT = 16 * 2 ** 20;

/** An input that is streamed once, and can then be had whole if it proves to have a mistake. Close it after use. */
export class HeldInput {
  /** The rest cannot be read, as of a damaged gzip file. */
  hasFailed = false;
  readonly #source: AsyncGenerator<Uint8Array>;
  #kept: Uint8Array[] | undefined = [];
  #length = 0;

  /** A reader applies `maxLength` to a token. Here it bounds the file. */
  constructor(
    private readonly file: InputFile,
    private readonly maxLength = Infinity,
  ) {
    this.#source = file.chunks();
  }

  /** Stopping early leaves the file open, for `whole`. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    try {
      for (let next = await this.#source.next(); !next.done; next = await this.#source.next()) {
        this.#length += next.value.length;
        if (this.#length > this.maxLength) throw new ParseError(limitError('maxLength', this.maxLength, START, 0));
        if (this.#length > LONGEST_KEPT) this.#kept = undefined;
        this.#kept?.push(Buffer.from(next.value));
        yield next.value;
      }
    } catch (error) {
      this.hasFailed = true;
      throw error;
    }
  }

  /** Nothing if it is longer than `longest`, or is a pipe that was too long to keep. */
  async whole(longest: number): Promise<Uint8Array | undefined> {
    const rest = this.chunks();
    while (this.#kept && !(await rest.next()).done);
    if (this.#length > longest) return undefined;
    if (this.#kept) return Buffer.concat(this.#kept);
    const size = await rereadableSize(this.file);
    return size !== undefined && size <= longest ? readWhole(this.file.chunks(), longest) : undefined;
  }

  async close(): Promise<void> {
    await this.#source.return(undefined);
  }
}
