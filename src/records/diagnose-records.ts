// Diagnoses the text of a line, or of a few lines that belong together, which may hold several values.

import { diagnose } from '../diagnose/diagnose.js';
import { Report } from '../diagnose/report.js';
import type { DocumentSettings } from '../diagnose/settings.js';
import { scanLexeme } from '../syntax/lexemes.js';
import { closes, opens, Token } from '../syntax/states.js';
import type { Diagnostic } from '../text/errors.js';
import { type Place, Places, placeWithin } from '../text/places.js';

export interface DiagnosedRecord {
  text: string;
  origin: Place;
  diagnostics: Diagnostic[];
  /** Where a second value starts that is not a record of its own, as in `404 "not found"`. */
  secondValue: Place | undefined;
}

/**
 * A line is good or bad as a whole, so that `404 not found` does not yield the record 404. The exception is a line such
 * as `{"a":1,}{"a":2}`, where one record ends in a bracket and the next starts with the same kind.
 */
export function* diagnoseRecords(text: string, origin: Place, settings: DocumentSettings): Generator<DiagnosedRecord> {
  const places = new Places(text, 1);
  for (let start = 0; start < text.length; ) {
    const end = recordEnd(text, start);
    yield diagnoseValues(text.slice(start, end), placeWithin(origin, places.at(start)), settings);
    start = end;
  }
}

function recordEnd(text: string, start: number): number {
  const first = scanLexeme(text, start);
  let lexeme = first;
  let depth = 0;
  do {
    depth += Number(opens(lexeme.token)) - Number(closes(lexeme.token));
    lexeme = scanLexeme(text, lexeme.end);
  } while (depth > 0 && lexeme.token !== Token.End);
  return opens(first.token) && lexeme.token === first.token ? lexeme.start : text.length;
}

function diagnoseValues(text: string, origin: Place, settings: DocumentSettings): DiagnosedRecord {
  const record: DiagnosedRecord = { text, origin, diagnostics: [], secondValue: undefined };
  for (let start: Place | undefined = origin; start && record.diagnostics.length < settings.maxDiagnostics; ) {
    const report = new Report(settings.maxDiagnostics);
    diagnose(text.slice(start.offset - origin.offset), settings, report, { findsDuplicates: true, origin: start });
    const diagnostics = report.list();
    const last: Diagnostic | undefined = diagnostics.at(-1);
    const startsValue: boolean =
      last?.code === 'trailing-content' && !/[,:\]}]/.test(text[last.offset - origin.offset]);
    start = startsValue ? diagnostics.pop() : undefined;
    record.secondValue ??= start;
    for (const diagnostic of diagnostics) {
      const message = diagnostic.message.replace(/(?<=^The |before the )input(?= ends)/, 'record');
      record.diagnostics.push({ ...diagnostic, message });
    }
  }
  return record;
}
