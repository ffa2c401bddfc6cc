import { limit, type SyntaxSettings, syntaxSettings } from '../text/limits.js';
import { callback, optionsOf, type SyntaxOptions } from '../text/options.js';
import type { Reviver } from '../text/revive.js';
import { checkSchema, type StandardSchema } from './schema.js';

/** The options of {@link parse}, {@link validate} and {@link parseCst}. */
export interface ParseOptions extends SyntaxOptions {
  /** As the reviver of `JSON.parse`. It runs before the schema. */
  reviver?: Reviver;
  /** Any synchronous Standard Schema, such as one from Zod, Valibot or ArkType. */
  schema?: StandardSchema;
  /** The most keys in one object. Default 5,000,000. */
  maxKeys?: number;
  /** The most objects, arrays and binary values in the document. Default 10,000,000. */
  maxContainers?: number;
  /** The most diagnostics to return. Default 100. */
  maxDiagnostics?: number;
}

export interface ParseSettings extends SyntaxSettings {
  reviver: Reviver | undefined;
  schema: StandardSchema | undefined;
  maxKeys: number;
  maxContainers: number;
  maxDiagnostics: number;
}

export function parseSettings(given: ParseOptions | undefined): ParseSettings {
  const options = optionsOf(given);
  return Object.assign(syntaxSettings(options), {
    reviver: callback('reviver', options.reviver),
    schema: checkSchema(options.schema),
    maxKeys: limit('maxKeys', options.maxKeys),
    maxContainers: limit('maxContainers', options.maxContainers),
    maxDiagnostics: limit('maxDiagnostics', options.maxDiagnostics),
  });
}
