// The commands `set` and `remove`.

import type { ReaderOptions } from '../../bytes/settings.js';
import { type EditOptions, editWithSource } from '../../edit/edit.js';
import { inputFiles } from '../../files/input-file.js';
import { RereadableFile, readText, refuseStandardInput } from '../../files/rereadable-file.js';
import { validate } from '../../parse/parse.js';
import { missingPath, selectorsOf } from '../../query/access.js';
import { parsePath } from '../../query/path.js';
import { changeRecords } from '../../records/change-records.js';
import { findingIn } from '../../records/splitter.js';
import { type Diagnostic, isError, ParseError, ValueError } from '../../text/errors.js';
import { describePlace, type Place, placeWithin, START } from '../../text/places.js';
import type { Path } from '../../text/value.js';
import { stringify } from '../../write/stringify.js';
import { drawFinding, forEachFile, InvalidInput, UsageError } from '../failures.js';
import { type InputFlags, optionsForFile } from '../flags.js';
import type { Terminal } from '../terminal.js';

interface EditFlags extends InputFlags {
  write?: boolean;
  string?: boolean;
}

export function set(path: string, value: string, file: string, flags: EditFlags, terminal: Terminal): Promise<void> {
  return editFile(path, flags.string ? stringify(value) : checkedValue(value, flags), file, flags, terminal);
}

export function remove(path: string, file: string, flags: EditFlags, terminal: Terminal): Promise<void> {
  return editFile(path, undefined, file, flags, terminal);
}

function checkedValue(value: string, { maxDepth, maxIntegerDigits }: EditFlags): string {
  const error = validate(value, { maxDepth, maxIntegerDigits }).find(isError);
  if (!error) return value;
  throw new UsageError(
    `The value is not Struple: add --string if it is plain text\n${drawFinding(findingIn(value, error), '<value>', false)}`,
  );
}

/** Without a value, it removes. */
async function editFile(
  pathText: string,
  value: string | undefined,
  name: string,
  flags: EditFlags,
  terminal: Terminal,
): Promise<void> {
  const path = selectorsOf(parsePath(pathText, 'single'));
  const files = inputFiles([name], terminal);
  refuseStandardInput(files, flags);
  await forEachFile(files, terminal, async (file) => {
    const options = optionsForFile(file, flags, 'auto');
    const source = flags.write ? await RereadableFile.open(file, options) : undefined;
    let hasChanges = false;
    const change = (text: string, origin?: Place): string => {
      const edited = editedText(text, path, value, options, origin);
      hasChanges ||= edited !== text;
      return edited;
    };
    const changedRecords = (): AsyncGenerator<string> =>
      changeRecords((source ?? file).chunks(), options as ReaderOptions, {
        good: change,
        bad(_text, _origin, findings) {
          throw new InvalidInput(findings.find(({ diagnostic }) => isError(diagnostic)) ?? findings[0]);
        },
      });

    if (options.lines) {
      // With --write this pass writes nothing, so a file that needs no change or has a mistake is never touched.
      for await (const piece of changedRecords()) if (!source) await terminal.print(terminal.safeToPrint(piece));
      if (hasChanges) await source?.replacePieces(changedRecords());
    } else {
      const text = change(await readText((source ?? file).chunks(), options));
      if (!source) await terminal.print(terminal.safeToPrint(text));
      else if (hasChanges) await source.replaceText(text);
    }
    if (!hasChanges && value === undefined) throw missingPath(path);
  });
}

/** `origin` is the place of a record in its file. */
function editedText(text: string, path: Path, value: string | undefined, options: EditOptions, origin?: Place): string {
  const invalid = (inText: string, diagnostic: Diagnostic, message: string): InvalidInput => {
    const placed = { ...diagnostic, ...placeWithin(origin ?? START, diagnostic), message };
    return new InvalidInput(findingIn(inText, placed, origin?.offset));
  };
  let edited: string;
  try {
    edited = editWithSource(text, path, value, options);
  } catch (error) {
    if (error instanceof ValueError && origin) error.message += ` (in the record at ${describePlace(origin)})`;
    if (!(error instanceof ParseError)) throw error;
    const [diagnostic] = error.diagnostics;
    throw invalid(text, diagnostic, diagnostic.message.replace(/: use parse, .*/, ', so this is too large to edit'));
  }
  // The new value may take the document past a limit.
  const error = validate(edited, options).find(isError);
  if (error) throw invalid(edited, error, `After the edit: ${error.message}`);
  return edited;
}
