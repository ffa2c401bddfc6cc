import { Option } from 'commander';
import { DIALECTS } from '../../text/options.js';
import {
  binaryFlag,
  choiceFlag,
  layoutFlags,
  limitFlag,
  parseLimit,
  RepeatableFlag,
  readFlags,
  threadsFlag,
  valueFlags,
} from '../flags.js';
import type { Terminal } from '../terminal.js';
import { type Define, FILE, FILES } from './define.js';

function whereFlag(): Option {
  return new RepeatableFlag('--where <filter>', `take only the documents that pass, such as "@.level == 'error'"`);
}

function skipFlag(): Option {
  return new Option('--skip-invalid', 'report each bad record on standard error, and go on; implies --lines');
}

export function defineExtracting(define: Define, terminal: Terminal): void {
  define(
    'convert',
    'convert between Struple and JSON, in constant memory',
    [
      choiceFlag('--to <dialect>', DIALECTS, 'what to write').makeOptionMandatory(),
      new Option('-o, --output <file>', 'write to this file, which is replaced only after success; .gz compresses'),
      ...layoutFlags('compact'),
      new Option('--array', 'write a sequence as one array; implies --lines'),
      skipFlag(),
      threadsFlag(),
      new Option('--fragment', 'leave out the braces of a root object'),
      binaryFlag(),
      new Option('--trusted', 'lift the limit on the digits of an integer; every token is still read'),
      ...readFlags(),
    ],
    ['data.struple --to json --indent 2', 'big.json --to struple -o big.struple', 'log.ndjson.gz --to json --array'],
  )
    .argument('[file]', FILE, '-')
    .action(async (file, flags) => (await import('../commands/convert.js')).convert(file, flags, terminal));

  define(
    'get',
    'print the values at a path, one a line; fails if there are none',
    [
      choiceFlag('--to <format>', [...DIALECTS, 'csv', 'tsv'], 'what to write; csv and tsv need --columns'),
      new Option('-j, --json', 'the same as --to json').conflicts('to'),
      whereFlag(),
      new RepeatableFlag('--pick <members>', 'keep only these members of each match, such as a,b.c'),
      new RepeatableFlag('--columns <paths>', 'make a flat row of each match, such as time,id=user.id').conflicts(
        'pick',
      ),
      new Option('--keep-formulas', "in CSV and TSV, put no ' before text that a spreadsheet would run"),
      new Option('--count', 'print the number of matches instead'),
      skipFlag(),
      threadsFlag(),
      new Option('--raw', 'print a string without quotes, and binary as its bytes'),
      new Option('--first', 'stop reading at the first match'),
      new Option('--limit <n>', 'stop reading after this many matches').argParser(parseLimit),
      ...layoutFlags('compact'),
      binaryFlag(),
      ...valueFlags(),
      ...readFlags(),
    ],
    [
      "'rows[*].id' big.json --trusted",
      `'$' --where "@.level == 'error'" --pick time,message -j log.ndjson.gz`,
      "'data[*]' dump.json --columns 'time,id=user.id,items[0].sku' --to csv",
      'user.name --lines --raw events.ndjson',
      'photo --raw me.struple > me.png',
    ],
  )
    .argument('<path>', "such as a.b, a[0], a[*], ['any key'], ..name or a[?@.n > 1]; $ is the whole document")
    .argument('[files...]', FILES)
    .action(async (path, files, flags) => (await import('../commands/get.js')).get(path, files, flags, terminal));

  define(
    'template',
    'fill each {path} in a text from the document, or from each record',
    [
      new Option('--missing <text>', 'the text for a path that has no value'),
      whereFlag(),
      skipFlag(),
      threadsFlag(),
      ...valueFlags(),
      ...readFlags(),
    ],
    ["'{name} has {seasons[-1].episodes} episodes' show.json", "'{time} {message}' --lines log.ndjson"],
  )
    .argument('<text>', 'the template; {{ and }} are literal braces')
    .argument('[files...]', FILES)
    .action(async (text, files, flags) =>
      (await import('../commands/template.js')).template(text, files, flags, terminal),
    );

  define(
    'summarize',
    'list the paths of unknown data, with their counts, types and examples',
    [
      new Option('-j, --json', 'print an object of JSON for each path, and no table'),
      skipFlag(),
      threadsFlag(),
      limitFlag('maxValueLength', 'the most bytes of one string or number'),
      ...readFlags(),
    ],
    ['dump.json', 'events.ndjson.gz -j'],
  )
    .argument('[files...]', FILES)
    .action(async (files, flags) => (await import('../commands/summarize.js')).summarize(files, flags, terminal));
}
