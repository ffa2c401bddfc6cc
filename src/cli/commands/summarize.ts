import { type ReaderOptions, readerSettings } from '../../bytes/settings.js';
import { inputFiles } from '../../files/input-file.js';
import type { Extractor } from '../../rewrite/extractor.js';
import { feedUntil } from '../../rewrite/run-stream.js';
import { entriesOf, Summarizer, type SummaryEntry } from '../../stream/summarize.js';
import { Summary, type SummaryPart } from '../../stream/summary.js';
import { visible } from '../../text/visible.js';
import { stringify, toJson } from '../../write/stringify.js';
import { type ExtractFlags, type Extraction, extract, printer } from '../extraction.js';
import { forEachFile } from '../failures.js';
import { Status, type Terminal } from '../terminal.js';

interface SummarizeFlags extends ExtractFlags {
  json?: boolean;
}

const HEADINGS = ['path', 'count', 'present', 'types', 'example'];
const LONGEST_EXAMPLE = 48;
/** A longer cell overflows its column, and does not widen it. */
const WIDEST_COLUMN = 60;
const LARGE_INTEGERS = '(!) Some of these integers would be rounded as doubles, as by JSON.parse or a spreadsheet.';

export async function summarize(paths: string[], flags: SummarizeFlags, terminal: Terminal): Promise<void> {
  const task: Extraction = { command: 'summarize', flags };
  const summary = new Summary();
  await forEachFile(inputFiles(paths, terminal), terminal, async (file) => {
    let isFirst = true;
    // The first extractor reads the file in order. Any later one reads parts of it, and counts them apart.
    const extractor = (options: ReaderOptions) => {
      const made = extractorFor(task, options, isFirst ? summary : undefined);
      isFirst = false;
      return made;
    };
    await extract(file, task, terminal, extractor, printer(terminal));
  });
  // The summary of input that was not read to its end would mislead.
  if (terminal.status !== Status.Fine) return;
  const lines = flags.json ? entriesOf(summary, false).map((entry) => toJson(entry)) : table(entriesOf(summary, true));
  for (const line of lines) await terminal.print(terminal.safeToPrint(`${line}\n`));
}

export function extractorFor(_task: Extraction, options: ReaderOptions, summary?: Summary): Extractor<SummaryPart> {
  const summarizer = new Summarizer(readerSettings(options), summary);
  const { tokenizer } = summarizer;
  return {
    tokenizer,
    readOnly(records) {
      tokenizer.pieces = records;
    },
    async readAll(chunks, _write, onPause) {
      await feedUntil(chunks, tokenizer, async () => {
        try {
          return summarizer.run();
        } finally {
          await onPause();
        }
      });
    },
    takesParts: true,
    readPart() {
      summarizer.summary = new Summary();
      summarizer.run();
      return summarizer.summary.asPart();
    },
    addPart: (part) => summarizer.summary.append(part),
  };
}

function table(entries: SummaryEntry[]): string[] {
  const rows = [HEADINGS, ...entries.map(cellsOf)];
  const widths = HEADINGS.map((_, column) =>
    rows.reduce(
      (widest, row) => (row[column].length > WIDEST_COLUMN ? widest : Math.max(widest, row[column].length)),
      0,
    ),
  );
  const align = (cell: string, column: number): string =>
    column === 1 || column === 2 ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  const lines = rows.map((row) => row.map(align).join('  ').trimEnd());
  return entries.some(({ hasLargeIntegers }) => hasLargeIntegers) ? [...lines, LARGE_INTEGERS] : lines;
}

function cellsOf({ path, count, types, example, presence, hasLargeIntegers }: SummaryEntry): string[] {
  const kinds = Object.entries(types).sort(([, one], [, other]) => other - one);
  const named = kinds.map(([kind, each]) => {
    const mark = kind === 'integer' && hasLargeIntegers ? '(!)' : '';
    return kinds.length > 1 ? `${kind}${mark} ${each}` : kind + mark;
  });
  const shown =
    typeof example === 'string' || example instanceof Uint8Array ? example.slice(0, LONGEST_EXAMPLE) : example;
  const characters = [...(shown === undefined ? '' : visible(stringify(shown)))];
  const spelled =
    characters.length > LONGEST_EXAMPLE ? `${characters.slice(0, LONGEST_EXAMPLE - 1).join('')}…` : characters.join('');
  return [path, `${count}`, presence === undefined ? '' : percentage(presence), named.join(', '), spelled];
}

/** Only a member that is always there gets 100%, and none gets 0%. */
function percentage(share: number): string {
  if (share < 0.01) return '<1%';
  return `${share === 1 ? 100 : Math.min(Math.round(share * 100), 99)}%`;
}
