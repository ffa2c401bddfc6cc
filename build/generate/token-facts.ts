// What the generator must be told about each token. The rules say where it may stand, and whether JSON has it.
import type { tokens } from '../../grammar/tokens.js';

/** A token that reaches the parser. */
type TokenName = Exclude<keyof typeof tokens, 'WhiteSpace' | 'ByteOrderMark'>;

interface TokenFacts {
  /** The TextMate scope that colours it as a value. */
  scope?: string;
  /** A call that is tuned for this value. Without one, the scanners leave it to `scanLexeme` and `valueOfToken`. */
  read?: string;
}

const LITERAL = 'constant.language.struple';

/** In the order of their numbers. Tokens of one role stand together, so that a test on the role is a test of a range. */
export const TOKEN_FACTS: Readonly<Record<string, TokenFacts | undefined>> = {
  LeftBrace: {},
  LeftBracket: {},
  RightBrace: {},
  RightBracket: {},
  Comma: {},
  Colon: {},
  // Values.
  Integer: { scope: 'constant.numeric.integer.struple', read: 'scanner.readNumber()' },
  Float: { scope: 'constant.numeric.float.struple', read: 'scanner.readNumber()' },
  Binary: { scope: 'constant.other.binary.struple', read: 'scanner.readBinary()' },
  // Values that may also be keys.
  String: { scope: 'string.quoted.struple', read: 'scanner.readString()' },
  True: { scope: LITERAL, read: "scanner.readKeyword('true', true)" },
  False: { scope: LITERAL, read: "scanner.readKeyword('false', false)" },
  Null: { scope: LITERAL, read: "scanner.readKeyword('null', null)" },
  // Keys.
  Identifier: {},
} satisfies Record<TokenName, TokenFacts>;

export const GRAMMAR_TOKENS = Object.keys(TOKEN_FACTS);
/** What the lexers find in broken text. No state takes these. */
export const FOREIGN_TOKENS = ['Stray', 'Comment', 'BadString', 'BadWord', 'BadBinary', 'ForeignString'];
/** The members of the enum `Token`. */
export const ALL_TOKENS = [...GRAMMAR_TOKENS, 'End', ...FOREIGN_TOKENS];
/** A row of the state table has room for every token of this many bits. */
export const TOKEN_BITS = Math.ceil(Math.log2(ALL_TOKENS.length));
