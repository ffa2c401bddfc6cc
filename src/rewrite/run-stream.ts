// Runs a tokenizer or a match writer over chunks, for a caller that shows a mistake with the text round it.
import { Char } from '../../grammar/characters.js';
import type { NeedsInput } from '../bytes/needs-input.js';
import type { Tokenizer } from '../bytes/tokenizer.js';
import { AsyncFeed, type Attempt } from '../stream/feeds.js';
import { type Diagnostic, ParseError } from '../text/errors.js';
import { InvalidInput, type Surroundings } from '../text/excerpt.js';
import type { MatchWriter, Pause } from './match-writer.js';

/** An excerpt is not worth decoding more than this. */
const LARGEST_BUFFER = 1 << 23;

/** Feeds chunks to a tokenizer until the attempt has a result, and closes their source. */
export async function feedUntil<Result>(
  chunks: AsyncIterable<Uint8Array>,
  tokenizer: Tokenizer,
  attempt: Attempt<Result | Promise<Result | NeedsInput>>,
): Promise<Result> {
  const feed = new AsyncFeed(chunks);
  try {
    return await feed.until(tokenizer.decoder, attempt);
  } catch (error) {
    if (!(error instanceof ParseError) || error instanceof InvalidInput) throw error;
    const [diagnostic] = error.diagnostics;
    throw new InvalidInput({ diagnostic, surroundings: surroundingsOf(diagnostic, tokenizer) });
  } finally {
    await feed.abandon();
  }
}

/**
 * Runs a match writer in constant memory. The text ends in a line break. Lines go out before the next chunk is awaited,
 * and before an error. One document waits for a batch of output, so a small file with a mistake gives none.
 *
 * @param write Must be done with the bytes when it settles, as their memory is used again.
 * @param onPause Is awaited whenever the writer has stopped, after its output.
 */
export async function writeMatches(
  chunks: AsyncIterable<Uint8Array>,
  matchWriter: MatchWriter,
  write: (bytes: Uint8Array<ArrayBuffer>) => Promise<void>,
  onPause?: () => Promise<void>,
): Promise<void> {
  const { tokenizer, formatter } = matchWriter;
  const isLines = matchWriter.options.joining === 'lines';
  await feedUntil(chunks, tokenizer, async () => {
    for (;;) {
      let pause: Pause | NeedsInput;
      try {
        pause = matchWriter.run();
        if (pause === 'end' && !isLines) formatter.output.addByte(Char.LineFeed);
      } finally {
        if ((isLines || pause) && formatter.output.length > 0) await write(formatter.take());
        await onPause?.();
      }
      if (pause !== 'batch') return pause;
    }
  });
}

/** The text round a mistake, if the tokenizer still has it. */
export function surroundingsOf({ offset, column }: Diagnostic, { buffer }: Tokenizer): Surroundings | undefined {
  if (buffer.end === 0 || buffer.end > LARGEST_BUFFER || buffer.placedUntil < buffer.base) return undefined;
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const anchor = buffer.placedUntil - buffer.base;
  const head = decoder.decode(buffer.bytes.subarray(0, anchor));
  const text = head + decoder.decode(buffer.bytes.subarray(anchor, buffer.end));
  const index = head.length + offset - buffer.placeAt(buffer.placedUntil).offset;
  if (index < 0) return undefined;
  return { before: (index < column - 1 ? '…' : '') + text.slice(0, index), after: text.slice(index) };
}
