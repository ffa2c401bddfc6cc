import { Char } from '../../grammar/characters.js';
import { type Diagnostic, errorAt } from './errors.js';
import { choice, DIALECTS, INTEGER_MODES, type IntegerMode, invalidOption, type SyntaxOptions } from './options.js';
import type { Place } from './places.js';

export const LIMITS = {
  maxDepth: { code: 'max-depth', byDefault: 1000, excess: 'The nesting is deeper than # levels' },
  // 128 MiB, written out, as a bundler keeps a table with arithmetic in it even where it is unused.
  maxLength: { code: 'max-length', byDefault: 134_217_728, excess: 'The text is longer than # characters or bytes' },
  maxValueLength: { code: 'max-value-length', byDefault: Infinity, excess: 'The value is longer than # bytes' },
  maxIntegerDigits: { code: 'max-integer-digits', byDefault: 10_000, excess: 'The integer has more than # digits' },
  // V8 takes seconds to add each property past the 8,388,608th of an object.
  maxKeys: { code: 'max-keys', byDefault: 5_000_000, excess: 'The object has more than # keys' },
  // Two characters of input can cost 200 bytes of heap, so maxLength alone does not protect it.
  maxContainers: {
    code: 'max-containers',
    byDefault: 10_000_000,
    excess: 'There are more than # objects, arrays and binary values',
  },
  maxDiagnostics: { code: 'max-diagnostics', byDefault: 100, excess: 'There are more than # diagnostics' },
} as const;

export type LimitName = keyof typeof LIMITS;

export function limit(name: LimitName, value: number | undefined): number {
  if (value === undefined) return LIMITS[name].byDefault;
  const least = name === 'maxDiagnostics' ? 1 : 0;
  if (value === Infinity || (Number.isInteger(value) && value >= least)) return value;
  throw invalidOption(name, `a whole number from ${least} up, or Infinity`, value);
}

export function limitMessage(name: LimitName, value: number): string {
  return LIMITS[name].excess.replace('#', String(value)) + limitAdvice(name, name);
}

/** How the message of a limit ends. `noun` is what the reader can set: the option, or the command's flag. */
export function limitAdvice(name: LimitName, noun: string): string {
  return `: raise ${noun} to ${name === 'maxDiagnostics' ? 'see them' : 'allow it'}`;
}

export function limitError(name: LimitName, value: number, place: Place, length: number): Diagnostic {
  return errorAt(place, length, LIMITS[name].code, limitMessage(name, value));
}

/** {@link SyntaxOptions}, checked and with the defaults filled in. */
export interface SyntaxSettings {
  jsonOnly: boolean;
  refuseDuplicates: boolean;
  integers: IntegerMode;
  encoding: string | undefined;
  maxDepth: number;
  maxLength: number;
  maxIntegerDigits: number;
}

export function syntaxSettings(options: SyntaxOptions): SyntaxSettings {
  return {
    jsonOnly: choice('dialect', options.dialect, DIALECTS) === 'json',
    refuseDuplicates: choice('duplicateKeys', options.duplicateKeys, ['last', 'error']) === 'error',
    integers: choice('integers', options.integers, INTEGER_MODES),
    encoding: options.encoding,
    maxDepth: limit('maxDepth', options.maxDepth),
    maxLength: limit('maxLength', options.maxLength),
    maxIntegerDigits: limit('maxIntegerDigits', options.maxIntegerDigits),
  };
}

export function hasTooManyDigits(text: string, start: number, end: number, settings: SyntaxSettings): boolean {
  return end - start - (text.charCodeAt(start) === Char.Minus ? 1 : 0) > settings.maxIntegerDigits;
}
