import { setImmediate } from 'node:timers/promises';
import { type Diagnostic, isError } from '../../text/errors.js';
import type { InputDialect, SyntaxOptions } from '../../text/options.js';
import { checkFile } from '../check-file.js';
import { InputFile } from '../input-file.js';

/** How a saved file will be read. */
export interface SavedSyntax extends Pick<SyntaxOptions, 'encoding'> {
  dialect: InputDialect;
  lines: boolean;
}

/** Limits are a reader's choice, and have been applied to the input. */
const SYNTAX_ALONE = {
  maxLength: Infinity,
  maxDepth: Infinity,
  maxKeys: Infinity,
  maxContainers: Infinity,
  maxIntegerDigits: Infinity,
  maxDiagnostics: 1,
} as const;

/** Reads a file back as `check` would, so that a fault in its encoding or its compression is found too. */
export async function firstErrorIn(
  path: string,
  { dialect, lines, encoding }: SavedSyntax,
): Promise<Diagnostic | undefined> {
  const file = new InputFile(path, { onProgress: () => setImmediate() });
  for await (const { findings } of checkFile(file, { ...SYNTAX_ALONE, dialect, lines, encoding })) {
    for (const { diagnostic } of findings) {
      // JSONC may have no value yet.
      if (isError(diagnostic) && !(dialect === 'jsonc' && diagnostic.code === 'empty-input')) return diagnostic;
    }
  }
  return undefined;
}
