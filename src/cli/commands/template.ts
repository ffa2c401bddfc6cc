import { fillTemplate, parseTemplate, textIn } from '../../query/template.js';
import { Selection } from '../../stream/selection.js';
import { ValueError } from '../../text/errors.js';
import type { Value } from '../../text/value.js';
import { forEachFile } from '../failures.js';
import { type ReadFlags, readerOptions } from '../flags.js';
import { inputFiles } from '../input-file.js';
import { printMatches } from '../matches.js';
import type { Terminal } from '../terminal.js';

interface TemplateFlags extends ReadFlags {
  missing?: string;
}

export async function template(text: string, path: string, flags: TemplateFlags, terminal: Terminal): Promise<void> {
  const parts = parseTemplate(text);
  const selection = new Selection([], readerOptions(flags));
  const fill = (value: Value): string => {
    try {
      return `${fillTemplate(parts, (at) => textIn(value, at), flags)}\n`;
    } catch (error) {
      if (!(error instanceof ValueError && error.code === 'missing-path')) throw error;
      const { marks, end } = selection.tokenizer;
      const record = flags.lines ? ` in the record on line ${marks.placeAt(end).line}` : '';
      throw new ValueError(error.code, `${error.message}${record}: --missing gives a text to use instead`, error.path);
    }
  };
  await forEachFile(inputFiles([path], terminal), terminal, async (file) => {
    // A single document is not known to be valid until its input ends.
    let whole: Value | undefined;
    const hold = (value: Value): string => {
      whole = value;
      return '';
    };
    await printMatches(file, selection, terminal, flags.lines ? fill : hold);
    if (whole !== undefined) await terminal.print(fill(whole));
  });
}
