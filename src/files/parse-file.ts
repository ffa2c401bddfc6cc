import { parse } from '../bytes/tape/parse.js';
import type { ParseOptions } from '../parse/settings.js';
import type { StandardSchema } from '../parse/standard-schema.js';
import { type InputDialect, optionsOf } from '../text/options.js';
import type { Value } from '../text/value.js';
import { HeldInput } from './held-input.js';
import { InputFile, namingFile } from './input-file.js';
import { optionsByName } from './reading-options.js';

/** The options of {@link parseFile}. */
export interface ParseFileOptions<T = unknown> extends Omit<ParseOptions, 'dialect' | 'schema'> {
  /** Default `'auto'`, which goes by the file's name: JSONC for `tsconfig.json`, JSON for `a.json`, else Struple. */
  dialect?: InputDialect | 'auto';
  /** Any synchronous Standard Schema. Its output is the result. */
  schema?: StandardSchema<T>;
}

/**
 * Reads a file that holds one document, and parses it strictly. The file may be gzip, and in any encoding that `parse` takes.
 *
 * @throws `ParseError`, with its `file`, at the first mistake; or the system's error if the file cannot be read.
 * @example
 * const { name } = await parseFile<{ name: string }>('package.json');
 */
export async function parseFile<T = Value>(path: string | URL, options?: ParseFileOptions<T>): Promise<T> {
  const file = new InputFile(path);
  const chosen = optionsByName(file, optionsOf(options), 'auto');
  return namingFile(file, async () => parse<T>(await (await HeldInput.open(file, chosen)).bytes(), chosen));
}
