// The one rule for how a file is read: in which dialect, and as one document or as records.
import { ParseError, ValueError } from '../text/errors.js';
import type { InputDialect } from '../text/options.js';
import { dialectByName, hasSequenceEnding } from './file-kind.js';
import type { HoldOptions } from './held-input.js';
import type { InputFile } from './input-file.js';

/** The options whose defaults depend on the file. */
export interface FileChoices {
  /** `'auto'` goes by the file's name. */
  dialect?: InputDialect | 'auto';
  /** The file is a sequence of records. The endings `.jsonl` and `.ndjson` imply it. */
  lines?: boolean;
}

/** Options with the choices made that depend on the file. A sequence is never JSONC. */
export type FileOptions<Options> = Omit<Options, 'dialect' | 'lines'> & {
  dialect: InputDialect;
  lines: boolean;
  multiple: boolean;
};

/** What Struple finds wrong with a text that may be good JSONC. */
const JSONC_CODES = ['comment', 'trailing-comma'];

/**
 * The options to read one file with. Without a `dialect`, a file that was found goes by its name, and one that was named
 * is read as `namedDialect` says. Even where that is Struple, a file such as tsconfig.json may have comments.
 */
export async function readingOptions<Options extends FileChoices & HoldOptions>(
  file: InputFile,
  options: Options,
  namedDialect: 'struple' | 'auto' = 'struple',
): Promise<FileOptions<Options>> {
  const byName = optionsByName(file, options, namedDialect);
  const mayBeJsonc = !options.dialect && !byName.lines && byName.dialect === 'struple';
  const isJsonc = mayBeJsonc && dialectByName(file.path) === 'jsonc' && (await needsJsonc(file, options));
  return isJsonc ? { ...byName, dialect: 'jsonc' } : byName;
}

export function optionsByName<Options extends FileChoices>(
  file: { path: string; isFound?: boolean },
  options: Options,
  namedDialect: 'struple' | 'auto' = 'struple',
): FileOptions<Options> {
  if (options.lines && options.dialect === 'jsonc') {
    throw new ValueError('invalid-option', 'JSONC is read whole, as one document, and not as a sequence of records');
  }
  const lines = options.lines || hasSequenceEnding(file.path);
  const chosen = options.dialect ?? (file.isFound ? 'auto' : namedDialect);
  const dialect = chosen === 'auto' ? dialectByName(file.path) : chosen;
  return { ...options, dialect: lines && dialect === 'jsonc' ? 'json' : dialect, lines, multiple: lines };
}

/** A file that cannot be read twice, or cannot be held whole, is left to stream as Struple. */
async function needsJsonc(file: InputFile, { encoding, maxLength }: HoldOptions): Promise<boolean> {
  // Few files come here, and the others start sooner without these modules.
  const [{ HeldInput }, { validate }] = await Promise.all([import('./held-input.js'), import('../parse/parse.js')]);
  const input = await HeldInput.open(file, { encoding, maxLength });
  if (!input.isRegularFile) return false;
  const bytes = await input.bytes().catch((error) => (error instanceof ParseError ? undefined : Promise.reject(error)));
  if (!bytes) return false;
  return validate(bytes, { encoding, maxLength }).some(({ code }) => JSONC_CODES.includes(code));
}
