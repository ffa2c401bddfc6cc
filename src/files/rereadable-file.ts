// A file that a command reads more than once, and may then replace.
import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InvalidInput, UsageError } from '../cli/failures.js';
import { decodeInput } from '../text/encoding.js';
import { ParseError } from '../text/errors.js';
import { limit, limitError } from '../text/limits.js';
import type { SyntaxOptions } from '../text/options.js';
import { START } from '../text/places.js';
import { detectStyle, type FileStyle } from './file-style.js';
import type { InputFile } from './input-file.js';
import { readWithin } from './read-whole.js';
import { compressed, type Fill, isReplaceable, replaceFile } from './replace-file.js';

export function refuseStandardInput(files: InputFile[], flags: { write?: boolean }): void {
  if (flags.write && files.some((file) => file.isStandardInput)) {
    throw new UsageError('--write needs files: it cannot change standard input');
  }
}

export class RereadableFile {
  #style: Promise<FileStyle> | undefined;

  private constructor(
    private readonly file: InputFile,
    private readonly options: Pick<SyntaxOptions, 'encoding' | 'maxLength'>,
    /** The status of a regular file before it was read, or all the contents of a pipe, which can be read only once. */
    private readonly original: Stats | Uint8Array[],
  ) {}

  static async open(file: InputFile, options: RereadableFile['options']): Promise<RereadableFile> {
    const status = file.isStandardInput ? undefined : await stat(file.path);
    if (status?.isFile()) return new RereadableFile(file, options, status);
    const held: Uint8Array[] = [];
    const maxLength = limit('maxLength', options.maxLength);
    let size = 0;
    for await (const chunk of file.chunks()) {
      size += chunk.length;
      // A little gzip can stand for more text than memory holds.
      if (file.isCompressed && size > maxLength) throw new ParseError(limitError('maxLength', maxLength, START, 0));
      held.push(Buffer.from(chunk));
    }
    return new RereadableFile(file, options, held);
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    yield* Array.isArray(this.original) ? this.original : this.file.chunks();
  }

  style(): Promise<FileStyle> {
    this.#style ??= detectStyle(() => this.chunks(), this.options.encoding);
    return this.#style;
  }

  /** Writes new contents, which `fill` gives as they should be in the file, mark included. */
  async replace(fill: Fill): Promise<void> {
    const { file, original } = this;
    if (Array.isArray(original) || !(await isReplaceable(file.path))) {
      throw this.leftAlone('--write changes only regular files');
    }
    const { obstacle } = await this.style();
    if (obstacle) throw this.leftAlone(obstacle);
    await replaceFile(file.path, async (write) => {
      await (file.isCompressed ? compressed(fill) : fill)(write);
      // A log that is still growing would lose its newest lines.
      const { size, mtimeMs } = await stat(file.path);
      if (size !== original.size || mtimeMs !== original.mtimeMs) throw this.leftAlone('another program changed it');
    });
  }

  /** Writes new contents that come in pieces, which is how they can be larger than memory. */
  async replacePieces(pieces: AsyncIterable<string>): Promise<void> {
    const { mark, encode } = await this.style();
    await this.replace(async (write) => {
      await write(mark);
      for await (const piece of pieces) await write(encode(piece));
    });
  }

  async replaceText(text: string): Promise<void> {
    const { mark, encode } = await this.style();
    const bytes = Buffer.concat([mark, encode(text)]);
    // UTF-16 without a mark is known by its first character, which must be ASCII.
    if (decodeInput(bytes, this.options.encoding).text[0] !== text[0]) {
      throw this.leftAlone('its encoding would not be recognised');
    }
    await this.replace((write) => write(bytes));
  }

  leftAlone(reason: string): UsageError {
    return new UsageError(`${this.file.name}: left alone: ${reason}`);
  }
}

/** The whole text, without a mark. */
export async function readText(
  chunks: AsyncIterable<Uint8Array>,
  options: Pick<SyntaxOptions, 'encoding' | 'maxLength'>,
): Promise<string> {
  const { text, error } = decodeInput(await readWithin(chunks, options.maxLength), options.encoding);
  if (error)
    throw new InvalidInput({ diagnostic: error, surroundings: text ? { before: text, after: '' } : undefined });
  return text;
}
