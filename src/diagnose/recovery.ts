import { intendedToken, type Lexeme } from '../syntax/lexemes.js';
import { State, type Token, transition } from '../syntax/states.js';
import type { Checker } from './checker.js';
import type { Fixes } from './fixes.js';
import { Trials } from './trials.js';
import { Tuples } from './tuples.js';

/** Where a diagnosis has got to, and the steps that every kind of recovery is made of. */
export class Recovery {
  /** The last repair was a guess, so a token that does not fit after it is no new mistake. */
  isUnsure = false;
  /** A comma or a colon was put in before the next lexeme, whose spelling is therefore a matter of its own. */
  isPlaceMended = false;
  /** An earlier mistake accounts for brackets that the end leaves open. */
  mayEndOpen = false;
  /** Between the markers of a merge conflict nothing is reported or fixed. */
  isInConflict = false;
  /** A string is re-read at most once, which keeps the pass linear. */
  rereadUntil = 0;
  readonly trials: Trials;
  readonly tuples: Tuples;

  constructor(
    readonly checker: Checker,
    readonly fixes: Fixes,
    public position: number,
  ) {
    this.trials = new Trials(checker);
    this.tuples = new Tuples(this.trials);
  }

  get text(): string {
    return this.checker.text;
  }

  fits({ token }: Lexeme): boolean {
    const { state } = this.checker;
    return transition(state, intendedToken(token, state)) !== State.Refused;
  }

  take({ start, end }: Lexeme, token: Token, isGuess: boolean): void {
    this.checker.accept({ token, start, end, isGuess });
    this.position = end;
    this.isUnsure = false;
    this.isPlaceMended = false;
  }

  /** Gives the grammar a token that is not in the text. */
  invent(token: Token): void {
    const start = this.checker.last?.end ?? this.position;
    this.checker.accept({ token, start, end: start, isGuess: true });
  }

  /** Passes over text, which the fix removes. Two words that it parted stay apart. */
  remove(start: number, end: number, isSafe = false): void {
    const isBetweenWords = /^[\w.+-]{2}$/.test(this.text.charAt(start - 1) + this.text.charAt(end));
    this.fixes.replace(start, end, isBetweenWords ? ' ' : '', isSafe);
    this.position = end;
  }

  /** Takes back the last token, a comma, which the fix removes. */
  removeComma(isSafe = false): void {
    const { last } = this.checker;
    if (last) this.fixes.replace(last.start, last.end, '', isSafe);
    this.checker.withdrawComma();
  }
}
