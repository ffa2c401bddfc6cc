import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { ReaderOptions } from '../../scan/settings.js';
import { reformatter } from '../../stream/reformat.js';
import type { Dialect } from '../../text/options.js';
import type { LayoutOptions } from '../../write/settings.js';
import { type ExtractFlags, extract, printer } from '../extraction.js';
import { forEachFile, UsageError } from '../failures.js';
import { inputFiles } from '../input-file.js';
import { type Fill, replaceFile } from '../replace-file.js';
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
  const transcriberFor = (options: ReaderOptions) =>
    reformatter({ ...flags, ...options, dialect: to }, { inputDialect: options.dialect, isArray: flags.array });
  await forEachFile(inputFiles([path], terminal), terminal, async (file) => {
    const fill: Fill = async (write) => void (await extract(file, flags, terminal, transcriberFor, write));
    if (output === '-') await extract(file, flags, terminal, transcriberFor, printer(terminal));
    else await replaceFile(output, /\.gz$/i.test(output) ? compressed(fill) : fill);
  });
}

function compressed(fill: Fill): Fill {
  return async (write) => {
    const gzip = createGzip();
    const writing = pipeline(gzip, async (chunks: AsyncIterable<Uint8Array>) => {
      for await (const chunk of chunks) await write(chunk);
    });
    const filling = fill(
      (data) => new Promise((resolve, reject) => gzip.write(data, (error) => (error ? reject(error) : resolve()))),
    );
    filling.then(
      () => gzip.end(),
      (error) => gzip.destroy(error),
    );
    await writing;
  };
}
