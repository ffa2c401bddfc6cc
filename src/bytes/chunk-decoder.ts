import { Char } from '../../grammar/characters.js';
import { detectEncoding, encodingName, inputOf, PieceDecoder, SIGNATURE_LENGTH } from '../text/encoding.js';
import { contentStart } from '../text/places.js';
import type { Input, InputLike } from '../text/value.js';
import { encodeText } from './utf8.js';

/** The usual length of a chunk from a file or a full pipe. */
export const PIECE = 1 << 16;
/** The most of a chunk that is taken at once, so that a huge chunk costs no more memory than small ones. */
export const LONGEST_PIECE = PIECE * 4;
const SHORT_PIECE = 64;
const NOTHING = new Uint8Array(0);
/** Never valid in UTF-8, so it stops the tokenizer where decoding failed. */
const INVALID_BYTE = 0xff;
const VARIABLE_WIDTH = /^(?:utf-8|gbk|gb18030|big5|euc-..|iso-2022-jp|shift_jis)$/;

/** Turns a source's chunks, in whatever encoding, into pieces of UTF-8 without a mark. */
export class ChunkDecoder {
  encoding = 'utf-8';
  /** Bytes of the mark that was skipped. */
  markLength = 0;
  /** The source gave strings, so its pieces are WTF-8, and its offsets count a mark. */
  isText = false;
  /** Decoding failed, and the last piece ends in an invalid byte. */
  hasFailed = false;
  readonly #label: string | undefined;
  #chunk: Input = NOTHING;
  #taken = 0;
  /** The first bytes, copied while they are too few to tell the encoding. Gone once it is known. */
  #head: Uint8Array | undefined = NOTHING;
  /** One for each length, used again and again. */
  readonly #shortPieces: Uint8Array[] = [];
  #highSurrogate = '';
  #decoder: PieceDecoder | undefined;
  #isFinished = false;
  #isFlushed = false;

  constructor(label: string | undefined) {
    this.#label = label === undefined ? undefined : encodingName(label);
  }

  /** Nothing more will come. */
  get isExhausted(): boolean {
    return this.#isFlushed || this.hasFailed;
  }

  /** Bytes for each UTF-16 unit, where the encoding has a fixed number. */
  get unitWidth(): number | undefined {
    if (VARIABLE_WIDTH.test(this.encoding)) return undefined;
    return this.encoding.startsWith('utf-16') ? 2 : 1;
  }

  /** Call only when `take` has run dry. The chunk is not touched after that, so its source may then reuse it. */
  push(given: InputLike): void {
    const chunk = inputOf(given);
    this.#chunk = chunk;
    this.#taken = 0;
    if (!this.#head || chunk.length === 0) return;
    if (typeof chunk === 'string' && this.#head.length === 0) {
      this.#head = undefined;
      this.isText = true;
      this.#taken = contentStart(chunk);
      this.markLength = this.#taken * 3;
    } else this.#sniff(this.#head, typeof chunk === 'string' ? encodeText(chunk) : chunk, false);
  }

  finish(): void {
    this.#isFinished = true;
    if (this.#head) this.#sniff(this.#head, NOTHING, true);
  }

  #sniff(head: Uint8Array, chunk: Uint8Array, isLast: boolean): void {
    const bytes = head.length === 0 ? chunk : join(head, chunk);
    const isPlainly8Bit = bytes.length >= 2 && bytes[0] > 0 && bytes[0] < Char.FirstNonAscii && bytes[1] > 0;
    if (bytes.length < SIGNATURE_LENGTH && !isPlainly8Bit && !isLast) {
      this.#head = Uint8Array.from(bytes);
      this.#chunk = NOTHING;
      return;
    }
    const { name, markLength } = detectEncoding(bytes, this.#label);
    this.encoding = name;
    this.markLength = markLength;
    this.#decoder = name === 'utf-8' ? undefined : new PieceDecoder(name);
    this.#head = undefined;
    this.#chunk = bytes;
    this.#taken = markLength;
  }

  /** The next piece, which may be empty and is valid until the next call; nothing when the source must be asked for more. */
  take(): Uint8Array | undefined {
    if (this.isExhausted) return undefined;
    const chunk = this.#chunk;
    const start = this.#taken;
    if (start >= chunk.length) {
      this.#chunk = NOTHING;
      return this.#isFinished ? this.#flush() : undefined;
    }
    this.#taken += LONGEST_PIECE;
    if (typeof chunk === 'string') return this.#encode(chunk.slice(start, start + LONGEST_PIECE));
    const piece = start === 0 && chunk.length <= LONGEST_PIECE ? chunk : chunk.subarray(start, start + LONGEST_PIECE);
    return this.#decoder ? this.#markFailure(encodeText(this.#decoder.decode(piece))) : piece;
  }

  /** Holds back a last high surrogate, whose partner may start the next piece. */
  #encode(piece: string): Uint8Array {
    const ascii = this.#highSurrogate === '' && this.#shortAscii(piece);
    if (ascii) return ascii;
    const text = this.#highSurrogate + piece;
    this.#highSurrogate = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text[text.length - 1] : '';
    return encodeText(this.#highSurrogate ? text.slice(0, -1) : text);
  }

  /** A text may come a few characters at a time, and for those a loop beats the call into `TextEncoder`. */
  #shortAscii(text: string): Uint8Array | undefined {
    if (text.length > SHORT_PIECE) return undefined;
    this.#shortPieces[text.length] ??= new Uint8Array(text.length);
    const bytes = this.#shortPieces[text.length];
    for (let index = 0; index < text.length; index++) {
      if (text.charCodeAt(index) >= Char.FirstNonAscii) return undefined;
      bytes[index] = text.charCodeAt(index);
    }
    return bytes;
  }

  #flush(): Uint8Array {
    this.#isFlushed = true;
    this.#decoder?.finish();
    return this.#markFailure(this.#highSurrogate ? encodeText(this.#highSurrogate) : NOTHING);
  }

  #markFailure(piece: Uint8Array): Uint8Array {
    this.hasFailed = this.#decoder?.failed ?? false;
    return this.hasFailed ? join(piece, Uint8Array.of(INVALID_BYTE)) : piece;
  }
}

function join(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}
