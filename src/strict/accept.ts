import type { DocumentSettings } from '../diagnose/settings.js';
import type { Value } from '../text/value.js';

/** Whether the text is known to need no diagnosis. */
export function isClean(_text: string, _settings: DocumentSettings): boolean {
  return false;
}

/** The value, if the text is known to need no diagnosis. */
export function buildIfClean(_text: string, _settings: DocumentSettings): Value | undefined {
  return undefined;
}
