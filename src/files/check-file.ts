// Finds the mistakes of a file, whether it holds one document or records.

import type { RecordReader } from '../bytes/input-buffer.js';
import { validate } from '../parse/parse.js';
import type { ParseOptions } from '../parse/settings.js';
import { type QuickTest, quickTestOf, type StandardSchema } from '../parse/standard-schema.js';
import { recordSettings, recordsIn, SplittingReader, splitChunks } from '../records/each-record.js';
import type { Part, SplitterSettings } from '../records/splitter.js';
import { isError, ParseError } from '../text/errors.js';
import { type Finding, findingIn } from '../text/excerpt.js';
import { placeWithin } from '../text/places.js';
import type { Value } from '../text/value.js';
import { type CheckResult, checkDocument, type DocumentCheck } from './check-document.js';
import { dialectByName, hasSequenceEnding } from './file-kind.js';
import type { InputFile, Shortcut } from './input-file.js';
import { type FileChoices, readingOptions } from './reading-options.js';
import type { PartJob } from './threads/parts.js';

export interface CheckOptions extends Omit<ParseOptions, 'dialect'>, FileChoices {}

/** The findings of records come in batches of about this many, or when the input runs dry. */
const BATCH = 256;

/** Gives the shortcut through a file of records, given what its parts are to be checked for. */
export type CheckShortcut = (reader: RecordReader, check: RecordsCheck) => Shortcut;

export interface RecordsCheck extends DocumentCheck {
  oneRecordALine: boolean;
}

/** It throws if the file cannot be read, but never for what is in it. */
export async function* checkFile(
  file: InputFile,
  given: CheckOptions,
  shortcut?: CheckShortcut,
): AsyncGenerator<CheckResult> {
  const options = await readingOptions(file, given);
  const expectsJson = !given.dialect && options.dialect === 'struple' && dialectByName(file.path) !== 'struple';
  try {
    if (options.lines)
      yield* checkRecords(file, { ...options, expectsJson, oneRecordALine: hasSequenceEnding(file.path) }, shortcut);
    else yield await checkDocument(file, { ...options, expectsJson });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    yield { findings: [{ diagnostic: error.diagnostics[0], surroundings: undefined }] };
  }
}

function settingsOf(check: RecordsCheck): SplitterSettings {
  const { expectsJson, oneRecordALine, schema, reviver } = check;
  const buildsValues = schema !== undefined && quickTestOf(schema) !== undefined && !reviver;
  return { ...recordSettings(check), expectations: { json: expectsJson, oneRecordALine }, buildsValues };
}

/** For a thread, which only finds out that a part has nothing to report. */
export function checkJob(check: RecordsCheck): PartJob<true> {
  // A part cannot know whether the file has records of another kind, so it warns of all that a file of JSON Lines would.
  const settings = settingsOf({ ...check, oneRecordALine: true });
  const reader = new SplittingReader(settings);
  return {
    reader,
    read() {
      for (const part of reader.parts()) if (!findingsOf(part, settings, check).next().done) return undefined;
      return true;
    },
  };
}

async function* checkRecords(
  file: InputFile,
  options: RecordsCheck,
  shortcut?: CheckShortcut,
): AsyncGenerator<CheckResult> {
  const settings = settingsOf(options);
  for await (const parts of splitChunks((reader) => file.chunksFor(reader, shortcut?.(reader, options)), settings)) {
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
  const suspects = part.values && suspectsIn(part.values, options.schema);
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

/** The indices of the values that may not fit the schema. It empties the list, so that they die young. */
function suspectsIn(values: Value[], schema: StandardSchema): Set<number> {
  const surelyFits = quickTestOf(schema) as QuickTest;
  const suspects = new Set<number>();
  for (let index = 0; index < values.length; index++) if (!surelyFits(values[index])) suspects.add(index);
  values.length = 0;
  return suspects;
}
