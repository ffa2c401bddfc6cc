import { Option } from 'commander';
import { choiceFlag, limitFlag, readFlags } from '../flags.js';
import type { Terminal } from '../terminal.js';
import { type Define, FILES_OR_FOLDERS } from './define.js';

export function defineChecking(define: Define, terminal: Terminal): void {
  define(
    'check',
    'report every mistake, with its place and an excerpt',
    [
      new Option('--schema <file>', 'a JSON Schema that each document or record must keep to'),
      choiceFlag('--reporter <name>', ['text', 'json', 'github'], 'how to report'),
      new Option('-q, --quiet', 'say nothing of a valid file'),
      ...readFlags(),
      limitFlag('maxContainers', 'the most objects, arrays and binary values'),
      limitFlag('maxDiagnostics', 'the most diagnostics for a file or a record'),
    ],
    ['config.struple', '. --reporter github', "'data/**/*.json' --schema schema.json", '--lines events.log'],
  )
    .argument('[files...]', FILES_OR_FOLDERS)
    .action(async (files, flags) => (await import('../commands/check.js')).check(files, flags, terminal));
}
