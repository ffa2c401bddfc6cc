// Finds the mistakes of a file, whether it holds one document or records.
import { validate } from '../parse/parse.js';
import type { ParseOptions } from '../parse/settings.js';
import { quickTestOf, type StandardSchema } from '../parse/standard-schema.js';
import { recordSettings, recordsIn, splitChunks } from '../records/each-record.js';
import type { Part, SplitterSettings } from '../records/splitter.js';
import { selectSync } from '../select/select.js';
import { isError, ParseError } from '../text/errors.js';
import { type Finding, findingIn } from '../text/excerpt.js';
import { placeWithin } from '../text/places.js';
import { type CheckResult, checkDocument, type DocumentCheck } from './check-document.js';
import { dialectByName, hasSequenceEnding } from './file-kind.js';
import type { InputFile } from './input-file.js';
import { type FileChoices, readingOptions } from './reading-options.js';

export interface CheckOptions extends Omit<ParseOptions, 'dialect'>, FileChoices {}

/** The findings of records come in batches of about this many, or when the input runs dry. */
const BATCH = 256;
/** Fewer bytes of records than this are not worth starting a reader for. */
const LEAST_IN_BULK = 1024;
/** The splitter has applied the user's limits. It is not `trusted`, which may generate code. */
const ALREADY_CHECKED = {
  multiple: true,
  encoding: 'utf-8',
  maxDepth: Infinity,
  maxLength: Infinity,
  maxIntegerDigits: Infinity,
};

/** It throws if the file cannot be read, but never for what is in it. */
export async function* checkFile(file: InputFile, given: CheckOptions): AsyncGenerator<CheckResult> {
  const options = await readingOptions(file, given);
  const expectsJson = !given.dialect && options.dialect === 'struple' && dialectByName(file.path) !== 'struple';
  try {
    if (options.lines) yield* checkRecords(file, { ...options, expectsJson });
    else yield await checkDocument(file, { ...options, expectsJson });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    yield { findings: [{ diagnostic: error.diagnostics[0], surroundings: undefined }] };
  }
}

async function* checkRecords(file: InputFile, options: DocumentCheck): AsyncGenerator<CheckResult> {
  const expectations = { json: options.expectsJson, oneRecordALine: hasSequenceEnding(file.path) };
  const settings = { ...recordSettings(options), expectations };
  for await (const parts of splitChunks((reader) => file.chunksFor(reader), settings)) {
    const batch: Finding[] = [];
    try {
      for (const part of parts) {
        for (const finding of findingsOf(part, settings, options)) batch.push(finding);
        if (batch.length >= BATCH) yield { findings: batch.splice(0) };
      }
    } finally {
      // Also before the error of bytes that cannot be decoded.
      if (batch.length > 0) yield { findings: batch };
    }
  }
}

function* findingsOf(part: Part, settings: SplitterSettings, options: DocumentCheck): Generator<Finding> {
  if (part.kind === 'bad' || part.kind === 'warnings') yield* part.findings;
  if (part.kind !== 'good' || !options.schema) return;
  const suspects = suspectsIn(part.bytes, options.schema, options);
  if (suspects?.size === 0) return;
  let index = 0;
  for (const { text, origin } of recordsIn(part, settings)) {
    if (suspects && !suspects.delete(index++)) continue;
    // The splitter has given the warnings.
    for (const diagnostic of validate(text, options).filter(isError)) {
      yield findingIn(text, { ...diagnostic, ...placeWithin(origin, diagnostic) }, origin.offset);
    }
    if (suspects?.size === 0) return;
  }
}

/** The indices of the valid records in `bytes` that may not fit the schema. Nothing, if any of them may not. */
function suspectsIn(
  bytes: Uint8Array,
  schema: StandardSchema,
  { integers, reviver }: ParseOptions,
): Set<number> | undefined {
  const surelyFits = quickTestOf(schema);
  if (!surelyFits || reviver || bytes.length < LEAST_IN_BULK) return undefined;
  const suspects = new Set<number>();
  let index = 0;
  for (const { value } of selectSync(bytes, '$', { ...ALREADY_CHECKED, integers })) {
    if (!surelyFits(value)) suspects.add(index);
    index++;
  }
  return suspects;
}
