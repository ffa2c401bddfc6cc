/**
 * JSON Schema, for the `schema` option. It generates no code, and so runs under any content security policy.
 *
 * @module struple/schema
 */
export { type JsonSchemaOptions, jsonSchema } from './schema/json-schema.js';
export type { JsonSchema } from './schema/validator.js';
