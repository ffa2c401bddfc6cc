import { describePath } from '../text/describe-path.js';
import { type Diagnostic, errorAt, ValueError } from '../text/errors.js';
import { invalidOption } from '../text/options.js';
import { Places } from '../text/places.js';
import type { Path } from '../text/value.js';
import { visible } from '../text/visible.js';
import { locateValues } from './locate.js';

/** One thing that a schema found wrong. */
export interface SchemaIssue {
  /** The schema's own words. */
  readonly message: string;
  /** The keys that lead to the value, each bare or wrapped in an object. */
  readonly path?: ReadonlyArray<PropertyKey | Readonly<Record<'key', PropertyKey>>> | undefined;
}

/** What a schema says of a value. */
export type SchemaResult<Output> =
  | {
      /** The schema's output. */
      readonly value: Output;
      /** Absent on success. */
      readonly issues?: undefined;
    }
  | {
      /** What is wrong. */
      readonly issues: ReadonlyArray<SchemaIssue>;
    };

/** The part of the Standard Schema interface that Struple uses. Zod, Valibot and ArkType implement it. */
export interface StandardSchema<Output = unknown> {
  /** Where the standard keeps its members. */
  readonly '~standard': {
    /** Checks a value. Struple refuses a promise. */
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
  };
}

export function checkSchema(schema: StandardSchema | undefined): StandardSchema | undefined {
  if (schema === undefined || typeof schema?.['~standard']?.validate === 'function') return schema;
  throw invalidOption('schema', 'a Standard Schema, such as one from Zod, Valibot or ArkType', schema);
}

/** The schema's output, or its issues as diagnostics in the order of the text. */
export function applySchema(
  schema: StandardSchema,
  value: unknown,
  text: string,
): { output: unknown; errors: Diagnostic[] } {
  const result = schema['~standard'].validate(value);
  if ('then' in result) {
    // Nobody will await it, and its rejection must not end the process.
    result.then(undefined, () => {});
    const message = 'The schema is asynchronous: parse without it, then await the schema on the result';
    throw new ValueError('async-schema', message);
  }
  if (!result.issues) return { output: result.value, errors: [] };

  const issues = result.issues.length > 0 ? result.issues : [{ message: 'The schema refuses the value' }];
  const paths = issues.map(pathOf);
  const places = new Places(text);
  const errors = locateValues(text, paths)
    .map((lexeme, index) => ({ lexeme, index }))
    .sort((a, b) => a.lexeme.start - b.lexeme.start)
    .map(({ lexeme: { start, end }, index }) => {
      const subject = paths[index].length > 0 ? `${describePath(paths[index])}: ` : '';
      return errorAt(places.at(start), end - start, 'schema', subject + visible(issues[index].message));
    });
  return { output: undefined, errors };
}

function pathOf(issue: SchemaIssue): Path {
  return Array.from(issue.path ?? [], (step) => {
    const key = typeof step === 'object' && step !== null ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
}
