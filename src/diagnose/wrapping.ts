// What stands round a document: the prose and the Markdown fence of a chat, and the braces that a fragment lacks.
import { FENCE, type Lexeme, scanPastComments, skipWhiteSpace } from '../syntax/lexemes.js';
import { looksLikeKey } from '../syntax/situation.js';
import { closes, inBrackets, opens, State, Token } from '../syntax/states.js';
import type { Diagnostic } from '../text/errors.js';
import { contentStart } from '../text/places.js';
import type { Recovery } from './recovery.js';

/** The part of a text that is the document. */
interface Span {
  start: number;
  end: number;
}

const OPENING_FENCE = /`{3,}([A-Za-z][\w+-]*)?/g;
/** A fence in a JSON string is never at the start of a line, nor after a bracket at the end of one. */
const CLOSING_FENCE = /^[ \t]{0,16}`{3,}|(?<=[\]}] ?)`{3,}(?!.*["'])/gm;
/** Signs that text is a broken fragment, such as `first name: 'Al', tags: []`, and no prose. */
const MEMBER = /:[ \t]*["'\d]|["'][ \t]*:|^[<=>]{7}/m;

/** Of several fenced blocks, the first that holds an object or an array. */
function findFenced(text: string): Span | undefined {
  let first: Span | undefined;
  OPENING_FENCE.lastIndex = 0;
  for (let fence = OPENING_FENCE.exec(text); fence; fence = OPENING_FENCE.exec(text)) {
    const start = skipWhiteSpace(text, OPENING_FENCE.lastIndex);
    CLOSING_FENCE.lastIndex = OPENING_FENCE.lastIndex;
    const closing = CLOSING_FENCE.exec(text);
    const span = { start, end: Math.max(start, closing?.index ?? text.length) };
    if (/[[{]/.test(text.charAt(start)) || /^(?:json|struple)/i.test(fence[1] ?? '')) return span;
    if (span.end > start) first ??= span;
    if (!closing) break;
    OPENING_FENCE.lastIndex = CLOSING_FENCE.lastIndex;
  }
  return first;
}

/** A bracket that starts a line is the best sign, and one such as in `see [1]` the worst. */
function findAfterProse(text: string): Span | undefined {
  const bracket = /^[[{]/m.exec(text) ?? /\[\s{0,64}[[{"']|\{\s{0,64}(?:["'}]|\w{1,64}:)/.exec(text) ?? /\[/.exec(text);
  const prose = text.slice(0, bracket?.index ?? 0);
  if (!/\S/.test(prose) || (MEMBER.test(prose) && !/^(?:HTTP\/|<think)/.test(prose))) return undefined;
  return { start: prose.length, end: text.length };
}

/**
 * If the first mistake of a text is that its document has not begun, moves on to the document. The fix drops what is
 * round it.
 */
export function unwraps(recovery: Recovery, fault: Diagnostic, lexeme: Lexeme): boolean {
  const { checker, text, fixes } = recovery;
  const { container } = checker;
  const first = skipWhiteSpace(text, contentStart(text));
  // `Output:` reads as the first key of a fragment.
  const isInFirstMember = container !== undefined && !container.outer && container.valueStart < 0;
  if (inBrackets(checker.state) || /["']/.test(text.charAt(first))) return false;
  if (checker.state !== State.Document && !isInFirstMember) return false;

  let span = findFenced(text);
  const isFenced = span !== undefined && !/^[ \t]*[[{]/m.test(text.slice(0, text.indexOf(FENCE)));
  if (!isFenced) {
    const isProse = lexeme.start === first && lexeme.token !== Token.Comment && !looksLikeKey(checker, lexeme);
    span = isProse ? findAfterProse(text) : undefined;
  }
  if (!span || span.start <= lexeme.start || /^<{7}/m.test(text)) return false;
  if (!text.startsWith(FENCE, first)) {
    const remedy = isFenced ? 'keep only what is inside the Markdown fence' : 'remove it';
    fault.message = `Other text stands before the document, which starts on line ${checker.placeAt(span.start).line}: ${remedy}`;
  }
  fixes.replace(contentStart(text), span.start, '');
  fixes.replace(span.end, text.length, '');
  checker.restart(span.end);
  recovery.position = span.start;
  return true;
}

/** Drops what follows the document, if that is prose or surplus punctuation. Further data is never dropped. */
export function dropsRest({ checker, text, fixes, trials }: Recovery, lexeme: Lexeme): boolean {
  const { last } = checker;
  if (!trials.canAfford(lexeme.start)) return false;
  const rest = text.slice(lexeme.start).trimEnd();
  trials.spend(rest.length);
  const isPunctuation = !/[^\s,;)\]}]/.test(rest);
  const isData =
    /^[\d"'[{^,:\]}-]|^(?:true|false|null)\b/.test(rest.replace(/^---+/, 'rule')) ||
    /[\]}]$|^[ \t]*[[{]|^[<=>]{7}/m.test(rest);
  if (!last || !(isPunctuation || (closes(last.token) && !isData))) return false;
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
