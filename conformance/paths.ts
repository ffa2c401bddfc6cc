// Every way of reading a document, behind one interface, so that one case can run through them all.
import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import { loadKernel } from '../src/bytes/driver/kernel.js';
import { buildDocument } from '../src/bytes/tape/document.js';
import {
  type Input,
  ParseError,
  type ParseOptions,
  type PartialOptions,
  PartialParser,
  parse,
  parseTrusted,
  Reader,
  type Source,
} from '../src/index.js';
import { type LiteOptions, parse as parseLite } from '../src/lite.js';
import { parseGenerated } from '../src/parse/parse-trusted.js';
import { parseSettings } from '../src/parse/settings.js';
import { Assembler } from '../src/text/assembler.js';
import { decodeInput } from '../src/text/encoding.js';
import type { Value } from '../src/text/value.js';
import { readByChevrotain } from './chevrotain.js';
import { chunked, seededRandom } from './random.js';

export type Outcome = { value: unknown; error?: undefined } | { value?: undefined; error: ParseError };

export interface ReadingPath {
  name: string;
  /** The invalid input that it must refuse. For the rest it may give any value. */
  refuses: 'all' | 'ungrammatical' | 'none';
  /** One outcome for each way that the path is run. */
  read(input: Input, options?: ParseOptions): Outcome[];
}

/** Any error but a `ParseError` is a fault of the library, and is thrown on. */
export function attempt(read: () => unknown): Outcome {
  try {
    return { value: read() };
  } catch (error) {
    if (error instanceof ParseError) return { error };
    throw error;
  }
}

export function hasValue(outcome: Outcome, value: unknown): boolean {
  return !outcome.error && isDeepStrictEqual(outcome.value, value);
}

export function placeOf({ code, line, column }: Pick<ParseError, 'code' | 'line' | 'column'>): string {
  return `${code} at ${line}:${column}`;
}

export function readGenerated(input: Input, options: ParseOptions = {}): Value {
  const { text, error } = decodeInput(input, options.encoding);
  if (error) throw new ParseError(error);
  return parseGenerated(text, options.integers ?? 'auto');
}

export function readSubtree(reader: Reader): Value {
  const value = reader.parseSubtree();
  if (reader.read() !== null) throw new Error('A token follows the document');
  return value;
}

export function readTokens(reader: Reader): Value {
  const assembler = new Assembler();
  let root: Value = null;
  for (let kind = reader.read(); kind !== null; kind = reader.read()) {
    if (kind === 'key') assembler.key = reader.value as string;
    else if (kind === 'beginObject' || kind === 'beginArray') assembler.open(kind === 'beginArray');
    else if (kind !== 'value') root = assembler.close();
    else {
      root = reader.value as Value;
      assembler.add(root);
    }
  }
  return root;
}

/** The input as it is, and if it is Unicode text also in UTF-8 and in both orders of UTF-16. */
function encodingsOf(input: Input, options: ParseOptions): Uint8Array[] {
  const bytes = Buffer.from(input);
  if (options.encoding || !isUtf8(bytes) || bytes.subarray(0, 4).includes(0)) return [bytes];
  const marked = `\ufeff${bytes.toString().replace(/^\ufeff/, '')}`;
  return [bytes, Buffer.from(marked, 'utf16le'), Buffer.from(marked, 'utf16le').swap16()];
}

function sourcesOf(input: Input, options: ParseOptions): (() => Source)[] {
  const random = seededRandom(input.length);
  const sources = encodingsOf(input, options).flatMap((bytes) => [
    () => bytes,
    () => chunked(bytes, () => 1),
    () => chunked(bytes, () => 1 + random(1 + random(80))),
  ]);
  return typeof input === 'string' ? [...sources, () => input, () => input.split('')] : sources;
}

function wholeInput(
  name: string,
  refuses: ReadingPath['refuses'],
  read: (input: Input, options?: ParseOptions) => unknown,
) {
  return { name, refuses, read: (input: Input, options?: ParseOptions) => [attempt(() => read(input, options))] };
}

function streamed(name: string, trusted: boolean, simd: boolean): ReadingPath {
  return {
    name,
    refuses: trusted ? 'none' : 'all',
    read: (input, options = {}) =>
      sourcesOf(input, options).flatMap((source) =>
        [readSubtree, readTokens].map((read) =>
          attempt(() => read(new Reader(source(), { ...options, trusted, simd }))),
        ),
      ),
  };
}

/** So many readings learn an input's shapes, and then compile them if it is trusted. */
const TAPE_READINGS = [3, 40];

/** The kernel's way through a document, whatever its length. Where that gives up, the verdict is the portable path's. */
function taped(name: string, trusted: boolean): ReadingPath {
  const read = (input: Input, options: ParseOptions): unknown => {
    const settings = parseSettings(options);
    const kernel = input.length <= settings.maxLength && loadKernel();
    let value: Value | undefined;
    for (let count = TAPE_READINGS[Number(trusted && input.length < 1000)]; kernel && count > 0; count--) {
      value = buildDocument(kernel, input, settings, trusted);
    }
    return value ?? (trusted ? parseTrusted : parse)(input, { ...options, simd: false });
  };
  return {
    name,
    refuses: trusted ? 'none' : 'all',
    read: (input, options = {}) => [attempt(() => read(input, options))],
  };
}

function readPartial(input: Input, options?: ParseOptions): unknown {
  const parser = new PartialParser(options as PartialOptions);
  for (const piece of typeof input === 'string' ? input.split('') : chunked(input, () => 1)) {
    parser.push(piece);
    parser.snapshot();
  }
  return parser.end();
}

/** Nothing under an option that it lacks. Its errors say less, so where `parse` refuses too, that error stands in. */
export function readLite(input: Input, options: ParseOptions = {}): Outcome[] {
  const { duplicateKeys, prototypeKeys, encoding, dialect } = options;
  if (duplicateKeys || prototypeKeys || encoding || dialect === 'jsonc') return [];
  const outcome = attempt(() => parseLite(input, options as LiteOptions));
  const full = outcome.error && attempt(() => parse(input, options));
  return [full?.error ? full : outcome];
}

export const PATHS: ReadingPath[] = [
  wholeInput('parse', 'all', parse),
  { name: 'lite', refuses: 'all', read: readLite },
  wholeInput('Chevrotain', 'ungrammatical', readByChevrotain),
  streamed('Reader', false, true),
  taped('tape', false),
  wholeInput('PartialParser', 'all', readPartial),
  wholeInput('parseTrusted', 'none', parseTrusted),
  wholeInput('generated rules', 'none', readGenerated),
  taped('trusted tape', true),
  streamed('trusted Reader', true, true),
  streamed('no SIMD', true, false),
];
