import { existsSync } from 'node:fs';
import { type ReaderOptions, readerSettings } from '../../bytes/settings.js';
import { hasKnownEnding } from '../../files/file-kind.js';
import { inputFiles } from '../../files/input-file.js';
import { DELIMITERS, type Table, type TableFormat, tableRows } from '../../rewrite/csv.js';
import { matchExtractor } from '../../rewrite/extractor.js';
import { MatchWriter } from '../../rewrite/match-writer.js';
import { objectRows, type RowFormat } from '../../rewrite/rows.js';
import { InputSample } from '../../select/input-sample.js';
import { parseColumns, parsePicks } from '../../select/parse-projection.js';
import { addTally } from '../../select/projection.js';
import { describePath } from '../../text/describe-path.js';
import type { Dialect } from '../../text/options.js';
import type { Path } from '../../text/value.js';
import { visible } from '../../text/visible.js';
import { type LayoutOptions, type WriteSettings, writeSettings } from '../../write/settings.js';
import { type ExtractFlags, type Extraction, extract, printer, warnOfPatterns } from '../extraction.js';
import { forEachFile, UsageError } from '../failures.js';
import { formulasNote, unseenNote, whereNote } from '../get-notes.js';
import { Status, type Terminal } from '../terminal.js';

interface GetFlags extends ExtractFlags, Omit<LayoutOptions, 'dialect'> {
  to?: Dialect | TableFormat;
  json?: boolean;
  raw?: boolean;
  first?: boolean;
  limit?: number;
  count?: boolean;
  where?: string[];
  pick?: string[];
  columns?: string[];
  keepFormulas?: boolean;
}

interface GetTask extends Extraction {
  path: string;
  flags: GetFlags;
  isOnTerminal: boolean;
}

export async function get(path: string, paths: string[], flags: GetFlags, terminal: Terminal): Promise<void> {
  await hintAtSlips(path, paths, terminal);
  const task: GetTask = { command: 'get', path, flags, isOnTerminal: terminal.streams.stdout.isTTY === true };
  // A wrong path, filter or column is refused once, before any file is opened. This one also keeps the tally of all files.
  const { rows } = extractorFor(task, {}).matchWriter.options;
  await warnOfPatterns(path, flags.where, terminal);
  if (isTable(flags.to) && !flags.count) await terminal.print(terminal.safeToPrint((rows as Table).header()));
  const limit = flags.first ? Math.min(flags.limit ?? 1, 1) : flags.limit;
  let total = 0;
  let dotted: Path | undefined;
  let hasWholeDocument = false;
  await forEachFile(inputFiles(paths, terminal), terminal, async (file) => {
    if (total === limit) return;
    const sample = new InputSample();
    const rest = { ...task, flags: { ...flags, limit: limit === undefined ? undefined : limit - total } };
    const extractor = (options: ReaderOptions) => extractorFor(rest, options);
    const { matchWriter, tokenizer } = await extract(file, rest, terminal, extractor, printer(terminal), sample);
    total += matchWriter.count;
    hasWholeDocument ||= !tokenizer.settings.multiple;
    if (rows && matchWriter.options.rows) addTally(rows.projection.tally, matchWriter.options.rows.projection.tally);
    if (total === 0) dotted ??= sample.dottedPath(path);
  });

  const hasRows = total > 0 && !flags.count && terminal.status === Status.Fine;
  const notes = [
    hasWholeDocument && flags.where && whereNote(path, flags.where),
    rows && hasRows && unseenNote(path, rows.projection),
    rows && formulasNote(rows.projection.tally.formulas),
  ];
  for (const note of notes) if (typeof note === 'string') await terminal.tell(`struple: note: ${visible(note)}`);
  // The count of input that was not read to its end would mislead.
  if (terminal.status !== Status.Fine) return;
  if (flags.count) await terminal.print(`${total}\n`);
  if (total > 0 || limit === 0) return;
  terminal.raise(Status.Invalid);
  const scope = flags.where === undefined ? '' : ' in any document that passes --where';
  const hint = dotted ? `; a key with a dot in it is written in brackets: did you mean ${describePath(dotted)}?` : '';
  if (!flags.count) await terminal.tell(`struple: nothing is at ${visible(path)}${scope}${hint}`);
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

function isTable(format: GetFlags['to']): format is TableFormat {
  return format !== undefined && format in DELIMITERS;
}

function rowsFor({ to, pick, columns, keepFormulas }: GetFlags, settings: WriteSettings): RowFormat | undefined {
  if (isTable(to)) {
    if (columns) return tableRows(parseColumns(columns), to, !keepFormulas, settings);
    throw new UsageError(`--to ${to} needs --columns, such as time,id=user.id: struple summarize FILE lists the paths`);
  }
  const projection = columns ? parseColumns(columns) : pick && parsePicks(pick);
  return projection && objectRows(projection, settings);
}

export function extractorFor({ path, flags, isOnTerminal }: GetTask, options: ReaderOptions) {
  const { to, binary } = flags;
  const settings = isTable(to)
    ? writeSettings({ dialect: 'json', binary })
    : writeSettings({ ...flags, integers: undefined, dialect: flags.json ? 'json' : to });
  // Arbitrary bytes would garble a terminal.
  const printsBytes = !settings.isJson && !isOnTerminal;
  const matchWriter = new MatchWriter(path, readerSettings(options), settings, {
    joining: 'lines',
    where: flags.where,
    rows: rowsFor(flags, settings),
    onlyCounts: flags.count,
    limit: flags.limit,
    raw: flags.raw ? (printsBytes ? 'bytes' : 'base64') : undefined,
    skipsOmitted: true,
  });
  return { ...matchExtractor(matchWriter), matchWriter };
}
