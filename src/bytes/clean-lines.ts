import { Mode } from '../kernel/layout.js';
import { State } from '../syntax/states.js';
import type { InputBuffer } from './input-buffer.js';
import { keyCheckMode } from './kernel.js';
import type { ReaderSettings } from './settings.js';

/**
 * The end of a run of lines from `from` that are each one valid object or array, with no duplicate key. It stops early
 * at anything unusual, and without WebAssembly it takes no line. The caller then reads on with the tokenizer.
 */
export function cleanLines(buffer: InputBuffer, from: number, settings: ReaderSettings): number {
  const kernel = settings.loadKernel();
  if (!kernel) return from;
  kernel.follow(0);
  const mode = Mode.Records | Mode.Lines | keyCheckMode(settings);
  return kernel.takeItems(buffer, from, State.Document, mode, settings);
}
