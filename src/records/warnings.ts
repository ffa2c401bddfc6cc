// What `check` says of records that are valid, but that other programs would not take.

import { strayLineWarning } from '../bytes/stray-line.js';
import { notJsonWarning } from '../diagnose/not-json.js';
import type { DocumentSettings } from '../diagnose/settings.js';
import { type Diagnostic, errorAt, isError } from '../text/errors.js';
import type { Finding } from '../text/excerpt.js';
import type { Place } from '../text/places.js';
import { type DiagnosedRecord, diagnoseRecords } from './diagnose-records.js';

/** What the name of a file promises, beyond being valid. */
export interface Expectations {
  json: boolean;
  oneRecordALine: boolean;
}

const FRAGMENT = /^(?:"(?:[^"\\]|\\.){0,200}"|'(?:[^'\\]|\\.){0,200}'|[^\s"'{[:]+)[ \t]*:/;
const SPANS_LINES = 'This record spans lines, which a reader of JSON Lines refuses: put it on one line';
const SHARES_LINE = 'This record shares its line, which a reader of JSON Lines refuses: put it on a line of its own';

export class RecordWarnings {
  /** The settings that find what is not JSON. One such warning is enough for a file. */
  #jsonSettings: DocumentSettings | undefined;
  /** Lines such as `Error: 503`. They are odd only beside other kinds of record, so they wait until one is seen. */
  #strayLines: Finding[] = [];
  #hasOtherRecords: boolean;
  #lastSharedLine = 0;

  constructor(
    private readonly settings: DocumentSettings,
    private readonly expectations: Expectations,
  ) {
    this.#jsonSettings = expectations.json && !settings.jsonOnly ? { ...settings, jsonOnly: true } : undefined;
    this.#hasOtherRecords = expectations.oneRecordALine;
  }

  get looksForNotJson(): boolean {
    return this.#jsonSettings !== undefined;
  }

  /** For records that have nothing to warn of themselves. */
  afterCleanRecords(): Finding[] {
    this.#hasOtherRecords = true;
    return this.#strayLines.splice(0);
  }

  of(record: DiagnosedRecord, isMidLine: boolean, find: (diagnostic: Diagnostic) => Finding): Finding[] {
    const { origin, secondValue } = record;
    const text = record.text.trimEnd();
    const spansLines = /[\r\n]/.test(text);
    const warning = (place: Place, length: number, message: string): Diagnostic => ({
      ...errorAt(place, length, 'record-layout', message),
      severity: 'warning',
    });
    const isFragment = FRAGMENT.test(text);
    const earlier = isFragment ? [] : this.afterCleanRecords();
    if (isFragment && !spansLines) {
      if (this.#strayLines.length < this.settings.maxDiagnostics) {
        this.#strayLines.push(find(strayLineWarning(origin, text.length)));
      }
      return [...(this.#hasOtherRecords ? this.#strayLines.splice(0) : []), ...record.diagnostics.map(find)];
    }

    const warnings = [...record.diagnostics, ...this.#notJson(record)];
    const sharer = isMidLine ? origin : secondValue;
    if (this.expectations.oneRecordALine && spansLines) warnings.push(warning(origin, 1, SPANS_LINES));
    else if (this.expectations.oneRecordALine && sharer && sharer.line !== this.#lastSharedLine) {
      this.#lastSharedLine = sharer.line;
      warnings.push(warning(sharer, 1, SHARES_LINE));
    }
    return [...earlier, ...warnings.sort((one, other) => one.offset - other.offset).map(find)];
  }

  #notJson({ text, origin, isJson }: DiagnosedRecord): Diagnostic[] {
    if (!this.#jsonSettings || isJson) return [];
    const [{ diagnostics }] = diagnoseRecords(text, origin, this.#jsonSettings);
    const first = diagnostics.find(isError);
    if (first) this.#jsonSettings = undefined;
    return first ? [notJsonWarning(first)] : [];
  }
}
