import { isString, isWord, type Lexeme, scanPastComments } from '../../syntax/lexemes.js';
import { closes, opens, Token } from '../../syntax/states.js';
import { inputOf } from '../../text/encoding.js';
import { type Diagnostic, type DiagnosticCode, errorAt, isError } from '../../text/errors.js';
import { limitError } from '../../text/limits.js';
import { choice, optionsOf } from '../../text/options.js';
import { contentStart, type Place, START } from '../../text/places.js';
import { forgetLastMatch } from '../../text/strings.js';
import type { Input, InputLike } from '../../text/value.js';
import { clipped } from '../../text/visible.js';
import { keyAt } from '../check/checker.js';
import { Report } from '../check/report.js';
import { diagnose } from '../diagnose.js';
import { readText } from '../read-text.js';
import { findDocument, twoDocumentsMessage } from '../recover/find-document.js';
import { wrappingMessage } from '../recover/wrapping.js';
import { type DocumentOptions, type DocumentSettings, documentSettings } from '../settings.js';
import { Rounds } from './rounds.js';

/** The options of {@link repair}. */
export interface RepairOptions extends DocumentOptions {
  /** Also apply the fixes that guess or drop something. Default `false`. */
  unsafe?: boolean;
  /** The text is a reply that holds one object or array, which is all to keep. Implies `unsafe`. Default `false`. */
  extract?: boolean;
}

/** What {@link repair} returns. */
export interface RepairResult {
  /** The repaired text. It is valid if `remaining` holds no error. Of bytes that cannot be decoded, only the start. */
  text: string;
  /** The mistakes that were mended, placed in the input: the first 10,000, and then the first of each other code. */
  fixed: Diagnostic[];
  /** How many more of each code were mended than `fixed` lists. Present only if there are any. */
  unlisted?: Partial<Record<DiagnosticCode, number>>;
  /** What `validate` says of `text`, so these are placed in `text`. With `extract`, also that it has no document, or two. */
  remaining: Diagnostic[];
}

export interface RepairSettings extends DocumentSettings {
  isUnsafe: boolean;
  extracts: boolean;
}

export function repairSettings(options: RepairOptions | undefined): RepairSettings {
  const given = optionsOf(options);
  const extracts = choice('extract', given.extract, [false, true]);
  const isUnsafe = choice('unsafe', given.unsafe, [false, true]) || extracts;
  return Object.assign(documentSettings(given), { isUnsafe, extracts });
}

/**
 * Applies the fix of each diagnostic, and changes no other character. It never throws on bad input.
 *
 * @example
 * repair('[1, 2,]').text; // => '[1, 2]'
 */
export function repair(input: InputLike, options?: RepairOptions): RepairResult {
  const settings = repairSettings(options);
  const { text, error } = readText(input, settings);
  const result = error ? repairUndecodable(input, text, error, settings) : repairText(text, settings);
  forgetLastMatch();
  return result;
}

/** Bytes that are cut off in the middle of a character are repaired as the text before that character. */
function repairUndecodable(input: InputLike, text: string, error: Diagnostic, settings: RepairSettings): RepairResult {
  const isCut = settings.isUnsafe && error.code === 'invalid-encoding' && isCutUtf8(inputOf(input));
  const result = isCut ? repairText(text, settings) : undefined;
  const reportsCut = result?.fixed.some(({ code }) => code === 'unclosed-string' || code === 'unexpected-end');
  return result && reportsCut ? result : { text, fixed: [], remaining: [error] };
}

function isCutUtf8(input: Input): boolean {
  try {
    return (
      typeof input !== 'string' && new TextDecoder('utf-8', { fatal: true }).decode(input, { stream: true }) !== ''
    );
  } catch {
    return false;
  }
}

/**
 * Repairs one record, which starts at `origin`. Lines and columns are those of the file, and offsets those of the record.
 */
export function repairRecord(input: string, origin: Place, settings: RepairSettings): RepairResult {
  const start = { ...origin, offset: 0 };
  const result = repairText(input, settings, start);
  // A line of a log, such as `Error: 503`, is no record, and braces must not make it one.
  if (/^[[{]/.test(result.text) && !/[[{]/.test(input)) {
    return { text: input, fixed: [], remaining: listMistakes(input, settings, start, false) };
  }
  // A comment or a Markdown fence on a line of its own leaves nothing, which is fine between records.
  return result.text.trim() === '' && result.fixed.length > 0 ? { ...result, remaining: [] } : result;
}

function repairText(input: string, settings: RepairSettings, origin?: Place): RepairResult {
  // Guesses that break a rule may keep it once the safe fixes are made. If not, those alone are applied.
  const result = attempt(input, settings, origin, false) ?? attempt(input, settings, origin, true);
  if (result) return result;
  const rounds = new Rounds(input, settings, origin);
  rounds.applyFixes(false);
  const remaining = listMistakes(rounds.text, settings, origin);
  // A reply may be a valid fragment, which is no answer to `extract`.
  if (!remaining.some(isError)) remaining.unshift(noDocument(origin));
  return { text: rounds.text, ...rounds.listFixed(), remaining };
}

/** Gives nothing if the guesses would make something up, or make a key repeat and so lose its first value. */
function attempt(
  input: string,
  settings: RepairSettings,
  origin: Place | undefined,
  isSafeFirst: boolean,
): RepairResult | undefined {
  const rounds = new Rounds(input, settings, origin);
  const refusal = settings.extracts ? extract(rounds) : undefined;
  if (refusal) return { text: input, fixed: [], remaining: [refusal] };
  if (isSafeFirst) rounds.applyFixes(false);
  const unguessed = rounds.text;
  rounds.applyFixes(settings.isUnsafe);
  const remaining = listMistakes(rounds.text, settings, origin);

  // A repeated key leaves at least a warning, so a text with nothing remaining has none.
  const repeatsKey = (): boolean =>
    remaining.length > 0 && countRepeatedKeys(rounds.text) > countRepeatedKeys(unguessed);
  if (rounds.hasGuessed && (rounds.hidesRefusal || repeatsKey())) return undefined;
  return { text: rounds.text, ...rounds.listFixed(), remaining };
}

/** The mistakes that a repair left, placed in its input. None if they cannot be told from those that it mended. */
export function findUnfixable(
  input: string,
  { fixed, unlisted }: RepairResult,
  settings: RepairSettings,
  origin?: Place,
): Diagnostic[] {
  if (fixed.length === 0 || unlisted) return [];
  const mended = new Set(fixed.map(({ offset }) => offset));
  const maxDiagnostics = settings.maxDiagnostics + fixed.length;
  const all = listMistakes(input, { ...settings, maxDiagnostics }, origin && { ...origin, offset: 0 });
  return all.filter(({ offset }) => !mended.has(offset));
}

function listMistakes(
  text: string,
  settings: DocumentSettings,
  origin: Place | undefined,
  hasFixes = true,
): Diagnostic[] {
  if (text.length > settings.maxLength) return [limitError('maxLength', settings.maxLength, origin ?? START, 0)];
  const report = new Report(settings.maxDiagnostics);
  const onSettled = origin && hasFixes ? (): void => {} : undefined;
  diagnose(text, settings, report, { findsDuplicates: true, origin, onSettled });
  return report.list();
}

function noDocument(origin: Place | undefined): Diagnostic {
  return errorAt(origin ?? START, 0, 'empty-input', 'The text holds no whole object or array to extract');
}

/** Drops what stands before the reply's document, and after its fence. Gives the error if there is not exactly one. */
function extract(rounds: Rounds): Diagnostic | undefined {
  const { text } = rounds;
  const found = findDocument(text);
  if (!found) return noDocument(rounds.placeAt(0));
  const start = rounds.placeAt(found.start);
  if (found.second !== undefined) {
    const second = rounds.placeAt(found.second);
    return errorAt(second, 1, 'trailing-content', twoDocumentsMessage(start, second));
  }
  const offset = contentStart(text);
  const dropped = [text.slice(offset, found.start), text.slice(found.end)].filter((prose) => prose.trim() !== '');
  if (dropped.length === 0) return undefined;
  const names = dropped.map((prose) => ` (dropped: ${clipped(prose.trim())})`).join('');
  const before = { offset, length: found.start - offset, text: '' };
  const after = { offset: found.end, length: text.length - found.end, text: '' };
  const message = wrappingMessage(start, found.isFenced) + names;
  const wrapping = errorAt(rounds.placeAt(offset), before.length, 'unexpected-character', message);
  rounds.applyFixOf({ ...wrapping, fix: { edits: after.length > 0 ? [before, after] : [before], isSafe: false } });
  return undefined;
}

/** The keys that an object has had before, going by the brackets and colons of any text as they stand. */
function countRepeatedKeys(text: string): number {
  const open: (Set<string> | undefined)[] = [undefined];
  let count = 0;
  let next: Lexeme;
  for (let lexeme = scanPastComments(text, 0); lexeme.token !== Token.End; lexeme = next) {
    const { token } = lexeme;
    next = scanPastComments(text, lexeme.end);
    if (opens(token)) open.push(undefined);
    else if (closes(token) && open.length > 1) open.pop();
    else if (next.token === Token.Colon && (isString(token) || isWord(token))) {
      const keys = open[open.length - 1] ?? new Set();
      const key = token === Token.ForeignString ? text.slice(lexeme.start + 1, lexeme.end - 1) : keyAt(text, lexeme);
      count += Number(keys.has(key));
      open[open.length - 1] = keys.add(key);
    }
  }
  return count;
}
