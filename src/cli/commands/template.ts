import { type ReaderOptions, readerSettings } from '../../bytes/settings.js';
import { inputFiles } from '../../files/input-file.js';
import { TemplateWriter } from '../../rewrite/template-writer.js';
import { type ExtractFlags, extract, printer, warnOfPatterns } from '../extraction.js';
import { forEachFile } from '../failures.js';
import type { Terminal } from '../terminal.js';

interface TemplateFlags extends ExtractFlags {
  missing?: string;
  where?: string[];
}

export async function template(text: string, paths: string[], flags: TemplateFlags, terminal: Terminal): Promise<void> {
  const missingAdvice = '--missing gives a text to use instead';
  const writerFor = (options: ReaderOptions) =>
    new TemplateWriter(text, readerSettings(options), { ...flags, missingAdvice });
  // A wrong template or filter is refused once, before any file is opened.
  let writer = writerFor({});
  await warnOfPatterns('$', flags.where, terminal);
  await forEachFile(inputFiles(paths, terminal), terminal, async (file) => {
    const matchWriterFor = (options: ReaderOptions) => {
      writer = writerFor(options);
      return writer.matchWriter;
    };
    await extract(file, flags, terminal, matchWriterFor, printer(terminal));
    await terminal.print(terminal.safeToPrint(writer.finish()));
  });
}
