import { readerSettings } from '../../stream/settings.js';
import { Step, Tokenizer } from '../../stream/tokenizer.js';
import { validate } from '../../strict/parse.js';
import { type ParseOptions, parseSettings } from '../../strict/settings.js';
import { decodeInput, encodingName } from '../../text/encoding.js';
import { ParseError } from '../../text/errors.js';
import { visible } from '../../text/visible.js';
import { drawFinding, type Finding, forEachFile, InvalidInput, withFlagNames } from '../failures.js';
import { type InputFile, inputFiles } from '../input-file.js';
import { pump } from '../pump.js';
import { checkRecords, findingIn } from '../records.js';
import { Status, type Terminal } from '../terminal.js';

interface CheckFlags extends ParseOptions {
  lines?: boolean;
  reporter?: 'text' | 'json';
  quiet?: boolean;
}

/** A larger file is streamed, which finds its first mistake alone. */
const LARGEST_HELD = 16 * 2 ** 20;

export async function check(paths: string[], flags: CheckFlags, terminal: Terminal): Promise<void> {
  const settings = parseSettings(flags);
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

  await forEachFile(inputFiles(paths, terminal), terminal, async (file) => {
    let isValid = true;
    const batches = flags.lines ? checkRecords(file.chunks(), settings) : checkDocument(file, flags, terminal);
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
  const findings = await checkStream(replay(held, chunks), flags);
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

async function* replay(held: Uint8Array[], rest: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* held.splice(0);
    yield* rest;
  } finally {
    await rest.return(undefined);
  }
}

async function checkStream(chunks: AsyncIterable<Uint8Array>, flags: CheckFlags): Promise<Finding[]> {
  const tokenizer = new Tokenizer(readerSettings(flags));
  try {
    await pump(chunks, tokenizer, async () => {
      let step: Step;
      do step = tokenizer.next(0);
      while (step > Step.End);
      return step === Step.End ? 'done' : 'more';
    });
    return [];
  } catch (error) {
    if (error instanceof InvalidInput) return [error.finding];
    throw error;
  }
}
