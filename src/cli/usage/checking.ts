import { Option } from 'commander';
import { choiceFlag, limitFlag, parseLimit, RepeatableFlag, readFlags, threadsFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';
import { type Define, FILES_OR_FOLDERS } from './define.js';

/** As in ESLint, -1 allows any number. */
function parseMostWarnings(text: string): number {
  return text === '-1' ? Infinity : parseLimit(text);
}

export function defineChecking(define: Define, terminal: Terminal): void {
  define(
    'check',
    'report every mistake, with its place and an excerpt',
    [
      new RepeatableFlag('--schema <file>', 'a JSON Schema that each document or record must keep to'),
      new Option('--own-schema', 'check each document against the local schema that its $schema key names'),
      new RepeatableFlag('--ref <file-or-folder>', 'schemas that a $ref or a $schema may reach by their $id'),
      choiceFlag('--reporter <name>', ['text', 'json', 'github'], 'how to report'),
      new Option('-q, --quiet', 'say nothing of a valid file'),
      new Option('--max-warnings <n>', 'fail if there are more warnings than this').argParser(parseMostWarnings),
      threadsFlag(),
      ...readFlags(),
      limitFlag('maxContainers', 'the most objects, arrays and binary values'),
      limitFlag('maxDiagnostics', 'the most diagnostics for a file or a record'),
    ],
    ['config.struple', '. --reporter github', "'data/**/*.json' --schema schema.json", '--lines events.log'],
  )
    .argument('[files...]', FILES_OR_FOLDERS)
    .action(async (files, flags) => (await import('../commands/check.js')).check(files, flags, terminal));

  define(
    'lsp',
    'serve an editor: diagnostics, quick fixes, formatting, symbols and folding',
    [
      new Option('--stdio', 'speak the Language Server Protocol on standard input and output, which is the only way'),
      // Some clients add this. The protocol's library reads it from the arguments itself.
      new Option('--clientProcessId <id>').hideHelp(),
    ],
    ['--stdio'],
  ).action(async () => (await import('../../lsp/server.js')).serve(process.stdin, process.stdout));
}
