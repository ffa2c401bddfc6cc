// Checks an open document as `struple check` checks a file.
import { DiagnosticSeverity, type Diagnostic as ProtocolDiagnostic } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { checkFile } from '../files/check-file.js';
import { InputFile } from '../files/input-file.js';
import type { SchemaFiles } from '../files/schema-files.js';
import { validate } from '../parse/parse.js';
import type { StandardSchema } from '../parse/standard-schema.js';
import { type Diagnostic, type Fix, isError } from '../text/errors.js';
import type { InputDialect } from '../text/options.js';
import { contentStart } from '../text/places.js';
import { rangeOf, readingOf } from './documents.js';

export interface Problem {
  diagnostic: ProtocolDiagnostic;
  /** Its offsets are those of the document. */
  fix?: Fix;
  /** It is about the schema, and not the document. */
  isNote?: boolean;
}

/** The library limits the diagnostics of one record. This limits those of a file of records. */
const MOST_PROBLEMS = 1000;

/** A file that is read from the editor's text, as standard input would be, and not from the disk. */
class OpenFile extends InputFile {
  override readonly isStandardInput = true;

  constructor(name: string, text: string) {
    super(name, { stdin: chunksOf(text) });
  }
}

export async function* chunksOf(text: string): AsyncGenerator<Uint8Array> {
  yield Buffer.from(text);
}

/** With `schemas`, a document that has a `$schema` key is checked against that too. */
export async function findProblems(document: TextDocument, schemas: SchemaFiles | undefined): Promise<Problem[]> {
  const { path, name, dialect, lines } = readingOf(document);
  const text = document.getText();
  const schemaKey = text.indexOf('$schema');
  const notes = new Set<string>();
  const schema = schemas && path && schemaKey >= 0 ? ownSchema(schemas, path, notes) : undefined;

  // Offsets in decoded bytes do not count a byte-order mark, and those in the editor's text do.
  const shift = contentStart(text);
  const problems: Problem[] = [];
  const fixInLine = lineFixer(document, dialect);
  const options = { dialect, lines, schema, encoding: 'utf-8' };
  for await (const { findings } of checkFile(new OpenFile(name, text), options)) {
    for (const { diagnostic } of findings) {
      const problem = problemOf(document, diagnostic, shift);
      problems.push(lines ? { ...problem, fix: fixInLine(problem.diagnostic) } : problem);
    }
    if (problems.length >= MOST_PROBLEMS) break;
  }
  for (const message of notes) {
    const range = rangeOf(document, schemaKey, schemaKey + '$schema'.length);
    problems.push({
      diagnostic: { range, message, severity: DiagnosticSeverity.Warning, code: 'schema', source: 'struple' },
      isNote: true,
    });
  }
  return problems;
}

/** A schema that cannot be used becomes a note, so that the document's other diagnostics are still shown. */
function ownSchema(schemas: SchemaFiles, path: string, notes: Set<string>): StandardSchema {
  const schema = schemas.ownSchema(path);
  const check = (value: unknown) => {
    try {
      const result = Object(value).$schema === undefined ? { value } : schema['~standard'].validate(value);
      for (const warning of schema.warnings) notes.add(warning);
      return result;
    } catch (error) {
      notes.add((error as Error).message);
      return { value };
    }
  };
  return { '~standard': { validate: check } };
}

function problemOf(document: TextDocument, found: Diagnostic, shift: number): Problem {
  const { code, message, offset, length, fix } = found;
  const range = rangeOf(document, offset + shift, offset + shift + length);
  const severity = isError(found) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  return {
    diagnostic: { range, severity, code, message, source: 'struple' },
    fix: fix && shifted(fix, shift),
  };
}

function shifted(fix: Fix, by: number): Fix {
  return { ...fix, edits: fix.edits.map((edit) => ({ ...edit, offset: edit.offset + by })) };
}

/** The diagnostics of records come without fixes. A record's line, checked as a document, has the same mistake with one. */
function lineFixer(document: TextDocument, dialect: InputDialect): (problem: ProtocolDiagnostic) => Fix | undefined {
  let checked: { line: number; diagnostics: Diagnostic[] } | undefined;
  return ({ range: { start }, code }) => {
    const { line } = start;
    const range = { start: { line, character: 0 }, end: { line, character: Number.MAX_SAFE_INTEGER } };
    if (checked?.line !== line) checked = { line, diagnostics: validate(document.getText(range), { dialect }) };
    const fix = checked.diagnostics.find((one) => one.code === code && one.offset === start.character)?.fix;
    return fix && shifted(fix, document.offsetAt(range.start));
  };
}
