import { Report } from '../diagnose/check/report.js';
import { diagnose } from '../diagnose/diagnose.js';
import { readText } from '../diagnose/read-text.js';
import { type Diagnostic, ParseError } from '../text/errors.js';
import { forgetLastMatch } from '../text/strings.js';
import type { InputLike, Value } from '../text/value.js';
import { buildIfClean, isClean } from './accept.js';
import { assemble } from './assemble.js';
import { revive } from './revive.js';
import { type ParseOptions, type ParseSettings, parseSettings } from './settings.js';
import { applySchema, type OptionsGiving, type StandardSchema } from './standard-schema.js';

/**
 * Parses untrusted input and checks the value against a schema.
 *
 * @returns The schema's output.
 * @throws {@link ParseError} at the first mistake, or with all the schema's issues.
 */
export function parse<Output>(
  input: InputLike,
  options: ParseOptions & Record<'schema', StandardSchema<Output>>,
): Output;
/**
 * Parses untrusted input strictly.
 *
 * @throws {@link ParseError} at the first mistake.
 * @example
 * parse("{id: 9007199254740993, name: 'Honey'}"); // => { id: 9007199254740993n, name: 'Honey' }
 */
export function parse<T = Value>(input: InputLike, options?: OptionsGiving<ParseOptions, T>): T;
/** The same, where it is known only at run time whether there is a schema. */
export function parse(input: InputLike, options?: ParseOptions): Value;
export function parse(input: InputLike, options?: ParseOptions): unknown {
  const settings = parseSettings(options);
  const { text, error } = readText(input, settings);
  if (error) throw new ParseError(error);
  let value = buildIfClean(text, settings);
  if (value === undefined) {
    const report = new Report(1);
    diagnose(text, settings, report, { findsDuplicates: false });
    if (!report.hasErrors) value = assemble(text, settings.integers);
    forgetLastMatch();
    if (value === undefined) throw new ParseError(report.list()[0]);
  }
  return outputOf(() => text, value, settings);
}

/** What `parse` gives for the value of a valid text. The text is needed only by a reviver, or to place an issue. */
export function outputOf(text: () => string, value: Value, settings: ParseSettings): unknown {
  if (!settings.reviver && !settings.schema) return value;
  const { output, errors } = finish(text, value, settings);
  if (errors.length > 0) throw new ParseError(errors[0], errors.slice(1, settings.maxDiagnostics));
  return output;
}

/**
 * Lists every mistake in the input, one diagnostic each. It never throws on bad input.
 *
 * @example
 * validate('[1 2 3]').map(({ code, column }) => `${code} at ${column}`); // => ['missing-comma at 4', 'missing-comma at 6']
 */
export function validate(input: InputLike, options?: ParseOptions): Diagnostic[] {
  const settings = parseSettings(options);
  const { text, error } = readText(input, settings);
  if (error) return [error];
  const report = new Report(settings.maxDiagnostics);
  if (!isClean(text, settings)) {
    diagnose(text, settings, report, { findsDuplicates: true });
    forgetLastMatch();
  }
  return listWithSchemaIssues(report, text, settings);
}

export function listWithSchemaIssues(report: Report, text: string, settings: ParseSettings): Diagnostic[] {
  if (settings.schema && !report.hasErrors) {
    const value = buildIfClean(text, settings) ?? assemble(text, settings.integers);
    report.addAll(finish(() => text, value, settings).errors);
  }
  return report.list();
}

/** Applies the reviver and the schema to the value of a valid text. */
function finish(text: () => string, value: Value, settings: ParseSettings): ReturnType<typeof applySchema> {
  const { reviver, schema, maxDiagnostics } = settings;
  try {
    const revived = reviver ? revive(value, text(), reviver) : value;
    return schema ? applySchema(schema, revived, text, maxDiagnostics) : { output: revived, errors: [] };
  } finally {
    forgetLastMatch();
  }
}
