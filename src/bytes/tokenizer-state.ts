import { State, Token } from '../syntax/states.js';
import { ParseError } from '../text/errors.js';
import { type LimitName, limitError } from '../text/limits.js';
import type { Place } from '../text/places.js';
import { ByteLexer } from './byte-lexer.js';
import { ChunkDecoder } from './chunk-decoder.js';
import { InputBuffer, type ReadAgain } from './input-buffer.js';
import { Positions } from './positions.js';
import type { ReaderSettings } from './settings.js';

/** Where the pieces of UTF-8 come from: the decoder, or something that filters it. */
export interface PieceSource {
  /** The next piece; nothing when the source must be asked for more. */
  take(): Uint8Array | undefined;
  readonly isExhausted: boolean;
  /** Where the last piece starts in the input, if parts of that are left out. */
  readonly origin?: Place;
}

/** Where a tokenizer stands: all that its helpers need of it. `position`, `start` and `end` are indices in the buffer. */
export class TokenizerState {
  readonly decoder: ChunkDecoder;
  readonly buffer: InputBuffer;
  readonly lexer: ByteLexer;
  readonly positions: Positions = new Positions(this);
  pieces: PieceSource;
  state = State.Document;
  depth = 0;
  position = 0;
  /** The last token taken; `Token.End` before the first. Its bytes stay in the buffer until the next call. */
  token = Token.End;
  start = 0;
  end = 0;
  /** The open root is a fragment. */
  isInFragment = false;
  /** How many objects, arrays and binary values there have been. */
  containers = 0;

  constructor(readonly settings: ReaderSettings) {
    this.decoder = new ChunkDecoder(settings.encoding);
    this.pieces = this.decoder;
    this.buffer = new InputBuffer(settings.loadKernel);
    this.lexer = new ByteLexer(this.buffer, this.decoder, settings);
  }

  /** The innermost container is a fragment, which has no brackets. */
  get isOnFragment(): boolean {
    return this.isInFragment && this.depth === 1;
  }

  /**
   * Says that the source's bytes can be read again. Trusted input in UTF-8 then has its lines counted only for an error,
   * which saves a tenth of the time. Other input may well have mistakes, and each would cost a second reading.
   */
  allowReadingAgain(read: ReadAgain): void {
    if (!this.settings.trusted || this.pieces !== this.decoder) return;
    this.buffer.readAgain = (target, offset) => read(target, this.decoder.markLength + offset);
  }

  /** Refuses the token at the position if this many bytes of it are too many, before more of it is read. */
  checkTokenLength(length: number): void {
    if (length > this.settings.maxLength) throw this.limitError('maxLength', this.position);
  }

  /** Refuses a scalar that is wanted, if this many bytes of it are too many. */
  checkScalarLength(start: number, length: number): void {
    if (length > this.settings.maxValueLength) throw this.limitError('maxValueLength', start);
  }

  limitError(name: LimitName & keyof ReaderSettings, where: number | Place): ParseError {
    const place = typeof where === 'number' ? this.positions.placeAt(where) : where;
    return new ParseError(limitError(name, this.settings[name], place, 1));
  }
}
