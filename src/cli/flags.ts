// The flags that several commands share. Each is named as its option is.
import { InvalidArgumentError, Option } from 'commander';
import type { ReaderOptions } from '../bytes/settings.js';
import { dialectByName, hasSequenceEnding } from '../files/file-kind.js';
import { LIMITS, type LimitName } from '../text/limits.js';
import { DIALECTS, INTEGER_MODES, type InputDialect } from '../text/options.js';
import { UsageError } from './failures.js';

/** The flags that say how to read a file, as they were given. */
export interface InputFlags extends Omit<ReaderOptions, 'dialect' | 'multiple'> {
  lines?: boolean;
  dialect?: InputDialect | 'auto';
}

/** Flags with the choices made that depend on the file. A sequence is never JSONC. */
export type FileOptions<Flags> = Omit<Flags, 'dialect' | 'lines'> & {
  dialect: InputDialect;
  lines: boolean;
  multiple: boolean;
};

/**
 * The options to read one file with. Without `--dialect`, a file that was found goes by its name, and one that was named
 * is read as `namedDialect` says.
 */
export function optionsForFile<Flags extends Pick<InputFlags, 'dialect' | 'lines'>>(
  file: { path: string; isFound?: boolean },
  flags: Flags,
  namedDialect: 'struple' | 'auto' = 'struple',
): FileOptions<Flags> {
  if (flags.lines && flags.dialect === 'jsonc') {
    throw new UsageError('JSONC is read whole, as one document: leave out --lines or --dialect jsonc');
  }
  const lines = flags.lines || hasSequenceEnding(file.path);
  const chosen = flags.dialect ?? (file.isFound ? 'auto' : namedDialect);
  const dialect = chosen === 'auto' ? dialectByName(file.path) : chosen;
  return { ...flags, dialect: lines && dialect === 'jsonc' ? 'json' : dialect, lines, multiple: lines };
}

function parseLimit(text: string): number {
  if (/^(?:\d+|Infinity)$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, or Infinity.');
}

function parseIndent(text: string): number | string {
  if (/^(?:\d|10)$/.test(text)) return Number(text);
  if (/^[ \t]+$/.test(text)) return text;
  if (text === 'tab' || text === '\\t') return '\t';
  throw new InvalidArgumentError('Give a number of spaces from 0 to 10, or "tab".');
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
    new Option('--trusted', 'skip without validating, several times faster'),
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

export function binaryFlag(): Option {
  return choiceFlag('--binary <rule>', ['base64', 'omit'], 'write binary, or leave it out');
}
