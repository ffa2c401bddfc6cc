// Splits a sequence into good records, bad ones and the gaps between them, so that a bad one hides none of the others.
import { type ChunkDecoder, PIECE } from '../bytes/chunk-decoder.js';
import { cleanLines } from '../bytes/driver/clean-lines.js';
import type { InputBuffer } from '../bytes/input-buffer.js';
import type { NeedsInput } from '../bytes/needs-input.js';
import type { ReaderSettings } from '../bytes/settings.js';
import { encodeText } from '../bytes/utf8.js';
import type { DocumentSettings } from '../diagnose/settings.js';
import { encodingError } from '../text/encoding.js';
import { type Diagnostic, isError, ParseError } from '../text/errors.js';
import { EXCERPT_REACH, type Finding, findingIn } from '../text/excerpt.js';
import { LIMITS, limit, limitError } from '../text/limits.js';
import { cutNumberError } from '../text/numbers.js';
import { type Place, Places, placeWithin } from '../text/places.js';
import type { Value } from '../text/value.js';
import { badRecordEnd } from './bad-record.js';
import { type DiagnosedRecord, diagnoseRecords } from './diagnose-records.js';
import { LineBuffer, opensRecord, type Waiting } from './line-buffer.js';
import { type Cause, RecordValidator, type Verdict } from './validator.js';
import { type Expectations, RecordWarnings } from './warnings.js';

export interface SplitterSettings extends ReaderSettings {
  /** The most for one record. Default 100. */
  maxDiagnostics?: number;
  /** A record is held until it is validated. By default it may be as long as a text for `parse`, or as a token. */
  maxRecordLength?: number;
  /** Asks for warnings. Without it, only bad records are reported. */
  expectations?: Expectations;
  /** Asks for the values of the good records, where the kernel can build them as it reads. */
  buildsValues?: boolean;
}

/**
 * The good, bad and gap parts, in their order, are the whole input. Bytes are UTF-8 (WTF-8 if the source gave strings),
 * and are valid until the next part is asked for.
 */
export type Part =
  /** One or more whole records that a reader accepts, with the white space among and after them. */
  | { kind: 'good'; bytes: Uint8Array; origin: Place; isOneRecord?: boolean; values?: Value[] }
  /** The findings include an error. There is no text if it is too long, cannot be decoded, or only may be cut off. */
  | { kind: 'bad'; text: string | undefined; origin: Place; findings: Finding[] }
  /** White space, record separators and byte-order marks. */
  | { kind: 'gap'; bytes: Uint8Array; origin: Place }
  | { kind: 'warnings'; findings: Finding[] };

/** What stands next in the input, up to `end`. */
type Stretch =
  | Exclude<Verdict, { kind: 'invalid' }>
  /** `clean` lines each hold one record with nothing to report. Of a `suspect` stretch, only a diagnosis can tell. */
  | { kind: 'gap' | 'suspect'; end: number }
  | { kind: 'clean'; end: number; values?: Value[] }
  | { kind: 'too-long'; end: number; origin: Place; maxLength: number };

/** Reads the whole, valid lines from an index on for its own ends, and gives their end; or nothing, to pass. */
export type LineReader = (buffer: InputBuffer, from: number) => number | undefined;

type Parts = Generator<Part | NeedsInput, void>;

export class RecordSplitter {
  /** While this is set it has the first try at proving lines good, which spares its owner a second reading. */
  lineReader: LineReader | undefined;
  readonly #lines: LineBuffer;
  readonly #document: DocumentSettings;
  readonly #warnings: RecordWarnings | undefined;
  readonly #parts = this.#split();
  #isIdle = true;
  /** Takes only what needs no diagnosis. */
  #strict: RecordValidator;
  /** Finds the end of a record that is well formed, but is past a limit or is not the JSON that was expected. */
  readonly #lenient: RecordValidator;

  constructor(
    private readonly settings: SplitterSettings,
    decoder: ChunkDecoder,
  ) {
    this.#lines = new LineBuffer(decoder, settings.loadKernel);
    this.#document = {
      isJsonc: false,
      ...settings,
      maxDiagnostics: limit('maxDiagnostics', settings.maxDiagnostics),
      maxLength: settings.maxRecordLength ?? Math.max(settings.maxLength, LIMITS.maxLength.byDefault),
    };
    this.#warnings = settings.expectations && new RecordWarnings(this.#document, settings.expectations);
    this.#strict = this.#strictValidator();
    this.#lenient = new RecordValidator(this.#lines, withoutLimits(settings), this.#document.maxLength, false);
  }

  get buffer(): InputBuffer {
    return this.#lines.buffer;
  }

  /** Nothing that it has read bears on the next line. After a record separator, one may end any line. */
  isBetweenRecords(): boolean {
    const lines = this.#lines;
    return this.#isIdle && lines.start === lines.end && !lines.hasSeparators;
  }

  /**
   * Gives `null` at the end. Throws a `ParseError` if the rest of the input cannot be decoded.
   */
  next(): Part | null | NeedsInput {
    const { done, value } = this.#parts.next();
    return done ? null : value;
  }

  *#split(): Parts {
    const lines = this.#lines;
    for (; yield* lines.reach(lines.start); this.#isIdle = true) {
      this.#isIdle = false;
      const stretch = yield* this.#classify();
      const { end } = stretch;
      switch (stretch.kind) {
        case 'gap':
          yield { kind: 'gap', bytes: lines.bytesUntil(end), origin: lines.origin() };
          lines.moveOverGap(end);
          continue;
        case 'clean':
          yield* warningsPart(this.#warnings?.afterCleanRecords());
          yield { kind: 'good', bytes: lines.bytesUntil(end), origin: lines.origin(), values: stretch.values };
          break;
        case 'valid':
          if (this.#warnings) yield* this.#warnOfValid(end, stretch.isPlain);
          yield { kind: 'good', bytes: lines.bytesUntil(end), origin: lines.origin(), isOneRecord: stretch.isPlain };
          break;
        case 'suspect':
          yield* this.#diagnose(end);
          break;
        case 'cut-number':
          yield this.#refuse(end, stretch.numberStart, (place) => cutNumberError(place, end - stretch.numberStart));
          break;
        case 'too-long': {
          const diagnostic = limitError('maxLength', stretch.maxLength, stretch.origin, 0);
          const findings = [{ diagnostic, surroundings: undefined }];
          yield { kind: 'bad', text: undefined, origin: stretch.origin, findings };
        }
      }
      lines.moveTo(end);
    }
  }

  /** Tries the cheapest way first. */
  *#classify(): Waiting<Stretch> {
    const lines = this.#lines;
    const { start, isMidLine } = lines;
    const gapEnd = yield* lines.gapEnd();
    if (gapEnd > start) return { kind: 'gap', end: gapEnd };

    const mayBeClean = !isMidLine && opensRecord(lines.byteAt(start));
    const clean = mayBeClean ? yield* this.#cleanLines() : undefined;
    if (clean && clean.end > start) return clean;

    const verdict = yield* this.#strict.validate();
    if (verdict.kind !== 'invalid') {
      const isClean = mayBeClean && verdict.kind === 'valid' && verdict.isPlain && verdict.isWholeLine;
      return isClean ? { kind: 'clean', end: verdict.end } : verdict;
    }
    return yield* this.#classifyRefused(verdict.cause);
  }

  *#classifyRefused(cause: Cause): Waiting<Stretch> {
    const lines = this.#lines;
    const { start } = lines;
    const origin = lines.origin();
    const mayBeWellFormed = cause !== 'syntax' || this.#warnings?.looksForNotJson;
    const verdict = mayBeWellFormed ? yield* this.#lenient.validate() : undefined;
    if (verdict?.kind === 'cut-number') return verdict;
    const end = verdict?.kind === 'valid' ? verdict.end : yield* badRecordEnd(lines, this.#document);
    const wasHeld = lines.start === start;
    if (wasHeld && cause !== 'long-token') return { kind: 'suspect', end };
    return { kind: 'too-long', end, origin, maxLength: (wasHeld ? this.#strict.settings : this.#document).maxLength };
  }

  /** The lines that the kernel vouches for, which may be none. */
  *#cleanLines(): Waiting<Stretch> {
    const lines = this.#lines;
    const { buffer, start } = lines;
    // The kernel takes only whole lines. It is many times faster than the validator, so the rest is worth waiting for.
    yield* lines.reachLineEnd(PIECE);
    const from = start - buffer.base;
    const readUntil = this.lineReader?.(buffer, from);
    if (readUntil !== undefined) return { kind: 'clean', end: buffer.base + readUntil };
    const { end, values } = cleanLines(buffer, from, this.#strict.settings, this.settings.buildsValues);
    return { kind: 'clean', end: buffer.base + end, values };
  }

  #strictValidator(): RecordValidator {
    const { settings } = this;
    const { maxLength } = this.#document;
    const jsonOnly = settings.jsonOnly || this.#warnings?.looksForNotJson === true;
    const strict = { ...settings, jsonOnly, maxLength: Math.min(settings.maxLength, maxLength) };
    return new RecordValidator(this.#lines, strict, maxLength, this.#warnings !== undefined);
  }

  *#warnOfValid(end: number, isPlain: boolean): Parts {
    const { text } = this.#lines.textUntil(end);
    const origin = this.#lines.origin();
    const records = isPlain ? [{ text, origin, diagnostics: [] }] : diagnoseRecords(text, origin, this.#document);
    for (const record of records) yield* this.#warn({ ...record, isJson: this.#strict.settings.jsonOnly });
  }

  /** Good records may share a line with a bad one. */
  *#diagnose(end: number): Parts {
    const lines = this.#lines;
    const { text, isWhole } = lines.textUntil(end);
    if (!isWhole) {
      const part = this.#refuse(end, end, (place) => encodingError(lines.decoder.encoding, place));
      if (lines.decoder.hasFailed && end === lines.end) throw new ParseError(part.findings[0].diagnostic);
      yield part;
      return;
    }
    for (const record of diagnoseRecords(text, lines.origin(), this.#document)) {
      const { origin, diagnostics } = record;
      if (diagnostics.some(isError)) {
        const findings = diagnostics.map((diagnostic) => this.#findingIn(record, diagnostic));
        yield { kind: 'bad', text: record.text, origin, findings };
      } else {
        yield* this.#warn(record);
        yield { kind: 'good', bytes: encodeText(record.text), origin };
      }
      lines.isMidLine = true;
    }
  }

  /** A bad record with one error, which is at `offset` or at the first bytes before it that cannot be decoded. */
  #refuse(end: number, offset: number, errorAt: (place: Place) => Diagnostic): Extract<Part, { kind: 'bad' }> {
    const lines = this.#lines;
    const origin = lines.origin();
    const before = lines.textUntil(offset).text;
    const diagnostic = errorAt(placeWithin(origin, new Places(before, 1).at(before.length)));
    const findings = [this.#findingIn({ text: lines.textUntil(end).text, origin }, diagnostic)];
    return { kind: 'bad', text: undefined, origin, findings };
  }

  #warn(record: DiagnosedRecord): Part[] {
    const warnings = this.#warnings;
    const lookedForNotJson = warnings?.looksForNotJson;
    const findings = warnings?.of(record, this.#lines.isMidLine, (diagnostic) => this.#findingIn(record, diagnostic));
    if (warnings?.looksForNotJson !== lookedForNotJson) this.#strict = this.#strictValidator();
    return warningsPart(findings);
  }

  #findingIn({ text, origin }: { text: string; origin: Place }, diagnostic: Diagnostic): Finding {
    const { isMidLine, indent } = this.#lines;
    const lead = isMidLine ? '…' : ' '.repeat(Math.min(indent, EXCERPT_REACH));
    return findingIn(text, diagnostic, origin.offset, lead);
  }
}

function warningsPart(findings: Finding[] | undefined): Part[] {
  return findings?.length ? [{ kind: 'warnings', findings }] : [];
}

/** The depth keeps a limit, because each open bracket takes memory. */
function withoutLimits(settings: ReaderSettings): ReaderSettings {
  const maxDepth = Math.max(settings.maxDepth, LIMITS.maxDepth.byDefault);
  return {
    ...settings,
    refuseDuplicates: false,
    refusePrototypeKeys: false,
    maxDepth,
    maxLength: Infinity,
    maxIntegerDigits: Infinity,
    maxContainers: Infinity,
  };
}
