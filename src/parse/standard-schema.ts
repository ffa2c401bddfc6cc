import { describePath } from '../text/describe-path.js';
import { type Diagnostic, errorAt, ValueError } from '../text/errors.js';
import { invalidOption } from '../text/options.js';
import { type Place, Places } from '../text/places.js';
import type { Path } from '../text/value.js';
import { clipped, visible } from '../text/visible.js';
import { locate, type Target } from './locate.js';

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
    /** The version of the standard, which is 1. */
    readonly version?: number;
    /** The library that made the schema. */
    readonly vendor?: string;
    /** What other libraries infer their types from. Struple does not read it. */
    readonly types?: unknown;
    /** Checks a value. Only `parseBody` awaits a promise. */
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
  };
}

/**
 * Options whose schema, if they have one, gives a `T`. It makes `parse<Config>(text, { schema })` an error if the schema
 * gives something else. The index stands for `NoInfer`, which TypeScript has only from 5.4 on.
 */
export type OptionsGiving<Options, T> =
  Omit<Options, 'schema'> | Partial<Record<'schema', StandardSchema<[T][T extends unknown ? 0 : never]> | undefined>>;

export function checkSchema(schema: StandardSchema | undefined): StandardSchema | undefined {
  if (schema === undefined || typeof schema?.['~standard']?.validate === 'function') return schema;
  throw invalidOption('schema', 'a Standard Schema, such as one from Zod, Valibot or ArkType', schema);
}

/** An issue of any kind of schema, ready to be placed. */
export interface Issue extends Target {
  message: string;
}

/** Placing an issue costs about a kilobyte, so of a flood only this many more than can be listed are put in order. */
const SPARE_ISSUES = 10_000;

/** Says that a value fits, and is its own output. After a no, `validate` decides. */
export type QuickTest = (value: unknown) => boolean;

/** Our own schemas have one, for parsed values: those cannot contain themselves, which `validate` has to look for. */
const QUICK_TEST = /* @__PURE__ */ Symbol.for('struple.quickTest');

/** It is kept on the function, so that it does not outlive a `validate` that a user replaces. */
export function withQuickTest<Validate extends object>(validate: Validate, test: QuickTest): Validate {
  return Object.assign(validate, { [QUICK_TEST]: test });
}

export function quickTestOf(schema: StandardSchema): QuickTest | undefined {
  return (schema['~standard'].validate as { [QUICK_TEST]?: QuickTest })[QUICK_TEST];
}

/** What the schema says of a parsed value, now or later. */
export function askSchema(
  schema: StandardSchema,
  value: unknown,
): SchemaResult<unknown> | Promise<SchemaResult<unknown>> {
  return quickTestOf(schema)?.(value) ? { value } : schema['~standard'].validate(value);
}

/** The schema's output, or else its issues, of which there is at least one. */
export function runSchema(schema: StandardSchema, value: unknown): { output: unknown; issues?: Iterable<Issue> } {
  const result = askSchema(schema, value);
  if ('then' in result) {
    // Nobody will await it, and its rejection must not end the process.
    result.then(undefined, () => {});
    const message = 'The schema is asynchronous: use parseBody, or parse without it and await it on the result';
    throw new ValueError('async-schema', message);
  }
  return result.issues ? { output: undefined, issues: readIssues(result.issues) } : { output: result.value };
}

/** The schema's output, or its issues as diagnostics in the order of the text, which only those need. */
export function applySchema(
  schema: StandardSchema,
  value: unknown,
  text: () => string,
  maxDiagnostics: number,
): { output: unknown; errors: Diagnostic[] } {
  const { output, issues } = runSchema(schema, value);
  return { output, errors: issues ? placeIssues(text(), issues, maxDiagnostics) : [] };
}

export function issueDiagnostic({ path, message }: Issue, place: Place, length: number): Diagnostic {
  const subject = path.length > 0 ? `${describePath(path)}: ` : '';
  return { ...errorAt(place, length, 'schema', subject + visible(message)), path };
}

/** Diagnostics in the order of the text: one more than `maxDiagnostics` if there are more, so that a list can say so. */
export function placeIssues(text: string, issues: Iterable<Issue>, maxDiagnostics: number): Diagnostic[] {
  const taken: Issue[] = [];
  for (const issue of issues) if (taken.push(issue) > maxDiagnostics + SPARE_ISSUES) break;
  const places = new Places(text);
  return locate(text, taken)
    .map(({ start, end }, index) => ({ start, end, issue: taken[index] }))
    .sort((one, other) => one.start - other.start)
    .slice(0, maxDiagnostics + 1)
    .map(({ start, end, issue }) => issueDiagnostic(issue, places.at(start), end - start));
}

/** The standard cannot say that a key is at fault and not its value, so Zod and Valibot each say it in their own way. */
interface KeyIssue extends SchemaIssue {
  code?: unknown;
  keys?: unknown;
}

export function* readIssues(issues: readonly KeyIssue[]): Generator<Issue> {
  if (issues.length === 0) yield { path: [], isKey: false, message: 'The schema refuses the value' };
  for (const { message, path: steps, code, keys } of issues) {
    const path: Path = Array.from(steps ?? [], (step) => {
      const key = typeof step === 'object' && step !== null ? step.key : step;
      return typeof key === 'number' ? key : String(key);
    });
    if (code === 'unrecognized_keys' && Array.isArray(keys) && keys.length > 0) {
      // Zod's own words list all the keys, and each diagnostic is about one.
      const isStock = message.startsWith('Unrecognized keys');
      for (const key of keys.map(String)) {
        yield { path: [...path, key], isKey: true, message: isStock ? `Unrecognized key: "${clipped(key)}"` : message };
      }
    } else {
      const origin = (steps?.[path.length - 1] as { origin?: unknown } | undefined)?.origin;
      yield { path, isKey: code === 'invalid_key' || origin === 'key', message };
    }
  }
}
