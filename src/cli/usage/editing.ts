import { type Command, Option } from 'commander';
import { layoutFlags, limitFlag, readFlags } from '../flags.js';
import type { Terminal } from '../terminal.js';
import { type Define, FILE, FILES_OR_FOLDERS } from './define.js';

const PATH = "of one value, such as a.b, a[0], a[-1] or ['any key']";

export function defineEditing(define: Define, terminal: Terminal): void {
  define(
    'fmt',
    'indent, keeping the spelling of numbers and the order of keys',
    [
      new Option('--write', 'change the files in place').conflicts('check'),
      new Option('--check', 'list the files that would change, and fail if there are any'),
      new Option('--jsonc', 'also format JSONC in a folder, on standard input or with --dialect'),
      ...layoutFlags('2; none with --lines'),
      ...readFlags("the dialect to write, instead of the file's own"),
    ],
    ['config.struple', '--write --indent tab *.struple', '--check .'],
  )
    .argument('[files...]', FILES_OR_FOLDERS)
    .action(async (files, flags) => (await import('../commands/fmt.js')).fmt(files, flags, terminal));

  define(
    'fix',
    'repair mistakes, and change nothing else; fails if an error remains',
    [
      new Option('--write', 'change each file in place, if that makes it valid'),
      new Option('--unsafe', 'also apply the fixes that guess or drop something, such as a comment'),
      new Option('--extract', 'take the one object or array out of a reply with prose round it; implies --unsafe'),
      ...readFlags(),
      limitFlag('maxContainers', 'the most objects, arrays and binary values'),
      limitFlag('maxDiagnostics', 'the most remaining mistakes to list for a file or a record'),
    ],
    ['--write .', '--extract --dialect json reply.txt > reply.json'],
  )
    .argument('[files...]', FILES_OR_FOLDERS)
    .action(async (files, flags) => (await import('../commands/fix.js')).fix(files, flags, terminal));

  const set = define(
    'set',
    'set the value at a path, and keep every other character',
    [
      new Option('--write', 'change the file in place'),
      new Option('--string', 'take the value as plain text'),
      new Option('--append', 'add it to the end of the array at the path').conflicts('insert'),
      new Option('--insert', 'put it before the element at the path'),
      ...readFlags(),
    ],
    ['server.port 8080 config.json --write', 'version 1.2.0 package.json --string --write'],
  )
    .argument('<path>', PATH)
    .argument('<value>', `in Struple or JSON, such as -1.50, true, '"text"' or '{a: [1]}'`)
    .argument('[file]', FILE, '-')
    .action(async (path, value, file, flags) =>
      (await import('../commands/set.js')).set(path, value, file, flags, terminal),
    );
  acceptNegativeNumbers(set);

  define(
    'remove',
    'remove the value at a path, and keep every other character; fails if there is none',
    [new Option('--write', 'change the file in place'), ...readFlags()],
    ['scripts.prepare package.json --write', 'user.email events.ndjson > public.ndjson'],
  )
    .argument('<path>', PATH)
    .argument('[file]', FILE, '-')
    .action(async (path, file, flags) => (await import('../commands/set.js')).remove(path, file, flags, terminal));
}

/** Commander knows that `-1e3` is a number, but takes `-1E3` for a flag. No real argument holds the NUL that hides it. */
function acceptNegativeNumbers(command: Command): void {
  const parseOptions = command.parseOptions.bind(command);
  const reveal = (argument: string): string => argument.replace(/^\0(?=-)/, '');
  command.parseOptions = (args) => {
    const { operands, unknown } = parseOptions(args.map((argument) => argument.replace(/^(?=-\d+\D)/, '\0')));
    return { operands: operands.map(reveal), unknown: unknown.map(reveal) };
  };
}
