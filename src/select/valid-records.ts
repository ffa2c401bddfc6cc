import { Char, isLineBreak } from '../../grammar/characters.js';
import type { ChunkDecoder } from '../bytes/chunk-decoder.js';
import type { ReaderSettings } from '../bytes/settings.js';
import type { PieceSource } from '../bytes/tokenizer-state.js';
import { RecordSplitter } from '../records/splitter.js';
import { isError } from '../text/errors.js';
import type { Finding } from '../text/excerpt.js';
import type { Place } from '../text/places.js';

const LINE_BREAK = Uint8Array.of(Char.LineFeed);

/** Gives a tokenizer the good records of a sequence alone, so that a bad one yields no match at all. */
export class ValidRecords implements PieceSource {
  isExhausted = false;
  origin: Place | undefined;
  readonly #splitter: RecordSplitter;
  /** The last piece must be kept apart from the next, or `1` and `2` would read as `12`. */
  #needsLineBreak = false;

  /** @param onInvalid Is given the first mistake of each bad record. */
  constructor(
    settings: ReaderSettings,
    private readonly decoder: ChunkDecoder,
    private readonly onInvalid: (finding: Finding) => void,
  ) {
    this.#splitter = new RecordSplitter({ ...settings, maxDiagnostics: 1 }, decoder);
  }

  take(): Uint8Array | undefined {
    this.origin = undefined;
    if (this.#needsLineBreak) {
      this.#needsLineBreak = false;
      return LINE_BREAK;
    }
    if (this.isExhausted) return undefined;
    const { decoder, onInvalid } = this;
    for (let part = this.#splitter.next(); part !== null; part = this.#splitter.next()) {
      if (!part) return undefined;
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
