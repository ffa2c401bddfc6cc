// The commands `set` and `remove`.
import type { EditOptions } from '../../edit/edit.js';
import { findDottedPath, hasDigitsAsBinary, replacesString } from '../../edit/mix-ups.js';
import { editInput } from '../../files/edit-file.js';
import { inputFiles } from '../../files/input-file.js';
import { readingOptions } from '../../files/reading-options.js';
import { validate } from '../../parse/parse.js';
import { missingPath } from '../../query/access.js';
import { parsePath, selectorsOf } from '../../query/path.js';
import { describePath } from '../../text/describe-path.js';
import { isError } from '../../text/errors.js';
import { findingIn } from '../../text/excerpt.js';
import { clipped, visible } from '../../text/visible.js';
import { stringify } from '../../write/stringify.js';
import { drawFinding, forEachFile, UsageError } from '../failures.js';
import { type InputFlags, refuseStandardInput } from '../flags.js';
import type { Terminal } from '../terminal.js';

interface EditFlags extends InputFlags, Pick<EditOptions, 'append' | 'insert'> {
  write?: boolean;
  string?: boolean;
}

export function set(path: string, value: string, file: string, flags: EditFlags, terminal: Terminal): Promise<void> {
  return change(path, flags.string ? stringify(value) : checkedValue(value, flags), file, flags, terminal);
}

export function remove(path: string, file: string, flags: EditFlags, terminal: Terminal): Promise<void> {
  return change(path, undefined, file, flags, terminal);
}

function checkedValue(value: string, { maxDepth, maxIntegerDigits }: EditFlags): string {
  const error = validate(value, { maxDepth, maxIntegerDigits }).find(isError);
  if (error) {
    const drawn = drawFinding(findingIn(value, error), '<value>', false);
    throw new UsageError(`The value is not Struple: add --string if it is plain text\n${drawn}`);
  }
  if (!hasDigitsAsBinary(value)) return value;
  const problem = `The value ${clipped(value)} has a caret and digits, which would be read as binary`;
  throw new UsageError(`${problem}: add --string if it is plain text, or put that part in quotes`);
}

/** Without a value, it removes. */
async function change(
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
    const notes: string[] = [];
    const inspect = (text: string): void => {
      const dotted = findDottedPath(text, path);
      if (dotted) notes.push(`a key with a dot in it is written in brackets: did you mean ${describePath(dotted)}?`);
      if (value !== undefined && !flags.append && !flags.insert && replacesString(text, path, value)) {
        notes.push(`the old value was a string, and ${clipped(value)} is not: add --string if it is plain text`);
      }
    };
    const print = flags.write ? undefined : (text: string) => terminal.print(terminal.safeToPrint(text));
    const hasChanges = await editInput(file, path, value, await readingOptions(file, flags, 'auto'), {
      print,
      inspect,
    });
    const isMissing = !hasChanges && value === undefined;
    if (isMissing || value !== undefined)
      for (const note of notes) await terminal.tell(visible(`${file.name}: note: ${note}`));
    if (isMissing) throw missingPath(path);
  });
}
