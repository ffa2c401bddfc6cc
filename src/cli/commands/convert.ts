import type { ReaderOptions } from '../../bytes/settings.js';
import { hasGzipEnding, hasSequenceEnding } from '../../files/file-kind.js';
import { inputFiles } from '../../files/input-file.js';
import { type Extractor, matchExtractor, type Write } from '../../rewrite/extractor.js';
import { reformatter } from '../../rewrite/reformat.js';
import type { Dialect } from '../../text/options.js';
import type { LayoutOptions } from '../../write/settings.js';
import { type ExtractFlags, type Extraction, extract, printer } from '../extraction.js';
import { forEachFile, UsageError } from '../failures.js';
import type { Terminal } from '../terminal.js';

interface ConvertFlags extends ExtractFlags, Omit<LayoutOptions, 'dialect'> {
  to: Dialect;
  output?: string;
  fragment?: boolean;
  array?: boolean;
}

interface ConvertTask extends Extraction {
  flags: ConvertFlags;
}

export async function convert(path: string, given: ConvertFlags, terminal: Terminal): Promise<void> {
  const flags = { ...given, lines: given.lines || given.array };
  const task: ConvertTask = { command: 'convert', flags };
  const { to, output = '-' } = flags;
  if (flags.fragment && to === 'json') throw new UsageError('JSON has no fragments: leave out --fragment');
  await forEachFile(inputFiles([path], terminal), terminal, async (file) => {
    const fill = async (write: Write) =>
      void (await extract(file, task, terminal, (options) => extractorFor(task, options), write));
    if (output === '-') return fill(printer(terminal));
    // Output to a pipe starts sooner without these modules.
    const { replaceFile } = await import('../../files/replace-file.js');
    const { compressed } = await import('../../files/save/fill.js');
    const lines = !flags.array && Boolean(flags.lines || flags.skipInvalid || hasSequenceEnding(path));
    await replaceFile(output, hasGzipEnding(output) ? compressed(fill) : fill, { dialect: to, lines });
  });
}

export function extractorFor({ flags }: ConvertTask, options: ReaderOptions): Extractor {
  const extras = { inputDialect: options.dialect, isArray: flags.array };
  return matchExtractor(reformatter({ ...flags, ...options, dialect: flags.to }, extras));
}
