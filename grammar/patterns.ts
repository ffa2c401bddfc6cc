import { IDENTIFIER_PART, IDENTIFIER_START } from './characters.js';
import { FLOAT_PATTERN, INTEGER_PATTERN } from './matchers.js';

export const ESCAPE = String.raw`\\(?:["'\\/bfnrt]|u[0-9a-fA-F]{4})`;
const CONTROL = String.raw`\u0000-\u0008\u000b\u000c\u000e-\u001f`;
const BASE64 = '[A-Za-z0-9+/]';
/** Keeps a match from ending early, as at the `^AQ` of `^AQI=`: no `=` may follow, and a digit only after padding. */
export const BINARY_END: string = `(?!=|(?<!=)${BASE64})`;

const quoted = (quote: string): string => String.raw`${quote}(?:[^${quote}\\${CONTROL}]|${ESCAPE})*${quote}`;

/**
 * The source of a regular expression (for the `u` flag) that defines each token with a value. The diagrams are drawn
 * from these. The lexer runs the two for numbers, and uses matchers for the rest: an expression overflows the stack on
 * a long string, and Chevrotain drops the `u` flag.
 */
export const tokenPatterns = {
  /** In either kind of quote. */
  string: `${quoted('"')}|${quoted("'")}`,
  /** A JSON number with no fraction and no exponent. */
  integer: INTEGER_PATTERN,
  /** Any other JSON number. */
  float: FLOAT_PATTERN,
  /** A caret and standard base64. */
  binary: String.raw`\^(?:${BASE64}{4})*(?:${BASE64}{2}(?:==)?|${BASE64}{3}=?)?${BINARY_END}`,
  /** A bare key. */
  identifier: `${IDENTIFIER_START.source}${IDENTIFIER_PART.source}*`,
} as const;
