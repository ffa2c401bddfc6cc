// Finds the one document in a text that may be a chat reply. `repair` and `PartialParser` both go by these rules.
import { FENCE, isClosed, isString, type Lexeme, scanLexeme, scanPastComments } from '../../syntax/lexemes.js';
import { isBlank } from '../../syntax/look-alikes.js';
import { closes, Token } from '../../syntax/states.js';
import { findDocumentStart } from '../../text/document-start.js';
import { describePlace, type Place } from '../../text/places.js';

export interface FoundDocument {
  start: number;
  /** The closing fence, or else the end of the text. */
  end: number;
  isFenced: boolean;
  /** Where another document starts after the closing fence. */
  second: number | undefined;
}

/** How many blocks are searched for a fragment or a scalar, as each search may read the rest of the text. */
const MOST_BLOCKS = 16;
/** A fence with its language. Within a line, only one that ends the line or stands before a bracket. */
const ANY_FENCE = /^[ \t]{0,16}`{3,}([\w+-]*)|`{3,}([\w+-]*)(?= *(?:$|[[{]))/gm;
/** A program, or a model's thoughts, up to their end or that of the text. */
const ASIDE =
  /^[ \t]{0,16}```(?!json|struple)\w[\s\S]*?(?:^[ \t]{0,16}```|(?![\s\S]))|<think[\s\S]*?(?:<\/think|(?![\s\S]))/gim;
/** Brackets in a sentence that can only be data: `{"`, `{any-key:`, `["`, `[{` or `it is [1,`. */
const CLEAR_START =
  /(?<=\b(?:is|are) )\[[-\d.]{1,32},|\[\s{0,64}(?:\[\s{0,64}[-\d[{"']|[{"'])|\{\s{0,64}\\?["']|(?<!\\)\{\s{0,64}[^\s"'[\]{},:]{1,64} {0,16}:/;
/** Brackets that belong to the prose: `[1] Smith`, `[INFO]`, `{name}` and `[a link](url)`. */
const MENTION =
  /\[[^[\]{}"'\n]{0,200}\](?=\()|\[[^[\]{}"',\n]{0,200}\](?= *[^\s/#;.,`])|\[(?!true|false|null)[a-z][\w ]{0,64}\]|\{[\w .]{1,64}\}/iy;
/** Signs that the text before a bracket is the start of the document, such as `"id": 1, "tags":`, and no prose. */
const MEMBER = /["'][ \t]*:[ \t]*$|:[ \t]*(?:"[^"\n]*"|'[^'\n]*'|[\d.-]+|true|false|null)[ \t]*,\s*["'\w-]+[ \t]*:/;
/**
 * In a text that ends at an inner bracket: an object with a key of any spelling, as in `{first name:`, `{a =` or `{a {`, or an
 * array with a first element, as in `[1 {` or `[red,`.
 */
const HAS_ITEM = /^\{(?:[^[\]{};]{1,200}[:：]|[^\s=]{1,64} *=|\S.{0,64}$)|^\[\s*(?:[-\d. ]{0,64}["'[{]|[^\s,]{1,64},)/;
/** The start of more data: a value, or the punctuation after one. `1. First` and `- first` start lists in prose. */
const MORE_DATA = /^["'[{^:\]}]|^,(?! \p{L}+ )|^(?:-?\d[\d.e+-]*|true|false|null)[ \t]*(?:$|[,\]}\r\n])/iu;

export function twoDocumentsMessage(first: Place, second: Place): string {
  return `There are two documents, at ${describePlace(first)} and at ${describePlace(second)}: keep one of them`;
}

/** The first lexeme from here on that is neither a comment nor an invisible character. */
export function scanPastNoise(text: string, from: number): Lexeme {
  let lexeme = scanPastComments(text, from);
  while (isBlank(text, lexeme)) lexeme = scanPastComments(text, lexeme.end);
  return lexeme;
}

/** The first bracket from here on that starts a line or follows a fence or a colon, and is no part of the prose. */
function findPlacedStart(text: string, from: number): number | undefined {
  for (let start = findDocumentStart(text, from); start >= 0; start = findDocumentStart(text, MENTION.lastIndex)) {
    if (!isMention(text, start)) return start;
  }
  return undefined;
}

function isMention(text: string, start: number): boolean {
  MENTION.lastIndex = start;
  return MENTION.test(text);
}

/** The first bracket in `prose`, which starts at `offset`, that is in the middle of a sentence but clearly data. */
function findInlineStart(prose: string, offset: number): number | undefined {
  const index = prose.search(CLEAR_START);
  return index < 0 ? undefined : offset + index;
}

/**
 * The bracket that was found may be a value inside the document, as in `It is {first name: {"a": 1}}`. Gives the outermost
 * bracket since `from` that is still open there and holds data, or else the one that was found.
 */
function findOutermost(text: string, from: number, inner: number): number {
  const before = text.slice(from, inner);
  const open: number[] = [];
  // Parentheses count, so that `[0, 1)` is closed.
  for (const { 0: bracket, index } of before.matchAll(/[[\]{}()]/g)) {
    if ('[{('.includes(bracket)) open.push(from + index);
    else open.pop();
  }
  const isValue = open.length > 0 && (/[:：=,[]/.test(before.trimEnd().slice(-1)) || closesMore(text.slice(inner)));
  return open.find((start) => isValue && HAS_ITEM.test(text.slice(start, inner + 1))) ?? inner;
}

/**
 * Whether `rest`, which follows the document that opens at `start`, is data and so must not be dropped. After a bracket
 * that belongs to the prose, as in `[1] Smith`, all of it is.
 */
export function isMoreData(text: string, start: number, rest: string): boolean {
  const startsAsData = MORE_DATA.test(rest) && !isMention(rest, 0);
  return startsAsData || closesMore(rest) || /^[<=>]{7}/m.test(rest) || isMention(text, start);
}

/** Where a document starts in the text that follows one. The data in a program that uses the first does not count. */
export function findSecondDocument(text: string, from: number): number | undefined {
  const prose = text.slice(from).replace(ASIDE, (block) => ' '.repeat(block.length));
  return findPlacedStart(text, from) ?? findInlineStart(prose, from);
}

/** The offset after the `<think>` blocks before `limit`, or `limit` if one is still open there. */
function skipThoughts(text: string, limit: number): number {
  let offset = 0;
  for (const tag of text.slice(0, limit).matchAll(/<(\/?)think(?:ing)?>/gi)) {
    offset = tag[1] ? tag.index + tag[0].length : limit;
  }
  return offset;
}

/** The start of what each Markdown block between two offsets holds, and whether the last block is still open. */
function findBlocks(text: string, from: number, to: number): { starts: number[]; isOpen: boolean } {
  const starts: number[] = [];
  let isOpen = false;
  for (const fence of text.slice(from, to).matchAll(ANY_FENCE)) {
    isOpen = !isOpen;
    if (isOpen) starts.push(scanLexeme(text, from + fence.index + fence[0].length).start);
  }
  return { starts, isOpen };
}

/** The document is an object or an array. Given `looksLikeData`, a fence may also hold a fragment or a scalar. */
export function findDocument(
  text: string,
  looksLikeData?: (text: string, from: number) => boolean,
): FoundDocument | undefined {
  const placed = findPlacedStart(text, 0);
  const answer = skipThoughts(text, placed ?? text.length);
  const first = placed ?? findInlineStart(text.slice(answer), answer);
  const { starts, isOpen } = findBlocks(text, answer, first ?? text.length);
  const fenced = (start: number): FoundDocument | undefined => {
    const end = findClosingFence(text, start);
    const second = findSecondDocument(text, end);
    return second === undefined && closesMore(text.slice(end)) ? undefined : { start, end, isFenced: true, second };
  };

  if (first === undefined) {
    const content = starts
      .slice(0, MOST_BLOCKS)
      .find((start) => looksLikeData?.(text.slice(0, findClosingFence(text, start)), start));
    return content === undefined ? undefined : fenced(content);
  }
  const bracket = findOutermost(text, Math.max(answer, text.lastIndexOf(FENCE, first)), first);
  const content = isOpen ? starts[starts.length - 1] : undefined;
  if (content !== undefined) {
    const isAllData = looksLikeData?.(text, content) ?? scanPastComments(text, content).start === bracket;
    if (isAllData) return fenced(content);
  }
  if (MEMBER.test(text.slice(content ?? answer, bracket))) return undefined;
  return isOpen ? fenced(bracket) : { start: bracket, end: text.length, isFenced: false, second: undefined };
}

/** Whether a text closes a bracket that it has not opened, and so is the rest of a document that ended too soon. */
function closesMore(text: string): boolean {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[[\]{}]/g)) {
    depth += bracket === '[' || bracket === '{' ? 1 : -1;
    if (depth < 0) return true;
  }
  return false;
}

/**
 * The fence that closes the block, or the end of the text. A fence in a whole string is part of that string. In a string
 * that is cut off or has lost a quote, one is too if it belongs to an inner block that names its language.
 */
function findClosingFence(text: string, start: number): number {
  let isInInnerBlock = false;
  let next: Lexeme;
  for (let lexeme = scanLexeme(text, start); lexeme.token !== Token.End; lexeme = next) {
    next = scanLexeme(text, lexeme.end);
    const isFollowedWell = next.token === Token.Comma || next.token === Token.Colon || closes(next.token);
    const mayHoldFence =
      lexeme.token === Token.Comment || (isString(lexeme.token) && !(isFollowedWell && isClosed(text, lexeme)));
    if (!mayHoldFence) continue;
    const typed = text.slice(lexeme.start, lexeme.end);
    if (typed.startsWith(FENCE) && !isInInnerBlock) return lexeme.start;
    for (const fence of typed.matchAll(/^[ \t]{0,16}`{3,}(\w?)|(?<=[\]}] ?)`{3,}$/gm)) {
      if (!fence[1] && !isInInnerBlock) return lexeme.start + fence.index;
      isInInnerBlock = Boolean(fence[1]);
    }
  }
  return text.length;
}
