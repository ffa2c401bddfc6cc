import type { Selection } from '../stream/selection.js';
import type { Value } from '../text/value.js';
import type { InputFile } from './input-file.js';
import { pump } from './pump.js';
import type { Terminal } from './terminal.js';

/**
 * Prints what `show` makes of each match, up to `most` of them, and gives their number. All that a chunk completes is
 * out before the next chunk is awaited, and before an error.
 */
export async function printMatches(
  file: InputFile,
  selection: Selection,
  terminal: Terminal,
  show: (value: Value) => string | Uint8Array<ArrayBuffer>,
  most = Infinity,
): Promise<number> {
  let count = 0;
  await pump(file.chunks(), selection.tokenizer, async () => {
    let text = '';
    try {
      while (count < most) {
        const match = selection.next();
        if (!match) return match === null ? 'done' : 'more';
        count++;
        const shown = show(match.value);
        if (typeof shown === 'string') text += shown;
        else {
          const before = text;
          text = '';
          await terminal.print(Buffer.concat([Buffer.from(before), shown]));
        }
      }
      return 'done';
    } finally {
      await terminal.print(text);
    }
  });
  return count;
}
