// Finds every mistake in a text, in one pass that needs no tree. After each it recovers, by deciding what was meant.
// That decision is the diagnostic's fix, and gives the grammar a repaired sequence of tokens.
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
import { Fixes } from './recover/fixes.js';
import { undoesQuoting } from './recover/idioms.js';
import { passConflictMarker, removeColours } from './recover/noise.js';
import { Recovery } from './recover/recovery.js';
import { recover } from './recover/strategies.js';
import { addBraces, unwraps } from './recover/wrapping.js';
import type { DocumentSettings } from './settings.js';

/** A repair is costly, so a long run of them must count towards `maxDiagnostics` too. */
const MOST_UNREPORTED = 32;

export function diagnose(text: string, settings: DocumentSettings, report: Report, options: CheckOptions): void {
  const wantsFixes = !options.origin || options.onSettled !== undefined;
  const checker = new Checker(text, settings, report, options);
  const fixes = new Fixes(text, options.onSettled);
  new Diagnosis(new Recovery(checker, fixes, options.origin ? 0 : contentStart(text), wantsFixes), report).run();
}

class Diagnosis {
  lastCode: DiagnosticCode | undefined;
  #isOver = false;
  #hasSeenFault = false;
  #hasSeenColours = false;
  #unreported = 0;
  #lastOffset = -1;

  constructor(
    private readonly recovery: Recovery,
    private readonly found: Report,
  ) {}

  run(): void {
    const { recovery, found } = this;
    const { checker, fixes } = recovery;
    // When the report is full, reading goes on only until the last fix is complete.
    while (!this.#isOver && !checker.isStopped && !(found.isFull && !fixes.isOpen)) this.#next();
    fixes.finish();
    closeAll(recovery);
  }

  stop(): void {
    this.#isOver = true;
  }

  report(fault: Diagnostic): void {
    if (!this.recovery.isInConflict) this.#report(fault);
  }

  reportBeside(fault: Diagnostic): void {
    if (!this.recovery.isInConflict) this.found.addAll([fault]);
  }

  #next(): void {
    const { recovery } = this;
    const { checker, text } = recovery;
    const lexeme = scanLexeme(text, recovery.position);
    if (checker.passesOver(lexeme)) {
      recovery.position = lexeme.end;
      return;
    }
    if (checker.startsFragment(lexeme) && this.#opensFragment(lexeme)) return;
    const endsTuple = recovery.tuples.isInside && recovery.tuples.leaves(lexeme.start);
    if (endsTuple) lexeme.token = Token.RightBracket;
    const fault = findFault(checker, lexeme);
    if (fault) this.#handle(fault, lexeme, endsTuple);
    else if (lexeme.token === Token.End) this.#isOver = true;
    else {
      recovery.take(lexeme, lexeme.token, endsTuple);
      recovery.fixes.passToken();
    }
  }

  /** Opens a fragment. Tells whether it was prose instead, and reading has moved on. */
  #opensFragment(key: Lexeme): boolean {
    const { recovery } = this;
    const { checker } = recovery;
    if (checker.refusesFragment(key)) {
      const fault = fragmentFault(checker, key);
      this.#report(fault);
      if (this.#passesWrapping(fault, key)) return true;
      if (recovery.wantsFixes) addBraces(recovery, key);
    }
    checker.openFragment(key);
    return false;
  }

  #handle(fault: Diagnostic, lexeme: Lexeme, endsTuple: boolean): void {
    const { recovery } = this;
    const { checker, fixes } = recovery;
    const offset = checker.offsetOf(fault);
    if (isConflictMarker(checker, lexeme)) {
      if (!recovery.isInConflict || recovery.text[lexeme.start] === '<') this.#report(fault);
      fixes.begin(undefined);
      passConflictMarker(recovery, lexeme);
    } else if (offset >= lexeme.start && isColourCode(checker, offset)) this.#passColours(fault, lexeme);
    else if (fault.code === 'trailing-comma' && checker.settings.isJsonc && inBrackets(checker.state)) {
      checker.withdrawComma();
    } else {
      this.#note(fault, lexeme);
      if (this.#isOtherFormat(lexeme)) this.stop();
      else if (!this.#passesWrapping(fault, lexeme)) recover({ recovery, lexeme, code: fault.code, diagnosis: this });
      if (endsTuple && recovery.position <= lexeme.start && recovery.fits(lexeme))
        recovery.take(lexeme, lexeme.token, true);
    }
  }

  #report(fault: Diagnostic): void {
    // A mistake for which there is no room is still recovered from, as that may take back the last one's fix.
    this.#isOver ||= this.found.isFull;
    this.found.addAll([fault]);
    this.recovery.fixes.begin(this.recovery.wantsFixes ? fault : undefined);
    this.lastCode = fault.code;
    this.#unreported = 0;
    this.#lastOffset = fault.offset;
  }

  #note(fault: Diagnostic, lexeme: Lexeme): void {
    const { fixes, isInConflict, isPlaceMended } = this.recovery;
    const isSamePlace = this.#lastOffset === fault.offset;
    if (isInConflict) return;
    const isNew = isSamePlace ? isPlaceMended : !this.#followsFromEarlier(fault, lexeme);
    if (isNew || ++this.#unreported > MOST_UNREPORTED) this.#report(fault);
    else fixes.resume(isSamePlace);
  }

  /**
   * Whether a fault is only the echo of a mistake that has been reported. `["a, "b"]` has lost a quote, say: the guess at
   * where its first string ends may be wrong, and what then fails to fit is no second mistake.
   */
  #followsFromEarlier({ code }: Diagnostic, lexeme: Lexeme): boolean {
    const { recovery } = this;
    const { last, container } = recovery.checker;
    if (lexeme.token === Token.Comment || isBlank(recovery.text, lexeme)) return false;
    const isAfterGuessedString = last?.token === Token.String && last.isGuess;
    if (code === 'trailing-content' && isAfterGuessedString) return true;
    if (code === 'unexpected-end') return this.#explainsOpenEnd();
    if (code === 'empty-input') return this.found.hasErrors;
    if (recovery.fits(lexeme)) return false;
    if (recovery.isUnsure) return true;
    if (code === 'unclosed-string' || code === 'unescaped-quote') return isAfterGuessedString;
    return code === 'mismatched-bracket' && (container?.opener.isGuess ?? false);
  }

  /** Only a cut or a misplaced bracket explains an open end. Whatever else is wrong, a cut is reported as one. */
  #explainsOpenEnd(): boolean {
    const { mayEndOpen, isUnsure, text } = this.recovery;
    return mayEndOpen || (isUnsure && /[\]}]/.test(text.trimEnd().slice(-1)));
  }

  /** Nothing in a web page or an archive is worth a second diagnostic. */
  #isOtherFormat({ start }: Lexeme): boolean {
    const { checker, text } = this.recovery;
    return checker.state === State.Document && explainFormat(text.slice(start, start + FORMAT_LENGTH)) !== undefined;
  }

  /** The first mistake may be one of the text as a whole. Tells whether it was, and reading has moved on or is over. */
  #passesWrapping(fault: Diagnostic, lexeme: Lexeme): boolean {
    const { recovery } = this;
    const isFirst = !this.#hasSeenFault;
    this.#hasSeenFault = true;
    if (!isFirst || !recovery.wantsFixes || /^(?:max-|number-overflow)/.test(fault.code)) return false;
    if (unwraps(recovery, lexeme)) return true;
    // What starts with a tag and holds no document is markup throughout.
    const isMarkup = recovery.checker.state === State.Document && /^<[!\w]/.test(recovery.following(lexeme.start));
    const isDone = isMarkup || undoesQuoting(recovery);
    if (isDone) this.stop();
    return isDone;
  }

  #passColours(fault: Diagnostic, lexeme: Lexeme): void {
    const { recovery } = this;
    if (!this.#hasSeenColours && !recovery.isInConflict) {
      this.#report(fault);
      if (recovery.wantsFixes) removeColours(recovery, lexeme.start);
      recovery.fixes.begin(undefined);
      this.#hasSeenColours = true;
    }
    if (lexeme.token === Token.Comment) recovery.position = lexeme.end;
    else recovery.take(lexeme, Token.String, true);
  }
}
