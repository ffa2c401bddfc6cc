import type { Reformatter } from '../stream/reformat.js';
import { pump } from './pump.js';

/** Output waits until there is this much, so a small file with a mistake gives none. */
const HELD_LENGTH = 1 << 16;

/** Runs a reformatter over chunks in constant memory. The text ends in a line break. */
export async function rewrite(
  chunks: AsyncIterable<Uint8Array>,
  reformatter: Reformatter,
  write: (text: string) => Promise<void>,
): Promise<void> {
  const { tokenizer, layout } = reformatter;
  // In a sequence, a finished record goes out before the next chunk is awaited, and before an error.
  const writeFinished = (): Promise<void> => write(reformatter.takeFinished());
  await pump(chunks, tokenizer, async () => {
    for (;;) {
      let pause: ReturnType<Reformatter['run']>;
      try {
        pause = reformatter.run(HELD_LENGTH);
      } catch (error) {
        await writeFinished();
        throw error;
      }
      if (pause === 'more') {
        await writeFinished();
        return pause;
      }
      if (pause === 'end' && !tokenizer.settings.multiple) layout.text += '\n';
      await write(reformatter.takeFinished() || reformatter.take());
      if (pause === 'end') return 'done';
    }
  });
}
