// `struple/core` in a bundle for a page, whose `parse` and `parseTrusted` bring no kernel with them.
export * from './core.js';
export { parse } from './parse/parse.js';
export { parseTrusted } from './parse/parse-trusted.js';
