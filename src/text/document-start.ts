// Where the document starts in a chat reply: the rule of the option `extract`.
import { Char, isLineBreak, isWhiteSpace } from '../../grammar/characters.js';
import { contentStart } from './places.js';

const BACKTICK = 0x60;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const FENCE_LENGTH = 3;
/** Such as `<think>`, `</tool_call>`, `<function=search>` or `<|python_tag|>`. */
const TAG = /^<(\/?)(?:(think(?:ing)?)|[a-z|].*)>$/i;
const LONGEST_TAG = 128;
/** A character of a fence's language, such as `json5`. */
const LANGUAGE = /[\w+-]/;

/**
 * Finds the first `{` or `[` that starts a line, or follows a Markdown fence or a colon, outside `<think>` blocks. Tags
 * such as `<tool_call>` may stand before it. It looks at each character once, so the reply may arrive in pieces. It
 * heeds only ASCII, so they may be UTF-8 bytes.
 */
export class DocumentFinder {
  /** A bracket here would start the document. */
  #isExpecting = true;
  #isThinking = false;
  /** The characters since a `<`, while they may be a tag. */
  #tag = '';
  #wasExpectingAtTag = false;
  #backticks = 0;
  #isInLanguage = false;
  /** Brackets that the prose has left open. In `it is {"a": {"b": 1}}`, the inner object is not the document. */
  #depth = 0;
  /** The open brackets go on over several lines, as data does. The one in `the range [0, 1)` ends with its line. */
  #spansLines = false;
  #lastVisible = 0;

  /** Takes the next UTF-16 unit or byte, and says whether it is the document's opening bracket. */
  isStart(code: number): boolean {
    if (this.#endsTag(code) || this.#isThinking || this.#continuesFence(code)) return false;
    if (isLineBreak(code)) this.#endLine();
    if (isWhiteSpace(code)) return false;

    if (code === Char.LeftBrace || code === Char.LeftBracket) {
      if (this.#isExpecting && this.#depth === 0) return true;
      this.#depth++;
    } else if (code === Char.RightBrace || code === Char.RightBracket) this.#depth = Math.max(this.#depth - 1, 0);
    // The colon of `**Answer:** {` counts.
    if (code === Char.Asterisk && this.#lastVisible === Char.Colon) return false;
    this.#isExpecting = code === Char.Colon;
    this.#lastVisible = code;
    return false;
  }

  #endsTag(code: number): boolean {
    if (code === LESS_THAN) {
      this.#tag = '<';
      this.#wasExpectingAtTag = this.#isExpecting;
    } else if (this.#tag !== '')
      this.#tag = this.#tag.length < LONGEST_TAG ? this.#tag + String.fromCharCode(code) : '';
    const tag = code === GREATER_THAN && TAG.exec(this.#tag);
    if (!tag) return false;
    const [, slash, thought] = tag;
    this.#tag = '';
    this.#isExpecting = this.#wasExpectingAtTag;
    this.#lastVisible = code;
    if (thought) {
      this.#isThinking = !slash;
      this.#startAfresh();
    }
    return true;
  }

  /** Whether this is the third or a later backtick of a fence, or a character of its language. */
  #continuesFence(code: number): boolean {
    this.#backticks = code === BACKTICK ? this.#backticks + 1 : 0;
    if (this.#backticks >= FENCE_LENGTH) {
      this.#startAfresh();
      this.#isInLanguage = true;
    } else this.#isInLanguage &&= LANGUAGE.test(String.fromCharCode(code));
    return this.#isInLanguage;
  }

  #endLine(): void {
    const last = this.#lastVisible;
    const goesOn = this.#spansLines || last === Char.LeftBrace || last === Char.LeftBracket || last === Char.Comma;
    if (this.#depth > 0 && goesOn) this.#spansLines = true;
    else this.#startAfresh();
  }

  #startAfresh(): void {
    this.#isExpecting = true;
    this.#depth = 0;
    this.#spansLines = false;
    this.#lastVisible = 0;
  }
}

/**
 * The index of the opening bracket of the first document at or after `from`, or -1. To look for a second document,
 * pass the end of the first, which counts as the start of a line.
 */
export function findDocumentStart(text: string, from = 0): number {
  const start = from === 0 ? contentStart(text) : from;
  const finder = new DocumentFinder();
  for (let index = start; index < text.length; index++) if (finder.isStart(text.charCodeAt(index))) return index;
  return -1;
}
