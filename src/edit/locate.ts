import { findFirstError } from '../diagnose/check/first-error.js';
import { readText } from '../diagnose/read-text.js';
import { type DocumentOptions, type DocumentSettings, documentSettings } from '../diagnose/settings.js';
import { isClean } from '../parse/accept.js';
import { type PathLike, parsePath, selectorsOf } from '../query/path.js';
import { ParseError } from '../text/errors.js';
import { optionsOf } from '../text/options.js';
import { Places } from '../text/places.js';
import { forgetLastMatch } from '../text/strings.js';
import type { InputLike } from '../text/value.js';
import { findValue } from './outline.js';

/** The options of {@link locate}. They say what text is valid. */
export type LocateOptions = Omit<DocumentOptions, 'maxDiagnostics'>;

/** Where a value is in a text. */
export interface ValueLocation {
  /** Starts at 1. */
  line: number;
  /** Starts at 1, and counts UTF-16 units. */
  column: number;
  /** UTF-16 units from the start of the text. */
  offset: number;
  /** UTF-16 units in the value's text, with its quotes or brackets. */
  length: number;
}

/**
 * Finds the text of the value at a path, or gives `undefined` if there is none.
 *
 * @throws {@link ParseError} if the text is not valid.
 * @example
 * locate('{\n  "port": 8080\n}', 'port'); // => { line: 2, column: 11, offset: 12, length: 4 }
 */
export function locate(input: InputLike, path: PathLike, options?: LocateOptions): ValueLocation | undefined {
  const steps = selectorsOf(parsePath(path, 'single'));
  const text = validText(input, documentSettings(optionsOf(options)));
  const value = findValue(text, steps);
  forgetLastMatch();
  if (!value) return undefined;
  const { line, column, offset } = new Places(text).at(value.start);
  return { line, column, offset, length: value.end - value.start };
}

/** The text of an input, or the error that `parse` would throw. JSONC may have no value yet. */
export function validText(input: InputLike, settings: DocumentSettings): string {
  const { text, error } = readText(input, settings);
  if (error) throw new ParseError(error);
  if (isClean(text, settings)) return text;
  const first = findFirstError(text, settings);
  forgetLastMatch();
  if (first && !(first.code === 'empty-input' && settings.isJsonc)) throw new ParseError(first);
  return text;
}
