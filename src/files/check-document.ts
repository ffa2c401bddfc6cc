// Checks a file that holds one document. The tokenizer judges it as it streams by. Only a file with something to
// report is then diagnosed whole, which finds the later mistakes too.

import { NEEDS_INPUT } from '../bytes/needs-input.js';
import { readerSettings } from '../bytes/settings.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import { Report } from '../diagnose/check/report.js';
import { notJsonWarning } from '../diagnose/not-json.js';
import { validate } from '../parse/parse.js';
import type { ParseOptions } from '../parse/settings.js';
import { feedUntil } from '../rewrite/run-stream.js';
import { decodeInput } from '../text/encoding.js';
import { type Diagnostic, isError } from '../text/errors.js';
import { type Finding, findingIn, InvalidInput } from '../text/excerpt.js';
import { limit } from '../text/limits.js';
import { bounded, HeldInput } from './held-input.js';
import type { InputFile } from './input-file.js';

/** A limit is set only if the user gave it. */
export interface DocumentCheck extends ParseOptions {
  /** The file is read as Struple, though its name promises JSON. */
  expectsJson: boolean;
}

export interface CheckResult {
  findings: Finding[];
  /** The input was too large to hold, so what follows its first error went unchecked. */
  isCutShort?: boolean;
}

/** The longest file that is diagnosed whole, whatever `maxLength` allows. */
const LONGEST_DIAGNOSED = 128 * 2 ** 20;
/** The most that is kept of a pipe while it streams by. */
const LONGEST_KEPT = 16 * 2 ** 20;

export async function checkDocument(file: InputFile, options: DocumentCheck): Promise<CheckResult> {
  const needsWhole = options.schema !== undefined || options.dialect === 'jsonc';
  const input = await HeldInput.open(file, { ...options, keepsAtMost: needsWhole ? undefined : LONGEST_KEPT });
  try {
    if (needsWhole) return { findings: checkWhole(await input.bytes(), options) };
    // These two defaults protect the memory of a value, and none is built here.
    return await checkStreamed(input, { maxKeys: Infinity, maxContainers: Infinity, ...options });
  } finally {
    await input.close();
  }
}

function checkWhole(bytes: Uint8Array, options: DocumentCheck): Finding[] {
  const diagnostics = validate(bytes, options);
  if (options.expectsJson) diagnostics.unshift(...notJsonWarnings(bytes, diagnostics, options));
  if (diagnostics.length === 0) return [];
  const { text } = decodeInput(bytes, options.encoding);
  if (!text) return diagnostics.map((diagnostic) => ({ diagnostic, surroundings: undefined }));
  return diagnostics.map((diagnostic) => findingIn(text, excusingComments(diagnostic, text, options)));
}

/** One warning, if the text is valid as Struple and not as JSON. */
function notJsonWarnings(bytes: Uint8Array, asStruple: Diagnostic[], options: DocumentCheck): Diagnostic[] {
  if (asStruple.some((diagnostic) => isError(diagnostic) && diagnostic.code !== 'schema')) return [];
  const asJson = validate(bytes, { ...options, dialect: 'json', schema: undefined, maxDiagnostics: 1 });
  return asJson.filter(isError).map(notJsonWarning);
}

/** The programs that read JSONC take a file of comments alone, such as settings that are all switched off. */
function excusingComments(diagnostic: Diagnostic, text: string, { dialect }: DocumentCheck): Diagnostic {
  if (diagnostic.code !== 'empty-input' || dialect !== 'jsonc' || text.trim() === '') return diagnostic;
  return { ...diagnostic, severity: 'warning', message: 'The file has only comments, and no value' };
}

async function checkStreamed(input: HeldInput, options: DocumentCheck): Promise<CheckResult> {
  // What passes as JSON passes as Struple too, so the usual file is read once.
  const triesJson = options.expectsJson && input.isRegularFile;
  const streamed = await findingsOfStream(input, triesJson ? { ...options, dialect: 'json' } : options);
  const error = firstError(streamed);
  if (streamed.length === 0 || input.hasFailed || error?.diagnostic.code === 'max-length')
    return { findings: streamed };

  const bytes = await input.bytesIfAtMost(Math.min(LONGEST_DIAGNOSED, options.maxLength ?? Infinity));
  const all = bytes ? checkWhole(bytes, options) : [];
  if (all.length > 0) return { findings: all };

  const findings = triesJson && error ? await streamAsStruple(input, error, options) : streamed;
  return { findings, isCutShort: firstError(findings) !== undefined };
}

/** For a large file that is not JSON. If it is valid Struple, its error as JSON becomes a warning. */
async function streamAsStruple(input: HeldInput, jsonError: Finding, options: DocumentCheck): Promise<Finding[]> {
  const findings = await findingsOfStream(input, options);
  if (firstError(findings)) return findings;
  return [{ ...jsonError, diagnostic: notJsonWarning(jsonError.diagnostic) }, ...findings];
}

function firstError(findings: Finding[]): Finding | undefined {
  return findings.find(({ diagnostic }) => isError(diagnostic));
}

/** The duplicate keys up to the first error, and that error. */
async function findingsOfStream(input: HeldInput, options: DocumentCheck): Promise<Finding[]> {
  const report = new Report(limit('maxDiagnostics', options.maxDiagnostics));
  const tokenizer = new Tokenizer({
    ...readerSettings({ ...options, dialect: options.dialect === 'struple' ? 'struple' : 'json' }),
    maxContainers: limit('maxContainers', options.maxContainers),
    onDuplicate(warning: Diagnostic) {
      if (report.takesWarnings) report.add(warning);
    },
  });
  let failure: Finding | undefined;
  try {
    // A reader applies `maxLength` to a token. Here it bounds the file, as it does for `validate`.
    await feedUntil(bounded(input.chunks(), options.maxLength ?? Infinity), tokenizer, () => {
      let step = tokenizer.nextDocumentEdge();
      while (step !== NEEDS_INPUT && step !== Step.End) step = tokenizer.nextDocumentEdge();
      return step;
    });
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    failure = error.finding;
    report.add(failure.diagnostic);
  }
  return report
    .list()
    .map((diagnostic) => (diagnostic === failure?.diagnostic ? failure : { diagnostic, surroundings: undefined }));
}
