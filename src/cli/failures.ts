// Turns what a command throws into a message and an exit status. A user's mistake never shows a stack trace.
import { FileError, isDeniedByNode, systemReason } from '../files/file-error.js';
import { hasJsonEnding, hasSequenceEnding } from '../files/file-kind.js';
import type { InputFile } from '../files/input-file.js';
import { ParseError, ValueError, type ValueErrorCode } from '../text/errors.js';
import { drawDiagnostic, type Finding, InvalidInput } from '../text/excerpt.js';
import { LIMITS, type LimitName, limitAdvice } from '../text/limits.js';
import { InvalidOption } from '../text/options.js';
import { visible, visibleLines } from '../text/visible.js';

export class UsageError extends Error {}

export const JSONC_ADVICE = "add --dialect jsonc if the file's program allows comments";

const LIMIT_NAMES = Object.keys(LIMITS) as LimitName[];
const USAGE_CODES: ValueErrorCode[] = ['invalid-option', 'invalid-path', 'invalid-template'];
const PERMISSION_FLAGS: Partial<Record<string, string>> = {
  FileSystemRead: '--allow-fs-read',
  FileSystemWrite: '--allow-fs-write',
};

function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The library's advice on a limit names an option. Here it names the flag. */
export function withFlagNames(message: string): string {
  const name = LIMIT_NAMES.find((option) => message.endsWith(limitAdvice(option, option)));
  return name ? message.slice(0, -limitAdvice(name, name).length) + limitAdvice(name, flagOf(name)) : message;
}

export function drawFinding({ diagnostic, surroundings }: Finding, file: string, color: boolean): string {
  let message = withFlagNames(diagnostic.message);
  if (mayBeJsonc({ diagnostic, surroundings }, file)) message = message.replace(': ', `: ${JSONC_ADVICE}; else `);
  return drawDiagnostic({ ...diagnostic, message }, surroundings, { file, color });
}

/** Many programs allow comments in a `.json` file of their own, and we cannot know all their names. */
export function mayBeJsonc({ diagnostic, surroundings }: Finding, file: string): boolean {
  const isJsoncComment = diagnostic.code === 'comment' && /^\/[/*]/.test(surroundings?.after ?? '');
  return isJsoncComment && hasJsonEnding(file) && !hasSequenceEnding(file);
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
    const reason = visibleLines(error instanceof InvalidOption ? error.describe(flagOf) : withFlagNames(error.message));
    return { isInvalidInput, message: about(isInvalidInput ? file : undefined, reason) };
  }
  if (isDeniedByNode(error)) {
    const { resource, permission, message } = error as Error & { resource?: string; permission?: string };
    const flag = PERMISSION_FLAGS[permission ?? ''];
    const reason = flag ? `Node's permission model does not allow this: see its ${flag}` : visible(message);
    return { isInvalidInput: false, message: about(resource || file, reason) };
  }
  const { errno, path, syscall } = error as NodeJS.ErrnoException;
  if (errno === undefined) throw error;
  const subject = path ?? (syscall === 'write' ? 'cannot write' : file);
  return { isInvalidInput: false, message: about(subject, systemReason(error)) };
}

interface FailureHandler {
  onFailure(error: unknown, file?: InputFile): Promise<void>;
}

/** A failure is reported, and the next file is still tried. */
export async function forEachFile(
  files: InputFile[],
  terminal: FailureHandler,
  work: (file: InputFile) => Promise<void>,
): Promise<void> {
  for (const file of files) await work(file).catch((error) => terminal.onFailure(error, file));
}
