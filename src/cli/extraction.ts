// What `get`, `template` and `convert` share: how a file is read, and what becomes of its bad records.

import type { ReaderOptions } from '../bytes/settings.js';
import { encodeText } from '../bytes/utf8.js';
import { diagnose } from '../diagnose/diagnose.js';
import { Report } from '../diagnose/report.js';
import { documentSettings } from '../diagnose/settings.js';
import type { InputFile } from '../files/input-file.js';
import { readText } from '../files/rereadable-file.js';
import { findingIn } from '../records/splitter.js';
import type { MatchWriter } from '../stream/match-writer.js';
import { ValidRecords } from '../stream/valid-records.js';
import { counted } from '../text/counted.js';
import { utf8Decoder } from '../text/encoding.js';
import { isError } from '../text/errors.js';
import type { Finding } from '../text/excerpt.js';
import { visible } from '../text/visible.js';
import { drawFinding, InvalidInput } from './failures.js';
import { type FileOptions, type InputFlags, optionsForFile } from './flags.js';
import { rewrite } from './rewrite.js';
import type { Terminal } from './terminal.js';

export interface ExtractFlags extends InputFlags {
  skipInvalid?: boolean;
}

type Write = (bytes: Uint8Array<ArrayBuffer>) => Promise<void>;

/** Reads one file through a transcriber that is made for its options, and gives the number of matches. */
export async function extract(
  file: InputFile,
  flags: ExtractFlags,
  terminal: Terminal,
  transcriberFor: (options: ReaderOptions) => MatchWriter,
  write: Write,
): Promise<number> {
  const options = optionsForFile(file, { ...flags, lines: flags.lines || flags.skipInvalid });
  const { dialect } = options;
  const isJsonc = dialect === 'jsonc';
  const matchWriter = transcriberFor(
    isJsonc ? { ...options, dialect: 'json', encoding: undefined } : { ...options, dialect },
  );
  const chunks = isJsonc ? withoutComments(file, options) : file.chunks();
  if (flags.skipInvalid) await rewriteGoodRecords(file, chunks, matchWriter, terminal, write);
  else await rewrite(chunks, matchWriter, write);
  return matchWriter.count;
}

/** Prints text from the input, which on a terminal must not carry escape codes or reverse a line. */
export function printer(terminal: Terminal): Write {
  if (!terminal.streams.stdout.isTTY) return (bytes) => terminal.print(bytes);
  return (bytes) => terminal.print(terminal.safeToPrint(utf8Decoder.decode(bytes)));
}

async function rewriteGoodRecords(
  file: InputFile,
  chunks: AsyncIterable<Uint8Array>,
  matchWriter: MatchWriter,
  terminal: Terminal,
  write: Write,
): Promise<void> {
  const { tokenizer } = matchWriter;
  const unreported: string[] = [];
  let skipped = 0;
  tokenizer.supply = new ValidRecords(tokenizer.settings, tokenizer.decoder, (finding: Finding) => {
    skipped++;
    unreported.push(drawFinding(finding, file.name, terminal.hasColor('stderr')));
  });
  try {
    await rewrite(chunks, matchWriter, write, async () => {
      if (unreported.length > 0) await terminal.tell(unreported.splice(0).join('\n'));
    });
  } finally {
    if (skipped > 0) await terminal.tell(`${visible(file.name)}: skipped ${counted(skipped, 'invalid record')}`);
  }
}

/** A JSONC file as JSON, with a space for each character that JSON lacks, so that places stay as they were. */
async function* withoutComments(file: InputFile, options: FileOptions<InputFlags>): AsyncGenerator<Uint8Array> {
  const text = await readText(file.chunks(), options);
  const report = new Report(Infinity);
  let json = '';
  diagnose(text, documentSettings(options), report, {
    findsDuplicates: options.duplicateKeys === 'error',
    onToken: ({ start, end }) => {
      json += text.slice(json.length, start).replace(/[^\r\n]/g, ' ') + text.slice(start, end);
    },
  });
  const mistake = report.list().find(isError);
  if (mistake) throw new InvalidInput(findingIn(text, mistake));
  yield encodeText(json);
}
