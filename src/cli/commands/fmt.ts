import { createHash } from 'node:crypto';
import { Char } from '../../../grammar/characters.js';
import { ChunkDecoder } from '../../bytes/chunk-decoder.js';
import { type ReaderOptions, readerSettings } from '../../bytes/settings.js';
import { Step, Tokenizer } from '../../bytes/tokenizer.js';
import { hasJsonEnding } from '../../files/file-kind.js';
import { asString } from '../../files/file-style.js';
import { findFiles } from '../../files/find-files.js';
import { HeldInput } from '../../files/held-input.js';
import type { InputFile } from '../../files/input-file.js';
import { optionsByName, readingOptions } from '../../files/reading-options.js';
import type { Fill } from '../../files/replace-file.js';
import { utf8Pieces } from '../../records/line-buffer.js';
import type { MatchWriter } from '../../stream/match-writer.js';
import { type BinaryToken, reformatter } from '../../stream/reformat.js';
import { feedUntil, writeMatches } from '../../stream/run-stream.js';
import { Token } from '../../syntax/states.js';
import { errorAt, ParseError } from '../../text/errors.js';
import { InvalidInput } from '../../text/excerpt.js';
import type { Dialect } from '../../text/options.js';
import { visible } from '../../text/visible.js';
import type { LayoutOptions } from '../../write/settings.js';
import { printer } from '../extraction.js';
import { forEachFile } from '../failures.js';
import { type InputFlags, refuseStandardInput } from '../flags.js';
import { Status, type Terminal } from '../terminal.js';

/** `dialect` is that of the output. */
interface FmtFlags extends InputFlags, Omit<LayoutOptions, 'dialect'> {
  write?: boolean;
  check?: boolean;
}

export async function fmt(paths: string[], flags: FmtFlags, terminal: Terminal): Promise<void> {
  const files = await findFiles(paths, terminal);
  refuseStandardInput(files, flags);
  await forEachFile(files, terminal, async (file) => {
    if (await leavesJsonc(file, flags, terminal)) return;
    const formatter = await formatterFor(file, flags);
    if (!flags.write && !flags.check) return writeMatches(file.chunks(), formatter(), printer(terminal));

    const source = await HeldInput.open(file, flags);
    const fill = await inFileStyle(source, formatter);
    // A pass that writes nothing comes first, so a file that is fine or has a mistake is never touched.
    if (await isUnchanged(source, fill)) return;
    const obstacle = (await source.style()).obstacle ?? (await separatorObstacle(source, flags));
    if (obstacle) throw source.leftAlone(obstacle);
    if (flags.write) return source.replace(fill);
    terminal.raise(Status.Invalid);
    await terminal.print(`${visible(file.name)}: not formatted\n`);
  });
}

/**
 * Passes over a file that is read as JSONC, as a tsconfig.json in a folder is. One that is only named is read as Struple,
 * so it is formatted if it has no comments, and fails if it has.
 */
async function leavesJsonc(file: InputFile, flags: FmtFlags, terminal: Terminal): Promise<boolean> {
  const isJsonc = optionsByName(file, flags).dialect === 'jsonc';
  if (!isJsonc && (await readingOptions(file, { ...flags, dialect: undefined })).dialect !== 'jsonc') return false;
  if (!isJsonc) terminal.raise(Status.Invalid);
  else if (!flags.write && !flags.check)
    await terminal.print(terminal.safeToPrint(await (await HeldInput.open(file, flags)).text()));
  await terminal.tell(`${visible(file.name)}: left alone: it is JSONC, and formatting cannot keep comments`);
  return true;
}

async function formatterFor(file: InputFile, flags: FmtFlags): Promise<() => MatchWriter> {
  const { multiple } = optionsByName(file, flags);
  const options = { ...flags, multiple, dialect: undefined };
  const isChosen = flags.dialect === 'struple' || flags.dialect === 'json';
  const dialect = isChosen ? (flags.dialect as Dialect) : await ownDialect(file, options);
  // `fmt --write --indent 4 .` must not spread the records of a .jsonl file over several lines.
  const staysOnLines = multiple && !flags.lines && (flags.write || flags.check);
  const indent = staysOnLines ? 0 : (flags.indent ?? (multiple ? 0 : 2));
  const onBinary = dialect === 'json' ? refuseBinary : undefined;
  return () => reformatter({ ...options, dialect, indent, fragment: 'keep' }, { onBinary, keepsEscapes: true });
}

/** A file such as `.eslintrc` is read by programs that know JSON alone, so if it looks like JSON it stays so. */
async function ownDialect(file: InputFile, options: ReaderOptions): Promise<Dialect> {
  if (hasJsonEnding(file.path)) return 'json';
  if (/\.struple(?:\.gz)?$/i.test(file.path) || (await file.rereadableSize()) === undefined) return 'struple';
  const tokenizer = new Tokenizer(readerSettings(options));
  let dialect: Dialect = 'json';
  await feedUntil(file.chunks(), tokenizer, () => {
    let step = tokenizer.nextToken();
    while (step > Step.End && !isStrupleOnly(tokenizer, step)) step = tokenizer.nextToken();
    if (step > Step.End) dialect = 'struple';
    return step === Step.More ? undefined : step;
  }).catch((error) => {
    // Formatting comes to the same mistake, and reports it after the records that precede it.
    if (!(error instanceof InvalidInput)) throw error;
  });
  return dialect;
}

/** A raw tab in a string does not count: it is a slip in JSON, which formatting mends. */
function isStrupleOnly({ token, window, start, isInFragment }: Tokenizer, step: Step): boolean {
  if (isInFragment || token === Token.Binary) return true;
  return token === Token.String ? window.bytes[start] === Char.SingleQuote : step === Step.Key;
}

/** As a JSON string it would be another value, and formatting changes none. */
function refuseBinary({ marks, start, end }: BinaryToken): never {
  const message = 'Binary is not JSON: use convert to make it a string, or --dialect struple to keep it';
  throw new ParseError(errorAt(marks.placeAt(start), end - start, 'not-json', message));
}

async function inFileStyle(source: HeldInput, formatter: () => MatchWriter): Promise<Fill> {
  const { mark, lineEnd, encode } = await source.style();
  return async (write) => {
    await write(mark);
    await writeMatches(source.chunks(), formatter(), (text) =>
      write(encode(lineEnd === '\n' ? text : asString(text).replaceAll('\n', lineEnd))),
    );
  };
}

async function isUnchanged(source: HeldInput, fill: Fill): Promise<boolean> {
  const before = createHash('sha256');
  const after = createHash('sha256');
  await fill(async (bytes) => void after.update(bytes));
  for await (const chunk of source.chunks()) before.update(chunk);
  return before.digest().equals(after.digest());
}

/** Readers pass over the separators of RFC 7464, but the programs that such a file is for need them. */
async function separatorObstacle(source: HeldInput, { encoding }: FmtFlags): Promise<string | undefined> {
  for await (const piece of utf8Pieces(source.chunks(), new ChunkDecoder(encoding))) {
    if (piece.length > 0) return piece[0] === Char.RecordSeparator ? 'it would lose its record separators' : undefined;
  }
  return undefined;
}
