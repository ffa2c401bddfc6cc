// Warnings for what a schema's author probably meant to have an effect, and has none.
import type { Keywords } from './documents.js';
import { KEYWORDS } from './drafts.js';
import { INTEGER_FORMATS, STRING_FORMATS } from './formats/formats.js';
import { nearest, shown } from './words.js';

type Warn = (keyword: string, message: string) => void;

/** Other tools' names that are close to a standard one, and extensions, which start with `x-`. */
const FOREIGN_KEYWORD = /^(?:x-|(?:examples?|comments?|descriptions|defaults)$)/;
const FOREIGN_FORMAT = /^(?:idn-|iri|u?int\d*$)/;
/** These only annotate, name or hold a schema. */
const INERT = /^(?:\$\w+|id|definitions|title|description|default|examples|deprecated|(?:read|write)Only|content\w+)$/;

export function warnOfMisspellings(schema: Keywords, warn: Warn): void {
  for (const key of Object.keys(schema)) {
    if (KEYWORDS.has(key) || FOREIGN_KEYWORD.test(key)) continue;
    const meant = nearest(key, [...KEYWORDS]);
    if (meant && !(meant in schema)) warn(key, `${shown(key)} is no keyword, so it is ignored: did you mean ${meant}?`);
  }
  const { format } = schema;
  if (typeof format !== 'string' || STRING_FORMATS.has(format) || INTEGER_FORMATS.has(format)) return;
  const meant = !FOREIGN_FORMAT.test(format) && nearest(format, [...STRING_FORMATS.keys(), ...INTEGER_FORMATS.keys()]);
  if (meant) warn('format', `the format ${shown(format)} is unknown, so it is ignored: did you mean ${meant}?`);
}

export function warnOfRefSiblings(schema: Keywords, draftName: string, warn: Warn): void {
  for (const key of Object.keys(schema)) {
    if (!KEYWORDS.has(key) || INERT.test(key) || schema[key] === undefined) continue;
    warn(key, `draft ${draftName} ignores ${key} beside $ref: to apply both, put the $ref in an allOf`);
  }
}
