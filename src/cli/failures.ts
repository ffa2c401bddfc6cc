// Turns what a command throws into a message and an exit status. A user's mistake never shows a stack trace.
import { getSystemErrorMap } from 'node:util';
import type { InputFile } from '../files/input-file.js';
import { ParseError, ValueError, type ValueErrorCode } from '../text/errors.js';
import { drawDiagnostic, type Finding } from '../text/excerpt.js';
import { visible } from '../text/visible.js';
import { Status, type Terminal, visibleLines } from './terminal.js';

export class UsageError extends Error {}

export class InvalidInput extends Error {
  constructor(readonly finding: Finding) {
    super(finding.diagnostic.message);
  }
}

const USAGE_CODES: ValueErrorCode[] = ['invalid-option', 'invalid-path', 'invalid-template'];

/** The library's messages name options. Here they are flags. */
export function withFlagNames(message: string): string {
  const flag = (option: string): string => `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return message
    .replace(/(?<=: raise )max\w+(?= to )|^\w+(?= must be )/, flag)
    .replace("the encoding option, such as 'windows-1252'", 'the --encoding option, such as --encoding windows-1252')
    .replace('(the multiple option, --lines)', 'with --lines')
    .replace(/\buse query\b/, 'use struple get');
}

export function drawFinding({ diagnostic, surroundings }: Finding, file: string, color: boolean): string {
  return drawDiagnostic({ ...diagnostic, message: withFlagNames(diagnostic.message) }, surroundings, { file, color });
}

/** Throws again what is not a known kind of failure. */
export async function reportFailure(error: unknown, terminal: Terminal, file?: InputFile): Promise<void> {
  const subject = (name: string | undefined): string => `struple: ${name === undefined ? '' : `${visible(name)}: `}`;
  const { errno, path, syscall } = error as NodeJS.ErrnoException;
  if (error instanceof InvalidInput || error instanceof ParseError) {
    terminal.raise(Status.Invalid);
    const finding = 'finding' in error ? error.finding : { diagnostic: error.diagnostics[0], surroundings: undefined };
    await terminal.tell(drawFinding(finding, file?.name ?? '', terminal.hasColor('stderr')));
    await file?.tellOfDamage(finding.diagnostic);
  } else if (error instanceof UsageError || (error instanceof ValueError && USAGE_CODES.includes(error.code))) {
    terminal.raise(Status.Trouble);
    await terminal.tell(subject(undefined) + visibleLines(withFlagNames(error.message)));
  } else if (error instanceof ValueError) {
    terminal.raise(Status.Invalid);
    await terminal.tell(subject(file?.name) + visibleLines(withFlagNames(error.message)));
  } else if (errno !== undefined) {
    terminal.raise(Status.Trouble);
    const reason = getSystemErrorMap().get(errno)?.[1] ?? (error as Error).message;
    await terminal.tell(subject(path ?? (syscall === 'write' ? 'cannot write' : file?.name)) + reason);
  } else throw error;
}

/** A failure is reported, and the next file is still tried. */
export async function forEachFile<File extends InputFile>(
  files: File[],
  terminal: Terminal,
  work: (file: File) => Promise<void>,
): Promise<void> {
  for (const file of files) await work(file).catch((error) => reportFailure(error, terminal, file));
}
