// `struple` in a bundle for a page, as core-browser.ts says.
export * from './index.js';
export { parse } from './parse/parse.js';
export { parseTrusted } from './parse/parse-trusted.js';
