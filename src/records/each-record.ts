// Takes a sequence one record at a time, as text, to check each against a schema or to change it.
import { isWhiteSpace } from '../../grammar/characters.js';
import { ChunkDecoder } from '../bytes/chunk-decoder.js';
import type { InputBuffer, RecordReader } from '../bytes/input-buffer.js';
import { type ReaderOptions, type ReaderSettings, readerSettings } from '../bytes/settings.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import { decodeUtf8 } from '../bytes/utf8.js';
import type { DocumentOptions } from '../diagnose/settings.js';
import { limit } from '../text/limits.js';
import { type Place, placeWithin } from '../text/places.js';
import { type Part, RecordSplitter, type SplitterSettings } from './splitter.js';

export type RecordOptions = Omit<ReaderOptions, 'dialect'> &
  Pick<DocumentOptions, 'dialect' | 'maxContainers' | 'maxDiagnostics'>;

/** The settings under which each record has the limits that a whole document has. */
export function recordSettings(options: RecordOptions): SplitterSettings {
  const dialect = options.dialect === 'jsonc' ? 'json' : options.dialect;
  const settings = readerSettings({ ...options, dialect, multiple: true });
  return {
    ...settings,
    maxRecordLength: settings.maxLength,
    maxContainers: limit('maxContainers', options.maxContainers),
    maxDiagnostics: options.maxDiagnostics,
  };
}

/** A splitter, as what takes a file's chunks. */
export class SplittingReader implements RecordReader {
  readonly decoder: ChunkDecoder;
  readonly buffer: InputBuffer;
  readonly #splitter: RecordSplitter;

  constructor(settings: SplitterSettings) {
    this.decoder = new ChunkDecoder(settings.encoding);
    this.#splitter = new RecordSplitter(settings, this.decoder);
    this.buffer = this.#splitter.buffer;
  }

  isBetweenRecords(): boolean {
    return this.#splitter.isBetweenRecords();
  }

  /** The parts that the input so far completes. */
  *parts(): Generator<Part> {
    for (let part = this.#splitter.next(); part; part = this.#splitter.next()) yield part;
  }
}

/** The parts that each chunk completes. Use them up before asking for the next chunk's. */
export async function* splitChunks(
  chunksFor: (reader: RecordReader) => AsyncIterable<Uint8Array>,
  settings: SplitterSettings,
): AsyncGenerator<Iterable<Part>> {
  const reader = new SplittingReader(settings);
  for await (const chunk of chunksFor(reader)) {
    reader.decoder.push(chunk);
    yield reader.parts();
  }
  reader.decoder.finish();
  yield reader.parts();
}

/** The records of a good part. `start` and `end` are indices in its bytes. */
export function* recordsIn(
  { bytes, origin, isOneRecord }: Extract<Part, { kind: 'good' }>,
  settings: ReaderSettings,
): Generator<{ text: string; origin: Place; start: number; end: number }> {
  if (isOneRecord) {
    const end = trimmedEnd(bytes, bytes.length);
    yield { text: textOf(bytes, 0, end), origin, start: 0, end };
    return;
  }
  const unchecked = { encoding: 'utf-8', refuseDuplicates: false, maxLength: Infinity, maxContainers: Infinity };
  const tokenizer = new Tokenizer({ ...settings, ...unchecked });
  const { buffer, decoder, positions } = tokenizer;
  decoder.push(bytes);
  decoder.finish();
  for (let step = tokenizer.nextToken(); step !== Step.End; step = tokenizer.nextToken()) {
    const start = buffer.base + tokenizer.start;
    const place = placeWithin(origin, positions.placeAt(tokenizer.start));
    tokenizer.skipToDepth(0);
    // A fragment ends with its line.
    const end = trimmedEnd(bytes, buffer.base + tokenizer.end);
    yield { text: textOf(bytes, start, end), origin: place, start, end };
  }
}

function trimmedEnd(bytes: Uint8Array, end: number): number {
  let trimmed = end;
  while (isWhiteSpace(bytes[trimmed - 1])) trimmed--;
  return trimmed;
}

export function textOf(bytes: Uint8Array, start = 0, end = bytes.length): string {
  return decodeUtf8(bytes, start, end, false);
}
