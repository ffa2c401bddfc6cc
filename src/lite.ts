/**
 * Parsing and writing in few bytes, for web pages. Its `parse` says where a text is wrong, and gives no advice.
 *
 * @module struple/lite
 */
export { type LiteOptions, parse } from './parse/parse-lite.js';
export { parseTrusted, type TrustedOptions } from './parse/parse-trusted.js';
export { ParseError, ValueError } from './text/errors.js';
export type { Input, InputLike, Value } from './text/value.js';
export type { WriteOptions } from './write/settings.js';
export { stringify, toJson } from './write/stringify.js';
