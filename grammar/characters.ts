/** A `const enum`, so that the hot loops compare with literals: V8 does not fold imported constants. */
export const enum Char {
  Nul = 0x00,
  Tab = 0x09,
  LineFeed = 0x0a,
  CarriageReturn = 0x0d,
  /** Starts each record of an RFC 7464 sequence. */
  RecordSeparator = 0x1e,
  Space = 0x20,
  DoubleQuote = 0x22,
  Hash = 0x23,
  SingleQuote = 0x27,
  Asterisk = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  Equals = 0x3d,
  UpperE = 0x45,
  LeftBracket = 0x5b,
  Backslash = 0x5c,
  RightBracket = 0x5d,
  Caret = 0x5e,
  LowerE = 0x65,
  LowerF = 0x66,
  LowerN = 0x6e,
  LowerT = 0x74,
  LowerU = 0x75,
  LeftBrace = 0x7b,
  RightBrace = 0x7d,
  FirstNonAscii = 0x80,
  ByteOrderMark = 0xfeff,
}

export const IDENTIFIER_START = /[_$\p{ID_Start}]/u;
export const IDENTIFIER_PART = /[$\p{ID_Continue}]/u;
export const BASE64_ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** What the letter after a backslash stands for. `\u` and its four digits come on top of these. */
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '"',
  "'": "'",
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};

/** A table over one byte's range, so that text and bytes can share it. */
function asciiTable(entryFor: (character: string) => number, otherwise: number): Int8Array {
  const table = new Int8Array(256).fill(otherwise);
  for (let code = 0; code < Char.FirstNonAscii; code++) table[code] = entryFor(String.fromCharCode(code));
  return table;
}

export const enum Class {
  IdentifierStart = 1,
  IdentifierPart = 2,
  /** Runs on from a number or a name, so that `1.2.3` and `my-key` are one mistake each. */
  Word = 4,
  /** Runs on from `^`. */
  BinaryWord = 8,
}

// Spelled out in ASCII, because compiling the Unicode classes would add milliseconds to every start.
export const CLASSES = asciiTable(
  (character) =>
    (/[A-Za-z_$]/.test(character) ? Class.IdentifierStart : 0) |
    (/[\w$]/.test(character) ? Class.IdentifierPart : 0) |
    (/[\w$.+-]/.test(character) ? Class.Word : 0) |
    (/[\w$.+/=-]/.test(character) ? Class.BinaryWord : 0),
  0,
);

/** In these three, -1 marks a character that has no such meaning. */
export const BASE64_VALUES = asciiTable((character) => BASE64_ALPHABET.indexOf(character), -1);
export const HEX_VALUES = asciiTable((character) => '0123456789abcdef'.indexOf(character.toLowerCase()), -1);
export const ESCAPE_VALUES = asciiTable((character) => SHORT_ESCAPES[character]?.charCodeAt(0) ?? -1, -1);

export function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}

export function isQuote(code: number): boolean {
  return code === Char.DoubleQuote || code === Char.SingleQuote;
}

export function isLineBreak(code: number): boolean {
  return code === Char.LineFeed || code === Char.CarriageReturn;
}

export function isWhiteSpace(code: number): boolean {
  return code === Char.Space || code === Char.LineFeed || code === Char.CarriageReturn || code === Char.Tab;
}

/** Whether a backslash and this letter make a whole escape. JSON lacks `\'`. */
export function isShortEscape(letter: number, jsonOnly: boolean): boolean {
  return ESCAPE_VALUES[letter] >= 0 && !(jsonOnly && letter === Char.SingleQuote);
}

/** Whether a character below U+0020 may stand raw in a string. */
export function isAllowedControl(code: number, jsonOnly: boolean): boolean {
  return !jsonOnly && isWhiteSpace(code);
}

/** Whether this many base64 digits and `=` signs make whole bytes, with the padding complete or absent. */
export function isWholeBase64(digits: number, padding: number): boolean {
  const rest = digits % 4;
  return rest !== 1 && (padding === 0 || (rest !== 0 && rest + padding === 4));
}
