/**
 * The one part of the library that needs Node.
 *
 * @module struple/node
 */
export { fileChunks } from './files/file-chunks.js';
