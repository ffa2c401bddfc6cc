import type { SchemaIssue, SchemaResult, StandardSchema } from '../parse/standard-schema.js';
import { ValueError } from '../text/errors.js';
import { asPlain } from './exact-values.js';
import { FailureLister } from './failures.js';
import { Judge } from './judge.js';
import { findMistakes, type Mistake } from './mistakes.js';
import type { Subschema } from './subschema.js';

/** A JSON Schema that is ready for the `schema` option, or for any library that takes a Standard Schema. */
export interface JsonSchema<T = unknown> extends StandardSchema<T> {
  /** Where the standard keeps its members. */
  readonly '~standard': {
    /** The version of the standard. */
    readonly version: 1;
    /** Always `'struple'`. */
    readonly vendor: string;
    /** Checks a value, and gives the same value back if it fits. */
    readonly validate: (value: unknown) => SchemaResult<T>;
    /** Never set. Other libraries infer their types from it. */
    readonly types?: Readonly<Record<'input' | 'output', T>> | undefined;
  };
  /** Each construct of the schema that may be judged otherwise than its author meant, with its place. */
  warnings: string[];
}

/** Lists the mistakes of a value. There are none if it fits. */
export type Validator = (value: unknown) => Mistake[];

export function validatorOf(schema: Subschema): Validator {
  const judge = new Judge();
  const lister = new FailureLister(judge);
  return (value) => {
    const holder = asPlain([value]);
    try {
      if (judge.fits(schema, holder, 0)) return [];
      const mistakes = findMistakes(lister, schema, holder);
      // The judge has the last word, even on what is not data, such as a member whose value is `undefined`.
      return mistakes.length > 0 ? mistakes : [{ path: [], isAtKey: false, message: 'The schema refuses the value' }];
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new ValueError(
        'max-depth',
        `The value is too large or too deep to check, or the schema loops: ${error.message}`,
      );
    } finally {
      judge.forget();
    }
  };
}

export function standardSchema<T>(validator: Validator, warnings: string[]): JsonSchema<T> {
  const validate = (value: unknown): SchemaResult<T> => {
    const mistakes = validator(value);
    return mistakes.length > 0 ? { issues: mistakes.map(asIssue) } : { value: value as T };
  };
  return { '~standard': { version: 1, vendor: 'struple', validate }, warnings };
}

/** A key that is at fault is marked as Valibot marks it. */
function asIssue({ path, isAtKey, message }: Mistake): SchemaIssue {
  const last = { key: path[path.length - 1], origin: 'key' };
  return { message, path: isAtKey ? [...path.slice(0, -1), last] : path };
}

/** A schema that a value fits if it fits all of these. What several of them say is said once. */
export function allOf(schemas: JsonSchema[]): StandardSchema {
  const validate = (value: unknown): SchemaResult<unknown> => {
    const issues = schemas.flatMap((schema) => schema['~standard'].validate(value).issues ?? []);
    const distinct = new Map(issues.map((issue) => [JSON.stringify(issue), issue]));
    return issues.length > 0 ? { issues: [...distinct.values()] } : { value };
  };
  return { '~standard': { validate } };
}
