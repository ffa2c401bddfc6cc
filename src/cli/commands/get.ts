import { Selection } from '../../stream/selection.js';
import { encodeBase64 } from '../../text/base64.js';
import type { Dialect } from '../../text/options.js';
import { isBytes, type Value } from '../../text/value.js';
import { type LayoutOptions, writeSettings } from '../../write/settings.js';
import { writeText } from '../../write/stringify.js';
import { forEachFile } from '../failures.js';
import { type ReadFlags, readerOptions } from '../flags.js';
import { inputFiles } from '../input-file.js';
import { printMatches } from '../matches.js';
import { Status, type Terminal } from '../terminal.js';

interface GetFlags extends ReadFlags, LayoutOptions {
  to?: Dialect;
  raw?: boolean;
  first?: boolean;
}

export async function get(path: string, filePath: string, flags: GetFlags, terminal: Terminal): Promise<void> {
  const selection = new Selection(path, readerOptions(flags));
  const settings = writeSettings({ ...flags, dialect: flags.to });
  // Arbitrary bytes would garble a terminal.
  const printsBytes = !settings.isJson && !terminal.streams.stdout.isTTY;
  const show = (value: Value): string | Uint8Array<ArrayBuffer> => {
    if (isBytes(value) && settings.omitsBinary) return '';
    if (flags.raw && isBytes(value)) return printsBytes ? Uint8Array.from(value) : `${encodeBase64(value)}\n`;
    return `${flags.raw && typeof value === 'string' ? value : writeText(value, settings)}\n`;
  };
  await forEachFile(inputFiles([filePath], terminal), terminal, async (file) => {
    const count = await printMatches(file, selection, terminal, show, flags.first ? 1 : Infinity);
    if (count === 0) terminal.raise(Status.Invalid);
  });
}
