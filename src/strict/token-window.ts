import { createTokenInstance, EOF, type IToken, type Lexer } from 'chevrotain';

/** Characters to lex at once: few enough that their tokens die young. */
const STRETCH = 1 << 13;
/** A token that is cut short lexes as at most this many, as `1e` of `1e5` does, and then perhaps an error. */
const DOUBTFUL_TOKENS = 2;
const END = createTokenInstance(EOF, '', -1, -1, -1, -1, -1, -1);

/** Lexes a text one stretch at a time, as a parser asks for tokens. Where the lexer fails, the tokens end. */
export class TokenWindow {
  hasFailed = false;
  #tokens: IToken[] = [];
  #next = 0;
  #position = 0;

  constructor(
    private readonly lexer: Lexer,
    private readonly text: string,
  ) {}

  /** The token that is `distance` ahead, where 1 is the next. */
  peek(distance: number): IToken {
    const index = this.#next + distance - 1;
    return index >= 0 && index < this.#tokens.length ? this.#tokens[index] : this.#peekFurther(distance);
  }

  advance(): void {
    this.#next++;
  }

  /** Ends the tokens here, so that the parser stops. */
  fail(): void {
    this.hasFailed = true;
    this.#tokens = [];
  }

  #peekFurther(distance: number): IToken {
    if (distance < 1 || this.hasFailed || this.#position === this.text.length) return END;
    const unread = this.#tokens.slice(this.#next);
    this.#next = 0;
    this.#lex();
    if (unread.length > 0) this.#tokens = unread.concat(this.#tokens);
    return this.peek(distance);
  }

  /** The last tokens of a stretch are lexed again with the next. One that holds no others is lengthened. */
  #lex(): void {
    const { text } = this;
    const start = this.#position;
    for (let length = STRETCH; this.#position === start; length *= 4) {
      const { tokens, errors } = this.lexer.tokenize(text.slice(start, start + length));
      this.#tokens = tokens;
      if (start + length >= text.length) {
        this.#position = text.length;
        if (errors.length > 0) this.fail();
      } else if (tokens.length > DOUBTFUL_TOKENS) {
        this.#position += tokens.splice(-DOUBTFUL_TOKENS)[0].startOffset;
      }
    }
  }
}
