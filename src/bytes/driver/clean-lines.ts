import { Mode } from '../../kernel/layout.js';
import { State } from '../../syntax/states.js';
import type { Value } from '../../text/value.js';
import type { InputBuffer } from '../input-buffer.js';
import type { ReaderSettings } from '../settings.js';
import { passingValues } from '../tape/builder.js';
import { keyCheckMode } from './kernel.js';

/**
 * The end of a run of lines from `from` that are each one valid object or array, with no duplicate key. It stops early
 * at anything unusual, and without WebAssembly it takes no line. The caller then reads on with the tokenizer.
 */
export function cleanLines(
  buffer: InputBuffer,
  from: number,
  settings: ReaderSettings,
  builds = false,
): { end: number; values?: Value[] } {
  const kernel = settings.loadKernel();
  if (!kernel) return { end: from };
  kernel.follow(0);
  const mode = Mode.Records | Mode.Lines | keyCheckMode(settings) | (builds ? Mode.Tapes : 0);
  const end = kernel.takeItems(buffer, from, State.Document, mode, settings);
  return { end, values: builds && end > from ? passingValues(kernel, settings) : undefined };
}
