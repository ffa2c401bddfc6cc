import {
  quickTestOf,
  type SchemaIssue,
  type SchemaResult,
  type StandardSchema,
  withQuickTest,
} from '../parse/standard-schema.js';
import { ValueError } from '../text/errors.js';
import { containsItself } from './exact-values.js';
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

export interface Validator {
  /** The quick way, for a value that does not contain itself. It also says no where it reaches no verdict. */
  surelyFits(value: unknown): boolean;
  /** There are none if it fits. */
  mistakesOf(value: unknown): Mistake[];
}

export function validatorOf(schema: Subschema): Validator {
  const judge = new Judge();
  const { verdicts } = judge;
  const tests = judge.testsOf(schema);
  const lister = new FailureLister(judge);
  return {
    surelyFits(value) {
      try {
        return verdicts.judge(tests, value);
      } catch {
        return false;
      } finally {
        verdicts.forget();
      }
    },
    mistakesOf(value) {
      if (containsItself(value)) {
        throw new ValueError('circular-value', 'The value contains itself, so no JSON Schema can check it');
      }
      try {
        if (verdicts.judge(tests, value)) return [];
        const mistakes = findMistakes(lister, schema, value);
        // The judge has the last word, even on what is not data, such as a member that is not enumerable.
        return mistakes.length > 0 ? mistakes : [{ path: [], isAtKey: false, message: 'The schema refuses the value' }];
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        const message = `The value is too large or too deep to check, or the schema loops: ${error.message}`;
        throw new ValueError('max-depth', message);
      } finally {
        verdicts.forget();
      }
    },
  };
}

export function standardSchema<T>({ surelyFits, mistakesOf }: Validator, warnings: string[]): JsonSchema<T> {
  const validate = (value: unknown): SchemaResult<T> => {
    const mistakes = mistakesOf(value);
    return mistakes.length > 0 ? { issues: mistakes.map(asIssue) } : { value: value as T };
  };
  return { '~standard': { version: 1, vendor: 'struple', validate: withQuickTest(validate, surelyFits) }, warnings };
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
  const quickTests = schemas.map(quickTestOf);
  return { '~standard': { validate: withQuickTest(validate, (value) => quickTests.every((test) => test?.(value))) } };
}
