import { ChunkDecoder } from '../../bytes/chunk-decoder.js';
import { type ReaderSettings, readerSettings } from '../../bytes/settings.js';
import { Step, Tokenizer } from '../../bytes/tokenizer.js';
import { decodeUtf8 } from '../../bytes/utf8.js';
import { hasSequenceEnding } from '../../files/file-kind.js';
import type { InputFile } from '../../files/input-file.js';
import { validate } from '../../parse/parse.js';
import { parseSettings } from '../../parse/settings.js';
import { findingIn, type GoodRecords, RecordSplitter } from '../../records/splitter.js';
import { AsyncFeed } from '../../stream/feeds.js';
import { isError } from '../../text/errors.js';
import type { Finding } from '../../text/excerpt.js';
import { type Place, placeWithin } from '../../text/places.js';
import type { CheckOptions } from './options.js';

/** Findings are printed in batches of about this many, or when the input runs dry. */
const BATCH = 256;

export async function* checkSequence(file: InputFile, options: CheckOptions): AsyncGenerator<Finding[]> {
  const { maxLength, maxContainers, maxDiagnostics } = parseSettings(options);
  const dialect = options.dialect === 'struple' ? 'struple' : 'json';
  const settings = readerSettings({ ...options, dialect, multiple: true });
  const expectations = { json: options.expectsJson, oneRecordALine: hasSequenceEnding(file.path) };
  const decoder = new ChunkDecoder(settings.encoding);
  const limits = { maxRecordLength: maxLength, maxContainers, maxDiagnostics };
  const splitter = new RecordSplitter({ ...settings, ...limits, expectations }, decoder);
  const feed = new AsyncFeed(file.chunks());
  const batch: Finding[] = [];
  try {
    for (let sifted = splitter.next(); sifted !== null; sifted = splitter.next()) {
      if (sifted && 'findings' in sifted) for (const finding of sifted.findings) batch.push(finding);
      else if (sifted && options.schema)
        for (const finding of schemaFindings(sifted, settings, options)) batch.push(finding);
      if (batch.length >= (sifted ? BATCH : 1)) yield batch.splice(0);
      if (!sifted) await feed.pull(decoder);
    }
    yield batch.splice(0);
  } catch (error) {
    yield batch;
    throw error;
  } finally {
    await feed.abandon();
  }
}

function* schemaFindings(run: GoodRecords, settings: ReaderSettings, options: CheckOptions): Generator<Finding> {
  for (const { text, origin } of splitRecords(run, settings)) {
    // The sieve has given the warnings.
    for (const diagnostic of validate(text, options).filter(isError)) {
      yield findingIn(text, { ...diagnostic, ...placeWithin(origin, diagnostic) }, origin.offset);
    }
  }
}

function* splitRecords(run: GoodRecords, settings: ReaderSettings): Generator<{ text: string; origin: Place }> {
  const tokenizer = new Tokenizer({ ...settings, encoding: undefined });
  const { window, decoder, marks } = tokenizer;
  decoder.push(run.bytes);
  decoder.finish();
  for (let step = tokenizer.next(); step !== Step.End; step = tokenizer.next()) {
    const start = window.base + tokenizer.start;
    const origin = placeWithin(run.origin, marks.placeAt(tokenizer.start));
    while (tokenizer.depth > 0) tokenizer.next(0);
    yield { text: decodeUtf8(run.bytes, start, window.base + tokenizer.end, false), origin };
  }
}
