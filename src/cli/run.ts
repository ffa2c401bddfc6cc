import { createRequire } from 'node:module';
import { Command, CommanderError, Option } from 'commander';
import { DIALECTS } from '../text/options.js';
import { reportFailure } from './failures.js';
import { binaryFlag, choiceFlag, layoutFlags, limitFlag, readFlags, valueFlags } from './flags.js';
import { OutputClosed, Status, type Streams, Terminal } from './terminal.js';

const FILE = 'a file; standard input if it is - or left out';
const FILES = 'files; standard input for - or none';
const FOOTER = `
Examples:
  struple check config.struple
  struple convert data.struple --to json -o data.json
  struple get 'rows[*].id' big.json

Exit status: 0 fine, 1 invalid input or a failed check, 2 wrong usage or I/O trouble.`;

/** Runs the command line, and gives its exit status. */
export async function run(args: string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  const said = { out: '', err: '' };
  const program = new Command('struple')
    .description('Check, convert, format and query Struple and JSON.')
    .version(createRequire(import.meta.url)('struple/package.json').version)
    .addHelpText('after', FOOTER)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride()
    .configureOutput({
      writeOut: (text) => (said.out += text),
      writeErr: (text) => (said.err += text),
    });
  defineCommands(program, terminal);
  try {
    await program.parseAsync(args, { from: 'user' }).catch(async (error) => {
      if (!(error instanceof CommanderError)) throw error;
      if (error.exitCode !== 0) terminal.raise(Status.Trouble);
      if (said.err) await terminal.tell(said.err.trimEnd());
      await terminal.print(said.out);
    });
  } catch (error) {
    if (!(error instanceof OutputClosed)) await reportFailure(error, terminal);
  } finally {
    await terminal.close();
  }
  return terminal.status;
}

/** Each command is imported when it runs, so that only `check` loads Chevrotain. */
function defineCommands(program: Command, terminal: Terminal): void {
  const define = (name: string, description: string, flags: Option[], examples: string[]): Command => {
    const command = program.command(name).description(description);
    for (const flag of flags) command.addOption(flag);
    return command.addHelpText('after', `\nExamples:${examples.map((line) => `\n  struple ${name} ${line}`).join('')}`);
  };

  define(
    'check',
    'report every mistake, with its place and an excerpt',
    [
      choiceFlag('--reporter <name>', ['text', 'json'], 'how to report'),
      new Option('-q, --quiet', 'say nothing of a valid file'),
      ...readFlags(),
      limitFlag('maxContainers', 'the most objects, arrays and binary values'),
      limitFlag('maxDiagnostics', 'the most diagnostics for a file or a record'),
    ],
    ['config.struple', '--dialect json --reporter json *.json', '--lines events.ndjson'],
  )
    .argument('[files...]', FILES)
    .action(async (files, flags) => (await import('./commands/check.js')).check(files, flags, terminal));

  define(
    'convert',
    'convert between Struple and JSON, in constant memory',
    [
      choiceFlag('--to <dialect>', DIALECTS, 'what to write').makeOptionMandatory(),
      new Option('-o, --output <file>', 'write to this file, which is replaced only after success'),
      ...layoutFlags('compact'),
      new Option('--fragment', 'leave out the braces of a root object'),
      binaryFlag(),
      new Option('--trusted', 'lift the limit on the digits of an integer; every token is still read'),
      ...readFlags(),
    ],
    ['data.struple --to json --indent 2', 'big.json --to struple -o big.struple'],
  )
    .argument('[file]', FILE, '-')
    .action(async (file, flags) => (await import('./commands/convert.js')).convert(file, flags, terminal));

  define(
    'fmt',
    'indent, keeping the spelling of numbers and the order of keys',
    [
      new Option('--write', 'change the files in place').conflicts('check'),
      new Option('--check', 'list the files that would change, and fail if there are any'),
      ...layoutFlags('2; none with --lines'),
      ...readFlags("the dialect to write, instead of the file's own"),
    ],
    ['config.struple', '--write --indent tab *.struple', '--check *.json'],
  )
    .argument('[files...]', FILES)
    .action(async (files, flags) => (await import('./commands/fmt.js')).fmt(files, flags, terminal));

  define(
    'get',
    'print the values at a path, one a line; fails if there are none',
    [
      choiceFlag('--to <dialect>', DIALECTS, 'what to write'),
      new Option('--raw', 'print a string without quotes, and binary as its bytes'),
      new Option('--first', 'stop reading at the first match'),
      ...layoutFlags('compact'),
      binaryFlag(),
      ...valueFlags(),
      ...readFlags(),
    ],
    ["'rows[*].id' big.json --trusted", 'user.name --lines --raw events.ndjson', 'photo --raw me.struple > me.png'],
  )
    .argument('<path>', "such as a.b, a[0], a[*], ['any key'] or ..name")
    .argument('[file]', FILE, '-')
    .action(async (path, file, flags) => (await import('./commands/get.js')).get(path, file, flags, terminal));

  define(
    'template',
    'fill each {path} in a text from the document, or from each record',
    [new Option('--missing <text>', 'the text for a path that has no value'), ...valueFlags(), ...readFlags()],
    ["'{name} has {seasons[-1].episodes} episodes' show.json", "'{time} {message}' --lines log.ndjson"],
  )
    .argument('<text>', 'the template; {{ and }} are literal braces')
    .argument('[file]', FILE, '-')
    .action(async (text, file, flags) =>
      (await import('./commands/template.js')).template(text, file, flags, terminal),
    );

  define('diagrams', 'write the railroad diagrams: an SVG each, and an index.html', [], ['docs/grammar'])
    .argument('<outdir>', 'a folder, which is created if need be')
    .action(async (folder) => (await import('./commands/diagrams.js')).writeDiagrams(folder, terminal));
}
