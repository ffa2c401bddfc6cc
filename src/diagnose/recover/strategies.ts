// The ways to get past a mistake, in the order in which they are tried.
import { isWord, type Lexeme } from '../../syntax/lexemes.js';
import { isBlank, lookAlikeToken } from '../../syntax/look-alikes.js';
import { cutOff, missingValue, trailingComma } from '../../syntax/misplaced.js';
import { closes, expectsKey, expectsValue, inBrackets, State, Token } from '../../syntax/states.js';
import { unclosedString } from '../../syntax/string-faults.js';
import type { Diagnostic, DiagnosticCode } from '../../text/errors.js';
import { closeAll, isCutLiteral, isCutString, takeCutString, takeCutWord } from './cut.js';
import { dropEllipsis, joinStrings, takeTripleQuotes } from './idioms.js';
import { passBlanks, passComment } from './noise.js';
import { type Outcome, STOPPED } from './outcome.js';
import type { Recovery } from './recovery.js';
import { extendWord, moveStringEnd, takeMisspelled, takeStray } from './spelling.js';
import {
  dropTrailingComma,
  hasWrongKind,
  isRootClosedEarly,
  reopenRoot,
  repairStructure,
  swapKind,
  takeAsPunctuation,
} from './structure.js';
import { dropRest } from './wrapping.js';

/** For a strategy that finds a second mistake in the lexeme. */
interface Reporter {
  /** The code of the latest diagnostic. */
  readonly lastCode: DiagnosticCode | undefined;
  /** Reports a further mistake, to which the edits from now on belong. */
  report(fault: Diagnostic): void;
  /** Reports a further mistake that the fix in hand mends too. */
  reportBeside(fault: Diagnostic): void;
}

/** Gets past the lexeme that is at fault, and says what it did. One that does not apply gives nothing. */
type Strategy = (
  recovery: Recovery,
  lexeme: Lexeme,
  code: DiagnosticCode,
  reporter: Reporter,
) => Outcome | false | undefined;

const isBrokenString = (code: DiagnosticCode): boolean => code === 'unclosed-string' || code === 'unescaped-quote';

/** Each has an input that it is for. */
const STRATEGIES: Strategy[] = [
  // `[1,]`
  (recovery, lexeme, code) => code === 'trailing-comma' && dropTrailingComma(recovery, lexeme),
  // `[1,,2]`
  (recovery, lexeme, code) => code === 'extra-comma' && recovery.remove(lexeme.start, lexeme.end),
  // `[1`
  (recovery, lexeme) => lexeme.token === Token.End && closeAll(recovery),
  // `[1 /* one */]`
  (recovery, lexeme) => lexeme.token === Token.Comment && passComment(recovery, lexeme),
  // A no-break space, or an invisible character.
  (recovery, lexeme) => isBlank(recovery.text, lexeme) && passBlanks(recovery, lexeme),
  // `[1 /`, a comment that is cut off.
  (recovery, { start, end }) => recovery.following(start) === '/' && recovery.remove(start, end),
  // `[1, ...]`
  (recovery, lexeme) => inBrackets(recovery.checker.state) && dropEllipsis(recovery, lexeme),
  // `"a" + "b"` and `"""a"""`
  (recovery, lexeme) => !recovery.fits(lexeme) && (joinStrings(recovery, lexeme) ?? takeTripleQuotes(recovery, lexeme)),
  // `{a: ，b: 1}`
  takeCommaAfterColon,
  // `{a = 1; b = (2, 3)}`
  (recovery, lexeme, code) =>
    lexeme.token === Token.Stray && !isBrokenString(code) && takeAsPunctuation(recovery, lexeme),
  // `["ab` and `[tr`
  takeCutToken,
  // `[a: 1]` and `{1, 2}`
  (recovery) => hasWrongKind(recovery) && swapKind(recovery),
  // `[True]` and `{my-key: 1}`
  (recovery, lexeme, code) => recovery.fits(lexeme) && takeMisspelled(recovery, code, lexeme),
  // `['it's']`
  (recovery, _lexeme, code) =>
    isBrokenString(code) && (recovery.checker.last?.end ?? 0) > recovery.history.rereadUntil && moveStringEnd(recovery),
  // `{@id: 1}`
  (recovery, lexeme) =>
    lexeme.token === Token.Stray &&
    (expectsKey(recovery.checker.state) || expectsValue(recovery.checker.state)) &&
    takeStray(recovery, lexeme),
  // `{at: 12:30}`
  (recovery, lexeme, code) => code !== 'trailing-content' && extendWord(recovery, lexeme),
  // `{a: 1}, b: 2}` and `[1] Enjoy!`
  passEnd,
  // `[1,}`
  dropCommaToo,
];

export function recover(recovery: Recovery, lexeme: Lexeme, code: DiagnosticCode, reporter: Reporter): Outcome {
  for (const strategy of STRATEGIES) {
    const outcome = strategy(recovery, lexeme, code, reporter);
    if (outcome) return outcome;
  }
  // `[1 2]`, and all else.
  return repairStructure(recovery, lexeme);
}

/** A wide comma after a colon is two slips at one character. The character's own is reported first, as a reader does. */
function takeCommaAfterColon(
  recovery: Recovery,
  lexeme: Lexeme,
  _code: DiagnosticCode,
  reporter: Reporter,
): Outcome | undefined {
  const { checker, fixes, text } = recovery;
  const isComma = lexeme.token === Token.Stray && lookAlikeToken(text[lexeme.start]) === Token.Comma;
  if (!isComma || checker.last?.token !== Token.Colon) return undefined;
  const comma = { ...lexeme, token: Token.Comma };
  fixes.replace(comma.start, comma.end, ',', true);
  reporter.report(missingValue(checker, comma));
  fixes.insert(comma.start, 'null');
  recovery.invent(Token.String);
  return recovery.take(comma, Token.Comma, true);
}

/** The cut is reported even if the token's first fault is another, such as a single quote in JSON. */
function takeCutToken(
  recovery: Recovery,
  lexeme: Lexeme,
  code: DiagnosticCode,
  reporter: Reporter,
): Outcome | undefined {
  const { checker } = recovery;
  if (recovery.fits(lexeme) && isCutString(recovery, lexeme)) {
    if (reporter.lastCode !== 'unclosed-string') reporter.report(unclosedString(checker, lexeme));
    return takeCutString(recovery, lexeme);
  }
  const isReported = code === 'unexpected-end';
  if (!(isReported ? isWord(lexeme.token) : isCutLiteral(recovery, lexeme))) return undefined;
  if (!isReported) reporter.report(cutOff(checker, checker.placeAt(lexeme.end)));
  return takeCutWord(recovery, lexeme);
}

function passEnd(recovery: Recovery, lexeme: Lexeme, code: DiagnosticCode): Outcome | undefined {
  if (recovery.checker.state !== State.DocumentEnd) return undefined;
  if (isRootClosedEarly(recovery, lexeme)) return reopenRoot(recovery, lexeme);
  const dropped = recovery.wantsFixes && code !== 'unclosed-string' && dropRest(recovery, lexeme);
  return dropped || (code === 'trailing-content' ? STOPPED : undefined);
}

/** A comma before a bracket of the wrong kind is a second slip, whichever bracket was meant. */
function dropCommaToo(
  recovery: Recovery,
  lexeme: Lexeme,
  _code: DiagnosticCode,
  reporter: Reporter,
): Outcome | undefined {
  const { checker } = recovery;
  if (!closes(lexeme.token) || checker.last?.token !== Token.Comma || !inBrackets(checker.state)) return undefined;
  const comma = checker.previous();
  if (comma && !checker.settings.isJsonc) reporter.reportBeside(trailingComma(comma));
  recovery.removeComma();
  return repairStructure(recovery, lexeme);
}
