// Finds every mistake in a text, in one pass that needs no tree. After each it recovers, by deciding what was meant.
// That decision is the diagnostic's fix, and gives the grammar a repaired sequence of tokens.
import { findFault, fragmentFault } from '../syntax/faults.js';
import { COLOUR_MESSAGE, isConflictMarker } from '../syntax/intrusions.js';
import { type Lexeme, scanLexeme, skipWhiteSpace } from '../syntax/lexemes.js';
import { isBlank, lookAlikeToken } from '../syntax/look-alikes.js';
import { missingValue, trailingComma } from '../syntax/misplaced.js';
import { canBeKey, closes, expectsKey, expectsValue, inBrackets, State, Token } from '../syntax/states.js';
import type { Diagnostic } from '../text/errors.js';
import { explainFormat, FORMAT_LENGTH } from '../text/formats.js';
import { contentStart } from '../text/places.js';
import { Checker, type CheckOptions } from './checker.js';
import { Fixes } from './fixes.js';
import { isJsoncExtra } from './jsonc.js';
import { passBlanks, passComment, passConflictMarker, removeColours } from './recover-noise.js';
import { continuesWord, moveStringEnd, takeMisspelled, takeStray } from './recover-spelling.js';
import {
  closeAll,
  dropTrailingComma,
  reopensRoot,
  repairStructure,
  swapsKind,
  takesAsPunctuation,
} from './recover-structure.js';
import { Recovery } from './recovery.js';
import type { Report } from './report.js';
import type { DocumentSettings } from './settings.js';
import { addBraces, dropsRest, unwraps } from './wrapping.js';

/** A repair is costly, so a long run of them must count towards `maxDiagnostics` too. */
const MOST_UNREPORTED = 32;

export function diagnose(text: string, settings: DocumentSettings, report: Report, options: CheckOptions): void {
  const isWhole = !options.origin;
  const checker = new Checker(text, settings, report, options);
  new Diagnosis(new Recovery(checker, new Fixes(isWhole), isWhole ? contentStart(text) : 0), report, isWhole).run();
}

class Diagnosis {
  #isOver = false;
  #hasSeenFault = false;
  #hasSeenColours = false;
  #unreported = 0;
  #lastOffset = -1;

  constructor(
    private readonly recovery: Recovery,
    private readonly report: Report,
    /** The text is a whole input, and not one record of it. */
    private readonly isWhole: boolean,
  ) {}

  run(): void {
    const { recovery, report } = this;
    const { checker, fixes } = recovery;
    // When the report is full, reading goes on only until the last fix is complete.
    while (!this.#isOver && !checker.isStopped && !(report.isFull && !fixes.isOpen)) this.#next();
    fixes.begin(undefined);
    closeAll(recovery);
  }

  #next(): void {
    const { recovery } = this;
    const { checker, text } = recovery;
    const lexeme = scanLexeme(text, recovery.position);
    if (checker.settings.isJsonc && isJsoncExtra(text, lexeme, checker.state)) {
      recovery.position = lexeme.end;
      return;
    }
    if (checker.state === State.Document && canBeKey(lexeme.token) && this.#opensFragment(lexeme)) return;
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

  /** Opens a fragment if a colon follows the key. Tells whether reading has moved elsewhere instead. */
  #opensFragment(key: Lexeme): boolean {
    const { recovery } = this;
    const { checker, text } = recovery;
    if (text[skipWhiteSpace(text, key.end)] !== ':') return false;
    // A fault in the key goes first, since a reader meets it before the colon.
    if (checker.settings.jsonOnly && (key.token !== Token.String || !findFault(checker, key))) {
      const fault = fragmentFault(checker, key);
      this.#report(fault);
      if (this.#unwraps(fault, key)) return true;
      if (this.isWhole) addBraces(recovery, key);
    }
    checker.openFragment(key);
    return false;
  }

  #handle(fault: Diagnostic, lexeme: Lexeme, endsTuple: boolean): void {
    const { recovery } = this;
    const { checker, fixes } = recovery;
    if (isConflictMarker(checker, lexeme)) {
      if (!recovery.isInConflict || recovery.text[lexeme.start] === '<') this.#report(fault);
      fixes.begin(undefined);
      passConflictMarker(recovery, lexeme);
    } else if (fault.message === COLOUR_MESSAGE) this.#passColours(fault, lexeme);
    else if (fault.code === 'trailing-comma' && checker.settings.isJsonc && inBrackets(checker.state)) {
      checker.withdrawComma();
    } else {
      this.#note(fault, lexeme);
      if (this.#isOtherFormat(lexeme)) this.#isOver = true;
      else if (!this.#unwraps(fault, lexeme)) this.#recover(fault, lexeme);
      if (endsTuple && recovery.position <= lexeme.start && recovery.fits(lexeme))
        recovery.take(lexeme, lexeme.token, true);
    }
  }

  /** `{a: ，b: 1}` has two slips at one character. The character's own is reported first, as a reader does. */
  #takeCommaAfterColon(stray: Lexeme): void {
    const { recovery } = this;
    const comma = { ...stray, token: Token.Comma };
    recovery.fixes.replace(comma.start, comma.end, ',', true);
    if (!recovery.isInConflict) this.#report(missingValue(recovery.checker, comma));
    recovery.fixes.insert(comma.start, 'null');
    recovery.invent(Token.String);
    recovery.take(comma, Token.Comma, true);
  }

  #report(fault: Diagnostic): void {
    // A mistake for which there is no room is still recovered from, as that may take back the last one's fix.
    this.#isOver ||= this.report.isFull;
    this.report.addAll([fault]);
    this.recovery.fixes.begin(fault);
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
    if (code === 'unexpected-end' && recovery.mayEndOpen) return true;
    if (code === 'empty-input') return this.report.hasErrors;
    if (recovery.fits(lexeme)) return false;
    if (recovery.isUnsure) return true;
    if (code === 'unclosed-string' || code === 'unescaped-quote') return isAfterGuessedString;
    return code === 'mismatched-bracket' && (container?.opener.isGuess ?? false);
  }

  /** Nothing in a web page or an archive is worth a second diagnostic. */
  #isOtherFormat({ start }: Lexeme): boolean {
    const { checker, text } = this.recovery;
    return checker.state === State.Document && explainFormat(text.slice(start, start + FORMAT_LENGTH)) !== undefined;
  }

  #unwraps(fault: Diagnostic, lexeme: Lexeme): boolean {
    const { recovery } = this;
    const isFirst = !this.#hasSeenFault;
    this.#hasSeenFault = true;
    if (!isFirst || !this.isWhole || /^(?:max-|number-overflow)/.test(fault.code)) return false;
    if (unwraps(recovery, fault, lexeme)) return true;
    // What starts with a tag and holds no document is markup throughout.
    if (
      recovery.checker.state !== State.Document ||
      !/^<[!\w]/.test(recovery.text.slice(lexeme.start, lexeme.start + 2))
    )
      return false;
    this.#isOver = true;
    return true;
  }

  #passColours(fault: Diagnostic, lexeme: Lexeme): void {
    const { recovery } = this;
    if (!this.#hasSeenColours && !recovery.isInConflict) {
      this.#report(fault);
      if (this.isWhole) removeColours(recovery, lexeme.start);
      recovery.fixes.begin(undefined);
      this.#hasSeenColours = true;
    }
    if (lexeme.token === Token.Comment) recovery.position = lexeme.end;
    else recovery.take(lexeme, Token.String, true);
  }

  #recover({ code }: Diagnostic, lexeme: Lexeme): void {
    const { recovery } = this;
    const { checker, text } = recovery;
    const { state, last } = checker;
    const { token } = lexeme;
    const isStringBroken = code === 'unclosed-string' || code === 'unescaped-quote';
    const isLookAlikeComma = token === Token.Stray && lookAlikeToken(text[lexeme.start]) === Token.Comma;
    if (code === 'trailing-comma') dropTrailingComma(recovery, lexeme);
    else if (code === 'extra-comma') recovery.remove(lexeme.start, lexeme.end);
    else if (token === Token.End) closeAll(recovery);
    else if (token === Token.Comment) passComment(recovery, lexeme);
    else if (isBlank(text, lexeme)) passBlanks(recovery, lexeme);
    else if (last?.token === Token.Colon && isLookAlikeComma) this.#takeCommaAfterColon(lexeme);
    else if (token === Token.Stray && !isStringBroken && takesAsPunctuation(recovery, lexeme)) return;
    else if (swapsKind(recovery)) return;
    else if (recovery.fits(lexeme)) takeMisspelled(recovery, code, lexeme);
    else if (isStringBroken && last && last.end > recovery.rereadUntil) moveStringEnd(recovery);
    else if (token === Token.Stray && (expectsKey(state) || expectsValue(state))) takeStray(recovery, lexeme);
    else if (code !== 'trailing-content' && continuesWord(recovery, lexeme)) return;
    else if (state === State.DocumentEnd) this.#passEnd(code, lexeme);
    else if (closes(token) && last?.token === Token.Comma && inBrackets(state)) this.#dropCommaToo(lexeme);
    else repairStructure(recovery, lexeme);
  }

  /** In `[1,}` the comma is a second slip, whichever bracket was meant. */
  #dropCommaToo(closer: Lexeme): void {
    const { recovery } = this;
    const comma = recovery.checker.previous();
    if (comma && !recovery.isInConflict && !recovery.checker.settings.isJsonc)
      this.report.addAll([trailingComma(comma)]);
    recovery.removeComma();
    repairStructure(recovery, closer);
  }

  #passEnd(code: Diagnostic['code'], lexeme: Lexeme): void {
    const { recovery } = this;
    if (reopensRoot(recovery, lexeme)) return;
    const isDropped = this.isWhole && code !== 'unclosed-string' && dropsRest(recovery, lexeme);
    if (isDropped || code === 'trailing-content') this.#isOver = true;
    else repairStructure(recovery, lexeme);
  }
}
