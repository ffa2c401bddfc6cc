// Sorts a sequence into good records and bad ones, so that a bad one hides none of the others.
import { Char, isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import type { ChunkDecoder } from '../bytes/chunk-decoder.js';
import { cleanLines } from '../bytes/clean-lines.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { encodeText } from '../bytes/utf8.js';
import type { DocumentSettings } from '../diagnose/settings.js';
import { encodingError } from '../text/encoding.js';
import { type Diagnostic, isError, ParseError } from '../text/errors.js';
import type { Finding } from '../text/excerpt.js';
import { LIMITS, limit, limitError } from '../text/limits.js';
import { type Place, Places, placeWithin } from '../text/places.js';
import { type DiagnosedRecord, diagnoseRecords } from './diagnose-records.js';
import { Lines, type Waiting } from './lines.js';
import { RecordValidator } from './validator.js';
import { type Expectations, RecordWarnings } from './warnings.js';

export interface SplitterSettings extends ReaderSettings {
  /** The most for one record. Default 100. */
  maxDiagnostics?: number;
  /** A record is held until it is judged. By default it may be as long as a text for `parse`, or as a token. */
  maxRecordLength?: number;
  /** Asks for warnings. Without it, only bad records are reported. */
  expectations?: Expectations;
}

/** Whole records that a reader accepts, as UTF-8 (WTF-8 if the source gave strings). */
export interface GoodRecords {
  /** Valid until the next call of `next`. */
  bytes: Uint8Array;
  origin: Place;
}

/** The diagnostics of one bad record, which include an error; or warnings alone, about good records. */
export interface RecordFindings {
  findings: Finding[];
  /** The bad record, unless it is too long to hold or cannot be decoded. */
  record?: DiagnosedRecord;
}

type Sifting<Result = void> = Generator<GoodRecords | RecordFindings | undefined, Result>;

/** How often the lines that a failed record ran over may be read again as part of another. It keeps the work linear. */
const MOST_RETRIES = 4;
/** An excerpt shows no more than this on either side of a mistake. */
const EXCERPT_REACH = 256;

/**
 * Whatever a reader accepts is a record. Where a reader would stop, the bad record is taken to end with its first line.
 * If that line leaves something open, the record also takes the lines that follow while they are indented further or
 * start with a closing bracket, as the rest of a pretty-printed record does.
 */
export class RecordSplitter {
  readonly #lines: Lines;
  readonly #document: DocumentSettings;
  readonly #warnings: RecordWarnings | undefined;
  readonly #sifting = this.#sift();
  #trial: RecordValidator | undefined;
  /** The start of the furthest line that a failed trial reached, and how many more have failed short of it. */
  #triedUntil = 0;
  #retries = 0;

  constructor(
    private readonly settings: SplitterSettings,
    decoder: ChunkDecoder,
  ) {
    this.#lines = new Lines(decoder, settings.simd);
    this.#document = {
      isJsonc: false,
      refusePrototypeKeys: false,
      ...settings,
      maxDiagnostics: limit('maxDiagnostics', settings.maxDiagnostics),
      maxLength: settings.maxRecordLength ?? Math.max(settings.maxLength, LIMITS.maxLength.byDefault),
    };
    this.#warnings = settings.expectations && new RecordWarnings(this.#document, settings.expectations);
  }

  /**
   * Gives `undefined` when the intake needs another chunk, and `null` at the end. Throws a `ParseError` if the rest of
   * the input cannot be decoded.
   */
  next(): GoodRecords | RecordFindings | undefined | null {
    const { done, value } = this.#sifting.next();
    return done ? null : value;
  }

  *#sift(): Sifting {
    const lines = this.#lines;
    while (yield* lines.moveToRecord()) {
      const end = this.#cleanEnd();
      if (end > lines.start) {
        yield* report(this.#warnings?.afterCleanRecords());
        yield { bytes: lines.bytesUntil(end), origin: lines.origin() };
        lines.moveTo(end);
      } else if (!(yield* this.#takeGoodLine())) {
        this.#trial = undefined;
        yield* this.#takeBadRecord();
      }
    }
  }

  /** The end of the lines that the fast way vouches for. */
  #cleanEnd(): number {
    const { window, start, end, isMidLine } = this.#lines;
    if (isMidLine || end - start > this.#document.maxLength) return start;
    const settings = this.#warnings?.looksForNotJson ? { ...this.settings, jsonOnly: true } : this.settings;
    return window.base + cleanLines(window, start - window.base, settings);
  }

  /** Takes records until a line ends with nothing open. Gives `false` if it has to stop at a bad one. */
  *#takeGoodLine(): Sifting<boolean> {
    const lines = this.#lines;
    const { maxLength } = this.#document;
    this.#trial ??= new RecordValidator(this.settings, lines.decoder.isText, this.#warnings !== undefined);
    const trial = this.#trial;
    if (lines.start >= this.#triedUntil) this.#retries = 0;
    let lineStart = lines.start;
    for (let read = lines.start; ; ) {
      const isOver = read === lines.end && !(yield* lines.reach(read));
      const lineEnd = lines.findLineEnd(read);
      const endsLine = isOver || lineEnd < lines.end;
      const endsInBreak = endsLine && isLineBreak(lines.byteAt(lineEnd));
      const from = read;
      read = endsInBreak ? lineEnd + 1 : lineEnd;
      trial.add(lines.bytesUntil(read, from), from);
      let step = trial.advance();
      for (; step === 'next-record' && trial.nextStart - lines.start <= maxLength; step = trial.advance()) {
        yield* this.#give(trial.nextStart, trial.takeIsPlain());
      }
      if (step === 'more' && endsLine && !endsInBreak) {
        trial.addLineBreak();
        step = trial.advance();
      }
      if (step !== 'more' || lineEnd - lines.start > maxLength) break;
      if (!endsLine) continue;

      const verdict = trial.finishLine();
      if (verdict === 'whole') {
        yield* this.#give(read, trial.takeIsPlain());
        return true;
      }
      if (verdict === 'broken' || !endsInBreak || this.#retries >= MOST_RETRIES) break;
      lineStart = read;
    }
    if (lineStart > lines.start) this.#retries++;
    this.#triedUntil = Math.max(this.#triedUntil, lineStart);
    return false;
  }

  *#give(end: number, isPlain: boolean): Sifting {
    const lines = this.#lines;
    if (this.#warnings) {
      const { text } = lines.textUntil(end);
      const plain = { text, origin: lines.origin(), diagnostics: [], secondValue: undefined };
      for (const record of isPlain ? [plain] : this.#diagnose(text)) yield* this.#warn(record);
    }
    yield { bytes: lines.bytesUntil(end), origin: lines.origin() };
    lines.moveTo(end);
  }

  *#takeBadRecord(): Sifting {
    const lines = this.#lines;
    const origin = lines.origin();
    const startOffset = lines.start;
    let end = yield* this.#endOfLine(startOffset, startOffset);
    if (end - startOffset <= this.#document.maxLength && this.#leavesOpen(end)) {
      end = yield* this.#endOfOpenRecord(end, startOffset);
    }
    if (end - startOffset > this.#document.maxLength) {
      const diagnostic = limitError('maxLength', this.#document.maxLength, origin, 0);
      yield { findings: [{ diagnostic, surroundings: undefined }] };
    } else yield* this.#judge(end);
    lines.start = end;
    lines.isMidLine = true;
  }

  #leavesOpen(lineEnd: number): boolean {
    let isOpen = false;
    for (const { diagnostics } of this.#diagnose(this.#textWithBreak(lineEnd).text)) {
      isOpen = diagnostics.some(({ code }) => code === 'unexpected-end');
    }
    return isOpen;
  }

  *#endOfOpenRecord(firstLineEnd: number, startOffset: number): Waiting<number> {
    const lines = this.#lines;
    let end = firstLineEnd;
    let indent = 0;
    for (let offset = end; offset < lines.end || (yield* lines.reach(offset)); offset++) {
      const byte = lines.byteAt(offset);
      if (isWhiteSpace(byte)) indent = isLineBreak(byte) ? 0 : indent + 1;
      else if (lines.endsLine(byte)) break;
      else if (indent > lines.indent || byte === Char.RightBrace || byte === Char.RightBracket) {
        end = yield* this.#endOfLine(offset, startOffset);
        offset = end - 1;
      } else break;
      if (offset - end > this.#document.maxLength) break;
    }
    return end;
  }

  /** A record that has grown too long is reported without its text, so its bytes are let go. */
  *#endOfLine(from: number, startOffset: number): Waiting<number> {
    const lines = this.#lines;
    for (let end = lines.findLineEnd(from); ; end = lines.findLineEnd(end)) {
      if (end - startOffset > this.#document.maxLength) lines.start = end;
      if (end < lines.end || !(yield* lines.reach(end))) return end;
    }
  }

  /** Reports the text that a trial refused. Good records may follow the bad one in it. */
  *#judge(end: number): Sifting {
    const { decoder } = this.#lines;
    const { text, isWhole } = this.#textWithBreak(end);
    if (!isWhole) {
      const origin = this.#lines.origin();
      const diagnostic = encodingError(decoder.encoding, placeWithin(origin, new Places(text, 1).at(text.length)));
      if (decoder.hasFailed && end === this.#lines.end) throw new ParseError(diagnostic);
      yield { findings: [this.#findingIn({ text, origin }, diagnostic)] };
      return;
    }
    for (const record of this.#diagnose(text)) {
      if (record.diagnostics.some(isError)) {
        yield { findings: record.diagnostics.map((diagnostic) => this.#findingIn(record, diagnostic)), record };
      } else {
        yield* this.#warn(record);
        yield { bytes: encodeText(record.text), origin: record.origin };
      }
      this.#lines.isMidLine = true;
    }
  }

  #textWithBreak(end: number): { text: string; isWhole: boolean } {
    return this.#lines.textUntil(isLineBreak(this.#lines.byteAt(end)) ? end + 1 : end);
  }

  #diagnose(text: string): Iterable<DiagnosedRecord> {
    return diagnoseRecords(text, this.#lines.origin(), this.#document);
  }

  #warn(record: DiagnosedRecord): RecordFindings[] {
    const find = (diagnostic: Diagnostic): Finding => this.#findingIn(record, diagnostic);
    return report(this.#warnings?.of(record, this.#lines.isMidLine, find));
  }

  #findingIn({ text, origin }: { text: string; origin: Place }, diagnostic: Diagnostic): Finding {
    const { isMidLine, indent } = this.#lines;
    const lead = isMidLine ? '…' : ' '.repeat(Math.min(indent, EXCERPT_REACH));
    return findingIn(text, diagnostic, origin.offset, lead);
  }
}

function report(findings: Finding[] | undefined): RecordFindings[] {
  return findings?.length ? [{ findings }] : [];
}

/** For a diagnostic in a text that begins at `textOffset` of its input, with `lead` before it on its line. */
export function findingIn(text: string, diagnostic: Diagnostic, textOffset = 0, lead = ''): Finding {
  const index = diagnostic.offset - textOffset;
  const before = (index < EXCERPT_REACH ? lead : '') + text.slice(Math.max(index - EXCERPT_REACH, 0), index);
  return { diagnostic, surroundings: { before, after: text.slice(index, index + EXCERPT_REACH) } };
}
