// `parse` without the diagnosis. Under these options the checking scanner doubts only what is invalid, or too deep for the
// stack, so its doubt can be the refusal.
import { parseDocument } from '../../generated/strict-parser.js';
import { type DocumentOptions, type DocumentSettings, documentSettings } from '../diagnose/settings.js';
import { inputOf, unicodeEncodingOf } from '../text/encoding.js';
import { type DiagnosticCode, errorAt, ParseError } from '../text/errors.js';
import { LIMITS } from '../text/limits.js';
import { choice, DIALECTS, type Dialect, InvalidOption, optionsOf } from '../text/options.js';
import { contentStart, Places } from '../text/places.js';
import type { InputLike, Value } from '../text/value.js';
import { CheckingScanner } from './checking-scanner.js';

/** The options of {@link parse}. Any other is refused. */
export interface LiteOptions extends Omit<DocumentOptions, 'dialect' | 'duplicateKeys' | 'prototypeKeys' | 'encoding'> {
  /** Default `'struple'`. */
  dialect?: Dialect;
}

const OPTION = /^(?:dialect|integers|max(?:Depth|Length|IntegerDigits|Keys|Containers|Diagnostics))$/;

/**
 * Parses untrusted input strictly. It accepts what the `parse` of `struple` does, and gives the same value.
 *
 * @throws {@link ParseError} with a code, and the place where reading stopped.
 */
export function parse<T = Value>(source: InputLike, options?: LiteOptions): T {
  const given: LiteOptions = optionsOf(options);
  for (const name in given) {
    if (!OPTION.test(name) && given[name as keyof LiteOptions] !== undefined) {
      throw new InvalidOption(name, 'is no option of struple/lite');
    }
  }
  choice('dialect', given.dialect, DIALECTS);
  const settings = documentSettings(given);
  const input = inputOf(source);
  if (input.length > settings.maxLength) throw refusal('max-length', '', 0);
  const text = typeof input === 'string' ? input : decode(input);
  const { value, stop, overflows } = read(text, settings);
  if (value !== undefined) return value as T;
  throw refusal(overflows ? 'max-depth' : codeAt(stop, text, settings), text, stop);
}

function refusal(code: DiagnosticCode, text: string, offset: number): ParseError {
  return new ParseError(errorAt(new Places(text).at(offset), 0, code, `The text is refused: ${code}`));
}

function decode(bytes: Uint8Array): string {
  const { name } = unicodeEncodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(name, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder(name).decode(bytes);
    throw refusal('invalid-encoding', text, text.indexOf('\ufffd'));
  }
  // The decoder has taken one mark, and the scanner would pass a second.
  if (contentStart(text) > 0) throw refusal('unexpected-character', text, 0);
  return text;
}

function read(text: string, settings: DocumentSettings): { value?: unknown; stop: number; overflows?: boolean } {
  const scanner = new CheckingScanner(text, settings);
  try {
    const value = parseDocument(scanner);
    scanner.expectEnd();
    return { value, stop: Infinity };
  } catch (thrown) {
    return { stop: Math.min(scanner.position, text.length), overflows: thrown instanceof Error };
  }
}

/** A rule is the cause if reading gets further once that rule is eased. */
function codeAt(stop: number, text: string, settings: DocumentSettings): DiagnosticCode {
  const isEasedBy = (change: Partial<DocumentSettings>) => read(text, { ...settings, ...change }).stop > stop;
  if (text.trim() === '') return 'empty-input';
  let start = stop;
  while (start > 0 && /[\d.e+-]/i.test(text[start - 1])) start--;
  const number = text.slice(start, stop).replace('-', '');
  if (number.length > settings.maxIntegerDigits && !/\D/.test(number)) return 'max-integer-digits';
  if (Math.abs(Number(text.slice(start, stop))) === Infinity && (settings.integers === 'number' || /\D/.test(number))) {
    return 'number-overflow';
  }
  for (const name of ['maxDepth', 'maxKeys', 'maxContainers'] as const) {
    if (settings[name] <= stop && isEasedBy({ [name]: settings[name] + 1 })) return LIMITS[name].code;
  }
  if (settings.jsonOnly && isEasedBy({ jsonOnly: false })) return 'not-json';
  return stop < text.length ? 'unexpected-token' : 'unexpected-end';
}
