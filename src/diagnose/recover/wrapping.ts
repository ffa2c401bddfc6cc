// What stands round a document: the prose and the Markdown fence of a chat, and the braces that a fragment lacks.
import { FENCE, type Lexeme, scanPastComments, skipWhiteSpace } from '../../syntax/lexemes.js';
import { isBlank } from '../../syntax/look-alikes.js';
import { looksLikeKey } from '../../syntax/situation.js';
import { closes, inBrackets, opens, State, Token } from '../../syntax/states.js';
import { contentStart, type Place } from '../../text/places.js';
import { findDocument, findSecondDocument, isMoreData, twoDocumentsMessage } from './find-document.js';
import { looksLikeData } from './looks-like-data.js';
import type { Recovery } from './recovery.js';

export function wrappingMessage(start: Place, isFenced: boolean): string {
  const remedy = isFenced ? 'keep only what is inside the Markdown fence' : 'remove it';
  return `Other text stands before the document, which starts on line ${start.line}: ${remedy}`;
}

/**
 * If the first mistake of a text is that its document has not begun, moves on to the document. The fix drops what is
 * round it. If there is no document, or more than one, no mistake gets a fix.
 */
export function unwraps(recovery: Recovery, lexeme: Lexeme): boolean {
  const { checker, text, fixes } = recovery;
  const first = skipWhiteSpace(text, contentStart(text));
  const found = mayBeProse(recovery, first) && !/^<{7}/m.test(text) ? findDocument(text, looksLikeData) : undefined;
  if (!found || found.start <= lexeme.start || !(found.isFenced || isProse(recovery, lexeme, first, found.start))) {
    fixes.isDisabled ||= !looksLikeData(text, first);
    return false;
  }

  const start = checker.placeAt(found.start);
  if (found.second !== undefined) {
    fixes.explain(twoDocumentsMessage(start, checker.placeAt(found.second)));
    fixes.isDisabled = true;
  } else if (!text.startsWith(FENCE, first)) fixes.explain(wrappingMessage(start, found.isFenced));
  fixes.replace(contentStart(text), found.start, '');
  fixes.replace(found.end, text.length, '');
  checker.restart(found.end);
  recovery.position = recovery.documentStart = found.start;
  return true;
}

/** Whether nothing that has been read is surely data. `Output:` reads as the first key of a fragment. */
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

/** Drops what follows the document, if that is prose or surplus punctuation. Further data is never dropped. */
export function dropsRest({ checker, text, fixes, trials, documentStart }: Recovery, lexeme: Lexeme): boolean {
  const { last } = checker;
  if (!last || !trials.canAfford(lexeme.start)) return false;
  const rest = text.slice(lexeme.start).trimEnd();
  trials.spend(rest.length);
  if (/[^\s,;)\]}]/.test(rest)) {
    const start = scanPastComments(text, documentStart).start;
    if (!closes(last.token) || isMoreData(text, start, rest)) return false;
    const second = findSecondDocument(text, last.end);
    if (second !== undefined) {
      fixes.explain(twoDocumentsMessage(checker.placeAt(start), checker.placeAt(second)));
      return false;
    }
  }
  const isOwnLine = /^\s*$/.test(text.slice(last.end, lexeme.start));
  fixes.replace(isOwnLine ? last.end : lexeme.start, lexeme.start + rest.length, '');
  return true;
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
