// Changes some records of a sequence, and copies all the rest of its text.
import type { ReaderSettings } from '../bytes/settings.js';
import { type Finding, InvalidInput } from '../text/excerpt.js';
import type { Place } from '../text/places.js';
import { type RecordOptions, recordSettings, recordsIn, splitChunks, textOf } from './each-record.js';
import type { Part } from './splitter.js';

/** Each gives the new text of a record, which comes without the white space round it. */
export interface RecordChanges {
  good?(text: string, origin: Place): string;
  bad(text: string, origin: Place, findings: Finding[]): string;
}

/** The new text, a piece for each chunk. A record that cannot be held or decoded ends it, as it cannot be copied. */
export async function* changeRecords(
  chunks: AsyncIterable<Uint8Array>,
  options: RecordOptions,
  changes: RecordChanges,
): AsyncGenerator<string> {
  const settings = recordSettings(options);
  for await (const parts of splitChunks(() => chunks, settings)) {
    let output = '';
    for (const part of parts) output += changed(part, changes, settings);
    yield output;
  }
}

function changed(part: Part, { good, bad }: RecordChanges, settings: ReaderSettings): string {
  switch (part.kind) {
    case 'warnings':
      return '';
    case 'gap':
      return textOf(part.bytes);
    case 'bad': {
      if (part.text === undefined) throw new InvalidInput(part.findings[0]);
      const record = part.text.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, '');
      return bad(record, part.origin, part.findings) + part.text.slice(record.length);
    }
    case 'good': {
      if (!good) return textOf(part.bytes);
      let output = '';
      let copied = 0;
      for (const { text, origin, start, end } of recordsIn(part, settings)) {
        output += textOf(part.bytes, copied, start) + good(text, origin);
        copied = end;
      }
      return output + textOf(part.bytes, copied);
    }
  }
}
