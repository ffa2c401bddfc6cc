// Formats a file: as a stream, or whole if it is JSONC, whose comments the tokenizer does not read.
import { createHash } from 'node:crypto';
import { Char } from '../../grammar/characters.js';
import { ChunkDecoder } from '../bytes/chunk-decoder.js';
import { NEEDS_INPUT } from '../bytes/needs-input.js';
import { type ReaderOptions, readerSettings } from '../bytes/settings.js';
import { Step, Tokenizer } from '../bytes/tokenizer.js';
import { formatJsonc } from '../edit/restyle.js';
import { validate } from '../parse/parse.js';
import { utf8Pieces } from '../records/line-buffer.js';
import type { MatchWriter } from '../rewrite/match-writer.js';
import { type BinaryToken, reformatter } from '../rewrite/reformat.js';
import { feedUntil, writeMatches } from '../rewrite/run-stream.js';
import { isJsonToken, isScalar, Token } from '../syntax/states.js';
import { errorAt, isError, ParseError } from '../text/errors.js';
import { findingIn, InvalidInput } from '../text/excerpt.js';
import { limit } from '../text/limits.js';
import type { Dialect } from '../text/options.js';
import type { LayoutOptions } from '../write/settings.js';
import { leftAlone } from './file-error.js';
import { hasJsonEnding } from './file-kind.js';
import { HeldInput } from './held-input.js';
import type { InputFile } from './input-file.js';
import { type FileChoices, optionsByName, readingOptions } from './reading-options.js';
import { changeFile, Original } from './save/change-file.js';
import { asString } from './save/file-style.js';
import type { Fill } from './save/fill.js';

/** `dialect` is that of the output. */
export interface FormatFileOptions
  extends Omit<ReaderOptions, 'dialect' | 'multiple'>,
    FileChoices,
    Omit<LayoutOptions, 'dialect'> {
  write?: boolean;
  check?: boolean;
  /** Also format the JSONC that would be left alone, and take standard input for JSONC. */
  jsonc?: boolean;
}

/**
 * What is to be done with a file. JSONC is formatted if it is named, or on request. Otherwise it is skipped, and refused
 * where `dialect` asks for output that cannot hold its comments.
 */
export async function treatmentOf(
  file: InputFile,
  options: FormatFileOptions,
): Promise<'stream' | 'jsonc' | 'skip' | 'refuse'> {
  const { dialect, jsonc } = options;
  if (optionsByName(file, options).dialect === 'jsonc') return jsonc ? 'jsonc' : 'skip';
  if (file.isStandardInput) return jsonc && !dialect && !options.lines ? 'jsonc' : 'stream';
  const undecided = { ...options, dialect: undefined };
  if (optionsByName(file, undecided, 'auto').dialect !== 'jsonc') return 'stream';
  if ((await readingOptions(file, undecided)).dialect === 'jsonc') return !dialect || jsonc ? 'jsonc' : 'refuse';
  // With no comments it may also be Struple, which formatting turns into JSON.
  return !dialect && (await isValidJsonc(file, options)) ? 'jsonc' : 'stream';
}

async function isValidJsonc(file: InputFile, options: FormatFileOptions): Promise<boolean> {
  const input = await HeldInput.open(file, options);
  const bytes = input.isRegularFile ? await input.bytesIfAtMost(limit('maxLength', options.maxLength)) : undefined;
  return bytes !== undefined && !validate(bytes, { encoding: options.encoding, dialect: 'jsonc' }).some(isError);
}

export async function streamFormatted(
  file: InputFile,
  options: FormatFileOptions,
  write: Parameters<typeof writeMatches>[2],
): Promise<void> {
  await writeMatches(file.chunks(), (await formatterFor(file, options)).create(), write);
}

/** The text of a JSONC file before and after formatting. */
export async function formattedJsonc(
  input: HeldInput,
  options: FormatFileOptions,
): Promise<[before: string, after: string]> {
  const text = await input.text();
  try {
    return [text, formatJsonc(text, options)];
  } catch (error) {
    throw error instanceof ParseError ? new InvalidInput(findingIn(text, error.diagnostics[0])) : error;
  }
}

/** Tells whether formatting changes a file, and with `write` saves it. One that is fine or has a mistake is not touched. */
export async function formatFile(file: InputFile, isJsonc: boolean, options: FormatFileOptions): Promise<boolean> {
  const look = async (): Promise<boolean> =>
    wouldChange(new Original(await HeldInput.open(file, options), options), isJsonc, options);
  if (!options.write) return look();
  // Most files are fine, and taking a turn for each would wake whatever watches their folder. A mistake is looked at
  // again in the turn, as another writer may have been copying into the file.
  let changes = (await file.rereadableSize()) === undefined ? undefined : await look().catch(() => undefined);
  if (changes === false) return false;
  await changeFile(file, options, async (original) => {
    changes ??= await wouldChange(original, isJsonc, options);
    if (!changes) return;
    if (isJsonc) {
      const [, after] = await formattedJsonc(original.input, options);
      return original.saveText(after, { ...options, dialect: 'jsonc', lines: false });
    }
    const { create, dialect, lines } = await formatterFor(file, options);
    await refuseObstacles(original, options);
    await original.save(await inFileStyle(original, create), { ...options, dialect, lines });
  });
  return changes === true;
}

async function wouldChange(original: Original, isJsonc: boolean, options: FormatFileOptions): Promise<boolean> {
  if (isJsonc) {
    const [before, after] = await formattedJsonc(original.input, options);
    return after !== before;
  }
  const { create } = await formatterFor(original.input.file, options);
  if (await isUnchanged(original, await inFileStyle(original, create))) return false;
  await refuseObstacles(original, options);
  return true;
}

interface Formatter {
  create(): MatchWriter;
  /** Of the output. */
  dialect: Dialect;
  lines: boolean;
}

async function formatterFor(file: InputFile, options: FormatFileOptions): Promise<Formatter> {
  const { multiple } = optionsByName(file, options);
  const reading = { ...options, multiple, dialect: undefined };
  const isChosen = options.dialect === 'struple' || options.dialect === 'json';
  const dialect = isChosen ? (options.dialect as Dialect) : await ownDialect(file, reading);
  // `fmt --write --indent 4 .` must not spread the records of a .jsonl file over several lines.
  const staysOnLines = multiple && !options.lines && (options.write || options.check);
  const indent = staysOnLines ? 0 : (options.indent ?? (multiple ? 0 : 2));
  const onBinary = dialect === 'json' ? refuseBinary : undefined;
  const create = (): MatchWriter =>
    reformatter({ ...reading, dialect, indent, fragment: 'keep' }, { onBinary, keepsEscapes: true });
  return { create, dialect, lines: multiple };
}

/** A file such as `.eslintrc` is read by programs that know JSON alone, so if it looks like JSON it stays so. */
async function ownDialect(file: InputFile, options: ReaderOptions): Promise<Dialect> {
  if (hasJsonEnding(file.path)) return 'json';
  if (/\.struple(?:\.gz)?$/i.test(file.path) || (await file.rereadableSize()) === undefined) return 'struple';
  const tokenizer = new Tokenizer(readerSettings(options));
  let dialect: Dialect = 'json';
  await feedUntil(file.chunks(), tokenizer, () => {
    for (;;) {
      const step = tokenizer.nextToken();
      if (step === NEEDS_INPUT || step === Step.End) return step;
      if (!isStrupleOnly(tokenizer, step)) continue;
      dialect = 'struple';
      return step;
    }
  }).catch((error) => {
    // Formatting comes to the same mistake, and reports it after the records that precede it.
    if (!(error instanceof InvalidInput)) throw error;
  });
  return dialect;
}

/** A raw tab in a string does not count: it is a slip in JSON, which formatting mends. */
function isStrupleOnly({ token, buffer, start, isInFragment }: Tokenizer, step: Step): boolean {
  if (isInFragment || (isScalar(token) && !isJsonToken(token))) return true;
  return token === Token.String ? buffer.bytes[start] === Char.SingleQuote : step === Step.Key;
}

/** As a JSON string it would be another value, and formatting changes none. */
function refuseBinary({ positions, start, end }: BinaryToken): never {
  const message = 'Binary is not JSON: use convert to make it a string, or --dialect struple to keep it';
  throw new ParseError(errorAt(positions.placeAt(start), end - start, 'not-json', message));
}

async function inFileStyle(source: Original, formatter: () => MatchWriter): Promise<Fill> {
  const { mark, lineEnd, encode } = await source.style();
  return async (write) => {
    await write(mark);
    await writeMatches(source.chunks(), formatter(), (text) =>
      write(encode(lineEnd === '\n' ? text : asString(text).replaceAll('\n', lineEnd))),
    );
  };
}

async function isUnchanged(source: Original, fill: Fill): Promise<boolean> {
  const before = createHash('sha256');
  const after = createHash('sha256');
  await fill(async (bytes) => void after.update(bytes));
  for await (const chunk of source.chunks()) before.update(chunk);
  return before.digest().equals(after.digest());
}

async function refuseObstacles(source: Original, options: FormatFileOptions): Promise<void> {
  const obstacle = (await source.style()).obstacle ?? (await separatorObstacle(source, options));
  if (obstacle) throw leftAlone(source.input.file.name, obstacle);
}

/** Readers pass over the separators of RFC 7464, but the programs that such a file is for need them. */
async function separatorObstacle(source: Original, { encoding }: FormatFileOptions): Promise<string | undefined> {
  for await (const piece of utf8Pieces(source.chunks(), new ChunkDecoder(encoding))) {
    if (piece.length > 0) return piece[0] === Char.RecordSeparator ? 'it would lose its record separators' : undefined;
  }
  return undefined;
}
