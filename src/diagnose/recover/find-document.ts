// Finds the one document in a text that may be a chat reply, and tells data from prose.
import { FENCE, isClosed, isString, isWord, type Lexeme, scanLexeme, scanPastComments } from '../../syntax/lexemes.js';
import { isBlank } from '../../syntax/look-alikes.js';
import { disguisedValue, findSlip, hasStringPrefix } from '../../syntax/slips.js';
import { closes, opens, Token } from '../../syntax/states.js';
import { findDocumentStart } from '../../text/document-start.js';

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
/** Brackets in a sentence that can only be data: `{"`, `{name:`, `["`, `[{` or `it is [1,`. */
const CLEAR_START =
  /(?<=\b(?:is|are) )\[[-\d.]{1,32},|\[\s{0,64}(?:\[\s{0,64}[-\d[{"']|[{"'])|\{\s{0,64}(?:\\?["']|\w{1,64}:)/;
/** Brackets that belong to the prose: `[1] Smith`, `[INFO]`, `{name}` and `[a link](url)`. */
const MENTION =
  /\[[^[\]{}"'\n]{0,200}\](?=\()|\[[^[\]{}"',\n]{0,200}\](?= *[^\s/#;.,`])|\[(?!true|false|null)[a-z][\w ]{0,64}\]|\{[\w .]{1,64}\}/iy;
/** Signs that the text before a bracket is the start of the document, such as `"id": 1, "tags":`, and no prose. */
const MEMBER = /["'][ \t]*:[ \t]*$|:[ \t]*(?:"[^"\n]*"|'[^'\n]*'|[\d.-]+|true|false|null)[ \t]*,\s*["'\w-]+[ \t]*:/;

/** The first bracket from here on that starts a line or follows a fence or a colon, and is no part of the prose. */
function findPlacedStart(text: string, from: number): number | undefined {
  for (let start = findDocumentStart(text, from); start >= 0; start = findDocumentStart(text, MENTION.lastIndex)) {
    if (!isMention(text, start)) return start;
  }
  return undefined;
}

export function isMention(text: string, start: number): boolean {
  MENTION.lastIndex = start;
  return MENTION.test(text);
}

/** The first bracket in `prose`, which starts at `offset`, that is in the middle of a sentence but clearly data. */
function findInlineStart(prose: string, offset: number): number | undefined {
  const index = prose.search(CLEAR_START);
  return index < 0 ? undefined : offset + index;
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

/** With `needsBracket` the document is an object or an array. Otherwise a fence may also hold a fragment or a scalar. */
export function findDocument(text: string, needsBracket: boolean): FoundDocument | undefined {
  const placed = findPlacedStart(text, 0);
  const answer = skipThoughts(text, placed ?? text.length);
  const bracket = placed ?? findInlineStart(text.slice(answer), answer);
  const { starts, isOpen } = findBlocks(text, answer, bracket ?? text.length);
  const fenced = (start: number): FoundDocument | undefined => {
    const end = findClosingFence(text, start);
    const second = findSecondDocument(text, end);
    return second === undefined && closesMore(text.slice(end)) ? undefined : { start, end, isFenced: true, second };
  };

  if (bracket === undefined) {
    const content = needsBracket
      ? undefined
      : starts
          .slice(0, MOST_BLOCKS)
          .find((start) => looksLikeData(text.slice(0, findClosingFence(text, start)), start));
    return content === undefined ? undefined : fenced(content);
  }
  const content = isOpen ? starts[starts.length - 1] : undefined;
  if (content !== undefined) {
    const isAllData = needsBracket ? scanPastComments(text, content).start === bracket : looksLikeData(text, content);
    if (isAllData) return fenced(content);
  }
  if (MEMBER.test(text.slice(content ?? answer, bracket))) return undefined;
  return isOpen ? fenced(bracket) : { start: bracket, end: text.length, isFenced: false, second: undefined };
}

/** Whether a text closes a bracket that it has not opened, and so is the rest of a document that ended too soon. */
export function closesMore(text: string): boolean {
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

/**
 * Whether the text from here is a document, however broken. Quotes and braces can make one of any sentence, so a text
 * that starts with a word must be one literal, or have a member whose value is not bare text.
 */
export function looksLikeData(text: string, from: number): boolean {
  let first = scanPastComments(text, from);
  while (isBlank(text, first)) first = scanPastComments(text, first.end);
  if (first.token === Token.End || (startsValue(text, first) && text[first.start] !== '(')) return true;
  if (/^\(\s*[-\d"'[{(TFN)]|^[［｛【]/.test(text.slice(first.start, first.start + 16))) return true;
  if (!/^[^\r\n:=："']*(?:[=：]|\s*:)/.test(text.slice(first.start, first.start + 256)) && !isKey(text, first))
    return false;

  let startsItem = true;
  let depth = 0;
  let next: Lexeme;
  for (let lexeme = first; lexeme.token !== Token.End; lexeme = next) {
    next = scanPastComments(text, lexeme.end);
    if (startsItem && depth === 0 && isKey(text, lexeme) && startsValue(text, scanPastComments(text, next.end)))
      return true;
    depth = Math.max(depth + Number(opens(lexeme.token)) - Number(closes(lexeme.token)), 0);
    startsItem = endsItem(text, lexeme, next) || lexeme.token === Token.Comma;
  }
  return false;
}

function isKey(text: string, { end }: Lexeme): boolean {
  return /[:=：]/.test(text.charAt(scanPastComments(text, end).start));
}

function endsItem(text: string, lexeme: Lexeme, next: Lexeme): boolean {
  return next.token === Token.End || /[\r\n]/.test(text.slice(lexeme.end, next.start));
}

/** A bracket, a string, or a literal with no more words after it. */
function startsValue(text: string, lexeme: Lexeme): boolean {
  const { token, start, end } = lexeme;
  if (opens(token) || isString(token) || text[start] === '(' || hasStringPrefix(text.slice(start, start + 3)))
    return true;
  const word = text.slice(start, end);
  const isBare = token === Token.Identifier || token === Token.BadWord;
  if (!isWord(token) || (isBare && !findSlip(word) && !disguisedValue(word))) return false;
  const next = scanPastComments(text, end);
  return endsItem(text, lexeme, next) || /[,;，}]/.test(text[next.start]) || isBlank(text, next);
}
