import { CodePageDecoder, isCodePage } from './code-pages.js';
import { type Diagnostic, errorAt, ParseError, ValueError } from './errors.js';
import { explainBytes } from './formats.js';
import { invalidOption } from './options.js';
import { contentStart, type Place, Places, START } from './places.js';
import { type Input, type InputLike, isArrayBuffer, isBytes } from './value.js';
import { describeArgument } from './visible.js';

export interface Encoding {
  /** The name that `TextDecoder` gives it. */
  name: string;
  /** The bytes of its byte-order mark, or 0 if the input has none. */
  markLength: number;
}

type Decoder = InstanceType<typeof TextDecoder>;

/** The most bytes that {@link detectEncoding} looks at. */
export const SIGNATURE_LENGTH = 4;
const PIECE = 1 << 16;

function strictDecoder(label: string): Decoder {
  return new TextDecoder(label, { fatal: true, ignoreBOM: true });
}

export const utf8Decoder = strictDecoder('utf-8');

export function encodingName(label: string): string {
  try {
    return strictDecoder(label).encoding;
  } catch {
    throw invalidOption('encoding', "a TextDecoder label such as 'windows-1252' or 'shift_jis'", label);
  }
}

/** A mark outranks the label, as in a browser: it is in the file, and the label may be meant for many files. */
export function detectEncoding(bytes: Uint8Array, label: string | undefined): Encoding {
  const declared = label === undefined ? undefined : encodingName(label);
  const format = (declared ?? 'utf-8') === 'utf-8' && explainBytes(bytes);
  if (format) throw new ParseError(errorAt(START, 0, 'invalid-encoding', format));
  const first = (bytes[0] << 8) | bytes[1];
  const second = bytes.length < SIGNATURE_LENGTH ? -1 : (bytes[2] << 8) | bytes[3];
  if ((second === 0 && (first === 0xfffe || (first > 0 && bytes[1] === 0))) || (first === 0 && second > 0)) {
    const message = 'The input is UTF-32, which is not supported: save it as UTF-8 or UTF-16';
    throw new ParseError(errorAt(START, 0, 'unsupported-encoding', message));
  }
  const unicode = unicodeEncodingOf(bytes);
  return declared && unicode.markLength === 0 ? { name: declared, markLength: 0 } : unicode;
}

/** UTF-8 or UTF-16, by a mark, or else by a zero in one of the first two bytes. */
export function unicodeEncodingOf(bytes: Uint8Array): Encoding {
  const first = (bytes[0] << 8) | bytes[1];
  if (first === 0xefbb && bytes[2] === 0xbf) return { name: 'utf-8', markLength: 3 };
  if (first === 0xfffe) return { name: 'utf-16le', markLength: 2 };
  if (first === 0xfeff) return { name: 'utf-16be', markLength: 2 };
  if (bytes.length < 2 || (bytes[0] === 0) === (bytes[1] === 0)) return { name: 'utf-8', markLength: 0 };
  return { name: bytes[0] === 0 ? 'utf-16be' : 'utf-16le', markLength: 0 };
}

export function encodingError(name: string, place: Place): Diagnostic {
  const advice =
    'if it is not cut off or damaged, name its encoding, such as windows-1252, with the encoding option or --encoding';
  return errorAt(place, 1, 'invalid-encoding', `The input is not valid ${name.toUpperCase()} here: ${advice}`);
}

/** Decodes piece by piece, and on invalid bytes gives the text up to them and sets `failed`. */
export class PieceDecoder {
  readonly #decoder: CodePageDecoder | PlatformDecoder;

  constructor(name: string) {
    this.#decoder = isCodePage(name) ? new CodePageDecoder(name) : new PlatformDecoder(name);
  }

  get failed(): boolean {
    return this.#decoder.failed;
  }

  decode(bytes: Uint8Array): string {
    return this.#decoder.decode(bytes);
  }

  /** Fails if the input ends inside a character. */
  finish(): void {
    this.#decoder.finish();
  }
}

class PlatformDecoder {
  failed = false;
  readonly #leader: Decoder;
  /** One piece behind, because a decoder that throws forgets the character that it was in. */
  readonly #follower: Decoder;

  constructor(name: string) {
    this.#leader = strictDecoder(name);
    this.#follower = strictDecoder(name);
  }

  decode(bytes: Uint8Array): string {
    let text = '';
    try {
      this.#leader.decode(bytes, { stream: true });
      return this.#follower.decode(bytes, { stream: true });
    } catch {
      this.failed = true;
    }
    try {
      for (const byte of bytes) text += this.#follower.decode(Uint8Array.of(byte), { stream: true });
    } catch {
      // The text so far is the answer.
    }
    return text;
  }

  finish(): void {
    try {
      this.#leader.decode();
    } catch {
      this.failed = true;
    }
  }
}

export function inputOf(input: InputLike): Input {
  if (typeof input === 'string' || isBytes(input)) return input;
  if (isArrayBuffer(input)) return new Uint8Array(input);
  throw new ValueError('invalid-argument', `Expected a string or a Uint8Array, not ${describeArgument(input)}`);
}

/** The text of an input. Where it cannot be decoded, the text as far as it can, and the error. */
export function decodeInput(given: InputLike, label: string | undefined): { text: string; error?: Diagnostic } {
  const input = inputOf(given);
  if (typeof input === 'string') return { text: input };
  try {
    const { name, markLength } = detectEncoding(input, label);
    const { text, failed } = decodeBytes(input.subarray(markLength), name);
    if (failed) return { text, error: encodingError(name, new Places(text, 1).at(text.length)) };
    if (contentStart(text) === 0) return { text };
    // Parsers skip one mark, and would take this for the first.
    const message = 'The input starts with two byte-order marks: remove one';
    return { text, error: errorAt(START, 1, 'unexpected-character', message) };
  } catch (error) {
    if (error instanceof ValueError) throw error;
    const tooLong = errorAt(START, 0, 'max-length', 'The input is too long for one string: read it as a stream');
    return { text: '', error: error instanceof ParseError ? error.diagnostics[0] : tooLong };
  }
}

function decodeBytes(bytes: Uint8Array, name: string): { text: string; failed: boolean } {
  try {
    if (name === 'utf-8') return { text: utf8Decoder.decode(bytes), failed: false };
  } catch {
    // The slow way finds the place.
  }
  const decoder = new PieceDecoder(name);
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length && !decoder.failed; start += PIECE) {
    pieces.push(decoder.decode(bytes.subarray(start, start + PIECE)));
  }
  decoder.finish();
  return { text: pieces.join(''), failed: decoder.failed };
}
