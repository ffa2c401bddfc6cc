// What `get`, `template`, `convert` and `summarize` share: the options for a file, and the words about its odd records.
import { isLineBreak } from '../../grammar/characters.js';
import type { RecordReader } from '../bytes/input-buffer.js';
import type { ReaderOptions } from '../bytes/settings.js';
import { strayLineWarning } from '../bytes/stray-line.js';
import type { Tokenizer } from '../bytes/tokenizer.js';
import { encodeText } from '../bytes/utf8.js';
import { hasSequenceEnding } from '../files/file-kind.js';
import type { InputFile } from '../files/input-file.js';
import { type FileOptions, readingOptions } from '../files/reading-options.js';
import type { PartJob } from '../files/threads/parts.js';
import { parseWhere, pathWarnings } from '../query/where.js';
import type { Extractor, Write } from '../rewrite/extractor.js';
import { surroundingsOf } from '../rewrite/run-stream.js';
import type { InputSample } from '../select/input-sample.js';
import { counted } from '../text/counted.js';
import type { Finding } from '../text/excerpt.js';
import { visible } from '../text/visible.js';
import { drawFinding } from './failures.js';
import type { InputFlags } from './flags.js';
import type { Terminal } from './terminal.js';
import { onThreads, type ThreadFlags } from './threads.js';

export interface ExtractFlags extends InputFlags, ThreadFlags {
  skipInvalid?: boolean;
}

/** What a command is asked to do. It is plain data, from which any thread can make the command's extractor. */
export interface Extraction {
  command: 'get' | 'template' | 'convert' | 'summarize';
  flags: ExtractFlags;
}

type ExtractorFor<Made> = (options: ReaderOptions) => Made;

/** The outcome of a part, and whether it had a line without braces, which the first time deserves a warning. */
type PartResult = { result: unknown; hasFragment: boolean };

/** Reads one file through an extractor that is made for its options, and gives that. */
export async function extract<Made extends Extractor>(
  file: InputFile,
  task: Extraction,
  terminal: Terminal,
  extractorFor: ExtractorFor<Made>,
  write: Write,
  sample?: InputSample,
): Promise<Made> {
  const { flags } = task;
  const fileOptions = await readingOptions(file, { ...flags, lines: flags.lines || flags.skipInvalid });
  const { dialect } = fileOptions;
  const isJsonc = dialect === 'jsonc';
  const options: ReaderOptions = isJsonc
    ? { ...fileOptions, dialect: 'json', encoding: undefined }
    : { ...fileOptions, dialect };
  const extractor = extractorFor(options);
  const { tokenizer } = extractor;
  const untold: string[] = [];
  const report = (finding: Finding) => untold.push(drawFinding(finding, file.name, terminal.hasColor('stderr')));
  if (hasSequenceEnding(file.path)) {
    tokenizer.onFragment = () => {
      report(strayLine(tokenizer));
      tokenizer.onFragment = undefined;
    };
  }
  let skipped = 0;
  const reader = (await recordReaders(flags))(extractor, (finding) => {
    skipped++;
    report(finding);
  });

  const threads = onThreads(flags, terminal, async () => ({
    reader,
    task: { ...task, options },
    startJob: await extractionJobs(extractorFor, flags, options),
    async accept({ result, hasFragment }: PartResult, output) {
      if ((hasFragment && tokenizer.onFragment) || !extractor.addPart(result)) return false;
      if (output.length > 0) await write(output as Uint8Array<ArrayBuffer>);
      return true;
    },
  }));
  const takesParts = options.multiple && extractor.takesParts;
  const source = isJsonc ? jsoncAsJson(file, fileOptions) : file.chunksFor(reader, takesParts ? threads : undefined);
  try {
    await extractor.readAll(sample?.takeFrom(source, tokenizer.settings) ?? source, write, async () => {
      if (untold.length > 0) await terminal.tell(untold.splice(0).join('\n'));
    });
  } finally {
    if (skipped > 0) await terminal.tell(`${visible(file.name)}: skipped ${counted(skipped, 'invalid record')}`);
  }
  return extractor;
}

/** Makes the jobs with which a thread reads parts of a file. */
export async function extractionJobs(
  extractorFor: ExtractorFor<Extractor>,
  flags: ExtractFlags,
  options: ReaderOptions,
): Promise<() => PartJob<PartResult>> {
  const readerFor = await recordReaders(flags);
  return () => {
    const extractor = extractorFor(options);
    let [isClean, hasFragment] = [true, false];
    extractor.tokenizer.onFragment = () => {
      hasFragment = true;
    };
    return {
      reader: readerFor(extractor, () => {
        isClean = false;
      }),
      read(write) {
        hasFragment = false;
        const result = extractor.readPart(write);
        return isClean ? { result, hasFragment } : undefined;
      },
    };
  };
}

/** What takes the file's bytes: the extractor's tokenizer, or with `--skip-invalid` a splitter that stands before it. */
async function recordReaders({
  skipInvalid,
}: ExtractFlags): Promise<(extractor: Extractor, onInvalid: (finding: Finding) => void) => RecordReader> {
  if (!skipInvalid) return ({ tokenizer }) => tokenizer;
  // Most runs do not need this module, and would start more slowly for it.
  const { ValidRecords } = await import('../select/valid-records.js');
  return (extractor, onInvalid) => {
    const { tokenizer } = extractor;
    const { settings, decoder } = tokenizer;
    const records = new ValidRecords(settings, decoder, onInvalid);
    extractor.readOnly(records);
    const isBetweenRecords = () => records.isBetweenRecords() && tokenizer.isBetweenRecords();
    return { decoder, buffer: records.buffer, isBetweenRecords };
  };
}

/** For the document without braces that the tokenizer has just begun. */
function strayLine(tokenizer: Tokenizer): Finding {
  const { buffer, positions, position } = tokenizer;
  const line = buffer.bytes.subarray(position, buffer.end);
  const lineEnd = line.findIndex(isLineBreak);
  const warning = strayLineWarning(positions.placeAt(position), lineEnd < 0 ? line.length : lineEnd);
  const diagnostic = { ...warning, message: `${warning.message}, or give --dialect json, which refuses such lines` };
  return { diagnostic, surroundings: surroundingsOf(diagnostic, tokenizer) };
}

/** Prints text from the input, which on a terminal must not carry escape codes or reverse a line. */
export function printer(terminal: Terminal): Write {
  if (!terminal.streams.stdout.isTTY) return (bytes) => terminal.print(bytes);
  // Not the strict decoder, as trusted input is printed without a check of its UTF-8.
  return (bytes) => terminal.print(terminal.safeToPrint(Buffer.from(bytes).toString()));
}

export async function warnOfPatterns(path: string, where: string[] | undefined, terminal: Terminal): Promise<void> {
  const warnings = new Set([...pathWarnings(path), ...(where ? parseWhere(where).warnings : [])]);
  for (const warning of warnings) await terminal.tell(`struple: warning: ${visible(warning)}`);
}

async function* jsoncAsJson(file: InputFile, options: FileOptions<InputFlags>): AsyncGenerator<Uint8Array> {
  const { withoutComments } = await import('../rewrite/without-comments.js');
  const { HeldInput } = await import('../files/held-input.js');
  const input = await HeldInput.open(file, options);
  yield encodeText(withoutComments(await input.text(), options));
}
