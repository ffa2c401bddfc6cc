// Checks a file that holds one document. The tokenizer judges it as it streams by. Only a file with something to
// report is then diagnosed whole, which finds the later mistakes too.

import { readerSettings } from '../../bytes/settings.js';
import { Step, Tokenizer } from '../../bytes/tokenizer.js';
import { notJsonWarning } from '../../diagnose/not-json.js';
import { Report } from '../../diagnose/report.js';
import type { InputFile } from '../../files/input-file.js';
import { readWithin, rereadableSize } from '../../files/read-whole.js';
import { validate } from '../../parse/parse.js';
import { findingIn } from '../../records/splitter.js';
import { decodeInput } from '../../text/encoding.js';
import { type Diagnostic, isError } from '../../text/errors.js';
import type { Finding } from '../../text/excerpt.js';
import { limit } from '../../text/limits.js';
import { visible } from '../../text/visible.js';
import { InvalidInput } from '../failures.js';
import { pump } from '../pump.js';
import type { Terminal } from '../terminal.js';
import { HeldInput } from './held-input.js';
import type { CheckOptions } from './options.js';

/** The longest file that is diagnosed whole, whatever `--max-length` allows. */
const LONGEST_DIAGNOSED = 128 * 2 ** 20;

export async function* checkDocument(
  file: InputFile,
  options: CheckOptions,
  terminal: Terminal,
): AsyncGenerator<Finding[]> {
  const { findings, isComplete } = await (options.schema || options.dialect === 'jsonc' ? checkWhole : checkStreamed)(
    file,
    options,
  );
  yield findings;
  if (!isComplete) {
    await terminal.tell(`${visible(file.name)}: a file this large is streamed, so later mistakes went unchecked`);
  }
}

interface Outcome {
  findings: Finding[];
  isComplete: boolean;
}

async function checkWhole(file: InputFile, options: CheckOptions): Promise<Outcome> {
  const bytes = await readWithin(file.chunks(), options.maxLength);
  return { findings: diagnoseBytes(bytes, options), isComplete: true };
}

async function checkStreamed(file: InputFile, given: CheckOptions): Promise<Outcome> {
  // These two defaults protect the memory of a value, and none is built here.
  const options = { maxKeys: Infinity, maxContainers: Infinity, ...given };
  const triesJson = options.expectsJson && (await rereadableSize(file)) !== undefined;
  const input = new HeldInput(file, options.maxLength);
  const again = new HeldInput(file, options.maxLength);
  try {
    let findings = await stream(input, triesJson ? { ...options, dialect: 'json' } : options);
    if (findings.length === 0 || input.hasFailed) return { findings, isComplete: true };
    const bytes = await input.whole(LONGEST_DIAGNOSED);
    const all = bytes ? diagnoseBytes(bytes, options) : [];
    if (all.length > 0) return { findings: all, isComplete: true };

    const jsonError = triesJson && firstError(findings);
    if (jsonError) {
      findings = await stream(again, options);
      if (!firstError(findings)) findings.unshift({ ...jsonError, diagnostic: notJsonWarning(jsonError.diagnostic) });
    }
    return { findings, isComplete: !firstError(findings) };
  } finally {
    await input.close();
    await again.close();
  }
}

function firstError(findings: Finding[]): Finding | undefined {
  return findings.find(({ diagnostic }) => isError(diagnostic));
}

function diagnoseBytes(bytes: Uint8Array, options: CheckOptions): Finding[] {
  const diagnostics = validate(bytes, options);
  if (options.expectsJson && diagnostics.every(({ code, severity }) => severity === 'warning' || code === 'schema')) {
    const jsonError = validate(bytes, { ...options, dialect: 'json', schema: undefined, maxDiagnostics: 1 }).find(
      isError,
    );
    if (jsonError) diagnostics.unshift(notJsonWarning(jsonError));
  }
  const { text } = decodeInput(diagnostics.length > 0 ? bytes : '', options.encoding);
  return diagnostics.map((diagnostic) =>
    text ? findingIn(text, diagnostic) : { diagnostic, surroundings: undefined },
  );
}

/** The duplicate keys up to the first error, and that error. */
async function stream(input: HeldInput, options: CheckOptions): Promise<Finding[]> {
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
    await pump(input.chunks(), tokenizer, async () => {
      let step: Step;
      do step = tokenizer.next(0);
      while (step > Step.End);
      return step === Step.End ? 'done' : 'more';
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
