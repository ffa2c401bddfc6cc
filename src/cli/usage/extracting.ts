import { Option } from 'commander';
import { DIALECTS } from '../../text/options.js';
import { binaryFlag, choiceFlag, layoutFlags, readFlags, valueFlags } from '../flags.js';
import type { Terminal } from '../terminal.js';
import { type Define, FILE } from './define.js';

export function defineExtracting(define: Define, terminal: Terminal): void {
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
    .action(async (file, flags) => (await import('../commands/convert.js')).convert(file, flags, terminal));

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
    .action(async (path, file, flags) => (await import('../commands/get.js')).get(path, file, flags, terminal));

  define(
    'template',
    'fill each {path} in a text from the document, or from each record',
    [new Option('--missing <text>', 'the text for a path that has no value'), ...valueFlags(), ...readFlags()],
    ["'{name} has {seasons[-1].episodes} episodes' show.json", "'{time} {message}' --lines log.ndjson"],
  )
    .argument('<text>', 'the template; {{ and }} are literal braces')
    .argument('[file]', FILE, '-')
    .action(async (text, file, flags) =>
      (await import('../commands/template.js')).template(text, file, flags, terminal),
    );
}
