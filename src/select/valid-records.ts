import { Char, isLineBreak } from '../../grammar/characters.js';
import type { ChunkDecoder } from '../bytes/chunk-decoder.js';
import type { InputBuffer } from '../bytes/input-buffer.js';
import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import type { ReaderSettings } from '../bytes/settings.js';
import type { PieceSource } from '../bytes/tokenizer-state.js';
import { type LineReader, RecordSplitter } from '../records/splitter.js';
import { isError } from '../text/errors.js';
import type { Finding } from '../text/excerpt.js';
import type { Place } from '../text/places.js';

const NOTHING = new Uint8Array(0);
const LINE_BREAK = Uint8Array.of(Char.LineFeed);

/** Gives a tokenizer the good records of a sequence alone, so that a bad one yields no match at all. */
export class ValidRecords implements PieceSource {
  isExhausted = false;
  origin: Place | undefined;
  readonly #splitter: RecordSplitter;
  /** The last piece must be kept apart from the next, or `1` and `2` would read as `12`. */
  #needsLineBreak = false;
  /** The next good part has been read by a line reader, and is not for the tokenizer. */
  #isRead = false;

  /** @param onInvalid Is given the first mistake of each bad record. */
  constructor(
    settings: ReaderSettings,
    private readonly decoder: ChunkDecoder,
    private readonly onInvalid: (finding: Finding) => void,
  ) {
    this.#splitter = new RecordSplitter({ ...settings, maxDiagnostics: 1 }, decoder);
  }

  /** The buffer in which the records are split. */
  get buffer(): InputBuffer {
    return this.#splitter.buffer;
  }

  isBetweenRecords(): boolean {
    return this.#splitter.isBetweenRecords();
  }

  /** Refills the tokenizer, unless `read` takes the next lines itself. */
  readAhead(read: LineReader, tokenizer: { refill(): boolean }): true | NeedsInput {
    this.#splitter.lineReader = (buffer, from) => {
      const end = read(buffer, from);
      this.#isRead = end !== undefined && end > from;
      return end;
    };
    const isRefilled = tokenizer.refill();
    this.#splitter.lineReader = undefined;
    return isRefilled || NEEDS_INPUT;
  }

  take(): Uint8Array | NeedsInput {
    this.origin = undefined;
    if (this.#needsLineBreak) {
      this.#needsLineBreak = false;
      return LINE_BREAK;
    }
    if (this.isExhausted) return undefined;
    const { decoder, onInvalid } = this;
    for (let part = this.#splitter.next(); part !== null; part = this.#splitter.next()) {
      if (part === NEEDS_INPUT) return NEEDS_INPUT;
      if (this.#isRead) {
        this.#isRead = false;
        return NOTHING;
      }
      if (part.kind === 'good') {
        // A tokenizer adds the mark of a string to each place itself.
        const markLength = decoder.isText && decoder.markLength > 0 ? 1 : 0;
        this.origin = { ...part.origin, offset: part.origin.offset - markLength };
        this.#needsLineBreak = !isLineBreak(part.bytes[part.bytes.length - 1]);
        return part.bytes;
      }
      const mistake = part.kind === 'bad' && part.findings.find(({ diagnostic }) => isError(diagnostic));
      if (mistake) onInvalid(mistake);
    }
    this.isExhausted = true;
    return LINE_BREAK;
  }
}
