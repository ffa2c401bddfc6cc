// Finds every mistake in a text, in one pass that needs no tree. A fix comes about in four steps:
//
// 1. `findFault` (syntax/) says why a lexeme cannot come where the `Checker` (check/) stands. The fault has no fix.
// 2. `Diagnosis` decides whether that is a new mistake, and if so opens a `Draft` for it.
// 3. A strategy (recover/strategies.ts) decides what was meant. It gives the checker the tokens of that, tells `Fixes` the
//    edits that would spell it, and returns an `Outcome`.
// 4. When no more edits can come, the draft becomes a diagnostic with its fix, which never changes again.
//
// repair/ applies those fixes, and runs the diagnosis again on the result.
import { findFault, fragmentFault } from '../syntax/faults.js';
import { isColourCode, isConflictMarker } from '../syntax/intrusions.js';
import { type Lexeme, scanLexeme } from '../syntax/lexemes.js';
import { isBlank } from '../syntax/look-alikes.js';
import { inBrackets, State, Token } from '../syntax/states.js';
import type { Diagnostic, DiagnosticCode } from '../text/errors.js';
import { explainFormat, FORMAT_LENGTH } from '../text/formats.js';
import { contentStart } from '../text/places.js';
import { Checker, type CheckOptions } from './check/checker.js';
import type { Report } from './check/report.js';
import { closeAll } from './recover/cut.js';
import { Draft } from './recover/draft.js';
import { Fixes } from './recover/fixes.js';
import { passConflictMarker, removeColours } from './recover/noise.js';
import { Did, type History, type Outcome, remember, SKIPPED, STOPPED } from './recover/outcome.js';
import { Recovery } from './recover/recovery.js';
import { recover } from './recover/strategies.js';
import { addBraces, unwrap } from './recover/wrapping.js';
import type { DocumentSettings } from './settings.js';

/** Recovery is costly, so of a long run of faults that follow from one mistake, some count towards `maxDiagnostics` too. */
const MOST_UNREPORTED = 32;

export function diagnose(text: string, settings: DocumentSettings, report: Report, options: CheckOptions): void {
  new Diagnosis(new Checker(text, settings, report, options), report, options).run();
}

class Diagnosis {
  lastCode: DiagnosticCode | undefined;
  readonly #recovery: Recovery;
  readonly #history: History = { rereadUntil: 0 };
  readonly #found: Report;
  readonly #onSettled: CheckOptions['onSettled'];
  #isOver = false;
  #hasSeenFault = false;
  #hasSeenColours = false;
  #unreported = 0;
  #lastOffset = -1;

  constructor(checker: Checker, found: Report, { origin, onSettled }: CheckOptions) {
    const { text } = checker;
    const fixes = new Fixes(text, onSettled !== undefined);
    const wantsFixes = !origin || onSettled !== undefined;
    this.#recovery = new Recovery(checker, fixes, this.#history, origin ? 0 : contentStart(text), wantsFixes);
    this.#found = found;
    this.#onSettled = onSettled;
  }

  run(): void {
    const { checker, fixes } = this.#recovery;
    // When the report is full, reading goes on only until the last fix is complete.
    while (!this.#isOver && !checker.isStopped && !(this.#found.isFull && !fixes.isOpen)) this.#conclude(this.#next());
    fixes.finish();
    closeAll(this.#recovery);
  }

  report(fault: Diagnostic): void {
    if (!this.#history.isInConflict) this.#report(fault);
  }

  reportBeside(fault: Diagnostic): void {
    if (!this.#history.isInConflict) this.#found.addAll([fault]);
  }

  #conclude(outcome: Outcome): void {
    remember(this.#history, outcome);
    this.#isOver ||= outcome.did === Did.Stopped;
  }

  /** Deals with the next lexeme. */
  #next(): Outcome {
    const recovery = this.#recovery;
    const { checker, text, tuples } = recovery;
    const lexeme = scanLexeme(text, recovery.position);
    if (checker.passesOver(lexeme)) {
      recovery.position = lexeme.end;
      return SKIPPED;
    }
    const unwrapped = checker.startsFragment(lexeme) && this.#openFragment(lexeme);
    if (unwrapped) return unwrapped;
    const endsTuple = tuples.isInside && tuples.leaveAt(lexeme.start);
    if (endsTuple) lexeme.token = Token.RightBracket;
    const fault = findFault(checker, lexeme);
    if (fault) return this.#handle(fault, lexeme, endsTuple);
    if (lexeme.token === Token.End) return STOPPED;
    recovery.fixes.passToken();
    return recovery.take(lexeme, lexeme.token, endsTuple);
  }

  /** Gives an outcome if the key proves to be prose, and opens nothing. */
  #openFragment(key: Lexeme): Outcome | undefined {
    const recovery = this.#recovery;
    const { checker } = recovery;
    if (checker.refusesFragment(key)) {
      const fault = fragmentFault(checker, key);
      this.#report(fault);
      const unwrapped = this.#unwrapIfFirst(fault, key);
      if (unwrapped) return unwrapped;
      if (recovery.wantsFixes) addBraces(recovery, key);
    }
    checker.openFragment(key);
    return undefined;
  }

  #handle(fault: Diagnostic, lexeme: Lexeme, endsTuple: boolean): Outcome {
    const recovery = this.#recovery;
    const { checker, fixes, text } = recovery;
    if (isConflictMarker(checker, lexeme)) {
      if (!this.#history.isInConflict || text[lexeme.start] === '<') this.#report(fault);
      fixes.begin();
      return passConflictMarker(recovery, lexeme);
    }
    // A cut is placed just after the last token, where there may be a colour code that has been passed already.
    const offset = checker.offsetOf(fault);
    if (offset >= lexeme.start && isColourCode(checker, offset)) return this.#passColours(fault, lexeme);
    if (fault.code === 'trailing-comma' && checker.settings.isJsonc && inBrackets(checker.state)) {
      checker.withdrawComma();
      return SKIPPED;
    }
    this.#reportIfNew(fault, lexeme);
    if (this.#isOtherFormat(lexeme)) return STOPPED;
    const outcome = this.#unwrapIfFirst(fault, lexeme) ?? recover(recovery, lexeme, fault.code, this);
    // A tuple's parenthesis would not be scanned as a bracket again, so it is taken as soon as recovery has made it fit.
    if (!endsTuple || recovery.position > lexeme.start || !recovery.fits(lexeme)) return outcome;
    this.#conclude(outcome);
    return recovery.take(lexeme, lexeme.token, true);
  }

  /** Reserves the mistake's place in the report, and opens its draft. */
  #report(fault: Diagnostic): void {
    const found = this.#found;
    const { fixes, wantsFixes } = this.#recovery;
    // A mistake for which there is no room is still recovered from, as that may take back the last one's fix.
    this.#isOver ||= found.isFull;
    const index = found.reserve(fault);
    const publish = (mistake: Diagnostic, isRefused: boolean): void => {
      found.fill(index, mistake);
      this.#onSettled?.(mistake, isRefused);
    };
    fixes.begin(wantsFixes ? new Draft(fault, publish) : undefined);
    this.lastCode = fault.code;
    this.#unreported = 0;
    this.#lastOffset = fault.offset;
  }

  /** The edits for a fault that is not new go to the fix of the mistake that it follows from. */
  #reportIfNew(fault: Diagnostic, lexeme: Lexeme): void {
    const { isInConflict, isPlaceMended } = this.#history;
    if (isInConflict) return;
    const isSamePlace = this.#lastOffset === fault.offset;
    const isNew = isSamePlace ? isPlaceMended : !this.#followsFromEarlier(fault, lexeme);
    if (isNew || ++this.#unreported > MOST_UNREPORTED) this.#report(fault);
    else this.#recovery.fixes.resume(isSamePlace);
  }

  /**
   * Whether a fault is only the echo of a mistake that has been reported. `["a, "b"]` has lost a quote, say: the guess at
   * where its first string ends may be wrong, and what then fails to fit is no second mistake.
   */
  #followsFromEarlier({ code }: Diagnostic, lexeme: Lexeme): boolean | undefined {
    const recovery = this.#recovery;
    const { last, container } = recovery.checker;
    if (lexeme.token === Token.Comment || isBlank(recovery.text, lexeme)) return false;
    const isAfterGuessedString = last?.token === Token.String && last.isGuess;
    if (code === 'trailing-content' && isAfterGuessedString) return true;
    if (code === 'unexpected-end') return this.#explainsOpenEnd();
    if (code === 'empty-input') return this.#found.hasErrors;
    if (recovery.fits(lexeme)) return false;
    if (this.#history.isUnsure) return true;
    if (code === 'unclosed-string' || code === 'unescaped-quote') return isAfterGuessedString;
    return code === 'mismatched-bracket' && container?.opener.isGuess;
  }

  /** Only a cut or a misplaced bracket explains an open end. Whatever else is wrong, a cut is reported as one. */
  #explainsOpenEnd(): boolean | undefined {
    const { mayEndOpen, isUnsure } = this.#history;
    return mayEndOpen || (isUnsure && /[\]}]/.test(this.#recovery.text.trimEnd().slice(-1)));
  }

  /** Nothing in a web page or an archive is worth a second diagnostic. */
  #isOtherFormat({ start }: Lexeme): boolean {
    const { checker, text } = this.#recovery;
    return checker.state === State.Document && explainFormat(text.slice(start, start + FORMAT_LENGTH)) !== undefined;
  }

  #unwrapIfFirst(fault: Diagnostic, lexeme: Lexeme): Outcome | undefined {
    const isFirst = !this.#hasSeenFault;
    this.#hasSeenFault = true;
    if (!isFirst || !this.#recovery.wantsFixes || /^(?:max-|number-overflow)/.test(fault.code)) return undefined;
    return unwrap(this.#recovery, lexeme);
  }

  /** The first colour code is reported for them all. The lexeme is one, or a string that holds one. */
  #passColours(fault: Diagnostic, lexeme: Lexeme): Outcome {
    const recovery = this.#recovery;
    if (!this.#hasSeenColours && !this.#history.isInConflict) {
      this.#report(fault);
      if (recovery.wantsFixes) removeColours(recovery, lexeme.start);
      recovery.fixes.begin();
      this.#hasSeenColours = true;
    }
    if (lexeme.token === Token.Comment) {
      recovery.position = lexeme.end;
      return SKIPPED;
    }
    return recovery.take(lexeme, Token.String, true);
  }
}
