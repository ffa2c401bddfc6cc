import { Char } from '../../grammar/characters.js';
import type { MatchWriter } from '../stream/match-writer.js';
import { pump } from './pump.js';

/**
 * Runs a transcriber over chunks in constant memory. The text ends in a line break. Lines go out before the next chunk
 * is awaited, and before an error. One document waits for a batch of output, so a small file with a mistake gives none.
 *
 * @param onPause Is awaited whenever the transcriber has stopped, after its output.
 */
export async function rewrite(
  chunks: AsyncIterable<Uint8Array>,
  matchWriter: MatchWriter,
  write: (bytes: Uint8Array<ArrayBuffer>) => Promise<void>,
  onPause?: () => Promise<void>,
): Promise<void> {
  const { tokenizer, formatter } = matchWriter;
  const isLines = matchWriter.how.joining === 'lines';
  await pump(chunks, tokenizer, async () => {
    for (;;) {
      let pause: ReturnType<MatchWriter['run']> | undefined;
      try {
        pause = matchWriter.run();
        if (pause === 'end' && !isLines) formatter.output.addByte(Char.LineFeed);
      } finally {
        const isDue = isLines || pause === 'batch' || pause === 'end';
        if (isDue && formatter.output.length > 0) await write(formatter.take());
        await onPause?.();
      }
      if (pause !== 'batch') return pause === 'end' ? 'done' : 'more';
    }
  });
}
