// The way in to JSON Schema for `struple/node`. The checker is loaded at the first call, and not with the entry point.
import type { JsonSchema } from '../schema/validator.js';
import { invalidOption, optionsOf } from '../text/options.js';
import { InputFile, pathOf } from './input-file.js';

/** The options of {@link loadSchema} and {@link loadOwnSchema}. */
export interface LoadSchemaOptions {
  /** Files and folders of schemas, which a `$ref` or a `$schema` may then reach by their `$id`. */
  references?: readonly (string | URL)[];
}

/**
 * Reads a JSON Schema from a file, with the local files that it refers to. The network is never used.
 *
 * @throws A `ValueError` with the code `invalid-argument` if the schema cannot be used.
 * @example
 * const schema = await loadSchema('event.schema.json');
 * validate('{}', { schema })[0].code; // => 'schema'
 */
export async function loadSchema<T = unknown>(path: string | URL, options?: LoadSchemaOptions): Promise<JsonSchema<T>> {
  return (await openSchemaFiles(options)).load(new InputFile(path));
}

/**
 * A schema for the document at `path`: it checks a value against the JSON Schema that the value's own `$schema` key names.
 * That may be a path from the document's folder, or the `$id` of one of the `references`. If it is another URL, or there is
 * no such key, the value passes and `warnings` says that it was not checked.
 *
 * The document chooses which file is read and which patterns are run, so use this only for documents that you trust.
 *
 * @example
 * const schema = await loadOwnSchema('event.json');
 * validate('{"$schema": "event.schema.json"}', { schema })[0].code; // => 'schema'
 */
export async function loadOwnSchema<T = unknown>(
  path: string | URL,
  options?: LoadSchemaOptions,
): Promise<JsonSchema<T>> {
  return (await openSchemaFiles(options)).ownSchema(pathOf(path));
}

async function openSchemaFiles(options?: LoadSchemaOptions) {
  const { references = [] } = optionsOf(options);
  if (!Array.isArray(references)) throw invalidOption('references', 'an array of files and folders', references);
  const { SchemaFiles } = await import('./schema-files.js');
  return new SchemaFiles(references.map(pathOf));
}
