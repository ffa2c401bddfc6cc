import { type ReaderOptions, readerSettings } from '../../bytes/settings.js';
import { inputFiles } from '../../files/input-file.js';
import { matchExtractor } from '../../rewrite/extractor.js';
import { TemplateWriter } from '../../rewrite/template-writer.js';
import { type ExtractFlags, type Extraction, extract, printer, warnOfPatterns } from '../extraction.js';
import { forEachFile } from '../failures.js';
import type { Terminal } from '../terminal.js';

interface TemplateFlags extends ExtractFlags {
  missing?: string;
  where?: string[];
}

interface TemplateTask extends Extraction {
  text: string;
  flags: TemplateFlags;
}

export async function template(text: string, paths: string[], flags: TemplateFlags, terminal: Terminal): Promise<void> {
  const task: TemplateTask = { command: 'template', text, flags };
  const extractor = (options: ReaderOptions) => extractorFor(task, options);
  // A wrong template or filter is refused once, before any file is opened.
  extractor({});
  await warnOfPatterns('$', flags.where, terminal);
  await forEachFile(inputFiles(paths, terminal), terminal, async (file) => {
    const { writer } = await extract(file, task, terminal, extractor, printer(terminal));
    await terminal.print(terminal.safeToPrint(writer.finish()));
  });
}

export function extractorFor({ text, flags }: TemplateTask, options: ReaderOptions) {
  const missingAdvice = '--missing gives a text to use instead';
  const writer = new TemplateWriter(text, readerSettings(options), { ...flags, missingAdvice });
  return { ...matchExtractor(writer.matchWriter), writer };
}
