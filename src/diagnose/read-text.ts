import { decodeInput, inputOf } from '../text/encoding.js';
import type { Diagnostic } from '../text/errors.js';
import { limitError } from '../text/limits.js';
import { START } from '../text/places.js';
import type { InputLike } from '../text/value.js';
import type { DocumentSettings } from './settings.js';

/** The text of an input, or as much of it as can be read and the reason for stopping. */
export function readText(given: InputLike, settings: DocumentSettings): { text: string; error?: Diagnostic } {
  const input = inputOf(given);
  if (input.length <= settings.maxLength) return decodeInput(input, settings.encoding);
  return { text: typeof input === 'string' ? input : '', error: limitError('maxLength', settings.maxLength, START, 0) };
}
