import type { ReaderOptions } from '../../bytes/settings.js';
import { type RepairOptions, type RepairResult, repair } from '../../diagnose/repair.js';
import { documentSettings } from '../../diagnose/settings.js';
import { findFiles } from '../../files/find-files.js';
import type { InputFile } from '../../files/input-file.js';
import { RereadableFile, readText, refuseStandardInput } from '../../files/rereadable-file.js';
import { validate } from '../../parse/parse.js';
import { changeRecords } from '../../records/change-records.js';
import { findingIn } from '../../records/splitter.js';
import { type Diagnostic, isError } from '../../text/errors.js';
import { limit } from '../../text/limits.js';
import { type Place, placeWithin, START } from '../../text/places.js';
import { visible } from '../../text/visible.js';
import { drawFinding, forEachFile, withFlagNames } from '../failures.js';
import { type FileOptions, type InputFlags, optionsForFile } from '../flags.js';
import { Status, type Terminal } from '../terminal.js';

interface FixFlags extends InputFlags, Omit<RepairOptions, 'dialect'> {
  write?: boolean;
}

type Options = FileOptions<FixFlags>;

export async function fix(paths: string[], flags: FixFlags, terminal: Terminal): Promise<void> {
  documentSettings({ ...flags, dialect: undefined });
  const files = await findFiles(paths, terminal);
  refuseStandardInput(files, flags);
  await forEachFile(files, terminal, (file) => {
    const options = optionsForFile(file, flags, 'auto');
    return (options.lines ? fixRecords : fixDocument)(file, options, new FixReport(file, options, terminal), terminal);
  });
}

async function fixDocument(file: InputFile, options: Options, report: FixReport, terminal: Terminal): Promise<void> {
  const source = options.write ? await RereadableFile.open(file, options) : undefined;
  const input = await readText((source ?? file).chunks(), options);
  const result = repair(input, options);
  if (source && result.remaining.some(isError)) report.addUnfixable(input, START, result);
  else {
    if (!source) await terminal.print(terminal.safeToPrint(result.text));
    else if (result.text !== input) await source.replaceText(result.text);
    report.add(START, result);
  }
  await report.finish();
}

async function fixRecords(file: InputFile, options: Options, report: FixReport, terminal: Terminal): Promise<void> {
  async function* repaired(
    chunks: AsyncIterable<Uint8Array>,
    onRepair: (input: string, origin: Place, result: RepairResult) => void,
  ): AsyncGenerator<string> {
    const pieces = changeRecords(chunks, options as ReaderOptions, {
      bad(input, origin) {
        const result = repairRecord(input, options);
        onRepair(input, origin, result);
        return result.text;
      },
    });
    try {
      for await (const piece of pieces) {
        yield piece;
        await report.flush();
      }
    } finally {
      await report.flush();
    }
  }
  const listAll = (_input: string, origin: Place, result: RepairResult): void => report.add(origin, result);

  if (options.write) {
    const source = await RereadableFile.open(file, options);
    let hasChanges = false;
    // A pass that writes nothing comes first, so a file that is fine or cannot be repaired is never touched.
    const trial = repaired(source.chunks(), (input, origin, result) => {
      if (result.remaining.some(isError)) report.addUnfixable(input, origin, result);
      else hasChanges = true;
    });
    for await (const _ of trial);
    if (hasChanges && !report.hasErrors) await source.replacePieces(repaired(source.chunks(), listAll));
  } else {
    for await (const piece of repaired(file.chunks(), listAll)) await terminal.print(terminal.safeToPrint(piece));
  }
  await report.finish();
}

/** A line of a log, such as `Error: 503` or `shutting down`, is no record, and quotes or braces must not make it one. */
function repairRecord(input: string, options: Options): RepairResult {
  const result = repair(input, options);
  const startsWithBracket = (text: string): boolean => /^[[{]/.test(text);
  const isMadeUp =
    !startsWithBracket(input) &&
    (startsWithBracket(result.text) ? !/[[{]/.test(input) : result.fixed.some(({ code }) => code === 'bare-value'));
  if (isMadeUp) return { text: input, fixed: [], remaining: validate(input, options).map(withoutFix) };
  // A comment or a Markdown fence on a line of its own leaves nothing, which is fine between records.
  return result.text.trim() === '' && result.fixed.length > 0 ? { ...result, remaining: [] } : result;
}

function withoutFix({ fix: _, ...diagnostic }: Diagnostic): Diagnostic {
  return diagnostic;
}

/** What `fix` says of one file, on standard error. */
class FixReport {
  hasErrors = false;
  #hasUnsafeFix = false;
  readonly #lines: string[] = [];

  constructor(
    private readonly file: InputFile,
    private readonly options: Options,
    private readonly terminal: Terminal,
  ) {}

  add(origin: Place, { text, fixed, remaining }: RepairResult): void {
    for (const diagnostic of fixed) {
      const { line, column } = placeWithin(origin, diagnostic);
      const message = `${withFlagNames(diagnostic.message)} [${diagnostic.code}]`;
      this.#lines.push(visible(`${this.file.name}:${line}:${column}: fixed: ${message}`));
    }
    this.#addMistakes(text, origin, remaining);
  }

  /** The file will stay as it is, so what remains is shown in the input, and not in the half-repaired text. */
  addUnfixable(input: string, origin: Place, { text, fixed, remaining }: RepairResult): void {
    const maxDiagnostics = limit('maxDiagnostics', this.options.maxDiagnostics);
    const fixable = new Set(fixed.map(({ offset }) => offset));
    const all =
      fixed.length > 0 ? validate(input, { ...this.options, maxDiagnostics: maxDiagnostics + fixed.length }) : [];
    const others = all.filter(({ offset }) => !fixable.has(offset));
    if (others.some(isError)) this.#addMistakes(input, origin, others);
    else this.#addMistakes(text, origin, remaining);
  }

  #addMistakes(text: string, origin: Place, diagnostics: Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      this.hasErrors ||= isError(diagnostic);
      this.#hasUnsafeFix ||= diagnostic.fix?.isSafe === false;
      const finding = findingIn(text, { ...diagnostic, ...placeWithin(origin, diagnostic) }, origin.offset);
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
    if (this.#hasUnsafeFix && !this.options.unsafe) {
      this.#lines.push(`${name}: add --unsafe for the fixes that guess or drop something`);
    }
    await this.flush();
  }
}
