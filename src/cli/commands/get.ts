import { existsSync } from 'node:fs';
import { type ReaderOptions, readerSettings } from '../../bytes/settings.js';
import { hasKnownEnding } from '../../files/file-kind.js';
import { inputFiles } from '../../files/input-file.js';
import { MatchWriter, type MatchWriterOptions } from '../../rewrite/match-writer.js';
import { InputSample } from '../../select/input-sample.js';
import { parsePicks } from '../../select/pick.js';
import { describePath } from '../../text/describe-path.js';
import type { Dialect } from '../../text/options.js';
import type { Path } from '../../text/value.js';
import { visible } from '../../text/visible.js';
import { type LayoutOptions, writeSettings } from '../../write/settings.js';
import { type ExtractFlags, extract, printer, warnOfPatterns } from '../extraction.js';
import { forEachFile, UsageError } from '../failures.js';
import { Status, type Terminal } from '../terminal.js';

interface GetFlags extends ExtractFlags, Omit<LayoutOptions, 'dialect'> {
  to?: Dialect;
  json?: boolean;
  raw?: boolean;
  first?: boolean;
  count?: boolean;
  where?: string[];
  pick?: string[];
}

export async function get(path: string, paths: string[], flags: GetFlags, terminal: Terminal): Promise<void> {
  await hintAtSlips(path, paths, terminal);
  const matchWriterFor = matchWriterMaker(path, flags, terminal);
  // A wrong path or filter is refused once, before any file is opened.
  matchWriterFor({});
  await warnOfPatterns(path, flags.where, terminal);
  let total = 0;
  let dotted: Path | undefined;
  await forEachFile(inputFiles(paths, terminal), terminal, async (file) => {
    if (flags.first && total > 0) return;
    const sample = new InputSample();
    total += await extract(file, flags, terminal, matchWriterFor, printer(terminal), sample);
    if (total === 0) dotted ??= sample.dottedPath(path);
  });
  // The count of input that was not read to its end would mislead.
  if (terminal.status !== Status.Fine) return;
  if (flags.count) await terminal.print(`${total}\n`);
  if (total > 0) return;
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

function matchWriterMaker(path: string, flags: GetFlags, terminal: Terminal): (options: ReaderOptions) => MatchWriter {
  const settings = writeSettings({ ...flags, integers: undefined, dialect: flags.json ? 'json' : flags.to });
  // Arbitrary bytes would garble a terminal.
  const printsBytes = !settings.isJson && !terminal.streams.stdout.isTTY;
  const writing: MatchWriterOptions = {
    joining: 'lines',
    where: flags.where,
    picks: flags.pick && parsePicks(flags.pick),
    onlyCounts: flags.count,
    stopsAtFirst: flags.first,
    raw: flags.raw ? (printsBytes ? 'bytes' : 'base64') : undefined,
    skipsOmitted: true,
  };
  return (options) => new MatchWriter(path, readerSettings(options), settings, writing);
}
