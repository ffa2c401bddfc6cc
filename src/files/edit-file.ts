// Changes one value in a file, or in each of its records.

import { documentSettings } from '../diagnose/settings.js';
import { type EditOptions, editWithSource, sourceOf } from '../edit/edit.js';
import { validText } from '../edit/locate.js';
import { type PathLike, parsePath, selectorsOf } from '../query/path.js';
import { changeRecords } from '../records/change-records.js';
import { isError, ParseError, ValueError } from '../text/errors.js';
import { findingIn, InvalidInput } from '../text/excerpt.js';
import { type InputDialect, optionsOf } from '../text/options.js';
import { describePlace, type Place, placeWithin, START } from '../text/places.js';
import type { Path } from '../text/value.js';
import { HeldInput } from './held-input.js';
import { InputFile, namingFile } from './input-file.js';
import { type FileOptions, optionsByName } from './reading-options.js';
import { changeFile } from './save/change-file.js';

/** The options of {@link editFile}. */
export interface EditFileOptions extends Omit<EditOptions, 'dialect'> {
  /** Default `'auto'`, which goes by the file's name: JSONC for `tsconfig.json`, JSON for `a.json`, else Struple. */
  dialect?: InputDialect | 'auto';
  /** The file is a sequence of records, and each is changed. The endings `.jsonl` and `.ndjson` imply it. */
  lines?: boolean;
}

/**
 * Changes one value in a file as `edit` does, and saves it safely, in the encoding and the compression that it had. A file
 * that needs no change, or has a mistake, is not touched. Edits of one file take turns, across processes too, and those of one
 * thread are made in the order of the calls.
 *
 * @throws What `edit` does, a `ParseError` with its `file`; or a {@link FileError} or the system's error.
 * @example
 * await editFile('package.json', 'scripts.test', 'node --test');
 */
export async function editFile(
  path: string | URL,
  at: PathLike,
  value: unknown,
  options?: EditFileOptions,
): Promise<void> {
  const file = new InputFile(path);
  const chosen = optionsByName(file, optionsOf(options), 'auto');
  // The options of `parseFile` are easily passed here too, and a change that seems checked and is not would mislead.
  if ((chosen as { schema?: unknown }).schema) {
    throw new ValueError('invalid-option', 'editFile checks no schema: check the value first, or parseFile afterwards');
  }
  const steps = selectorsOf(parsePath(at, 'single'));
  const source = sourceOf(value, steps, chosen);
  await namingFile(file, () => editInput(file, steps, source, chosen));
}

export interface EditHandlers {
  /** Takes the new text, a piece at a time, and the file is then left as it is. */
  print?(text: string): Promise<void>;
  /** Is shown the text of the document, or of the first record, as it was before the change. */
  inspect?(text: string): void;
}

/** `source` is the value as valid Struple text, and without one it removes. Tells whether anything changed. */
export async function editInput(
  file: InputFile,
  path: Path,
  source: string | undefined,
  options: FileOptions<EditFileOptions>,
  { print, inspect }: EditHandlers = {},
): Promise<boolean> {
  let hasChanges = false;
  let isFirst = true;
  const change = (text: string, origin?: Place): string => {
    const edited = editedText(text, path, source, options, origin);
    if (isFirst) inspect?.(text);
    isFirst = false;
    hasChanges ||= edited !== text;
    return edited;
  };
  const changeEach = (chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> =>
    changeRecords(chunks, options, {
      good: change,
      bad(_text, _origin, findings) {
        throw new InvalidInput(findings.find(({ diagnostic }) => isError(diagnostic)) ?? findings[0]);
      },
    });

  if (!print) {
    await changeFile(file, options, async (original) => {
      if (options.lines) {
        // A pass that writes nothing comes first, so a file that needs no change or has a mistake is never touched.
        for await (const _ of changeEach(original.chunks()));
        if (hasChanges) await original.savePieces(changeEach(original.chunks()), options);
      } else {
        const text = change(await original.input.text());
        if (hasChanges) await original.saveText(text, options);
      }
    });
  } else if (options.lines) for await (const piece of changeEach(file.chunks())) await print(piece);
  else await print(change(await (await HeldInput.open(file, options)).text()));
  return hasChanges;
}

/** `origin` is the place of a record in its file. */
function editedText(
  text: string,
  path: Path,
  source: string | undefined,
  options: EditOptions,
  origin?: Place,
): string {
  let edited: string | undefined;
  try {
    edited = editWithSource(text, path, source, options);
    // The new value may take the document past a limit.
    return validText(edited, documentSettings(options));
  } catch (error) {
    if (error instanceof ValueError && origin) error.message += ` (in the record at ${describePlace(origin)})`;
    if (!(error instanceof ParseError)) throw error;
    const [diagnostic] = error.diagnostics;
    const message = (edited === undefined ? '' : 'After the edit: ') + diagnostic.message;
    const placed = { ...diagnostic, ...placeWithin(origin ?? START, diagnostic), message };
    throw new InvalidInput(findingIn(edited ?? text, placed, origin?.offset));
  }
}
