// Examples of each token in grammar/tokens.ts, which every-token.test.ts takes through every path.

interface Example {
  /** A whole document that holds the token. For a token that is a value, the token alone. */
  text: string;
  value: unknown;
  /** What `typeOf` says of the value. */
  type: string;
  /** Its compact JSON. */
  json: string;
  /** Whether the JSON dialect refuses the text. */
  isBeyondJson?: true;
  /** Whether the text may only stand at the start of the input. */
  isRootOnly?: true;
}

interface Examples {
  /** No two in this file have equal values. The first of a scalar is also put in large inputs. */
  valid: Example[];
  /** What looks like the token, and no dialect takes as a value. */
  malformed: string[];
}

export const EXAMPLES: Record<string, Examples> = {
  WhiteSpace: { valid: [{ text: '[ \t0\t ]', value: [0], type: 'array', json: '[0]' }], malformed: ['[\f0]'] },
  ByteOrderMark: {
    valid: [{ text: '\ufeff[1]', value: [1], type: 'array', json: '[1]', isRootOnly: true }],
    malformed: ['[\ufeff1]'],
  },
  LeftBrace: { valid: [{ text: '{}', value: {}, type: 'object', json: '{}' }], malformed: ['{{}}'] },
  RightBrace: {
    valid: [{ text: '{"k":{}}', value: { k: {} }, type: 'object', json: '{"k":{}}' }],
    malformed: ['[1}'],
  },
  LeftBracket: { valid: [{ text: '[]', value: [], type: 'array', json: '[]' }], malformed: ['{[]}'] },
  RightBracket: { valid: [{ text: '[[]]', value: [[]], type: 'array', json: '[[]]' }], malformed: ['{"k":1]'] },
  Comma: { valid: [{ text: '[1,2]', value: [1, 2], type: 'array', json: '[1,2]' }], malformed: ['[1,,2]'] },
  Colon: { valid: [{ text: '{"k":1}', value: { k: 1 }, type: 'object', json: '{"k":1}' }], malformed: ['{"k"::1}'] },
  String: {
    valid: [
      { text: '"café\\n"', value: 'café\n', type: 'string', json: '"café\\n"' },
      { text: "'it\\'s'", value: "it's", type: 'string', json: '"it\'s"', isBeyondJson: true },
    ],
    malformed: ['"\\x"', '"\u0001"'],
  },
  Float: {
    valid: [
      { text: '-2.5', value: -2.5, type: 'float', json: '-2.5' },
      { text: '1e-7', value: 1e-7, type: 'float', json: '1e-7' },
    ],
    malformed: ['1.', '1e', '1.2.3'],
  },
  Integer: {
    valid: [
      { text: '42', value: 42, type: 'integer', json: '42' },
      { text: '-9007199254740993', value: -9007199254740993n, type: 'integer', json: '-9007199254740993' },
    ],
    malformed: ['01', '-', '1x'],
  },
  Binary: {
    valid: [
      { text: '^AQI=', value: Uint8Array.of(1, 2), type: 'binary', json: '"AQI="', isBeyondJson: true },
      { text: '^+/8', value: Uint8Array.of(251, 255), type: 'binary', json: '"+/8="', isBeyondJson: true },
    ],
    malformed: ['^A', '^AQ=', '^AQ-I'],
  },
  True: { valid: [{ text: 'true', value: true, type: 'boolean', json: 'true' }], malformed: ['tru', 'truee'] },
  False: { valid: [{ text: 'false', value: false, type: 'boolean', json: 'false' }], malformed: ['fals', 'falsey'] },
  Null: { valid: [{ text: 'null', value: null, type: 'null', json: 'null' }], malformed: ['nul', 'nulls'] },
  Identifier: {
    valid: [
      { text: '{key:1}', value: { key: 1 }, type: 'object', json: '{"key":1}', isBeyondJson: true },
      { text: '{größe:1}', value: { größe: 1 }, type: 'object', json: '{"größe":1}', isBeyondJson: true },
    ],
    malformed: ['{my-key:1}', 'word'],
  },
};
