import type { Tokenizer } from '../bytes/tokenizer.js';
import { AsyncFeed } from '../stream/feeds.js';
import { type Diagnostic, ParseError } from '../text/errors.js';
import { InvalidInput, type Surroundings } from '../text/excerpt.js';

/** An excerpt is not worth decoding more than this. */
const LARGEST_WINDOW = 1 << 23;

/**
 * Feeds chunks to a tokenizer until `advance` says that it is done, and closes their source.
 * `advance` works until the tokenizer needs more input.
 */
export async function pump(
  chunks: AsyncIterable<Uint8Array>,
  tokenizer: Tokenizer,
  advance: () => Promise<'more' | 'done'>,
): Promise<void> {
  const feed = new AsyncFeed(chunks);
  try {
    while ((await advance()) === 'more') await feed.pull(tokenizer.decoder);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const [diagnostic] = error.diagnostics;
    throw new InvalidInput({ diagnostic, surroundings: surroundingsOf(diagnostic, tokenizer) });
  } finally {
    await feed.abandon();
  }
}

/** The text round a mistake, if the tokenizer still has it. */
function surroundingsOf({ offset, column }: Diagnostic, { window }: Tokenizer): Surroundings | undefined {
  if (window.end === 0 || window.end > LARGEST_WINDOW) return undefined;
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const anchor = window.placedUntil - window.base;
  const head = decoder.decode(window.bytes.subarray(0, anchor));
  const text = head + decoder.decode(window.bytes.subarray(anchor, window.end));
  const index = head.length + offset - window.placeAt(window.placedUntil).offset;
  if (index < 0) return undefined;
  return { before: (index < column - 1 ? '…' : '') + text.slice(0, index), after: text.slice(index) };
}
