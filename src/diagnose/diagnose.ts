// Finds every mistake in a text, in one pass that needs no tree. Chevrotain's own recovery reports only the first of
// many missing commas, and cannot take back a string that ran on, so this does the recovering, and hands the grammar a
// repaired sequence of tokens.
import { findBareEnd } from '../syntax/bare-text.js';
import { findFault, fragmentFault } from '../syntax/faults.js';
import { FENCE, intendedToken, isWord, type Lexeme, scanLexeme, skipWhiteSpace } from '../syntax/lexemes.js';
import { BLANK } from '../syntax/misplaced.js';
import { looksLikeKey } from '../syntax/situation.js';
import {
  canBeKey,
  closes,
  expectsColon,
  expectsKey,
  expectsValue,
  inArray,
  opens,
  State,
  Token,
  transition,
} from '../syntax/states.js';
import type { Diagnostic, DiagnosticCode } from '../text/errors.js';
import { contentStart } from '../text/places.js';
import { Checker, type CheckOptions, type RepairedToken } from './checker.js';
import { chooseRepair, chooseStringEnd, findEndPastQuote, readsAsOtherKind, readsOn } from './guesses.js';
import { isJsoncExtra } from './jsonc.js';
import type { Report } from './report.js';
import type { DocumentSettings } from './settings.js';

/** A repair is costly, so a long run of them must count towards `maxDiagnostics` too. */
const MOST_UNREPORTED = 32;

export function diagnose(text: string, settings: DocumentSettings, report: Report, options: CheckOptions): void {
  new Diagnosis(new Checker(text, settings, report, options), report, options.origin ? 0 : contentStart(text)).run();
}

class Diagnosis {
  readonly #text: string;
  #position: number;
  /** The last repair was a guess, so a token that does not fit after it is no new mistake. */
  #isUnsure = false;
  /** A string is re-read at most once, which keeps the pass linear. */
  #rereadUntil = 0;
  /** An earlier mistake accounts for brackets that the end leaves open. */
  #mayEndOpen = false;
  #isInFence = false;
  #unreported = 0;
  #beforeLast: RepairedToken | undefined;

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
      if (checker.settings.isJsonc && isJsoncExtra(this.#text, lexeme, checker.state)) {
        this.#position = lexeme.end;
        continue;
      }
      if (checker.state === State.Document && canBeKey(lexeme.token) && this.#startsFragment(lexeme)) {
        // A fault in the key goes first, since a reader meets it before the colon.
        if (checker.settings.jsonOnly && (lexeme.token !== Token.String || !findFault(checker, lexeme))) {
          report.add(fragmentFault(checker, lexeme));
        }
        checker.openFragment(lexeme);
      }
      const fault = findFault(checker, lexeme);
      if (fault?.code === 'trailing-comma')
        fault.fix = { edits: [{ offset: fault.offset, length: 1, text: '' }], isSafe: true };
      if (fault) this.#note(fault, lexeme);
      if (lexeme.token === Token.End) break;
      if (!fault) this.#take(lexeme, lexeme.token, false);
      else if (fault.code !== 'trailing-content') this.#recover(fault.code, lexeme);
      else if (!this.#reopensRoot(lexeme)) break;
    }
    this.#closeAll();
  }

  #note(fault: Diagnostic, lexeme: Lexeme): void {
    const isNew = !this.report.repeats(fault) && !this.#followsFromEarlier(fault, lexeme);
    if (!isNew && ++this.#unreported <= MOST_UNREPORTED) return;
    this.report.addAll([fault]);
    this.#unreported = 0;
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
    if (lexeme.token === Token.Comment) return this.#isInFence && this.#text.startsWith(FENCE, lexeme.start);
    if (code === 'trailing-content' && last?.isGuess) return true;
    if (code === 'unexpected-end' && this.#mayEndOpen) return true;
    if (code === 'empty-input') return this.report.hasErrors;
    if (this.#fits(lexeme)) return false;
    if (this.#isUnsure) return true;
    if (code === 'unclosed-string' || code === 'unescaped-quote') return last?.isGuess ?? false;
    return code === 'mismatched-bracket' && (container?.opener.isGuess ?? false);
  }

  #take({ start, end }: Lexeme, token: Token, isGuess: boolean): void {
    this.#beforeLast = this.checker.last;
    this.checker.accept({ token, start, end, isGuess });
    this.#position = end;
    this.#isUnsure = false;
  }

  #insert(token: Token): void {
    const start = this.checker.last?.end ?? this.#position;
    this.#beforeLast = undefined;
    this.checker.accept({ token, start, end: start, isGuess: true });
  }

  #recover(code: DiagnosticCode, lexeme: Lexeme): void {
    const { state, last } = this.checker;
    const { token } = lexeme;
    if (token === Token.Comment) this.#passComment(lexeme);
    else if (token === Token.Stray && BLANK.test(this.#text[lexeme.start])) this.#position = lexeme.end;
    else if (this.#swapsKind()) this.#isUnsure = false;
    else if (this.#fits(lexeme)) this.#takeFaulty(code, lexeme);
    else if (last && (code === 'unclosed-string' || code === 'unescaped-quote') && last.end > this.#rereadUntil) {
      this.#moveStringEnd(last);
    } else if (token === Token.Stray && (expectsKey(state) || expectsValue(state))) this.#takeStray(lexeme);
    else if (last && isWord(last.token) && !expectsColon(state) && this.#continuesWord(last, lexeme)) {
      this.#position = findBareEnd(this.#text, lexeme.end, false, true);
    } else this.#repair(lexeme);
  }

  #passComment(comment: Lexeme): void {
    const text = this.#text;
    // As in `colour: #fff`.
    if (this.checker.last?.token === Token.Colon && /^#\S/.test(text.slice(comment.start, comment.start + 2))) {
      this.#take({ ...comment, end: findBareEnd(text, comment.start, false, true) }, Token.String, true);
      this.#isUnsure = true;
      return;
    }
    this.#position = comment.end;
    this.#isUnsure ||= comment.end === text.length;
    this.#isInFence ||= text.startsWith(FENCE, comment.start);
  }

  /** A comma after the root may follow a closing bracket too many. */
  #reopensRoot({ token, start }: Lexeme): boolean {
    const { last } = this.checker;
    if (token !== Token.Comma || !last || !closes(last.token)) return false;
    const state = last.token === Token.RightBrace ? State.ObjectComma : State.ArrayComma;
    if (this.#mayEndOpen || !readsOn(this.#text, start, { state, outer: this.checker.stack })) return false;
    this.checker.reopenRoot(last, state);
    this.#mayEndOpen = true;
    return true;
  }

  /** Trouble at the very start of a container may mean that its bracket is of the wrong kind. */
  #swapsKind(): boolean {
    const { container, last } = this.checker;
    if (!container || !last || !opens(container.opener.token) || container.opener.isGuess) return false;
    const { opener } = container;
    const isAfterFirstString = last.token === Token.String && this.#beforeLast === opener;
    if (last !== opener && !isAfterFirstString) return false;
    if (!readsAsOtherKind(this.#text, opener.start, container)) return false;
    this.checker.swapKind(opener);
    return true;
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
      const hasLostQuote = isWord(lexeme.token) && this.#text[lexeme.end] === '"';
      this.#isUnsure = code === 'missing-colon' || code === 'unexpected-end' || hasLostQuote;
      // In JSON, a string that holds a line break may have lost its quote, and that was reported just now.
      if (lexeme.token === Token.String && checker.last && this.#runsOn(lexeme)) this.#moveStringEnd(checker.last);
    } else if (!isWord(lexeme.token)) {
      this.#take(lexeme, Token.String, true);
      const isUnclosed = lexeme.token === Token.BadString && lexeme.end === this.#text.length;
      if (isUnclosed && checker.last && lexeme.end > this.#rereadUntil) this.#moveStringEnd(checker.last);
      this.#mayEndOpen ||= isUnclosed;
    } else {
      // A word that turns out to be a key is left as it is: the repair at its colon sorts the rest out.
      const isMisplacedKey = code === 'missing-value' || code === 'unexpected-token';
      const spansSpaces = code === 'bare-value' || code === 'invalid-binary' || lexeme.end - lexeme.start === 1;
      const end = isMisplacedKey ? lexeme.end : findBareEnd(this.#text, lexeme.end, isKey, spansSpaces);
      this.#take({ ...lexeme, end }, Token.String, true);
      if (code === 'bare-value') this.#endsPastQuote(end, end);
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

  /** Stretches the last key or value beyond `after`, if the text then reads further than `toBeat`. */
  #endsPastQuote(after: number, toBeat: number): boolean {
    const { last, stack } = this.checker;
    const end = last && last.token > Token.Colon && findEndPastQuote(this.#text, last.start, stack, toBeat);
    if (!end || end <= after) return false;
    Object.assign(last, { token: Token.String, end, isGuess: true });
    this.#position = end;
    return true;
  }

  #repair(lexeme: Lexeme): void {
    const { checker } = this;
    const { insert, drop, reach } = chooseRepair(this.#text, checker.stack, lexeme.token, lexeme.end);
    const isConvincing = reach === Infinity && insert.length <= 1 && lexeme.token !== Token.Identifier;
    if (lexeme.token > Token.Colon && !isConvincing && this.#endsPastQuote(lexeme.start, reach)) return;
    for (const token of insert) this.#insert(token);
    if (drop && lexeme.token < Token.Comma) checker.forgetKeys();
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
