import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import type { Tokenizer } from '../../scan/tokenizer.js';
import { Reformatter } from '../../stream/reformat.js';
import { errorAt, ParseError } from '../../text/errors.js';
import type { Dialect } from '../../text/options.js';
import { visible } from '../../text/visible.js';
import type { LayoutOptions } from '../../write/settings.js';
import { forEachFile, UsageError } from '../failures.js';
import { detectStyle, type FileStyle } from '../file-style.js';
import { type ReadFlags, readerOptions } from '../flags.js';
import { type InputFile, inputFiles } from '../input-file.js';
import { checkStream } from '../pump.js';
import { replaceFile } from '../replace-file.js';
import { rewrite } from '../rewrite.js';
import { Status, type Terminal } from '../terminal.js';

interface FmtFlags extends ReadFlags, LayoutOptions {
  write?: boolean;
  check?: boolean;
}

type Chunks = () => AsyncIterable<Uint8Array>;

const JSON_ENDING = /\.(?:(?:nd|geo)?json|jsonl)$/i;

export async function fmt(paths: string[], flags: FmtFlags, terminal: Terminal): Promise<void> {
  const files = inputFiles(paths, terminal);
  if (flags.write && files.some((file) => file.isStandardInput)) {
    throw new UsageError('--write needs files: it cannot change standard input');
  }
  await forEachFile(files, terminal, async (file) => {
    const dialect = flags.dialect ?? (await dialectOf(file, flags));
    if (!flags.write && !flags.check) {
      return rewrite(file.chunks(), formatterFor(dialect, flags), (text) => terminal.print(text));
    }
    const chunks = await rereadable(file);
    const style = await detectStyle(chunks(), flags.encoding);
    const format = (write: (bytes: Uint8Array) => unknown): Promise<void> =>
      formatInStyle(chunks(), formatterFor(dialect, flags), style, write);
    // A pass that writes nothing comes first, so a file that is fine or has a mistake is never touched.
    if (await isUnchanged(chunks, format)) return;
    if (flags.write) return replaceFile(file.path, format);
    terminal.raise(Status.Invalid);
    await terminal.print(`${visible(file.name)}: not formatted\n`);
  });
}

/** A file such as `.eslintrc` is read by programs that know JSON alone, so if it is JSON it stays so. */
async function dialectOf(file: InputFile, flags: FmtFlags): Promise<Dialect> {
  if (JSON_ENDING.test(file.path)) return 'json';
  if (/\.struple$/i.test(file.path) || !(await isRegular(file))) return 'struple';
  const findings = await checkStream(file.chunks(), { ...readerOptions(flags), dialect: 'json' });
  return findings.length === 0 ? 'json' : 'struple';
}

async function isRegular(file: InputFile): Promise<boolean> {
  return !file.isStandardInput && (await stat(file.path)).isFile();
}

function formatterFor(dialect: Dialect, flags: FmtFlags): Reformatter {
  const options = { ...readerOptions(flags), dialect, indent: flags.indent ?? (flags.lines ? 0 : 2) };
  return new Reformatter({ ...options, fragment: 'keep' }, 'struple', dialect === 'json' ? refuseBinary : undefined);
}

/** As a JSON string it would be another value, and formatting changes none. */
function refuseBinary({ marks, start, end }: Tokenizer): never {
  const message = 'Binary is not JSON: use convert to make it a string, or --dialect struple to keep it';
  throw new ParseError(errorAt(marks.placeAt(start), end - start, 'not-json', message));
}

/** A pipe can be read only once, so it is held in memory. */
async function rereadable(file: InputFile): Promise<Chunks> {
  if (await isRegular(file)) return () => file.chunks();
  const held: Uint8Array[] = [];
  for await (const chunk of file.chunks()) held.push(Uint8Array.from(chunk));
  return async function* () {
    yield* held;
  };
}

async function formatInStyle(
  chunks: AsyncIterable<Uint8Array>,
  formatter: Reformatter,
  style: FileStyle,
  write: (bytes: Uint8Array) => unknown,
): Promise<void> {
  await write(style.mark);
  await rewrite(chunks, formatter, async (text) => {
    await write(style.encode(text));
  });
}

async function isUnchanged(
  chunks: Chunks,
  format: (write: (bytes: Uint8Array) => unknown) => Promise<void>,
): Promise<boolean> {
  const before = createHash('sha256');
  const after = createHash('sha256');
  await format((bytes) => after.update(bytes));
  for await (const chunk of chunks()) before.update(chunk);
  return before.digest().equals(after.digest());
}
