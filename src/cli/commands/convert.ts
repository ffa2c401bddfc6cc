import type { ReaderOptions } from '../../bytes/settings.js';
import { inputFiles } from '../../files/input-file.js';
import { compressed, type Fill, replaceFile } from '../../files/replace-file.js';
import { reformatter } from '../../rewrite/reformat.js';
import type { Dialect } from '../../text/options.js';
import type { LayoutOptions } from '../../write/settings.js';
import { type ExtractFlags, extract, printer } from '../extraction.js';
import { forEachFile, UsageError } from '../failures.js';
import type { Terminal } from '../terminal.js';

interface ConvertFlags extends ExtractFlags, Omit<LayoutOptions, 'dialect'> {
  to: Dialect;
  output?: string;
  fragment?: boolean;
  array?: boolean;
}

export async function convert(path: string, given: ConvertFlags, terminal: Terminal): Promise<void> {
  const flags = { ...given, lines: given.lines || given.array };
  const { to, output = '-' } = flags;
  if (flags.fragment && to === 'json') throw new UsageError('JSON has no fragments: leave out --fragment');
  const matchWriterFor = (options: ReaderOptions) =>
    reformatter({ ...flags, ...options, dialect: to }, { inputDialect: options.dialect, isArray: flags.array });
  await forEachFile(inputFiles([path], terminal), terminal, async (file) => {
    const fill: Fill = async (write) => void (await extract(file, flags, terminal, matchWriterFor, write));
    if (output === '-') await extract(file, flags, terminal, matchWriterFor, printer(terminal));
    else await replaceFile(output, /\.gz$/i.test(output) ? compressed(fill) : fill);
  });
}
