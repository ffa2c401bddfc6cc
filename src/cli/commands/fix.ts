import {
  findUnfixable,
  type RepairOptions,
  type RepairResult,
  repair,
  repairRecord,
  repairSettings,
} from '../../diagnose/repair/repair.js';
import { checkFile } from '../../files/check-file.js';
import { findFiles } from '../../files/find-files.js';
import { HeldInput } from '../../files/held-input.js';
import type { InputFile } from '../../files/input-file.js';
import { type FileOptions, readingOptions } from '../../files/reading-options.js';
import { changeFile, type OriginalInTurn } from '../../files/save/change-file.js';
import { changeRecords } from '../../records/change-records.js';
import { decodeInput } from '../../text/encoding.js';
import { type Diagnostic, isError } from '../../text/errors.js';
import { findingIn, InvalidInput } from '../../text/excerpt.js';
import type { Place } from '../../text/places.js';
import { visible } from '../../text/visible.js';
import { drawFinding, forEachFile, JSONC_ADVICE, mayBeJsonc, withFlagNames } from '../failures.js';
import { type InputFlags, refuseStandardInput } from '../flags.js';
import { Status, type Terminal } from '../terminal.js';

interface FixFlags extends InputFlags, Omit<RepairOptions, 'dialect'> {
  write?: boolean;
}

type Options = FileOptions<FixFlags>;

export async function fix(paths: string[], flags: FixFlags, terminal: Terminal): Promise<void> {
  repairSettings({ ...flags, dialect: undefined });
  const files = await findFiles(paths, terminal);
  refuseStandardInput(files, flags);
  await forEachFile(files, terminal, async (file) => {
    const options = await readingOptions(file, flags, 'auto');
    const report = new FixReport(file, options, terminal);
    const work = options.write ? fixInPlace(file, options, report) : printFixed(file, options, report, terminal);
    await work.finally(() => report.flush());
    await report.finish();
  });
}

async function printFixed(file: InputFile, options: Options, report: FixReport, terminal: Terminal): Promise<void> {
  if (options.lines) {
    const pieces = repairedRecords(file.chunks(), options, report, (result) => report.add(result));
    for await (const piece of pieces) await terminal.print(terminal.safeToPrint(piece));
  } else {
    const { result } = await repairedDocument(await HeldInput.open(file, options), options);
    await terminal.print(terminal.safeToPrint(result.text));
    report.add(result);
  }
}

async function fixInPlace(file: InputFile, options: Options, report: FixReport): Promise<void> {
  // Most files are fine, and taking a turn for each would wake whatever watches their folder.
  if (!options.extract && (await isFlawless(file, options))) return;
  await changeFile(file, options, (original) =>
    (options.lines ? saveRecords : saveDocument)(original, options, report),
  );
}

async function isFlawless(file: InputFile, options: Options): Promise<boolean> {
  if ((await file.rereadableSize()) === undefined) return false;
  // `check` streams a document, and so has no default for the limits on what is held.
  const { maxLength, maxKeys, maxContainers } = repairSettings(options);
  for await (const { findings } of checkFile(file, {
    ...options,
    maxLength,
    maxKeys,
    maxContainers,
    maxDiagnostics: 1,
  })) {
    if (findings.length > 0) return false;
  }
  return true;
}

async function saveDocument(original: OriginalInTurn, options: Options, report: FixReport): Promise<void> {
  const { text, result } = await repairedDocument(original.input, options);
  if (result.remaining.some(isError)) return report.addUnfixable(text, result);
  if (result.text !== text) await original.saveText(result.text, options);
  report.add(result);
}

async function saveRecords(original: OriginalInTurn, options: Options, report: FixReport): Promise<void> {
  let hasChanges = false;
  // A pass that writes nothing comes first, so a file that is fine or cannot be repaired is never touched.
  const trial = repairedRecords(original.chunks(), options, report, (result, record, origin) => {
    if (result.remaining.some(isError)) report.addUnfixable(record, result, origin);
    else hasChanges ||= result.text !== record;
  });
  for await (const _ of trial);
  if (!hasChanges || report.hasErrors) return;
  const pieces = repairedRecords(original.chunks(), options, report, (result) => report.add(result));
  await original.savePieces(pieces, options);
}

async function repairedDocument(input: HeldInput, options: Options): Promise<{ text: string; result: RepairResult }> {
  const bytes = await input.bytes();
  const { text, error } = decodeInput(bytes, options.encoding);
  // Bytes that are only cut off inside a character can still be repaired.
  const result = repair(error ? bytes : text, options);
  if (error && result.fixed.length === 0) throw new InvalidInput(findingIn(text, error));
  return { text, result };
}

async function* repairedRecords(
  chunks: AsyncIterable<Uint8Array>,
  options: Options,
  report: FixReport,
  onRepair: (result: RepairResult, record: string, origin: Place) => void,
): AsyncGenerator<string> {
  const settings = repairSettings(options);
  const mend = (record: string, origin: Place): string => {
    const result = repairRecord(record, origin, settings);
    onRepair(result, record, origin);
    return result.text;
  };
  for await (const piece of changeRecords(chunks, options, { bad: mend, good: options.extract ? mend : undefined })) {
    yield piece;
    await report.flush();
  }
}

/** What `fix` says of one file, on standard error. */
class FixReport {
  hasErrors = false;
  #hasUnsafeFix = false;
  #mayBeJsonc = false;
  readonly #lines: string[] = [];

  constructor(
    private readonly file: InputFile,
    private readonly options: Options,
    private readonly terminal: Terminal,
  ) {}

  add({ text, fixed, unlisted, remaining }: RepairResult): void {
    const { name } = this.file;
    for (const { line, column, message, code } of fixed) {
      this.#lines.push(visible(`${name}:${line}:${column}: fixed: ${withFlagNames(message)} [${code}]`));
    }
    for (const [code, count] of Object.entries(unlisted ?? {})) {
      this.#lines.push(visible(`${name}: fixed: ${count.toLocaleString('en')} more [${code}]`));
    }
    this.#addMistakes(text, remaining);
  }

  /** The file will stay as it is, so what remains is shown in the input, and not in the half-repaired text. */
  addUnfixable(input: string, result: RepairResult, origin?: Place): void {
    const unfixable = findUnfixable(input, result, repairSettings(this.options), origin);
    if (unfixable.some(isError)) this.#addMistakes(input, unfixable);
    else this.#addMistakes(result.text, result.remaining);
  }

  #addMistakes(text: string, diagnostics: Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      this.hasErrors ||= isError(diagnostic);
      const finding = findingIn(text, diagnostic);
      this.#mayBeJsonc ||= !this.options.lines && mayBeJsonc(finding, this.file.name);
      this.#hasUnsafeFix ||= diagnostic.fix?.isSafe === false;
      this.#lines.push(drawFinding(finding, this.file.name, this.terminal.hasColor('stderr')));
    }
    if (this.hasErrors) this.terminal.raise(Status.Invalid);
  }

  async flush(): Promise<void> {
    while (this.#lines.length > 0) await this.terminal.tell(this.#lines.splice(0, 1 << 14).join('\n'));
  }

  async finish(): Promise<void> {
    const name = visible(this.file.name);
    if (this.hasErrors && this.options.write) this.#lines.push(`${name}: left alone: it would still have errors`);
    if (this.#mayBeJsonc) this.#lines.push(`${name}: ${JSONC_ADVICE}, and they will be kept`);
    if (this.#hasUnsafeFix && !this.options.unsafe && !this.options.extract) {
      this.#lines.push(`${name}: add --unsafe for the fixes that guess or drop something`);
    }
    await this.flush();
  }
}
