// Finds every mistake in a text, in one pass that needs no tree. Chevrotain's own recovery reports only the first of
// many missing commas, and cannot take back a string that ran on, so this does the recovering, and hands the grammar a
// repaired sequence of tokens.
import { findFault, fragmentFault } from '../syntax/faults.js';
import { intendedToken, isWord, type Lexeme, scanLexeme, skipWhiteSpace } from '../syntax/lexemes.js';
import { BLANK } from '../syntax/misplaced.js';
import { looksLikeKey } from '../syntax/situation.js';
import {
  canBeKey,
  closes,
  expectsColon,
  expectsKey,
  expectsValue,
  inArray,
  State,
  Token,
  transition,
} from '../syntax/states.js';
import type { Diagnostic, DiagnosticCode } from '../text/errors.js';
import { contentStart } from '../text/places.js';
import { Checker, type CheckOptions, type RepairedToken } from './checker.js';
import { chooseRepair, chooseStringEnd, findBareEnd } from './repair.js';
import type { Report } from './report.js';
import type { ParseSettings } from './settings.js';

export function diagnose(text: string, settings: ParseSettings, report: Report, options: CheckOptions): void {
  new Diagnosis(new Checker(text, settings, report, options), report, options.origin ? 0 : contentStart(text)).run();
}

class Diagnosis {
  readonly #text: string;
  #position: number;
  /** The last repair was a guess, so a token that does not fit after it is no new mistake. */
  #isUnsure = false;
  /** A string is re-read at most once, which keeps the pass linear. */
  #rereadUntil = 0;
  #lostQuote = false;

  constructor(
    private readonly checker: Checker,
    private readonly report: Report,
    start: number,
  ) {
    this.#text = checker.text;
    this.#position = start;
  }

  run(): void {
    const { checker, report } = this;
    while (!checker.isStopped && !report.isFull) {
      const lexeme = scanLexeme(this.#text, this.#position);
      if (checker.state === State.Document && canBeKey(lexeme.token) && this.#startsFragment(lexeme)) {
        // A fault in the key goes first, since a reader meets it before the colon.
        const isKeySound = lexeme.token !== Token.String || !findFault(checker, lexeme);
        if (checker.settings.jsonOnly && isKeySound) report.add(fragmentFault(checker, lexeme));
        checker.openFragment(lexeme);
      }
      const fault = findFault(checker, lexeme);
      if (fault && !this.#followsFromEarlier(fault, lexeme)) report.add(fault);
      if (lexeme.token === Token.End) break;
      if (!fault) this.#take(lexeme, lexeme.token, false);
      else if (fault.code === 'trailing-content') break;
      else this.#recover(fault.code, lexeme);
    }
    this.#closeAll();
  }

  #startsFragment(key: Lexeme): boolean {
    return this.#text[skipWhiteSpace(this.#text, key.end)] === ':';
  }

  #fits({ token }: Lexeme): boolean {
    const { state } = this.checker;
    return transition(state, intendedToken(token, state)) !== State.Refused;
  }

  #followsFromEarlier({ code }: Diagnostic, lexeme: Lexeme): boolean {
    const { last, container } = this.checker;
    if (lexeme.token === Token.Comment) return false;
    if (code === 'unexpected-end' && this.#lostQuote) return true;
    if (code === 'empty-input') return this.report.hasErrors;
    if (this.#fits(lexeme)) return false;
    if (this.#isUnsure) return true;
    if (code === 'unclosed-string' || code === 'unescaped-quote') return last?.isGuess ?? false;
    return code === 'mismatched-bracket' && (container?.opener.isGuess ?? false);
  }

  #take({ start, end }: Lexeme, token: Token, isGuess: boolean): void {
    this.checker.accept({ token, start, end, isGuess });
    this.#position = end;
    this.#isUnsure = false;
  }

  #insert(token: Token): void {
    const start = this.checker.last?.end ?? this.#position;
    this.checker.accept({ token, start, end: start, isGuess: true });
  }

  #recover(code: DiagnosticCode, lexeme: Lexeme): void {
    const { state, last } = this.checker;
    const { token } = lexeme;
    if (token === Token.Comment || (token === Token.Stray && BLANK.test(this.#text[lexeme.start]))) {
      this.#position = lexeme.end;
      this.#isUnsure ||= token === Token.Comment && lexeme.end === this.#text.length;
    } else if (this.#fits(lexeme)) this.#takeFaulty(code, lexeme);
    else if (last && (code === 'unclosed-string' || code === 'unescaped-quote') && last.end > this.#rereadUntil) {
      this.#moveStringEnd(last);
    } else if (token === Token.Stray && (expectsKey(state) || expectsValue(state))) this.#takeStray(lexeme);
    else if (last && isWord(last.token) && !expectsColon(state) && this.#continuesWord(last, lexeme)) {
      this.#position = findBareEnd(this.#text, lexeme.end, false, true);
    } else this.#repair(lexeme);
  }

  /** As in `12:30`, `50%` and `1/2`. */
  #continuesWord(word: Lexeme, next: Lexeme): boolean {
    if (word.end !== next.start || this.#text[next.start] === ';') return false;
    return next.token === Token.Stray || (next.token === Token.Colon && word.token === Token.Integer);
  }

  /** A key or a value that is in its place, but badly spelled. */
  #takeFaulty(code: DiagnosticCode, lexeme: Lexeme): void {
    const { checker } = this;
    if (checker.state === State.Document && (code === 'missing-colon' || looksLikeKey(checker, lexeme))) {
      checker.openFragment(lexeme);
    }
    const isKey = expectsKey(checker.state);
    if (transition(checker.state, lexeme.token) !== State.Refused) {
      this.#take(lexeme, lexeme.token, false);
      this.#isUnsure = code === 'missing-colon' || code === 'unexpected-end';
      // In JSON, a string that holds a line break may have lost its quote, and that was reported just now.
      if (lexeme.token === Token.String && checker.last && this.#runsOn(lexeme)) this.#moveStringEnd(checker.last);
    } else if (!isWord(lexeme.token)) {
      this.#take(lexeme, Token.String, true);
      const isUnclosed = lexeme.token === Token.BadString && lexeme.end === this.#text.length;
      if (isUnclosed && checker.last && lexeme.end > this.#rereadUntil) this.#moveStringEnd(checker.last);
      this.#lostQuote ||= isUnclosed;
    } else {
      // A word that turns out to be a key is left as it is: the repair at its colon sorts the rest out.
      const isMisplacedKey = code === 'missing-value' || code === 'unexpected-token';
      const spansSpaces = code === 'bare-value' || code === 'invalid-binary' || lexeme.end - lexeme.start === 1;
      const end = isMisplacedKey ? lexeme.end : findBareEnd(this.#text, lexeme.end, isKey, spansSpaces);
      this.#take({ ...lexeme, end }, Token.String, true);
      this.#isUnsure = isMisplacedKey || code === 'unexpected-end' || (isKey && !looksLikeKey(checker, lexeme));
    }
  }

  #runsOn(string: Lexeme): boolean {
    if (string.end <= this.#rereadUntil || !/[\r\n]/.test(this.#text.slice(string.start, string.end))) return false;
    return !this.#fits(scanLexeme(this.#text, string.end));
  }

  #moveStringEnd(string: RepairedToken): void {
    this.#rereadUntil = string.end;
    string.end = chooseStringEnd(this.#text, string.start, string.end, this.checker.stack);
    string.isGuess = true;
    this.#position = string.end;
    this.#isUnsure = true;
  }

  /** A stray character where a key or a value is due starts unquoted text, unless what is due comes right after it. */
  #takeStray(stray: Lexeme): void {
    const next = scanLexeme(this.#text, stray.end);
    const { state } = this.checker;
    const isPrefix = next.token <= Token.LeftBracket || next.token === Token.String || next.start > stray.end;
    if (isPrefix && this.#text[stray.start] !== '(' && this.#fits(next) && !closes(next.token)) {
      this.#position = stray.end;
      return;
    }
    const end = findBareEnd(this.#text, stray.start, expectsKey(state), true);
    this.#take({ ...stray, end }, Token.String, true);
    this.#isUnsure = expectsKey(state) || state === State.Document;
  }

  #repair(lexeme: Lexeme): void {
    const { insert, drop } = chooseRepair(this.#text, this.checker.stack, lexeme.token, lexeme.end);
    for (const token of insert) this.#insert(token);
    if (drop) this.#position = lexeme.end;
    this.#isUnsure = drop && (lexeme.token === Token.Stray || this.#isUnsure);
  }

  /** Ends the document as briefly as the grammar allows, so that the tree is whole. */
  #closeAll(): void {
    const { checker } = this;
    while (transition(checker.state, Token.End) === State.Refused) {
      const closer = inArray(checker.state) ? Token.RightBracket : Token.RightBrace;
      const canClose = transition(checker.state, closer) !== State.Refused;
      this.#insert(canClose ? closer : expectsColon(checker.state) ? Token.Colon : Token.String);
    }
  }
}
