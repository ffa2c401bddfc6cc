// Turns what a command throws into a message and an exit status. A user's mistake never shows a stack trace.
import { getSystemErrorMap } from 'node:util';
import { FileError } from '../files/file-error.js';
import type { InputFile } from '../files/input-file.js';
import { ParseError, ValueError, type ValueErrorCode } from '../text/errors.js';
import { drawDiagnostic, type Finding, InvalidInput } from '../text/excerpt.js';
import { visible, visibleLines } from '../text/visible.js';

export class UsageError extends Error {}

export { InvalidInput };

const USAGE_CODES: ValueErrorCode[] = ['invalid-option', 'invalid-path', 'invalid-template'];

/** The library's messages name options. Here they are flags. */
export function withFlagNames(message: string): string {
  const flag = (option: string): string => `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return message
    .replace(/(?<=: raise )max\w+(?= to )|^\w+(?= must be )/, flag)
    .replace("the encoding option, such as 'windows-1252'", 'the --encoding option, such as --encoding windows-1252')
    .replace('(the multiple option, --lines)', 'with --lines');
}

export function drawFinding({ diagnostic, surroundings }: Finding, file: string, color: boolean): string {
  return drawDiagnostic({ ...diagnostic, message: withFlagNames(diagnostic.message) }, surroundings, { file, color });
}

export interface Failure {
  /** The input is at fault, and not the usage or the system. */
  isInvalidInput: boolean;
  message: string;
}

/** Throws again what is not a known kind of failure. */
export function describeFailure(error: unknown, file: string | undefined, color: boolean): Failure {
  const about = (name: string | undefined, reason: string): string =>
    `struple: ${name === undefined ? '' : `${visible(name)}: `}${reason}`;
  if (error instanceof ParseError) {
    const finding =
      error instanceof InvalidInput ? error.finding : { diagnostic: error.diagnostics[0], surroundings: undefined };
    return { isInvalidInput: true, message: drawFinding(finding, error.file ?? file ?? '', color) };
  }
  if (error instanceof FileError) return { isInvalidInput: false, message: about(undefined, visible(error.message)) };
  if (error instanceof UsageError || error instanceof ValueError) {
    const isInvalidInput = error instanceof ValueError && !USAGE_CODES.includes(error.code);
    const reason = visibleLines(withFlagNames(error.message));
    return { isInvalidInput, message: about(isInvalidInput ? file : undefined, reason) };
  }
  const { errno, path, syscall, message } = error as NodeJS.ErrnoException;
  if (errno === undefined) throw error;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
  return { isInvalidInput: false, message: about(path ?? (syscall === 'write' ? 'cannot write' : file), reason) };
}

interface FailureHandler {
  onFailure(error: unknown, file?: InputFile): Promise<void>;
}

export function reportFailure(error: unknown, terminal: FailureHandler, file?: InputFile): Promise<void> {
  return terminal.onFailure(error, file);
}

/** A failure is reported, and the next file is still tried. */
export async function forEachFile(
  files: InputFile[],
  terminal: FailureHandler,
  work: (file: InputFile) => Promise<void>,
): Promise<void> {
  for (const file of files) await work(file).catch((error) => terminal.onFailure(error, file));
}
