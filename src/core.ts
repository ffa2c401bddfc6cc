/**
 * All of Struple that needs no Chevrotain, and never loads it: parsing, writing, editing, streaming and paths.
 *
 * @module struple/core
 */

export type { ReaderOptions } from './bytes/settings.js';
export { parse, parseTrusted } from './bytes/tape/parse.js';
export { type RepairOptions, type RepairResult, repair } from './diagnose/repair/repair.js';
export type { DocumentOptions } from './diagnose/settings.js';
export { type EditOptions, edit } from './edit/edit.js';
export { type LocateOptions, locate, type ValueLocation } from './edit/locate.js';
export { validate } from './parse/parse.js';
export type { TrustedOptions } from './parse/parse-trusted.js';
export type { Reviver } from './parse/revive.js';
export type { ParseOptions } from './parse/settings.js';
export type { OptionsGiving, SchemaIssue, SchemaResult, StandardSchema } from './parse/standard-schema.js';
export { type DeepPartial, type PartialOptions, PartialParser, parsePartial } from './partial/partial.js';
export type { Match, ValueType, ValueTypes } from './query/access.js';
export { get, getAs, remove, set, typeOf } from './query/access.js';
export type { PathLike } from './query/path.js';
export { type QueryOptions, query } from './query/query.js';
export { type FormatOptions, format } from './query/template.js';
export { type ReformatOptions, reformat } from './rewrite/reformat.js';
export type { ProjectionOptions } from './select/parse-projection.js';
export { type ColumnOptions, type SelectOptions, select, selectSync } from './select/select.js';
export type { TokenKind } from './stream/cursor.js';
export type { AsyncSource, Source, WebReadable } from './stream/feeds.js';
export { type BodySource, parseBody, type WebBlob, type WebMessage } from './stream/parse-body.js';
export { AsyncReader, Reader, type ReaderPosition } from './stream/reader.js';
export { type SummarizeOptions, type SummaryEntry, summarize } from './stream/summarize.js';
export {
  type Diagnostic,
  type DiagnosticCode,
  type Fix,
  ParseError,
  type TextEdit,
  ValueError,
  type ValueErrorCode,
} from './text/errors.js';
export { type FormatDiagnosticOptions, formatDiagnostic } from './text/excerpt.js';
export type { DecodeOptions, Dialect, InputDialect, IntegerMode, SyntaxOptions } from './text/options.js';
export type { Input, InputLike, Path, Value, ValueLike } from './text/value.js';
export type { NodeWritable, WebWritable } from './write/destinations.js';
export type { LayoutOptions, Replacer, WriteOptions } from './write/settings.js';
export { stringify, toJson } from './write/stringify.js';
export { type WriteToOptions, writeTo } from './write/write-to.js';
export { Writer } from './write/writer.js';
