import { intendedToken, type Lexeme, scanLexeme } from '../../syntax/lexemes.js';
import { LOOKAHEAD } from '../../syntax/situation.js';
import { closes, State, Token, transition } from '../../syntax/states.js';
import type { Checker } from '../check/checker.js';
import { Trials } from '../check/trials.js';
import type { Fixes } from './fixes.js';
import { type History, type Outcome, SKIPPED, TOOK } from './outcome.js';
import { Tuples } from './tuples.js';

/** By token, from `Token.LeftBrace` to `Token.Colon`. */
export const PUNCTUATION = '{[}],:';

/** The text of tokens that are put in. A value that is put in is always `null`. */
export function spell(tokens: Token[]): string {
  return tokens.map((token) => PUNCTUATION[token] ?? 'null').join('');
}

/** Where a diagnosis has got to, and the steps that every strategy is made of. */
export class Recovery {
  /** Past any prose that stands before the document. */
  documentStart: number;
  readonly trials: Trials;
  readonly tuples: Tuples;
  #isJson5: boolean | undefined;

  constructor(
    readonly checker: Checker,
    readonly fixes: Fixes,
    /** Only the diagnosis writes it, from the outcome of each strategy. */
    readonly history: Readonly<History>,
    /** Where the next lexeme is looked for. */
    public position: number,
    /** A record that is only being checked gets no fixes, and is not searched for a document. */
    readonly wantsFixes: boolean,
  ) {
    this.documentStart = position;
    this.trials = new Trials(checker);
    this.tuples = new Tuples(this.trials);
  }

  get text(): string {
    return this.checker.text;
  }

  /** Whether the text has a sign of JSON5 or Python, other than its escapes. */
  readonly isJson5 = (): boolean => {
    this.#isJson5 ??= hasSignOfJson5(this.text, this.documentStart, this.checker.settings.isJsonc);
    return this.#isJson5;
  };

  /** The next few characters from an offset. */
  following(offset: number): string {
    return this.text.slice(offset, offset + LOOKAHEAD);
  }

  fits({ token }: Lexeme): boolean {
    const { state } = this.checker;
    return transition(state, intendedToken(token, state)) !== State.Refused;
  }

  /** Gives the grammar a lexeme as this token, and moves past it. */
  take({ start, end }: Lexeme, token: Token, isGuess: boolean): Outcome {
    this.checker.accept({ token, start, end, isGuess });
    this.position = end;
    return TOOK;
  }

  /** Makes the key or the value that was taken last a string that ends elsewhere, and moves to there. */
  retake(end: number): void {
    Object.assign(this.checker.last ?? {}, { token: Token.String, end, isGuess: true });
    this.position = end;
  }

  /** Gives the grammar a token that is not in the text. */
  invent(token: Token): void {
    const start = this.checker.last?.end ?? this.position;
    this.checker.accept({ token, start, end: start, isGuess: true });
  }

  /** Passes over text, which the fix removes. Two words that it parted stay apart. */
  remove(start: number, end: number, isSafe = false): Outcome {
    const isBetweenWords = /^[\w.+-]{2}$/.test(this.text.charAt(start - 1) + this.text.charAt(end));
    this.fixes.replace(start, end, isBetweenWords ? ' ' : '', isSafe);
    this.position = end;
    return SKIPPED;
  }

  /** Takes back the last token, a comma, which the fix removes. */
  removeComma(isSafe = false): void {
    const { last } = this.checker;
    if (last) this.fixes.replace(last.start, last.end, '', isSafe);
    this.checker.withdrawComma();
  }
}

function hasSignOfJson5(text: string, from: number, isJsonc: boolean): boolean {
  let next: Lexeme;
  for (let lexeme = scanLexeme(text, from); lexeme.token !== Token.End; lexeme = next) {
    const { token, start } = lexeme;
    next = scanLexeme(text, lexeme.end);
    const isBareKey = token === Token.Identifier && next.token === Token.Colon;
    const isForeignNumber = token === Token.BadWord && /^(?:-?0x|[+.]\d)/i.test(text.slice(start, start + 3));
    if (text[start] === "'" || isBareKey || isForeignNumber) return true;
    const isAlsoJsonc =
      (token === Token.Comment && text[start] === '/') || (token === Token.Comma && closes(next.token));
    if (isAlsoJsonc && !isJsonc) return true;
  }
  return false;
}
