import type { ReaderSettings } from './settings.js';
import type { ByteWindow } from './window.js';

/**
 * The end of a run of lines from `from` that are each one valid record, with nothing to warn of. It may stop early, and
 * the caller then reads on with the tokenizer.
 */
export function cleanLines(_window: ByteWindow, from: number, _settings: ReaderSettings): number {
  return from;
}
