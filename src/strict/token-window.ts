import { createTokenInstance, EOF, type IToken, type Lexer } from 'chevrotain';
import { isQuote } from '../../grammar/characters.js';

/** Characters to lex at once: few enough that their tokens die young. */
const STRETCH = 1 << 13;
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

  /** A stretch ends before a comma, so only a string can be cut. That fails to lex, and starts the next stretch. */
  #lex(): void {
    const { text } = this;
    const start = this.#position;
    for (let length = STRETCH; ; length *= 4) {
      const comma = text.indexOf(',', start + length);
      const end = comma < 0 ? text.length : comma;
      const { tokens, errors } = this.lexer.tokenize(text.slice(start, end));
      this.#tokens = tokens;
      this.#position = errors.length === 0 ? end : start + errors[0].offset;
      if (errors.length > 0 && (comma < 0 || !isQuote(text.charCodeAt(this.#position)))) this.fail();
      if (this.hasFailed || this.#position > start) return;
    }
  }
}
