import { Option } from 'commander';
import { choiceFlag, limitFlag, readFlags } from '../flags.js';
import type { Terminal } from '../terminal.js';
import { type Define, FILES } from './define.js';

export function defineChecking(define: Define, terminal: Terminal): void {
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
    .action(async (files, flags) => (await import('../commands/check.js')).check(files, flags, terminal));
}
