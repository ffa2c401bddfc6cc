import { codePointName, visible } from '../text/visible.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** With a sign for each character that cannot be seen, or that XML forbids. */
export function showable(text: string): string {
  return visible(text).replace(/[\ufffe\uffff]/g, (character) => `<${codePointName(character)}>`);
}

/** Safe as the text of an element or the value of an attribute, in SVG and in HTML. */
export function escaped(text: string): string {
  return showable(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** The same for running text, which keeps its white space, and the joiners that emoji and some scripts are spelled with. */
export function escapedProse(text: string): string {
  return text.replace(/[^\t\n\r\u200c-\u200d]+/g, escaped);
}
