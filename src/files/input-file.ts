import { fstatSync, readSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { DirectReader } from '../bytes/input-buffer.js';
import { ParseError, ValueError } from '../text/errors.js';
import { describeArgument } from '../text/visible.js';
import { DirectFile } from './direct-file.js';
import { FileError } from './file-error.js';
import { hasGzipEnding } from './file-kind.js';
import { ByteQueue, beginsWithGzip, freePiece, gunzip } from './gzip.js';

/** Each chunk costs some turns of the promise queue, so they are large. Only the first is small, as most files are. */
const FIRST_CHUNK = 1 << 16;
const CHUNK = 1 << 20;
const STDIN_NAME = '<stdin>';

/** What the program round a file offers it. The command's `Terminal` is one. */
export interface FileHost {
  /** What the name `-` stands for. Without it, `-` is a file like any other. */
  readonly stdin?: AsyncIterable<Uint8Array>;
  /** Is called for each chunk, with the bytes read so far. The size of a pipe is 0. */
  onProgress?(name: string, read: number, size: number): Promise<void> | void;
}

/** A regular file in UTF-8, while it is being read. */
export interface OpenFile {
  descriptor: number;
  size: number;
  /** How much of it is done with. */
  position: number;
  onProgress(read: number): Promise<void> | void;
}

/** Deals with as much of a file as it likes, and moves its position on. It yields the chunks that the reader is to take. */
export type Shortcut = (file: OpenFile) => AsyncIterable<Uint8Array>;

/** Gives the buffer that the next chunk is to be read into. */
export type NextBuffer = (hasFilledLast: boolean) => Uint8Array;

/** An input that has a name: a file, a pipe or standard input, which may be gzip. Nothing is opened until it is read. */
export class InputFile {
  readonly path: string;
  readonly isStandardInput: boolean;
  /** What messages call it. */
  readonly name: string;
  /** A folder or a glob led to it: the user did not name it. */
  isFound = false;
  /** Whether it is gzip, which is known once `chunks` has been read from. */
  isCompressed = false;
  #isRegular = false;
  #isChecksumVerified = false;
  #size = 0;
  /** Valid during a pass. One pass ends before the next begins. */
  #descriptor = -1;

  constructor(
    path: string | URL,
    private readonly host: FileHost = {},
  ) {
    this.path = pathOf(path);
    this.isStandardInput = path === '-' && 'stdin' in host;
    this.name = this.isStandardInput ? STDIN_NAME : this.path;
  }

  /** The size of a file that can be read twice, which a pipe cannot. */
  async rereadableSize(): Promise<number | undefined> {
    const status = this.isStandardInput ? undefined : await stat(this.path);
    return status?.isFile() ? status.size : undefined;
  }

  /**
   * The contents, inflated if they are gzip. Each chunk is valid until the next is asked for.
   *
   * @param nextBuffer A plain file is read straight into these. The chunks of gzip and of standard input lie elsewhere,
   * so compare a chunk's `buffer` and `byteOffset` before you leave out a copy.
   */
  async *chunks(nextBuffer?: NextBuffer): AsyncGenerator<Uint8Array> {
    const ownBuffer = reusedBuffer();
    let bufferFor = nextBuffer ?? ownBuffer;
    const source = this.#storedChunks((hasFilledLast) => bufferFor(hasFilledLast));
    try {
      const input = new ByteQueue(source);
      const isEmpty = (await input.peek()).length === 0;
      // gzip of an empty text still has a header, so an empty `.gz` file is one that was cut off.
      this.isCompressed = isEmpty ? hasGzipEnding(this.path) : await beginsWithGzip(input);
      if (this.isCompressed) {
        bufferFor = ownBuffer;
        input.copyBytesAtHand();
        yield* gunzip(input);
        this.#isChecksumVerified = true;
      } else if (!isEmpty) {
        yield await input.peek();
        yield* source;
      }
    } finally {
      await source.return(undefined);
    }
  }

  /**
   * As `chunks`, for one reader, which must have used up each chunk when it asks for the next. Once a file has proved
   * large and plain UTF-8, the reader's buffer reads the rest for itself.
   *
   * @param shortcut Is offered such a file after its first chunk.
   */
  async *chunksFor(reader: DirectReader, shortcut?: Shortcut): AsyncGenerator<Uint8Array> {
    let position = 0;
    for await (const chunk of this.chunks()) {
      yield chunk;
      position += chunk.length;
      if (this.isCompressed) freePiece(chunk);
      const isPlain = this.#isRegular && !this.isCompressed && reader.decoder.encoding === 'utf-8';
      if (!isPlain || position < FIRST_CHUNK) continue;
      const onProgress = (read: number) => this.host.onProgress?.(this.name, read, this.#size);
      const file: OpenFile = { descriptor: this.#descriptor, size: this.#size, position, onProgress };
      if (shortcut && position === chunk.length) yield* shortcut(file);
      const hasSkipped = file.position > position;
      if (!hasSkipped && position < CHUNK) continue;
      // Once parts have been skipped, an offset in the reader's stream is no offset in the file.
      const direct = hasSkipped ? { decoder: reader.decoder, buffer: reader.buffer } : reader;
      return yield* new DirectFile(this.#descriptor, direct, file.position).turns(onProgress);
    }
  }

  /**
   * Damaged gzip mostly inflates to garbled text, so a reader stops at a mistake long before the checksum tells the cause.
   * Call this with a mistake that ended the reading, and it says what there is to add.
   */
  async explainDamage({ code }: { code: string }): Promise<string | undefined> {
    if (!this.isCompressed || this.#isChecksumVerified || code === 'invalid-gzip' || code.startsWith('max-')) return;
    // A pipe cannot be read again, and may never end.
    if (!this.#isRegular) return 'if the text looks garbled, the gzip data is damaged: its checksum was not reached';
    try {
      for await (const _ of this.chunks());
    } catch (error) {
      if (error instanceof ParseError) return `${error.diagnostics[0].message} [${error.code}]`;
    }
    return undefined;
  }

  async *#storedChunks(nextBuffer: NextBuffer): AsyncGenerator<Uint8Array> {
    if (this.isStandardInput) refuseUnreadable(this.host.stdin);
    let read = 0;
    for await (const chunk of (this.isStandardInput && this.host.stdin) || this.#fileChunks(nextBuffer)) {
      read += chunk.length;
      await this.host.onProgress?.(this.name, read, this.#size);
      yield chunk;
    }
  }

  async *#fileChunks(nextBuffer: NextBuffer): AsyncGenerator<Uint8Array> {
    const file = await open(this.path);
    try {
      const status = await file.stat();
      this.#descriptor = file.fd;
      this.#size = status.size;
      this.#isRegular = status.isFile();
      for (let isFull = false; ; ) {
        const buffer = nextBuffer(isFull);
        // A regular file never keeps a reader waiting, so a trip through the thread pool would only cost time.
        const length = this.#isRegular
          ? readSync(file.fd, buffer)
          : (await file.read(buffer, 0, buffer.length, null)).bytesRead;
        if (length === 0) return;
        isFull = length === buffer.length;
        yield buffer.subarray(0, length);
      }
    } finally {
      await file.close();
    }
  }
}

/** Node offers an empty stream for these kinds of standard input, which would pass for a text with no records. */
export function refuseUnreadable(stdin: object | undefined): void {
  const { fd } = (stdin ?? {}) as { fd?: unknown };
  const status = typeof fd === 'number' ? fstatSync(fd) : undefined;
  if (status?.isDirectory()) throw new FileError(STDIN_NAME, 'it is a directory: give its name as an argument');
  if (status?.isBlockDevice()) throw new FileError(STDIN_NAME, 'it is a block device: give its name as an argument');
}

function reusedBuffer(): NextBuffer {
  let buffer: Uint8Array | undefined;
  return (hasFilledLast) => {
    if (!buffer || (hasFilledLast && buffer.length < CHUNK)) buffer = new Uint8Array(buffer ? CHUNK : FIRST_CHUNK);
    return buffer;
  };
}

export function pathOf(path: string | URL): string {
  if (typeof path === 'string') return path;
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  throw new ValueError(
    'invalid-argument',
    `Expected the path or the file: URL of a file, not ${describeArgument(path)}`,
  );
}

/** The files of these names, or standard input if there are none. */
export function inputFiles(paths: string[], host: FileHost): InputFile[] {
  return (paths.length > 0 ? paths : ['-']).map((path) => new InputFile(path, host));
}

/** Runs `work`, and gives a `ParseError` that it throws the name of the file. */
export async function namingFile<Result>(file: InputFile, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof ParseError && error.file === undefined) {
      error.file = file.name;
      error.message = `${file.name}: ${error.message}`;
    }
    throw error;
  }
}
