import { statSync } from 'node:fs';
import type { DocumentOptions } from '../../diagnose/settings.js';
import {
  type CheckOptions,
  type CheckShortcut,
  checkFile,
  checkJob,
  type RecordsCheck,
} from '../../files/check-file.js';
import { findFiles } from '../../files/find-files.js';
import type { InputFile } from '../../files/input-file.js';
import { optionsByName } from '../../files/reading-options.js';
import type { PartJob } from '../../files/threads/parts.js';
import { parseSettings } from '../../parse/settings.js';
import { counted } from '../../text/counted.js';
import { encodingName } from '../../text/encoding.js';
import { isError, ValueError } from '../../text/errors.js';
import type { Finding } from '../../text/excerpt.js';
import { visible } from '../../text/visible.js';
import { UsageError } from '../failures.js';
import type { InputFlags } from '../flags.js';
import { REPORTERS, type Reporter, type ReporterName } from '../reporters.js';
import type { SchemaFlagValues } from '../schema-flags.js';
import { OutputClosed, Status, type Terminal } from '../terminal.js';
import { onThreads, type ThreadFlags } from '../threads.js';

interface CheckFlags
  extends Omit<DocumentOptions, 'dialect'>,
    Pick<InputFlags, 'dialect' | 'lines'>,
    SchemaFlagValues,
    ThreadFlags {
  reporter?: ReporterName;
  quiet?: boolean;
  maxWarnings?: number;
}

/** What a thread needs in order to check parts of a file. It loads the schemas for itself. */
export interface CheckTask {
  command: 'check';
  check: RecordsCheck;
  schemas: SchemaFlagValues | undefined;
  file: Pick<InputFile, 'path' | 'isFound'>;
}

const CUT_SHORT = 'a file this large is streamed, so later mistakes went unchecked';

export async function check(paths: string[], flags: CheckFlags, terminal: Terminal): Promise<void> {
  // Wrong flags are refused once, and not for each file.
  parseSettings({ ...optionsByName({ path: '-' }, flags), schema: undefined });
  if (flags.encoding !== undefined) encodingName(flags.encoding);
  const schemas =
    flags.schema || flags.ownSchema || flags.ref
      ? await (await import('../schema-flags.js')).SchemaFlags.load(flags, terminal)
      : undefined;

  const run = new CheckRun(flags, terminal);
  run.countWarnings(schemas?.givenWarnings ?? 0);
  for (const file of await findFiles(paths, terminal)) {
    await run.check(file, { ...flags, schema: schemas?.schemaFor(file) });
    run.countWarnings((await schemas?.tellWarnings(file)) ?? 0);
  }
  await schemas?.finish();
  await run.finish();
}

export async function checkJobs({ check, schemas, file }: CheckTask): Promise<() => PartJob<true>> {
  const silent = { tell: async () => {} };
  const loaded = schemas && (await (await import('../schema-flags.js')).SchemaFlags.load(schemas, silent));
  const schema = loaded?.schemaFor(file);
  return () => checkJob({ ...check, schema });
}

/** Prints the findings of one file after another, and counts them. */
class CheckRun {
  readonly #reporter: Reporter;
  readonly #counts = { files: 0, invalid: 0, unchecked: 0, errors: 0, warnings: 0 };
  /** Those of the files, and those of the schemas, which the summary leaves out. */
  #allWarnings = 0;
  #lacksNamedFile = false;
  #isOutputClosed = false;

  constructor(
    private readonly flags: CheckFlags,
    private readonly terminal: Terminal,
  ) {
    this.#reporter = REPORTERS[flags.reporter ?? 'text'](terminal);
  }

  async check(file: InputFile, options: CheckOptions): Promise<void> {
    const { terminal } = this;
    const counts = this.#counts;
    const errorsBefore = counts.errors;
    counts.files++;
    try {
      for await (const { findings, isCutShort } of checkFile(file, options, this.#shortcutFor(file))) {
        await this.#report(findings, file);
        if (isCutShort) await terminal.tell(`${visible(file.name)}: ${CUT_SHORT}`);
      }
    } catch (error) {
      if (error instanceof OutputClosed) throw error;
      counts.unchecked++;
      this.#lacksNamedFile ||= !file.isFound;
      await terminal.onFailure(asTrouble(error, file), file);
      return;
    }
    if (counts.errors > errorsBefore) counts.invalid++;
    else if (!this.flags.quiet) await this.#print(this.#reporter.valid?.(file.name));
  }

  #shortcutFor({ path, isFound }: InputFile): CheckShortcut | undefined {
    const { flags, terminal } = this;
    // Only this thread may read standard input, or a pipe. And what a record's own schema warns of is told by this one.
    const isFile = (name: string) => name !== '-' && statSync(name, { throwIfNoEntry: false })?.isFile();
    if (flags.ownSchema || !(flags.schema ?? []).every(isFile)) return undefined;
    return (reader, check) =>
      onThreads(flags, terminal, async () => {
        const schemas = flags.schema && { schema: flags.schema, ref: flags.ref };
        const task: CheckTask = {
          command: 'check',
          check: { ...check, schema: undefined },
          schemas,
          file: { path, isFound },
        };
        return { reader, task, startJob: () => checkJob(check), accept: async () => true };
      });
  }

  countWarnings(count: number): void {
    this.#allWarnings += count;
    if (this.#hasTooManyWarnings) this.terminal.raise(Status.Invalid);
  }

  async finish(): Promise<void> {
    await this.#print(this.#reporter.end?.());
    await this.#tellSummary();
    if (!this.#hasTooManyWarnings) return;
    const found = counted(this.#allWarnings, 'warning');
    await this.terminal.tell(`struple: found ${found}, and --max-warnings allows ${this.flags.maxWarnings}`);
  }

  get #hasTooManyWarnings(): boolean {
    return this.#allWarnings > (this.flags.maxWarnings ?? Infinity);
  }

  async #tellSummary(): Promise<void> {
    const { files, invalid, unchecked, errors, warnings } = this.#counts;
    // After a mistake in the arguments, its message is the last word.
    if (files < 2 || this.#lacksNamedFile || (this.flags.quiet && errors + warnings + unchecked === 0)) return;
    const parts = [
      errors > 0 ? `${counted(errors, 'error')} in ${counted(invalid, 'file')}` : 'no errors',
      warnings > 0 && counted(warnings, 'warning'),
      unchecked > 0 && `${counted(unchecked, 'file')} not read to the end`,
    ];
    await this.terminal.tell(`Checked ${files} files: ${parts.filter(Boolean).join(', ')}`);
  }

  async #report(findings: Finding[], { name }: InputFile): Promise<void> {
    const errors = findings.filter(({ diagnostic }) => isError(diagnostic)).length;
    this.#counts.errors += errors;
    this.#counts.warnings += findings.length - errors;
    this.countWarnings(findings.length - errors);
    if (errors > 0) this.terminal.raise(Status.Invalid);
    await this.#print(findings.map((finding) => this.#reporter.finding(finding, name)).join(''));
  }

  /** Once the reader has gone, as in `check . | head -1`, the work goes on in silence until the verdict is known. */
  async #print(text = ''): Promise<void> {
    try {
      if (!this.#isOutputClosed) await this.terminal.print(text);
    } catch (error) {
      if (!(error instanceof OutputClosed)) throw error;
      this.#isOutputClosed = true;
    }
    if (this.#isOutputClosed && this.terminal.status !== Status.Fine) throw new OutputClosed();
  }
}

/** A schema that gives no verdict, or an engine that runs out of room, does not make the file invalid. */
function asTrouble(error: unknown, file: InputFile): unknown {
  if (error instanceof RangeError) return new UsageError(`${file.name}: too large to check: ${error.message}`);
  return error instanceof ValueError ? new UsageError(`${file.name}: ${error.message}`) : error;
}
