// What stands round a document: the prose and the Markdown fence of a chat, and the braces that a fragment lacks.
import { FENCE, type Lexeme, scanPastComments, skipWhiteSpace } from '../../syntax/lexemes.js';
import { isBlank } from '../../syntax/look-alikes.js';
import { looksLikeKey } from '../../syntax/situation.js';
import { closes, inBrackets, opens, State, Token } from '../../syntax/states.js';
import { contentStart, type Place } from '../../text/places.js';
import {
  type FoundDocument,
  findDocument,
  findSecondDocument,
  isMoreData,
  twoDocumentsMessage,
} from './find-document.js';
import { undoQuoting } from './idioms.js';
import { looksLikeData } from './looks-like-data.js';
import { type Outcome, SKIPPED, STOPPED } from './outcome.js';
import type { Recovery } from './recovery.js';

export function wrappingMessage(start: Place, isFenced: boolean): string {
  const remedy = isFenced ? 'keep only what is inside the Markdown fence' : 'remove it';
  return `Other text stands before the document, which starts on line ${start.line}: ${remedy}`;
}

/** The first mistake of a text may be one of the text as a whole: prose round the document, markup, or doubled quoting. */
export function unwrap(recovery: Recovery, lexeme: Lexeme): Outcome | undefined {
  const { checker, text, fixes } = recovery;
  const first = skipWhiteSpace(text, contentStart(text));
  const found = mayBeProse(recovery, first) && !/^<{7}/m.test(text) ? findDocument(text, looksLikeData) : undefined;
  if (found && found.start > lexeme.start && (found.isFenced || isProse(recovery, lexeme, first, found.start))) {
    return skipToDocument(recovery, found, first);
  }
  if (!looksLikeData(text, first)) fixes.disable();
  // What starts with a tag and holds no document is markup throughout.
  const isMarkup = checker.state === State.Document && /^<[!\w]/.test(recovery.following(lexeme.start));
  return isMarkup ? STOPPED : undoQuoting(recovery);
}

/** Starts the diagnosis again at the document. The fix drops what is round it, unless that holds a second one. */
function skipToDocument(recovery: Recovery, found: FoundDocument, first: number): Outcome {
  const { checker, text, fixes } = recovery;
  const start = checker.placeAt(found.start);
  if (found.second !== undefined) {
    fixes.explain(twoDocumentsMessage(start, checker.placeAt(found.second)));
    fixes.disable();
  } else if (!text.startsWith(FENCE, first)) fixes.explain(wrappingMessage(start, found.isFenced));
  fixes.replace(contentStart(text), found.start, '');
  fixes.replace(found.end, text.length, '');
  checker.restart(found.end);
  recovery.position = recovery.documentStart = found.start;
  return SKIPPED;
}

/** Whether all that has been read could be prose. That includes `Output:`, which reads as the first key of a fragment. */
function mayBeProse({ checker: { state, container }, text }: Recovery, first: number): boolean {
  if (inBrackets(state) || /["'[{]/.test(text.charAt(first))) return false;
  return state === State.Document || state === State.DocumentEnd || (!container?.outer && container?.valueStart === -1);
}

/** Whether the text up to a bracket is prose. `Answer: {` starts a fragment, and a comment is a mistake of its own. */
function isProse({ checker, text }: Recovery, mistake: Lexeme, first: number, bracket: number): boolean {
  const isNoise = mistake.token === Token.Comment || isBlank(text, mistake);
  if (mistake.start === first && !isNoise && !looksLikeKey(checker, mistake)) return true;
  return !looksLikeData(text.slice(0, bracket + 1), first);
}

/** Drops what follows the document, if that is prose or surplus punctuation. Further data stays, and a second document is named. */
export function dropRest(
  { checker, text, fixes, trials, documentStart }: Recovery,
  lexeme: Lexeme,
): Outcome | undefined {
  const { last } = checker;
  if (!last || !trials.canAfford(lexeme.start)) return undefined;
  const rest = text.slice(lexeme.start).trimEnd();
  trials.spend(rest.length);
  if (/[^\s,;)\]}]/.test(rest)) {
    const start = scanPastComments(text, documentStart).start;
    if (!closes(last.token) || isMoreData(text, start, rest)) return undefined;
    const second = findSecondDocument(text, last.end);
    if (second !== undefined) {
      fixes.explain(twoDocumentsMessage(checker.placeAt(start), checker.placeAt(second)));
      return undefined;
    }
  }
  const isOwnLine = /^\s*$/.test(text.slice(last.end, lexeme.start));
  fixes.replace(isOwnLine ? last.end : lexeme.start, lexeme.start + rest.length, '');
  return STOPPED;
}

/** Puts braces round a fragment. If its own brackets do not balance, only the opening one is certain to be due. */
export function addBraces({ text, fixes }: Recovery, firstKey: Lexeme): void {
  let depth = 0;
  let last = firstKey;
  for (let lexeme = firstKey; lexeme.token !== Token.End && depth >= 0; lexeme = scanPastComments(text, lexeme.end)) {
    depth += Number(opens(lexeme.token)) - Number(closes(lexeme.token));
    last = lexeme;
  }
  const isWhole =
    depth === 0 && last.token !== Token.Colon && last.token !== Token.Stray && last.token !== Token.BadString;
  fixes.insert(firstKey.start, '{', isWhole);
  if (isWhole) fixes.insert(last.end, '}', true);
}
