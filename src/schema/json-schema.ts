import { invalidOption, optionsOf } from '../text/options.js';
import { isKeywords, type Source, splitReference } from './documents.js';
import { Registry } from './registry.js';
import { type JsonSchema, standardSchema } from './validator.js';

/** The options of {@link jsonSchema}. */
export interface JsonSchemaOptions {
  /** The schemas that a `$ref` may reach, each under its URI. They are found by their `$id` too. */
  references?: Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown>;
}

/** What a relative URI, such as `address.json`, is resolved against in a schema that has no `$id`. */
const BASE = 'schema:/';

/**
 * Makes a JSON Schema of draft 4, 6, 7, 2019-09 or 2020-12 ready for the `schema` option. Nothing is fetched, and neither
 * the schema nor a value is changed. No code is generated. The schema's patterns are run as they are, so it must be one
 * that you trust.
 *
 * @throws A `ValueError` with the code `invalid-argument` if the schema cannot be used.
 * @example
 * parse('{port: 80}', { schema: jsonSchema({ required: ['port'] }) }); // => { port: 80 }
 */
export function jsonSchema<T = unknown>(schema: unknown, options?: JsonSchemaOptions): JsonSchema<T> {
  const known = sourcesOf(optionsOf(options).references ?? {});
  const registry = new Registry(known, () => 'is not among the references, and the network is never used');
  const { validator, warnings } = registry.compile({ schema, uri: BASE, name: '' });
  return standardSchema(validator, warnings);
}

function sourcesOf(references: unknown): Source[] {
  if (!isKeywords(references)) throw invalidOption('references', 'an object that maps URIs to schemas', references);
  return (references instanceof Map ? [...references] : Object.entries(references)).map(([name, schema]) => {
    const uri = splitReference(name, BASE)?.uri;
    if (uri === undefined) throw invalidOption('Each key of references', 'a URI', name);
    return { schema, uri, name };
  });
}
