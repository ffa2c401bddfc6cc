import { CstParser, createToken } from 'chevrotain';

const CHARACTERS = { amp: '&', lt: '<', gt: '>', quot: '"' };

/** The text of each box, in the order of reading. */
export const labelsOf = (svg) =>
  Array.from(svg.matchAll(/<text x[^>]*>([^<]*)/g), ([, text]) =>
    text.replace(/&(\w+);/g, (_, name) => CHARACTERS[name]),
  );

export const sizeOf = (svg) => /viewBox="0 0 (\S+) (\S+)"/.exec(svg).slice(1).map(Number);

export const token = (name, pattern, more = {}) => createToken({ name, pattern, ...more });

/** Each rule is a function of the parser. */
export function parserOf(vocabulary, rules) {
  class Made extends CstParser {
    constructor() {
      super(vocabulary.length > 0 ? vocabulary : [token('Unused', '?')], { skipValidations: true });
      for (const [name, define] of Object.entries(rules)) this.RULE(name, () => define(this));
      this.performSelfAnalysis();
    }
  }
  return new Made();
}

/** One rule, `all`, which is these tokens in a row. */
export function sequenceParser(types) {
  const all = (parser) => {
    for (const type of types) parser.CONSUME(type);
  };
  return parserOf(types, { all });
}

/** A rule that is one of these tokens. */
export const oneOf = (types) => (parser) => parser.OR(types.map((type) => ({ ALT: () => parser.CONSUME(type) })));

export const HOSTILE = [
  '</text><script>alert(1)</script>',
  '"><img src=x>',
  ' href="x.svg" ',
  '&amp; ]]> \0\ud800\uffff\u202e',
];

/** Every construct, with labels and sizes that are hard to lay out. */
export function awkwardParser() {
  const words = Array.from({ length: 40 }, (_, index) => token(`Word${index}`, `word number ${index}`));
  const odd = [
    ...HOSTILE.map((text, index) => token(`Fixed${index}`, text)),
    ...HOSTILE.map((text) => token(text, /x+/, { label: text })),
    token('Wide', '名前'.repeat(40)),
    token('W'.repeat(200), /(?:(?:[a-c]{2,5}|\d+?)(?!x)(?:one|two)*\s){3}(?:-[0-9a-f]+\.?){0,4}(?:a|b|)[^\n]*$/i),
  ];
  const consume = (parser, types) => () => {
    for (const type of types) parser.CONSUME(type);
  };
  return parserOf([...words, ...odd], {
    nested: (parser) => {
      parser.OPTION(consume(parser, words.slice(0, 8)));
      parser.MANY_SEP({
        SEP: words[8],
        DEF: () =>
          parser.OR([{ ALT: consume(parser, words.slice(9, 20)) }, { ALT: consume(parser, words.slice(20, 30)) }]),
      });
      parser.AT_LEAST_ONE(consume(parser, words.slice(30)));
    },
    odd: (parser) => consume(parser, odd)(),
    empty: () => {},
    columns: (parser) => parser.MANY(() => oneOf([...words.slice(0, 23), ...odd, ...words.slice(23)])(parser)),
  });
}
