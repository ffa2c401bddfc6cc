import { type Diagnostic, errorAt } from '../text/errors.js';
import type { Place } from '../text/places.js';

/** For a line such as `ERROR: 503` among records, which is a valid fragment. */
export function strayLineWarning(place: Place, length: number): Diagnostic {
  const message = 'This line has no braces, yet it is read as an object: if it is a stray message, remove it';
  return { ...errorAt(place, length, 'record-layout', message), severity: 'warning' };
}
