import { createToken, Lexer, type TokenType } from 'chevrotain';
import { Char, CLASSES, Class } from './characters.js';
import { matchBinary, matchIdentifier, matchString } from './matchers.js';
import { tokenPatterns } from './patterns.js';

type Matcher = (text: string, start: number) => number;

function matched(name: string, match: Matcher, firstCharacters: (string | number)[]): TokenType {
  return createToken({
    name,
    pattern: (text, start) => {
      const end = match(text, start);
      return end < 0 ? null : [text.slice(start, end)];
    },
    start_chars_hint: firstCharacters,
    line_breaks: name === 'String',
  });
}

function identifierStarts(): number[] {
  const codes: number[] = [];
  // Past U+00FF Chevrotain files hints in buckets of 255 codes, so a sample from each bucket covers it.
  for (let code = 0; code <= 0xffff; code += code < 0xff ? 1 : 0x80) {
    if (code >= Char.FirstNonAscii || CLASSES[code] & Class.IdentifierStart) codes.push(code);
  }
  return codes;
}

const numeric = (name: string, pattern: string): TokenType =>
  createToken({ name, pattern: new RegExp(pattern), start_chars_hint: [...'-0123456789'] });
const punctuation = (name: string, pattern: string): TokenType => createToken({ name, pattern });
const keyword = (name: string, pattern: string): TokenType => createToken({ name, pattern, longer_alt: Identifier });

const Identifier = matched('Identifier', matchIdentifier, identifierStarts());

/** The Chevrotain token types by name, in the order that the lexer tries them. */
export const tokens = {
  /** Space, tab, LF and CR; skipped. */
  WhiteSpace: createToken({ name: 'WhiteSpace', pattern: /[ \t\n\r]+/, group: Lexer.SKIPPED }),
  /** U+FEFF as the first character; skipped. */
  ByteOrderMark: createToken({
    name: 'ByteOrderMark',
    pattern: (text, start) => (start === 0 && text.charCodeAt(0) === Char.ByteOrderMark ? [text[0]] : null),
    start_chars_hint: [Char.ByteOrderMark],
    line_breaks: false,
    group: Lexer.SKIPPED,
  }),
  /** `{` */
  LeftBrace: punctuation('LeftBrace', '{'),
  /** `}` */
  RightBrace: punctuation('RightBrace', '}'),
  /** `[` */
  LeftBracket: punctuation('LeftBracket', '['),
  /** `]` */
  RightBracket: punctuation('RightBracket', ']'),
  /** `,` */
  Comma: punctuation('Comma', ','),
  /** `:` */
  Colon: punctuation('Colon', ':'),
  /** A string in either kind of quote. */
  String: matched('String', matchString, ['"', "'"]),
  /** A number with a fraction or an exponent. */
  Float: numeric('Float', tokenPatterns.float),
  /** A number with neither. */
  Integer: numeric('Integer', tokenPatterns.integer),
  /** A caret and base64. */
  Binary: matched('Binary', matchBinary, ['^']),
  /** `true` */
  True: keyword('True', 'true'),
  /** `false` */
  False: keyword('False', 'false'),
  /** `null` */
  Null: keyword('Null', 'null'),
  /** A bare key. */
  Identifier,
};

/** A Chevrotain lexer for Struple. It tracks offsets only, and stops at the first character that starts no token. */
export function createLexer(): Lexer {
  return new Lexer(Object.values(tokens), {
    positionTracking: 'onlyOffset',
    ensureOptimizations: true,
    recoveryEnabled: false,
  });
}
