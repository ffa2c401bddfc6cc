import { existsSync } from 'node:fs';
import { Char, isQuote } from '../../../grammar/characters.js';
import type { Span } from '../../bytes/outline.js';
import { type ReaderOptions, readerSettings } from '../../bytes/settings.js';
import { binaryAt, type Decoding, stringAt } from '../../bytes/token-value.js';
import { hasKnownEnding } from '../../files/file-kind.js';
import { inputFiles } from '../../files/input-file.js';
import type { ByteOutput } from '../../stream/byte-output.js';
import type { MatchSlot } from '../../stream/match-slot.js';
import { MatchWriter } from '../../stream/match-writer.js';
import { Picker, parsePicks } from '../../stream/pick.js';
import { Selection } from '../../stream/selection.js';
import { encodeBase64 } from '../../text/base64.js';
import type { Dialect } from '../../text/options.js';
import { visible } from '../../text/visible.js';
import { type LayoutOptions, writeSettings } from '../../write/settings.js';
import { type ExtractFlags, extract, printer } from '../extraction.js';
import { forEachFile, UsageError } from '../failures.js';
import { Status, type Terminal } from '../terminal.js';

interface GetFlags extends ExtractFlags, Omit<LayoutOptions, 'dialect'> {
  to?: Dialect;
  json?: boolean;
  raw?: boolean;
  first?: boolean;
  count?: boolean;
  where?: string;
  pick?: string;
}

export async function get(path: string, paths: string[], flags: GetFlags, terminal: Terminal): Promise<void> {
  await hintAtSlips(path, paths, terminal);
  const transcriberFor = transcriberMaker(path, flags, terminal);
  // A wrong path or filter is refused once, before any file is opened.
  transcriberFor({});
  let total = 0;
  await forEachFile(inputFiles(paths, terminal), terminal, async (file) => {
    if (flags.first && total > 0) return;
    total += await extract(file, flags, terminal, transcriberFor, printer(terminal));
  });
  // The count of input that was not read to its end would mislead.
  if (terminal.status !== Status.Fine) return;
  if (flags.count) await terminal.print(`${total}\n`);
  if (total > 0) return;
  terminal.raise(Status.Invalid);
  const scope = flags.where === undefined ? '' : ' in any document that passes --where';
  if (!flags.count) await terminal.tell(`struple: nothing is at ${visible(path)}${scope}`);
}

/** The habits of jq: `get . FILE`, and `get FILE` with no path. */
async function hintAtSlips(path: string, paths: string[], terminal: Terminal): Promise<void> {
  if (path === '.') throw new UsageError("The whole document is '$', as in: struple get '$' FILE");
  if (paths.length > 0 || !existsSync(path) || !(hasKnownEnding(path) || /[./]/.test(path))) return;
  const hint = `${path} is a file, and a path must come before it, as in: struple get '$' ${path}`;
  // `a.json` is a path too, so with a pipe it may be meant.
  if ((terminal.streams.stdin as { isTTY?: boolean }).isTTY) throw new UsageError(hint);
  await terminal.tell(`struple: reading standard input. If that was not meant: ${visible(hint)}`);
}

function transcriberMaker(path: string, flags: GetFlags, terminal: Terminal): (options: ReaderOptions) => MatchWriter {
  const settings = writeSettings({ ...flags, integers: undefined, dialect: flags.json ? 'json' : flags.to });
  const picks = flags.pick === undefined ? undefined : parsePicks(flags.pick);
  // Arbitrary bytes would garble a terminal.
  const printsBytes = !settings.isJson && !terminal.streams.stdout.isTTY;
  return (options) => {
    const selection = new Selection(path, readerSettings(options), picks ? 'spans' : 'pieces', flags.where);
    const picker = picks && new Picker(picks, selection.tokenizer);
    let isContinued = false;
    const choose = (found: MatchSlot, output: ByteOutput): Span | undefined => {
      const first = isContinued || found.isFragment ? Char.LeftBrace : found.bytes[found.start];
      isContinued = found.isPartial;
      if (flags.count) return undefined;
      if (picker) return picker.pick(found);
      if (first === Char.Caret && settings.omitsBinary) return undefined;
      if (!flags.raw || (first !== Char.Caret && !isQuote(first))) return found;
      writeRaw(found, output, selection.tokenizer, printsBytes);
      return undefined;
    };
    const how = { choose, joining: 'lines', most: flags.first ? 1 : undefined } as const;
    return new MatchWriter(selection, { ...settings, keepsInvisibleEscapes: false }, how);
  };
}

function writeRaw({ bytes, start, end }: Span, output: ByteOutput, decoding: Decoding, printsBytes: boolean): void {
  if (bytes[start] !== Char.Caret) output.addText(`${stringAt(bytes, start, end, decoding)}\n`);
  else if (printsBytes) output.addBytes(binaryAt(bytes, start, end));
  else output.addText(`${encodeBase64(binaryAt(bytes, start, end))}\n`);
}
