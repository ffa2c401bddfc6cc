/**
 * JSON Schema, for the `schema` option. This entry point alone generates code, through Ajv.
 *
 * @module struple/schema
 */
export { type JsonSchemaOptions, jsonSchema } from './schema/json-schema.js';
export type { JsonSchema } from './schema/validator.js';
