import { Char, isQuote } from '../../../grammar/characters.js';
import { Outline, type Span } from '../../bytes/outline.js';
import { type ReaderOptions, readerSettings } from '../../bytes/settings.js';
import { type Decoding, stringAt } from '../../bytes/token-value.js';
import { inputFiles } from '../../files/input-file.js';
import { fillTemplate, parseTemplate } from '../../query/template.js';
import type { ByteOutput } from '../../stream/byte-output.js';
import { MatchWriter } from '../../stream/match-writer.js';
import { Selection } from '../../stream/selection.js';
import { TokenFormatter } from '../../stream/token-formatter.js';
import { utf8Decoder } from '../../text/encoding.js';
import { ValueError } from '../../text/errors.js';
import type { Path } from '../../text/value.js';
import { writeSettings } from '../../write/settings.js';
import { type ExtractFlags, extract, printer } from '../extraction.js';
import { forEachFile } from '../failures.js';
import type { Terminal } from '../terminal.js';

interface TemplateFlags extends ExtractFlags {
  missing?: string;
  where?: string;
}

export async function template(text: string, paths: string[], flags: TemplateFlags, terminal: Terminal): Promise<void> {
  const parts = parseTemplate(text);
  const compact = { ...writeSettings({}), keepsInvisibleEscapes: false };
  /** A single document is not known to be valid until its input ends, so what it gives waits. */
  let held: string | ValueError = '';

  const transcriberFor = (options: ReaderOptions): MatchWriter => {
    const selection = new Selection([], readerSettings(options), 'spans', flags.where);
    const { tokenizer } = selection;
    const outline = new Outline(tokenizer);
    const formatter = new TokenFormatter(compact, tokenizer);
    const fill = (document: Span): string | ValueError => {
      outline.draw(document);
      try {
        return `${fillTemplate(parts, (path) => textAt(path, outline, formatter, tokenizer), flags)}\n`;
      } catch (error) {
        if (!(error instanceof ValueError && error.code === 'missing-path')) throw error;
        const end = document.bytes === tokenizer.window.bytes ? document.end : tokenizer.end;
        const record = options.multiple ? ` in the record on line ${tokenizer.marks.placeAt(end).line}` : '';
        return new ValueError(
          error.code,
          `${error.message}${record}: --missing gives a text to use instead`,
          error.path,
        );
      }
    };
    const choose = (document: Span, output: ByteOutput): undefined => {
      if (options.multiple) output.addText(orThrow(fill(document)));
      else held = fill(document);
    };
    return new MatchWriter(selection, compact, { choose, joining: 'lines' });
  };

  // A wrong filter is refused once, before any file is opened.
  transcriberFor({});
  await forEachFile(inputFiles(paths, terminal), terminal, async (file) => {
    held = '';
    await extract(file, flags, terminal, transcriberFor, printer(terminal));
    await terminal.print(terminal.safeToPrint(orThrow(held)));
  });
}

function orThrow(filled: string | ValueError): string {
  if (typeof filled === 'string') return filled;
  throw filled;
}

/** A string as it is, and any other value as compact Struple with the digits of the input. */
function textAt(path: Path, outline: Outline, formatter: TokenFormatter, decoding: Decoding): string | undefined {
  let node: number | undefined = 0;
  for (const step of path) if (node !== undefined) node = outline.child(node, step);
  if (node === undefined) return undefined;
  const { bytes, start, end, isFragment } = outline.span(node);
  if (!isFragment && isQuote(bytes[start])) return stringAt(bytes, start, end, decoding);
  if (isFragment) formatter.open(Char.LeftBrace);
  for (let position = start; position < end; ) position = formatter.write(bytes, position, end);
  if (isFragment) formatter.close(Char.RightBrace);
  return utf8Decoder.decode(formatter.take());
}
