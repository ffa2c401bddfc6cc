import { createToken, Lexer } from 'chevrotain';
import { expect, test } from 'vitest';
import { StrupleParser, tokens } from '../../src/grammar.js';
import { parseCst, treeKey, treeValue } from '../../src/index.js';

const Day = createToken({ name: 'Day', pattern: /#?\d{4}-\d\d-\d\d/ });
const Length = createToken({ name: 'Length', pattern: /\d+px/ });
const Raw = createToken({ name: 'Raw', pattern: /`[^`]*`/ });
const [Open, Close, Bang] = [...'()!'].map((pattern, index) =>
  createToken({ name: ['Open', 'Close', 'Bang'][index], pattern }),
);
const VOCABULARY = [Day, Length, Raw, Open, Close, Bang, ...Object.values(tokens)];

class Extended extends StrupleParser {
  constructor() {
    super({}, VOCABULARY);
  }
  analyse() {
    const consuming = (kinds) => kinds.map((kind) => ({ ALT: () => this.CONSUME(kind) }));
    this.tuple = this.RULE('tuple', () => {
      this.CONSUME(Open);
      this.MANY_SEP({ SEP: tokens.Comma, DEF: () => this.SUBRULE(this.value) });
      this.CONSUME(Close);
    });
    this.value = this.OVERRIDE_RULE('value', () => {
      this.OPTION(() => this.CONSUME(Bang));
      const nodes = [this.object, this.array, this.tuple].map((rule) => ({ ALT: () => this.SUBRULE(rule) }));
      this.OR([...nodes, ...consuming([Day, Length, Raw, tokens.Integer, tokens.True, tokens.Identifier])]);
    });
    this.key = this.OVERRIDE_RULE('key', () =>
      this.OR(consuming([tokens.String, tokens.Identifier, tokens.Integer, Raw])),
    );
    this.member = this.OVERRIDE_RULE('member', () => {
      this.SUBRULE(this.key);
      this.CONSUME(tokens.Colon);
      this.OPTION(() => this.SUBRULE(this.value));
    });
    this.array = this.OVERRIDE_RULE('array', () => {
      this.CONSUME(tokens.LeftBracket);
      this.MANY(() => this.OR([{ ALT: () => this.SUBRULE(this.value) }, ...consuming([tokens.Comma, tokens.Null])]));
      this.CONSUME(tokens.RightBracket);
    });
    super.analyse();
  }
}

function extendedTree(text) {
  const parser = new Extended();
  parser.input = new Lexer(VOCABULARY).tokenize(text).tokens;
  const tree = parser.document();
  expect(parser.errors).toEqual([]);
  return tree;
}

const refusal = (words) =>
  expect.objectContaining({ name: 'ValueError', code: 'invalid-argument', message: expect.stringContaining(words) });

test.each([
  ['a: #2031-05-17', 'The token Day (#2031-05-17) at line 1, column 4 has no meaning in a node "value"'],
  ['[2031-05-17]', 'token Day (2031-05-17)'],
  ['[12px]', 'token Length (12px)'],
  ['[`raw`]', 'token Raw'],
  ['[maybe]', 'token Identifier (maybe)'],
  ['a: (1, 2)', 'The node "tuple" at line 1, column 4'],
  ['()', 'The node "tuple"'],
  ['[!true]', 'The node "value" at line 1, column 2 holds Bang, True'],
  ['[![1]]', 'holds Bang, array'],
  ['[1, null]', 'token Null (null) at line 1, column 5 has no meaning in a node "array"'],
  ['{a:}', 'The node "member" at line 1, column 2 holds key, Colon'],
  ['{`a`: 1}', 'token Raw (`a`) at line 1, column 2 has no meaning in a node "key"'],
])("treeValue of a subclass's %s names what it cannot read", (text, words) => {
  expect(() => treeValue(extendedTree(text))).toThrow(refusal(words));
});

test("a subclass's tree is read where it only moves Struple's tokens or punctuation", () => {
  expect(treeValue(extendedTree('{404: [1 2,, true,]}'))).toEqual({ 404: [1, 2, true] });
});

const keysOf = (text) => parseCst(text).cst.children.fragment[0].children.member.map(({ children }) => children.key[0]);

test('treeKey gives the string that a key stands for', () => {
  const keys = keysOf(String.raw`größe: 1, 'it\'s': 2, "\u00e9\n": 3, null: 4, '': 5`);
  expect(keys.map(treeKey)).toEqual(['größe', "it's", 'é\n', 'null', '']);
});

test('treeKey refuses a key that recovery made up, and what is no key', () => {
  expect(() => treeKey(keysOf('a: 1, my-key: 2')[1])).toThrow(refusal('The key at line 1, column 7 is not valid'));
  expect(() => treeKey(parseCst('1').cst)).toThrow(refusal('not the node "document"'));
  expect(() => treeKey(undefined)).toThrow(refusal('Expected a key node'));
});

test('treeValue reads a tree whose punctuation recovery has mended', () => {
  expect(treeValue(parseCst('{a = [1; 2], b: (3, 4) c: 5').cst)).toEqual({ a: [1, 2], b: [3, 4], c: 5 });
});
