import { Reformatter } from '../../stream/reformat.js';
import type { Dialect } from '../../text/options.js';
import type { LayoutOptions } from '../../write/settings.js';
import { forEachFile, UsageError } from '../failures.js';
import { type ReadFlags, readerOptions } from '../flags.js';
import { inputFiles } from '../input-file.js';
import { replaceFile } from '../replace-file.js';
import { rewrite } from '../rewrite.js';
import type { Terminal } from '../terminal.js';

interface ConvertFlags extends ReadFlags, LayoutOptions {
  to: Dialect;
  output?: string;
  fragment?: boolean;
}

export async function convert(path: string, flags: ConvertFlags, terminal: Terminal): Promise<void> {
  const { to, output = '-' } = flags;
  if (flags.fragment && to === 'json') throw new UsageError('JSON has no fragments: leave out --fragment');
  const reformatter = new Reformatter({ ...readerOptions(flags), dialect: to }, flags.dialect);
  await forEachFile(inputFiles([path], terminal), terminal, (file) => {
    if (output === '-') return rewrite(file.chunks(), reformatter, (text) => terminal.print(text));
    return replaceFile(output, (write) => rewrite(file.chunks(), reformatter, write));
  });
}
