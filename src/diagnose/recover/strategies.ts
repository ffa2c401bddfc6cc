// The ways to get past a mistake, in the order in which they are tried.
import { isWord, type Lexeme } from '../../syntax/lexemes.js';
import { isBlank, lookAlikeToken } from '../../syntax/look-alikes.js';
import { cutOff, missingValue, trailingComma } from '../../syntax/misplaced.js';
import { closes, expectsKey, expectsValue, inBrackets, State, Token } from '../../syntax/states.js';
import { unclosedString } from '../../syntax/string-faults.js';
import type { Diagnostic, DiagnosticCode } from '../../text/errors.js';
import { closeAll, isCutLiteral, isCutString, takeCutString, takeCutWord } from './cut.js';
import { dropsEllipsis, joinsStrings, takesTripleQuotes } from './idioms.js';
import { passBlanks, passComment } from './noise.js';
import type { Recovery } from './recovery.js';
import { continuesWord, moveStringEnd, takeMisspelled, takeStray } from './spelling.js';
import { dropTrailingComma, reopensRoot, repairStructure, swapsKind, takesAsPunctuation } from './structure.js';
import { dropsRest } from './wrapping.js';

/** A lexeme that is at fault, and what a strategy may do about it. */
export interface Mistake {
  recovery: Recovery;
  lexeme: Lexeme;
  code: DiagnosticCode;
  diagnosis: {
    /** The code of the latest diagnostic. */
    readonly lastCode: DiagnosticCode | undefined;
    /** Reports a further mistake, to which the edits from now on belong. */
    report(fault: Diagnostic): void;
    /** Reports a further mistake that the fix in hand mends too. */
    reportBeside(fault: Diagnostic): void;
    stop(): void;
  };
}

interface Strategy {
  /** Has no effect. */
  applies(mistake: Mistake): boolean;
  /** Returns `false` if on a closer look it does not apply, and has then changed nothing. */
  // biome-ignore lint/suspicious/noConfusingVoidType: most strategies cannot fail, and return nothing
  recover(mistake: Mistake): boolean | void;
}

const isBrokenString = (code: DiagnosticCode): boolean => code === 'unclosed-string' || code === 'unescaped-quote';

const STRATEGIES: Record<string, Strategy> = {
  trailingComma: {
    applies: ({ code }) => code === 'trailing-comma',
    recover: ({ recovery, lexeme }) => dropTrailingComma(recovery, lexeme),
  },
  extraComma: {
    applies: ({ code }) => code === 'extra-comma',
    recover: ({ recovery, lexeme }) => recovery.remove(lexeme.start, lexeme.end),
  },
  earlyEnd: {
    applies: ({ lexeme }) => lexeme.token === Token.End,
    recover: ({ recovery }) => closeAll(recovery),
  },
  comment: {
    applies: ({ lexeme }) => lexeme.token === Token.Comment,
    recover: ({ recovery, lexeme }) => passComment(recovery, lexeme),
  },
  invisibleCharacters: {
    applies: ({ recovery, lexeme }) => isBlank(recovery.text, lexeme),
    recover: ({ recovery, lexeme }) => passBlanks(recovery, lexeme),
  },
  cutComment: {
    applies: ({ recovery: { text }, lexeme }) => lexeme.start === text.length - 1 && text[lexeme.start] === '/',
    recover: ({ recovery, lexeme }) => recovery.remove(lexeme.start, lexeme.end),
  },
  ellipsis: {
    applies: ({ recovery }) => inBrackets(recovery.checker.state),
    recover: ({ recovery, lexeme }) => dropsEllipsis(recovery, lexeme),
  },
  stringInPieces: {
    applies: ({ recovery, lexeme }) => !recovery.fits(lexeme),
    recover: ({ recovery, lexeme }) => joinsStrings(recovery, lexeme) || takesTripleQuotes(recovery, lexeme),
  },
  wideCommaAfterColon: {
    applies: ({ recovery: { checker, text }, lexeme: { token, start } }) =>
      checker.last?.token === Token.Colon && token === Token.Stray && lookAlikeToken(text[start]) === Token.Comma,
    recover: takeCommaAfterColon,
  },
  foreignPunctuation: {
    applies: ({ lexeme, code }) => lexeme.token === Token.Stray && !isBrokenString(code),
    recover: ({ recovery, lexeme }) => takesAsPunctuation(recovery, lexeme),
  },
  cutString: {
    applies: ({ recovery, lexeme }) => recovery.fits(lexeme) && isCutString(recovery, lexeme),
    recover({ recovery, lexeme, diagnosis }) {
      // Its first fault may be another, such as its single quote in JSON.
      if (diagnosis.lastCode !== 'unclosed-string') diagnosis.report(unclosedString(recovery.checker, lexeme));
      takeCutString(recovery, lexeme);
    },
  },
  cutWord: {
    applies: ({ recovery, lexeme, code }) =>
      code === 'unexpected-end' ? isWord(lexeme.token) : isCutLiteral(recovery, lexeme),
    recover({ recovery, lexeme, code, diagnosis }) {
      const { checker } = recovery;
      if (code !== 'unexpected-end') diagnosis.report(cutOff(checker, checker.placeAt(lexeme.end)));
      takeCutWord(recovery, lexeme);
    },
  },
  wrongKindOfContainer: {
    applies: ({ recovery }) => inBrackets(recovery.checker.state),
    recover: ({ recovery }) => swapsKind(recovery),
  },
  misspelling: {
    applies: ({ recovery, lexeme }) => recovery.fits(lexeme),
    recover: ({ recovery, code, lexeme }) => takeMisspelled(recovery, code, lexeme),
  },
  lostOrSurplusQuote: {
    applies: ({ recovery, code }) => isBrokenString(code) && (recovery.checker.last?.end ?? 0) > recovery.rereadUntil,
    recover: ({ recovery }) => moveStringEnd(recovery),
  },
  strayText: {
    applies: ({ recovery: { checker }, lexeme }) =>
      lexeme.token === Token.Stray && (expectsKey(checker.state) || expectsValue(checker.state)),
    recover: ({ recovery, lexeme }) => takeStray(recovery, lexeme),
  },
  restOfWord: {
    applies: ({ code }) => code !== 'trailing-content',
    recover: ({ recovery, lexeme }) => continuesWord(recovery, lexeme),
  },
  afterTheEnd: {
    applies: ({ recovery }) => recovery.checker.state === State.DocumentEnd,
    recover: passEnd,
  },
  commaBeforeWrongBracket: {
    applies: ({ recovery: { checker }, lexeme }) =>
      closes(lexeme.token) && checker.last?.token === Token.Comma && inBrackets(checker.state),
    recover: dropCommaToo,
  },
};
const IN_ORDER = /* @__PURE__ */ Object.values(STRATEGIES);

export function recover(mistake: Mistake): void {
  for (const strategy of IN_ORDER) {
    if (strategy.applies(mistake) && strategy.recover(mistake) !== false) return;
  }
  repairStructure(mistake.recovery, mistake.lexeme);
}

/** `{a: ，b: 1}` has two slips at one character. The character's own is reported first, as a reader does. */
function takeCommaAfterColon({ recovery, lexeme, diagnosis }: Mistake): void {
  const comma = { ...lexeme, token: Token.Comma };
  recovery.fixes.replace(comma.start, comma.end, ',', true);
  diagnosis.report(missingValue(recovery.checker, comma));
  recovery.fixes.insert(comma.start, 'null');
  recovery.invent(Token.String);
  recovery.take(comma, Token.Comma, true);
}

/** In `[1,}` the comma is a second slip, whichever bracket was meant. */
function dropCommaToo({ recovery, lexeme, diagnosis }: Mistake): void {
  const comma = recovery.checker.previous();
  if (comma && !recovery.checker.settings.isJsonc) diagnosis.reportBeside(trailingComma(comma));
  recovery.removeComma();
  repairStructure(recovery, lexeme);
}

function passEnd({ recovery, lexeme, code, diagnosis }: Mistake): boolean {
  if (reopensRoot(recovery, lexeme)) return true;
  const isDropped = recovery.wantsFixes && code !== 'unclosed-string' && dropsRest(recovery, lexeme);
  if (!isDropped && code !== 'trailing-content') return false;
  diagnosis.stop();
  return true;
}
