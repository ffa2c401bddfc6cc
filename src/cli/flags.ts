// The flags that several commands share. Each is named as its option is.
import { InvalidArgumentError, Option } from 'commander';
import type { ReaderOptions } from '../bytes/settings.js';
import type { InputFile } from '../files/input-file.js';
import type { FileChoices } from '../files/reading-options.js';
import { LIMITS, type LimitName } from '../text/limits.js';
import { DIALECTS, INTEGER_MODES } from '../text/options.js';
import { UsageError } from './failures.js';
import { MOST_THREADS } from './threads.js';

/** The flags that say how to read a file, as they were given. */
export interface InputFlags extends Omit<ReaderOptions, 'dialect' | 'multiple'>, FileChoices {}

export function refuseStandardInput(files: InputFile[], flags: { write?: boolean }): void {
  if (flags.write && files.some((file) => file.isStandardInput)) {
    throw new UsageError('--write needs files: it cannot change standard input');
  }
}

export function parseLimit(text: string): number {
  if (/^(?:\d+|Infinity)$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, or Infinity.');
}

function parseIndent(text: string): number | string {
  if (/^(?:\d|10)$/.test(text)) return Number(text);
  if (/^[ \t]+$/.test(text)) return text;
  if (text === 'tab' || text === '\\t') return '\t';
  throw new InvalidArgumentError('Give a number of spaces from 0 to 10, or "tab".');
}

/** A flag that may be given several times. Its value is the list of them all. */
export class RepeatableFlag extends Option {
  constructor(flags: string, description: string) {
    super(flags, `${description}; repeatable`);
    this.argParser((value: string, earlier: string[] = []) => [...earlier, value]);
  }
}

/** Any other flag takes one value, and the last of two wins. Commander would drop the first in silence. */
export function notingSecondValue(flag: Option, onNote: (note: string) => void): Option {
  if (flag instanceof RepeatableFlag || flag.isBoolean()) return flag;
  const parse = flag.parseArg?.bind(flag) ?? ((text: string) => text);
  let last: { text: string; value: unknown } | undefined;
  return flag.argParser((text) => {
    const value = parse<unknown>(text, undefined);
    if (last && last.value !== value) onNote(`${flag.long} takes one value, so '${text}' replaces '${last.text}'`);
    last = { text, value };
    return value;
  });
}

export function choiceFlag(flag: string, choices: readonly string[], description: string): Option {
  return new Option(flag, description).choices(choices);
}

export function limitFlag(name: LimitName, description: string): Option {
  const { code, byDefault } = LIMITS[name];
  return new Option(`--${code} <n>`, `${description} (default: ${byDefault})`)
    .argParser(parseLimit)
    .helpGroup('Limits:');
}

/** `--dialect` is that of the input, unless the command describes it as that of its output. */
export function readFlags(outputDialect?: string): Option[] {
  const inputDialect = "the dialect that the input must keep to; auto goes by the file's name";
  return [
    new Option('--lines', 'read a sequence of records, as in NDJSON; implied by .jsonl and .ndjson'),
    choiceFlag('--dialect <name>', [...DIALECTS, 'jsonc', 'auto'], outputDialect ?? inputDialect),
    new Option('--encoding <label>', 'for input that is not UTF-8 or UTF-16, such as windows-1252'),
    choiceFlag('--duplicate-keys <rule>', ['last', 'error'], 'whether equal keys are allowed'),
    limitFlag('maxDepth', 'the deepest nesting'),
    limitFlag('maxLength', 'the longest text held at once'),
    limitFlag('maxIntegerDigits', 'the most digits in an integer'),
    limitFlag('maxKeys', 'the most keys tracked in one object'),
  ];
}

export function valueFlags(): Option[] {
  return [
    new Option('--trusted', 'pass over the rest without validating; faster where little of the input is printed'),
    choiceFlag('--integers <mode>', INTEGER_MODES, 'how integers are read'),
    limitFlag('maxValueLength', 'the most bytes of one value that is built or held'),
  ];
}

export function layoutFlags(defaultIndent: string): Option[] {
  return [
    new Option('--indent <n|tab>', `indent each level (default: ${defaultIndent})`).argParser(parseIndent),
    choiceFlag('--quote <kind>', ['single', 'double'], 'the quotes of Struple output'),
    choiceFlag('--braces <place>', ['same-line', 'own-line'], "where a member's opening bracket goes"),
  ];
}

/** Each thread takes memory, so a slip such as 1000 is refused. */
function parseThreads(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 64) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 to 64.');
}

export function threadsFlag(): Option {
  const description = `for a large file of records (default: one for each core, up to ${MOST_THREADS})`;
  return new Option('--threads <n>', description).argParser(parseThreads);
}

export function binaryFlag(): Option {
  return choiceFlag('--binary <rule>', ['base64', 'omit'], 'write binary, or leave it out');
}
