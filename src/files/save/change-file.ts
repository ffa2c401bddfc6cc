// Reads a file and saves it again in one turn, in the encoding and the compression that it had.
import { setImmediate } from 'node:timers/promises';
import { decodeInput } from '../../text/encoding.js';
import { leftAlone } from '../file-error.js';
import { HeldInput, type HoldOptions } from '../held-input.js';
import type { InputFile } from '../input-file.js';
import { detectStyle, type FileStyle } from './file-style.js';
import { compressed, type Fill } from './fill.js';
import { inTurn, type Turn } from './turn.js';
import type { SavedSyntax } from './validate-saved.js';

/** The file is opened only once the turn has come, so `change` sees all that earlier writers did. */
export function changeFile(
  file: InputFile,
  options: HoldOptions,
  change: (original: OriginalInTurn) => Promise<void>,
): Promise<void> {
  return inTurn(file.path, async (turn) =>
    change(new OriginalInTurn(await HeldInput.open(file, options), options, turn)),
  );
}

/** A file as it is before a change. */
export class Original {
  #style: Promise<FileStyle> | undefined;

  constructor(
    readonly input: HeldInput,
    protected readonly options: HoldOptions,
  ) {}

  /** A file is read synchronously, so a long pass has to let in signals and the lock's heartbeat. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.input.chunks()) {
      yield chunk;
      await setImmediate();
    }
  }

  style(): Promise<FileStyle> {
    this.#style ??= detectStyle(() => this.chunks(), this.options.encoding);
    return this.#style;
  }
}

export class OriginalInTurn extends Original {
  constructor(
    input: HeldInput,
    options: HoldOptions,
    private readonly turn: Turn,
  ) {
    super(input, options);
  }

  /** `fill` gives the new contents as they should be in the file, mark included. */
  async save(fill: Fill, syntax: SavedSyntax): Promise<void> {
    const { file } = this.input;
    const { obstacle } = await this.style();
    if (obstacle) throw leftAlone(file.name, obstacle);
    await this.turn.save(file.isCompressed ? compressed(fill) : fill, syntax);
  }

  /** For new contents that come in pieces, which is how they can be larger than memory. */
  async savePieces(pieces: AsyncIterable<string>, syntax: SavedSyntax): Promise<void> {
    const { mark, encode } = await this.style();
    await this.save(async (write) => {
      await write(mark);
      for await (const piece of pieces) await write(encode(piece));
    }, syntax);
  }

  async saveText(text: string, syntax: SavedSyntax): Promise<void> {
    const { mark, encode } = await this.style();
    const bytes = Buffer.concat([mark, encode(text)]);
    // UTF-16 without a mark is known by its first character, which must be ASCII.
    if (decodeInput(bytes, this.options.encoding).text[0] !== text[0]) {
      throw leftAlone(this.input.file.name, 'its encoding would not be recognised');
    }
    await this.save((write) => write(bytes), syntax);
  }
}
