import { type DocumentOptions, type DocumentSettings, documentSettings } from '../diagnose/settings.js';
import { callback, optionsOf } from '../text/options.js';
import type { Reviver } from './revive.js';
import { checkSchema, type StandardSchema } from './standard-schema.js';

/** The options of {@link parse} and {@link validate}, and of `parseCst`. */
export interface ParseOptions extends DocumentOptions {
  /** As the reviver of `JSON.parse`. It runs before the schema. */
  reviver?: Reviver;
  /** Any synchronous Standard Schema, such as one from Zod, Valibot or ArkType. */
  schema?: StandardSchema;
  /** Let `parse` use WebAssembly for a large input. Default `true`; the results are the same without it. */
  simd?: boolean;
}

export interface ParseSettings extends DocumentSettings {
  reviver: Reviver | undefined;
  schema: StandardSchema | undefined;
}

let defaults: ParseSettings | undefined;

export function parseSettings(given: ParseOptions | undefined): ParseSettings {
  if (given === undefined) {
    defaults ??= parseSettings({});
    return defaults;
  }
  const options = optionsOf(given);
  return Object.assign(documentSettings(options), {
    reviver: callback('reviver', options.reviver),
    schema: checkSchema(options.schema),
  });
}
