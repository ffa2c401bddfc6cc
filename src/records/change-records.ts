// Changes some records of a sequence, and copies all the rest of its text.

import { ChunkDecoder } from '../bytes/chunk-decoder.js';
import { type ReaderOptions, readerSettings } from '../bytes/settings.js';
import { InvalidInput } from '../cli/failures.js';
import { asString } from '../files/file-style.js';
import { scanLexeme } from '../syntax/lexemes.js';
import { closes, opens, Token } from '../syntax/states.js';
import type { Finding } from '../text/excerpt.js';
import { type Place, Places, placeWithin } from '../text/places.js';
import { RecordSplitter } from './splitter.js';

type Change = (text: string, origin: Place) => string;

/** Each gives the new text of a record, which comes without the white space round it. */
export interface RecordChanges {
  good?: Change;
  bad(text: string, origin: Place, findings: Finding[]): string;
}

/** The new text, a piece for each chunk. A record that cannot be held or decoded ends it, as it cannot be copied. */
export async function* changeRecords(
  chunks: AsyncIterable<Uint8Array>,
  options: ReaderOptions,
  changes: RecordChanges,
): AsyncGenerator<string> {
  const decoder = new ChunkDecoder(options.encoding);
  const splitter = new RecordSplitter(readerSettings(options), decoder);
  const original = new TextQueue(options.encoding);
  const sift = (): string => {
    let output = '';
    for (let sifted = splitter.next(); sifted; sifted = splitter.next()) {
      if ('bytes' in sifted) {
        const text = asString(sifted.bytes);
        output += original.replace(
          sifted.origin,
          text,
          changes.good ? changeEach(text, sifted.origin, changes.good) : text,
        );
      } else if (sifted.record) {
        const { origin } = sifted.record;
        const text = sifted.record.text.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '');
        output += original.replace(origin, text, changes.bad(text, origin, sifted.findings));
      } else throw new InvalidInput(sifted.findings[0]);
    }
    return output;
  };
  for await (const chunk of chunks) {
    original.push(chunk);
    decoder.push(chunk);
    yield sift();
  }
  original.push(undefined);
  decoder.finish();
  yield sift() + original.rest;
}

/** The text that has been read and not yet passed on. The sieve gives only records, and not what lies between them. */
class TextQueue {
  rest = '';
  #offset = 0;
  readonly #decoder: ChunkDecoder;
  readonly #textDecoder = new TextDecoder('utf-8', { ignoreBOM: true });

  constructor(encoding: string | undefined) {
    this.#decoder = new ChunkDecoder(encoding);
  }

  /** `undefined` marks the end. */
  push(chunk: Uint8Array | undefined): void {
    if (chunk) this.#decoder.push(chunk);
    else this.#decoder.finish();
    for (let piece = this.#decoder.take(); piece; piece = this.#decoder.take()) {
      this.rest += this.#textDecoder.decode(piece, { stream: true });
    }
  }

  /** Takes the text up to the end of `old`, which is at `place`, and gives it with `changed` there instead. */
  replace(place: Place, old: string, changed: string): string {
    const before = this.rest.slice(0, place.offset - this.#offset);
    this.rest = this.rest.slice(before.length + old.length);
    this.#offset = place.offset + old.length;
    return before + changed;
  }
}

/** For a text of whole, valid records. */
function changeEach(text: string, origin: Place, change: Change): string {
  const places = new Places(text, 1);
  const joins = (token: Token): boolean => token === Token.Comma || token === Token.Colon;
  let output = '';
  let copied = 0;
  let depth = 0;
  let start: number | undefined;
  for (let lexeme = scanLexeme(text, 0); lexeme.token !== Token.End; ) {
    const next = scanLexeme(text, lexeme.end);
    // A stray character here is a record separator or a byte-order mark.
    if (lexeme.token !== Token.Stray) start ??= lexeme.start;
    depth += Number(opens(lexeme.token)) - Number(closes(lexeme.token));
    if (start !== undefined && depth === 0 && !joins(lexeme.token) && !joins(next.token)) {
      output +=
        text.slice(copied, start) + change(text.slice(start, lexeme.end), placeWithin(origin, places.at(start)));
      copied = lexeme.end;
      start = undefined;
    }
    lexeme = next;
  }
  return output + text.slice(copied);
}
