import type { Place } from './places.js';
import type { Path } from './value.js';

/** What is wrong with a text. The manual's page on errors explains each code. */
export type DiagnosticCode =
  | 'empty-input'
  | 'unexpected-end'
  | 'unexpected-character'
  | 'unexpected-token'
  | 'trailing-content'
  | 'mismatched-bracket'
  | 'missing-comma'
  | 'missing-colon'
  | 'missing-value'
  | 'extra-comma'
  | 'trailing-comma'
  | 'comment'
  | 'unclosed-string'
  | 'unescaped-quote'
  | 'wrong-quote'
  | 'invalid-escape'
  | 'control-character'
  | 'invalid-number'
  | 'non-finite-number'
  | 'number-overflow'
  | 'invalid-binary'
  | 'invalid-key'
  | 'bare-value'
  | 'foreign-literal'
  | 'not-json'
  | 'duplicate-key'
  | 'prototype-key'
  | 'invalid-encoding'
  | 'unsupported-encoding'
  | 'invalid-gzip'
  | 'record-layout'
  | 'max-depth'
  | 'max-length'
  | 'max-value-length'
  | 'max-integer-digits'
  | 'max-keys'
  | 'max-containers'
  | 'max-diagnostics'
  | 'tree-budget'
  | 'schema';

/** What is wrong with a value, a path, a template or a call. The manual's page on errors explains each code. */
export type ValueErrorCode =
  | 'invalid-option'
  | 'invalid-argument'
  | 'invalid-sequence'
  | 'non-finite-number'
  | 'circular-value'
  | 'unsupported-value'
  | 'max-depth'
  | 'max-length'
  | 'invalid-path'
  | 'invalid-template'
  | 'missing-path'
  | 'wrong-type'
  | 'async-schema';

/** Replaces one stretch of a text. */
export interface TextEdit {
  /** UTF-16 units from the start of the text, before any edit. */
  offset: number;
  /** UTF-16 units to remove. */
  length: number;
  /** What to put in their place. */
  text: string;
}

/** How to mend one mistake. */
export interface Fix {
  /** In the order of the text. They do not overlap, and belong together. */
  edits: TextEdit[];
  /** The slip has one meaning, and nothing is lost. Otherwise the fix guesses, or drops something. */
  isSafe: boolean;
}

/** One mistake in a text, with its place. */
export interface Diagnostic {
  /** A text with warnings alone is valid. */
  severity: 'error' | 'warning';
  /** The kind of mistake. */
  code: DiagnosticCode;
  /** What is wrong and what to write instead, on one line. */
  message: string;
  /** Starts at 1. */
  line: number;
  /** Starts at 1, and counts UTF-16 units. */
  column: number;
  /** UTF-16 units from the start of the text. */
  offset: number;
  /** UTF-16 units in the offending text; 0 where something is missing. */
  length: number;
  /** On a schema issue, the keys and indices of its value. */
  path?: Path;
  /** The edits that mend it, where there are any. A reader's errors have none. */
  fix?: Fix;
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === 'error';
}

export function errorAt(place: Place, length: number, code: DiagnosticCode, message: string): Diagnostic {
  return { severity: 'error', code, message, line: place.line, column: place.column, offset: place.offset, length };
}

/** Thrown for input that is not valid. Its message is one line and includes the place. */
export class ParseError extends SyntaxError {
  /** Always `'ParseError'`. */
  override readonly name = 'ParseError';
  /** The kind of mistake. */
  readonly code: DiagnosticCode;
  /** Starts at 1. */
  readonly line: number;
  /** Starts at 1, and counts UTF-16 units. */
  readonly column: number;
  /** UTF-16 units from the start of the text. */
  readonly offset: number;
  /** The mistake, for `formatDiagnostic`. A schema can find several, and all are here. */
  readonly diagnostics: Diagnostic[];
  /** The file that has the mistake, where a function of `struple/node` read it. */
  declare file?: string;

  /** Takes its code and place from `first`. */
  constructor(first: Diagnostic, others: Diagnostic[] = []) {
    super(`${first.message} (line ${first.line}, column ${first.column})`);
    this.code = first.code;
    this.line = first.line;
    this.column = first.column;
    this.offset = first.offset;
    this.diagnostics = [first, ...others];
  }
}

/** Thrown for a fault in writing, a path, a template, or the arguments of a call. */
export class ValueError extends TypeError {
  /** Always `'ValueError'`. */
  override readonly name = 'ValueError';
  /** The kind of fault. */
  readonly code: ValueErrorCode;
  /** Where in the value the fault is; empty for the root, or when no value is at fault. */
  readonly path: Path;
  /** For a bad path or template, the index of the offending character in it. */
  readonly offset: number | undefined;

  /** The message is used as it is. */
  constructor(code: ValueErrorCode, message: string, path: Path = [], offset?: number) {
    super(message);
    this.code = code;
    this.path = path;
    this.offset = offset;
  }
}
