// Diagnoses the text of a line, or of a few lines that belong together, which may hold several values.

import { Report } from '../diagnose/check/report.js';
import { diagnose } from '../diagnose/diagnose.js';
import type { DocumentSettings } from '../diagnose/settings.js';
import { scanLexeme } from '../syntax/lexemes.js';
import { closes, opens, Token } from '../syntax/states.js';
import { type Diagnostic, isError } from '../text/errors.js';
import { type Place, Places, placeWithin, START } from '../text/places.js';

export interface DiagnosedRecord {
  text: string;
  origin: Place;
  diagnostics: Diagnostic[];
  /** Where a second value starts that is not a record of its own, as in `404 "not found"`. */
  secondValue?: Place;
  /** It is already known to be JSON. */
  isJson?: boolean;
}

/**
 * A line is good or bad as a whole, so that `404 not found` does not yield the record 404. The exceptions are where a
 * record in brackets is plainly apart from the rest: `{"a":1,}{"a":2}`, and next to the zero bytes that a crash leaves.
 */
export function* diagnoseRecords(text: string, origin: Place, settings: DocumentSettings): Generator<DiagnosedRecord> {
  const places = new Places(text, 1);
  const afterZeros = recordAfterZeros(text, settings);
  const before = text.slice(0, afterZeros);
  for (let start = 0; start < text.length; ) {
    const end = recordEnd(start < afterZeros ? before : text, start);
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
  const isApart = lexeme.token === first.token || text[lexeme.start] === '\0';
  return opens(first.token) && isApart ? lexeme.start : text.length;
}

/** Where `{"a":2}` starts in `{"a":"cut␀␀␀{"a":2}`. Without such a record, the end of the text. */
function recordAfterZeros(text: string, settings: DocumentSettings): number {
  const start = text.lastIndexOf('\0') + 1;
  if (start === 0 || !opens(scanLexeme(text, start).token)) return text.length;
  return diagnoseValues(text.slice(start), START, settings).diagnostics.some(isError) ? text.length : start;
}

function diagnoseValues(text: string, origin: Place, settings: DocumentSettings): DiagnosedRecord {
  const record: DiagnosedRecord = { text, origin, diagnostics: [] };
  for (let start: Place | undefined = origin; start && record.diagnostics.length < settings.maxDiagnostics; ) {
    const report = new Report(settings.maxDiagnostics);
    diagnose(text.slice(start.offset - origin.offset), settings, report, { findsDuplicates: true, origin: start });
    const diagnostics = report.list();
    const last: Diagnostic | undefined = diagnostics.at(-1);
    const startsValue: boolean =
      last?.code === 'trailing-content' && !/[,:\]}]/.test(text[last.offset - origin.offset]);
    start = startsValue ? diagnostics.pop() : undefined;
    record.secondValue ??= start;
    for (const diagnostic of diagnostics) record.diagnostics.push(diagnostic);
  }
  return record;
}
