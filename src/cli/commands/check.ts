import { findingIn, RecordSieve } from '../../diagnose/records.js';
import { Intake } from '../../scan/intake.js';
import { readerSettings } from '../../scan/settings.js';
import { AsyncFeed } from '../../stream/feeds.js';
import { validate } from '../../strict/parse.js';
import { type ParseOptions, parseSettings } from '../../strict/settings.js';
import { decodeInput, encodingName } from '../../text/encoding.js';
import { ParseError } from '../../text/errors.js';
import type { Finding } from '../../text/excerpt.js';
import { limitError } from '../../text/limits.js';
import type { Dialect } from '../../text/options.js';
import { START } from '../../text/places.js';
import { visible } from '../../text/visible.js';
import { drawFinding, forEachFile, withFlagNames } from '../failures.js';
import { findFiles } from '../find-files.js';
import type { InputFile } from '../input-file.js';
import { checkStream } from '../pump.js';
import { Status, type Terminal } from '../terminal.js';

interface CheckFlags extends ParseOptions {
  dialect?: Dialect;
  lines?: boolean;
  reporter?: 'text' | 'json';
  quiet?: boolean;
}

/** A larger file is streamed, which finds its first mistake alone. */
const LARGEST_HELD = 16 * 2 ** 20;

export async function check(paths: string[], flags: CheckFlags, terminal: Terminal): Promise<void> {
  parseSettings(flags);
  if (flags.encoding !== undefined) encodingName(flags.encoding);
  const isJson = flags.reporter === 'json';
  let count = 0;
  const describe = (finding: Finding, { name }: InputFile): string => {
    const { diagnostic } = finding;
    if (diagnostic.severity === 'error') terminal.raise(Status.Invalid);
    if (!isJson) return `${drawFinding(finding, name, terminal.hasColor('stdout'))}\n`;
    const entry = JSON.stringify({ file: name, ...diagnostic, message: withFlagNames(diagnostic.message) });
    return `${count++ === 0 ? '[' : ','}\n  ${entry}`;
  };

  await forEachFile(await findFiles(paths, terminal), terminal, async (file) => {
    let isValid = true;
    const batches = flags.lines ? checkRecords(file, flags) : checkDocument(file, flags, terminal);
    for await (const findings of endingInFinding(batches)) {
      isValid &&= findings.every(({ diagnostic }) => diagnostic.severity === 'warning');
      await terminal.print(findings.map((finding) => describe(finding, file)).join(''));
    }
    if (isValid && !isJson && !flags.quiet) await terminal.print(`${visible(file.name)}: valid\n`);
  });
  if (isJson) await terminal.print(count === 0 ? '[]\n' : '\n]\n');
}

/** A mistake that ends the reading is reported like any other. */
async function* endingInFinding(batches: AsyncIterable<Finding[]>): AsyncGenerator<Finding[]> {
  try {
    yield* batches;
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    yield [{ diagnostic: error.diagnostics[0], surroundings: undefined }];
  }
}

async function* checkDocument(file: InputFile, flags: CheckFlags, terminal: Terminal): AsyncGenerator<Finding[]> {
  const chunks = file.chunks();
  const held: Uint8Array[] = [];
  for (let size = 0; size <= LARGEST_HELD; ) {
    const { done, value } = await chunks.next();
    if (done) {
      yield checkWhole(Buffer.concat(held), flags);
      return;
    }
    held.push(Buffer.from(value));
    size += value.length;
  }
  const findings = await checkStream(replay(held, chunks, flags.maxLength), flags);
  yield findings;
  if (findings.length > 0) {
    await terminal.tell(`${visible(file.name)}: a file this large is streamed, so later mistakes went unchecked`);
  }
}

function checkWhole(bytes: Uint8Array, flags: CheckFlags): Finding[] {
  const diagnostics = validate(bytes, flags);
  const { text } = decodeInput(diagnostics.length > 0 ? bytes : '', flags.encoding);
  return diagnostics.map((diagnostic) =>
    text ? findingIn(text, diagnostic) : { diagnostic, surroundings: undefined },
  );
}

/** A reader applies `maxLength` to a token. One that the user gave bounds the file, whatever its size. */
async function* replay(
  held: Uint8Array[],
  rest: AsyncGenerator<Uint8Array>,
  maxLength = Infinity,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    for (const chunks of [held.splice(0), rest]) {
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > maxLength) throw new ParseError(limitError('maxLength', maxLength, START, 0));
        yield chunk;
      }
    }
  } finally {
    await rest.return(undefined);
  }
}

async function* checkRecords(file: InputFile, flags: CheckFlags): AsyncGenerator<Finding[]> {
  const settings = { ...parseSettings(flags), ...readerSettings({ ...flags, multiple: true }) };
  const intake = new Intake(settings.encoding);
  const expectations = { json: false, oneRecordALine: false };
  const sieve = new RecordSieve({ ...settings, maxRecordLength: settings.maxLength, expectations }, intake);
  const feed = new AsyncFeed(file.chunks());
  try {
    for (let sifted = sieve.next(); sifted !== null; sifted = sieve.next()) {
      if (!sifted) await feed.pull(intake);
      else if ('findings' in sifted) yield sifted.findings;
    }
  } finally {
    await feed.abandon();
  }
}
