import { parseDocument, type Scanner } from '../../generated/trusted-parser.js';
import { Char, isWhiteSpace } from '../../grammar/characters.js';
import { decodeInput } from '../text/encoding.js';
import { ParseError } from '../text/errors.js';
import { callback, choice, type DecodeOptions, INTEGER_MODES, type IntegerMode, optionsOf } from '../text/options.js';
import { contentStart } from '../text/places.js';
import { forgetLastMatch } from '../text/strings.js';
import type { InputLike, Value } from '../text/value.js';
import { hasOnlyShortIntegers } from './long-integers.js';
import { type Reviver, revive } from './revive.js';
import { Shapes } from './shapes.js';
import { TrustedScanner } from './trusted-scanner.js';

const SNIFFED = 256;

let trustedShapes: Shapes | undefined;

/** The options of {@link parseTrusted}. */
export interface TrustedOptions extends DecodeOptions {
  /** As the reviver of `JSON.parse`. */
  reviver?: Reviver;
  /** Use WebAssembly for a large input, and compile its common shapes. Default `true`; the value is the same without. */
  simd?: boolean;
}

/**
 * Parses input that is known to be valid, without validating it, and gives exactly the value that `parse` would.
 * Invalid input may give a wrong value, but input that is cut off always throws.
 *
 * @throws {@link ParseError} where the input cannot be read at all.
 * @example
 * parseTrusted('{id: 9007199254740993, photo: ^AQID}'); // => { id: 9007199254740993n, photo: Uint8Array.of(1, 2, 3) }
 */
export function parseTrusted<T = Value>(input: InputLike, options?: TrustedOptions): T {
  if (options === undefined && typeof input === 'string') return parseText(input, 'auto') as T;
  const { integers, reviver, encoding } = trustedSettings(options);
  const text = textOf(input, encoding);
  return revived(parseText(text, integers), () => text, reviver) as T;
}

export function trustedSettings(given: TrustedOptions | undefined): TrustedOptions & { integers: IntegerMode } {
  const { integers, reviver, encoding } = optionsOf(given);
  return { integers: choice('integers', integers, INTEGER_MODES), reviver: callback('reviver', reviver), encoding };
}

export function textOf(input: InputLike, encoding: string | undefined): string {
  const { text, error } = decodeInput(input, encoding);
  if (error) throw new ParseError(error);
  return text;
}

export function revived(value: Value, text: () => string, reviver: Reviver | undefined): unknown {
  if (!reviver) return value;
  try {
    return revive(value, text(), reviver);
  } finally {
    forgetLastMatch();
  }
}

function parseText(text: string, integers: IntegerMode): Value {
  const content = text.slice(contentStart(text));
  if (suitsJsonParse(content, integers)) {
    try {
      return JSON.parse(content);
    } catch {
      // It uses an extension further on.
    }
  }
  return parseGenerated(text, integers);
}

/** Whether to try `JSON.parse`, which needs no warming up, and gives plain JSON with short integers its exact value. */
export function suitsJsonParse(text: string, integers: IntegerMode): boolean {
  if (integers === 'bigint' || !startsLikeJson(text) || mayHaveEscapedKey(text)) return false;
  return integers === 'number' || hasOnlyShortIntegers(text);
}

/**
 * On Node 24 and 26, `JSON.parse` can take a key with an escape for another that it has met before, anywhere in the
 * process. The closing quote of such a key is the first after its last escape, and a colon follows it.
 */
function mayHaveEscapedKey(text: string): boolean {
  for (let at = text.indexOf('\\'), quote = -1; at >= 0; at = text.indexOf('\\', at + 2)) {
    if (quote >= at + 2) continue;
    quote = text.indexOf('"', at + 2);
    let next = quote + 1;
    while (isWhiteSpace(text.charCodeAt(next))) next++;
    if (quote < 0 || text.charCodeAt(next) === Char.Colon) return true;
  }
  return false;
}

/** A guess from the first key or string, to spare most Struple text the cost of an exception. */
function startsLikeJson(text: string): boolean {
  const end = Math.min(text.length, SNIFFED);
  let isInObject = false;
  for (let index = 0; index < end; index++) {
    const code = text.charCodeAt(index);
    if (code === Char.DoubleQuote) return true;
    if (code === Char.SingleQuote || code === Char.Caret || code === Char.Colon) return false;
    if (isInObject && code > Char.Space && code !== Char.RightBrace) return false;
    if (code > Char.Space) isInObject = code === Char.LeftBrace;
  }
  return true;
}

/** Reads with the generated rules alone. With `detaches`, no string in the result keeps the text alive. */
export function parseGenerated(
  text: string,
  integers: IntegerMode,
  detaches = false,
  document: (scanner: Scanner) => unknown = parseDocument,
): Value {
  trustedShapes ??= new Shapes();
  const scanner = new TrustedScanner(text, integers, detaches, trustedShapes);
  try {
    const value = document(scanner) as Value;
    scanner.expectEnd();
    return value;
  } catch (error) {
    if (error instanceof ParseError) throw error;
    // Counting levels would slow every document, so the engine's own limit serves.
    if (/stack|recursion/i.test(String(error))) {
      throw scanner.error(
        'max-depth',
        'The nesting is too deep for the trusted parser: use parse with a larger maxDepth',
      );
    }
    throw scanner.error('max-length', 'A value is too large for this JavaScript engine');
  }
}
