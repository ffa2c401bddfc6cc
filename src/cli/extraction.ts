// What `get`, `template` and `convert` share: the options for a file, and the words about its bad records.
import type { ReaderOptions } from '../bytes/settings.js';
import { encodeText } from '../bytes/utf8.js';
import type { InputFile } from '../files/input-file.js';
import { type FileOptions, readingOptions } from '../files/reading-options.js';
import { parseWhere, pathWarnings } from '../query/where.js';
import type { MatchWriter } from '../rewrite/match-writer.js';
import { writeMatches } from '../rewrite/run-stream.js';
import type { InputSample } from '../select/input-sample.js';
import { counted } from '../text/counted.js';
import { visible } from '../text/visible.js';
import { drawFinding } from './failures.js';
import type { InputFlags } from './flags.js';
import type { Terminal } from './terminal.js';

export interface ExtractFlags extends InputFlags {
  skipInvalid?: boolean;
}

type Write = (bytes: Uint8Array<ArrayBuffer>) => Promise<void>;

/** Reads one file through a writer that is made for its options, and gives the number of matches. */
export async function extract(
  file: InputFile,
  flags: ExtractFlags,
  terminal: Terminal,
  matchWriterFor: (options: ReaderOptions) => MatchWriter,
  write: Write,
  sample?: InputSample,
): Promise<number> {
  const options = await readingOptions(file, { ...flags, lines: flags.lines || flags.skipInvalid });
  const { dialect } = options;
  const isJsonc = dialect === 'jsonc';
  const matchWriter = matchWriterFor(
    isJsonc ? { ...options, dialect: 'json', encoding: undefined } : { ...options, dialect },
  );
  const { tokenizer } = matchWriter;
  const plain = flags.skipInvalid ? file.chunks() : file.chunksFor(tokenizer);
  const source = isJsonc ? jsoncAsJson(file, options) : plain;
  const chunks = sample?.takeFrom(source, tokenizer.settings) ?? source;
  if (flags.skipInvalid) await writeGoodRecords(file, chunks, matchWriter, terminal, write);
  else await writeMatches(chunks, matchWriter, write);
  return matchWriter.count;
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

// These two load their modules on demand, as most runs need neither and would start more slowly for them.

async function writeGoodRecords(
  file: InputFile,
  chunks: AsyncIterable<Uint8Array>,
  matchWriter: MatchWriter,
  terminal: Terminal,
  write: Write,
): Promise<void> {
  const { ValidRecords } = await import('../select/valid-records.js');
  const { tokenizer } = matchWriter;
  const unreported: string[] = [];
  let skipped = 0;
  tokenizer.pieces = new ValidRecords(tokenizer.settings, tokenizer.decoder, (finding) => {
    skipped++;
    unreported.push(drawFinding(finding, file.name, terminal.hasColor('stderr')));
  });
  try {
    await writeMatches(chunks, matchWriter, write, async () => {
      if (unreported.length > 0) await terminal.tell(unreported.splice(0).join('\n'));
    });
  } finally {
    if (skipped > 0) await terminal.tell(`${visible(file.name)}: skipped ${counted(skipped, 'invalid record')}`);
  }
}

async function* jsoncAsJson(file: InputFile, options: FileOptions<InputFlags>): AsyncGenerator<Uint8Array> {
  const { withoutComments } = await import('../rewrite/without-comments.js');
  const { HeldInput } = await import('../files/held-input.js');
  const input = await HeldInput.open(file, options);
  yield encodeText(withoutComments(await input.text(), options));
}
