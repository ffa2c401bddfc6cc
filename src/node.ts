/**
 * The one part of the library that needs Node.
 *
 * @module struple/node
 */
export { type EditFileOptions, editFile } from './files/edit-file.js';
export { fileChunks } from './files/file-chunks.js';
export { FileError } from './files/file-error.js';
export { type LoadSchemaOptions, loadOwnSchema, loadSchema } from './files/load-schema.js';
export { type ParseFileOptions, parseFile } from './files/parse-file.js';
export { type SaveDiagramsOptions, type SavedDiagrams, saveDiagrams } from './files/save-diagrams.js';
export type { JsonSchema } from './schema/validator.js';
