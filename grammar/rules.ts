import {
  type CstNode,
  CstParser,
  type IOrAlt,
  type IParserConfig,
  type ParserMethod,
  type TokenType,
} from 'chevrotain';
import { withGroupBy } from './group-by.js';
import { StrupleLookahead } from './strategy.js';
import { tokens } from './tokens.js';

/** One rule of the grammar, as Chevrotain wraps it. */
export type GrammarRule = ParserMethod<[], CstNode>;

/**
 * The grammar of Struple. Set `input` to the lexer's tokens and call `document()`.
 * The trusted parser, the CST types and the diagrams are generated from it.
 */
export class StrupleParser extends CstParser {
  // Chevrotain advises building the alternatives of a hot rule once.
  #keys: IOrAlt<unknown>[] | undefined;
  #values: IOrAlt<unknown>[] | undefined;

  /** `document = fragment | value` */
  readonly document: GrammarRule = this.RULE('document', () => {
    this.OR([{ ALT: () => this.SUBRULE(this.fragment) }, { ALT: () => this.SUBRULE(this.value) }]);
  });

  /** `fragment = member ("," member)*` */
  readonly fragment: GrammarRule = this.RULE('fragment', () => {
    this.AT_LEAST_ONE_SEP({ SEP: tokens.Comma, DEF: () => this.SUBRULE(this.member) });
  });

  /** `member = key ":" value` */
  readonly member: GrammarRule = this.RULE('member', () => {
    this.SUBRULE(this.key);
    this.CONSUME(tokens.Colon);
    this.SUBRULE(this.value);
  });

  /** `key = string | identifier`, where the three keywords count as identifiers */
  readonly key: GrammarRule = this.RULE('key', () => {
    this.#keys ??= [
      { ALT: () => this.CONSUME(tokens.String) },
      { ALT: () => this.CONSUME(tokens.Identifier) },
      { ALT: () => this.CONSUME(tokens.True) },
      { ALT: () => this.CONSUME(tokens.False) },
      { ALT: () => this.CONSUME(tokens.Null) },
    ];
    this.OR(this.#keys);
  });

  /** `value = object | array | string | integer | float | binary | "true" | "false" | "null"` */
  readonly value: GrammarRule = this.RULE('value', () => {
    this.#values ??= [
      { ALT: () => this.SUBRULE(this.object) },
      { ALT: () => this.SUBRULE(this.array) },
      { ALT: () => this.CONSUME(tokens.String) },
      { ALT: () => this.CONSUME(tokens.Integer) },
      { ALT: () => this.CONSUME(tokens.Float) },
      { ALT: () => this.CONSUME(tokens.Binary) },
      { ALT: () => this.CONSUME(tokens.True) },
      { ALT: () => this.CONSUME(tokens.False) },
      { ALT: () => this.CONSUME(tokens.Null) },
    ];
    this.OR(this.#values);
  });

  /** `object = "{" (member ("," member)*)? "}"` */
  readonly object: GrammarRule = this.RULE('object', () => {
    this.CONSUME(tokens.LeftBrace);
    this.MANY_SEP({ SEP: tokens.Comma, DEF: () => this.SUBRULE(this.member) });
    this.CONSUME(tokens.RightBrace);
  });

  /** `array = "[" (value ("," value)*)? "]"` */
  readonly array: GrammarRule = this.RULE('array', () => {
    this.CONSUME(tokens.LeftBracket);
    this.MANY_SEP({ SEP: tokens.Comma, DEF: () => this.SUBRULE(this.value) });
    this.CONSUME(tokens.RightBracket);
  });

  /**
   * @param config Overrides the defaults. Validation is off, as Chevrotain advises for production:
   * `skipValidations: false` turns it on.
   * @param vocabulary The token types, for a subclass that adds some.
   */
  constructor(config: IParserConfig = {}, vocabulary: TokenType[] = Object.values(tokens)) {
    super(vocabulary, {
      skipValidations: true,
      lookaheadStrategy: new StrupleLookahead(),
      ...config,
    });
    if (config.skipValidations === false) withGroupBy(() => this.analyse());
    else this.analyse();
  }

  /** Records the grammar. A subclass overrides this to change rules first. */
  protected analyse(): void {
    this.performSelfAnalysis();
  }
}
