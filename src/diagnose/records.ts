// Checks a sequence record by record, so that a bad one hides none of the others.
import { Intake } from '../scan/intake.js';
import { encodingError } from '../text/encoding.js';
import type { Diagnostic } from '../text/errors.js';
import type { Finding } from '../text/excerpt.js';
import { limitError } from '../text/limits.js';
import { type Place, Places, placeWithin, START } from '../text/places.js';
import { diagnose } from './diagnose.js';
import { type Line, linesOf, utf8Pieces } from './lines.js';
import { RecordTrial } from './record-trial.js';
import { Report } from './report.js';
import type { DocumentSettings } from './settings.js';

/** A record whose first line leaves something open. */
interface OpenRecord {
  text: string;
  origin: Place;
  indent: number;
}

/** The findings of each piece of the input. */
export async function* checkRecords(
  chunks: AsyncIterable<Uint8Array>,
  settings: DocumentSettings,
): AsyncGenerator<Finding[]> {
  const intake = new Intake(settings.encoding);
  const checker = new RecordChecker(settings, intake);
  for await (const lines of linesOf(utf8Pieces(chunks, intake), settings.maxLength)) {
    yield lines.flatMap((line) => checker.take(line));
  }
  yield checker.finish();
}

/**
 * Whatever a reader accepts is a record. Where it would stop, a record is taken to be a line, and one left open goes on
 * over the lines that are indented further or start with a closing bracket.
 */
class RecordChecker {
  #next = START;
  #open: OpenRecord | undefined;
  #trial: RecordTrial | undefined;

  constructor(
    private readonly settings: DocumentSettings,
    private readonly intake: Intake,
  ) {}

  take(line: Line): Finding[] {
    const trial = this.#trial;
    if (!trial) return this.#takeByLayout(line, true);
    const verdict = trial.add(line);
    if (verdict === 'open') return [];
    this.#trial = undefined;
    if (verdict === 'broken') return [...this.#replay(trial.lines.slice(0, -1)), ...this.#takeByLayout(line, true)];
    const origin = this.#next;
    const text = trial.lines.map(({ text }) => text).join('');
    this.#next = { offset: origin.offset + text.length, line: origin.line + trial.lines.length, column: 1 };
    return this.#check(text, origin);
  }

  finish(): Finding[] {
    return [...this.#replay(this.#trial?.lines ?? []), ...this.#finishOpen()];
  }

  /** With no new trial, so that no line is read more than twice. */
  #replay(lines: Line[]): Finding[] {
    return lines.flatMap((line) => this.#takeByLayout(line, false));
  }

  #takeByLayout(line: Line, mayTry: boolean): Finding[] {
    const origin = this.#next;
    this.#next = { offset: origin.offset + line.length, line: origin.line + 1, column: 1 };
    if (line.fault) return [...this.#finishOpen(), this.#unreadable(line, origin)];

    const { text } = line;
    const indent = text.search(/[^ \t\r\n]/);
    const open = this.#open;
    if (open && (indent < 0 || indent > open.indent || /[\]}]/.test(text[indent]))) {
      if (open.text.length <= this.settings.maxLength) open.text += text;
      return [];
    }
    if (indent < 0) return [];
    const earlier = this.#finishOpen();
    const findings = this.#check(text, origin);
    if (mayTry && findings.length > 0) {
      const trial = new RecordTrial(this.settings);
      if (trial.add(line) === 'open') {
        this.#trial = trial;
        this.#next = origin;
        return earlier;
      }
    }
    if (!findings.some(({ diagnostic }) => diagnostic.code === 'unexpected-end')) return [...earlier, ...findings];
    this.#open = { text, origin, indent };
    return earlier;
  }

  #finishOpen(): Finding[] {
    const open = this.#open;
    this.#open = undefined;
    if (!open) return [];
    return open.text.length > this.settings.maxLength
      ? [this.#tooLong(open.origin)]
      : this.#check(open.text, open.origin);
  }

  #unreadable({ text, fault }: Line, origin: Place): Finding {
    if (fault === 'too-long') return this.#tooLong(origin);
    const place = placeWithin(origin, new Places(text, 1).at(text.length));
    return { diagnostic: encodingError(this.intake.encoding, place), surroundings: { before: text, after: '' } };
  }

  #tooLong(origin: Place): Finding {
    return { diagnostic: limitError('maxLength', this.settings.maxLength, origin, 0), surroundings: undefined };
  }

  /** As in any sequence, several values may share a line. */
  #check(text: string, origin: Place): Finding[] {
    const findings: Finding[] = [];
    for (let start: Place | undefined = origin; start; ) {
      const report = new Report(this.settings.maxDiagnostics);
      diagnose(text.slice(start.offset - origin.offset), this.settings, report, {
        findsDuplicates: true,
        origin: start,
      });
      const diagnostics = report.list();
      const last: Diagnostic | undefined = diagnostics.at(-1);
      const startsValue: boolean =
        last?.code === 'trailing-content' && !/[,:\]}]/.test(text[last.offset - origin.offset]);
      start = startsValue ? diagnostics.pop() : undefined;
      for (const diagnostic of diagnostics) {
        const message = diagnostic.message.replace(/(?<=^The |before the )input(?= ends)/, 'record');
        findings.push(findingIn(text, { ...diagnostic, message }, origin.offset));
      }
      if (findings.length >= this.settings.maxDiagnostics) break;
    }
    return findings;
  }
}

/** For a diagnostic in a text that begins at `textOffset` of its input. */
export function findingIn(text: string, diagnostic: Diagnostic, textOffset = 0): Finding {
  const index = diagnostic.offset - textOffset;
  return { diagnostic, surroundings: { before: text.slice(0, index), after: text.slice(index) } };
}
