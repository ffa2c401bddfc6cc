import { Option } from 'commander';
import { layoutFlags, readFlags } from '../flags.js';
import type { Terminal } from '../terminal.js';
import { type Define, FILES_OR_FOLDERS } from './define.js';

export function defineEditing(define: Define, terminal: Terminal): void {
  define(
    'fmt',
    'indent, keeping the spelling of numbers and the order of keys',
    [
      new Option('--write', 'change the files in place').conflicts('check'),
      new Option('--check', 'list the files that would change, and fail if there are any'),
      ...layoutFlags('2; none with --lines'),
      ...readFlags("the dialect to write, instead of the file's own"),
    ],
    ['config.struple', '--write --indent tab *.struple', '--check .'],
  )
    .argument('[files...]', FILES_OR_FOLDERS)
    .action(async (files, flags) => (await import('../commands/fmt.js')).fmt(files, flags, terminal));
}
