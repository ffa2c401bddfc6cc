// Writes valid text again in a style, token by token, so numbers keep their digits. It lays out a value that is put into
// a document, and a whole JSONC document with its comments.
import { documentSettings } from '../diagnose/settings.js';
import { valueOfToken } from '../parse/assemble.js';
import { keyOf } from '../parse/walk-values.js';
import { type Lexeme, scanPastComments } from '../syntax/lexemes.js';
import { closes, isJsonToken, opens, Token } from '../syntax/states.js';
import { errorAt, ParseError } from '../text/errors.js';
import { LIMITS, limitAdvice } from '../text/limits.js';
import { contentStart, Places } from '../text/places.js';
import { detach } from '../text/strings.js';
import type { Input } from '../text/value.js';
import { type LayoutOptions, writeSettings } from '../write/settings.js';
import { spellKey, spellString } from '../write/spelling.js';
import { toJson, withinStringLimit } from '../write/stringify.js';
import { type LocateOptions, validText } from './locate.js';
import { commentsAfter, firstLineBreak, lineBefore, movedComment } from './spacing.js';
import type { Spacing, Style } from './style.js';

/** Rewrites a value in a style. With `margin`, the indent of the line that it starts on, each item gets a line. */
export function restyle(source: string, style: Style, margin: string | undefined): string {
  const [stringSettings, keySettings] = [style.quote, style.keyQuote].map((quote) =>
    writeSettings({ quote: quote === "'" ? 'single' : 'double' }),
  );
  const spellAsKey = style.hasBareKeys ? spellKey : spellString;
  const spell = (typed: string, token: Token, isKey: boolean): string => {
    if (isKey) return spellAsKey(keyOf(typed), keySettings);
    if (token === Token.String) return spellString(keyOf(typed), stringSettings);
    return style.isJson && !isJsonToken(token) ? toJson(valueOfToken(token, typed, 'auto')) : typed;
  };
  return withinStringLimit(() => new Relayout(source, style, margin, { spell }).write());
}

export type FormatJsoncOptions = Omit<LocateOptions, 'dialect'> & Pick<LayoutOptions, 'indent' | 'braces'>;

/**
 * Indents JSONC, by 2 unless told otherwise. Each comment stays with its member, and one empty line is kept of any run.
 * Strings, trailing commas and line ends stay as they are.
 *
 * @throws {@link ParseError} if the text is not valid, or if its indents would make it too long to be read again.
 */
export function formatJsonc(input: Input, options: FormatJsoncOptions = {}): string {
  const { indent, bracesOnOwnLine } = writeSettings({ indent: options.indent ?? 2, braces: options.braces });
  const settings = documentSettings({ ...options, dialect: 'jsonc' });
  const text = validText(input, settings);
  const lineBreak = firstLineBreak(text) ?? '\n';
  const spacing = { indent, lineBreak, colon: indent ? ': ' : ':', commaSpace: '', braceSpace: '' };
  const relayout = new Relayout(text, spacing, indent ? '' : undefined, {
    keepsEmptyLines: indent !== '',
    bracesOnOwnLine,
    // A lower limit is meant for the input alone.
    maxLength: Math.max(settings.maxLength, LIMITS.maxLength.byDefault),
  });
  return withinStringLimit(() => {
    const body = relayout.write();
    return text.slice(0, contentStart(text)) + body + (body && lineBreak);
  });
}

interface RelayoutOptions {
  /** By default every token keeps its spelling. */
  spell?(typed: string, token: Token, isKey: boolean): string;
  keepsEmptyLines?: boolean;
  bracesOnOwnLine?: boolean;
  /** Of the output. Each item that is nested 1,000 deep gets an indent of 2,000 characters. */
  maxLength?: number;
}

const BATCH_LENGTH = 1 << 16;

/** What lies between two tokens, apart from comments: a new line, or this text. */
const NEW_LINE = Symbol('new line');
type Gap = string | typeof NEW_LINE;

class Relayout {
  /** The output is `#batches` and then `#text`. */
  #batches = '';
  #text = '';
  /** The unfinished line at the end of `#batches`. */
  #openLine = '';
  #depth = 0;
  /** The end in the source of the last token or comment that was written. */
  #from: number;

  constructor(
    private readonly source: string,
    private readonly spacing: Spacing,
    private readonly margin: string | undefined,
    private readonly options: RelayoutOptions,
  ) {
    this.#from = contentStart(source);
  }

  write(): string {
    const { source, options } = this;
    let previous: Token | undefined;
    let next = scanPastComments(source, this.#from);
    for (;;) {
      const comments = commentsAfter(source, this.#from);
      if (next.token === Token.Comma) {
        next = this.#writeComma(next, comments);
        previous = Token.Comma;
      }
      const { token, start, end } = next;
      const after = scanPastComments(source, end);
      this.#writeGap(comments, next, this.#gapBetween(previous, token, after.token), previous);
      if (token === Token.End) return this.#batches + this.#text;
      if (this.#text.length > BATCH_LENGTH) this.#endBatch(next);
      const typed = source.slice(start, end);
      this.#text += options.spell?.(typed, token, after.token === Token.Colon) ?? typed;
      this.#depth += Number(opens(token));
      this.#from = end;
      previous = token;
      next = after;
    }
  }

  /** Copying flattens a batch, whose many small pieces take far more memory than its text. */
  #endBatch({ start, end }: Lexeme): void {
    const { maxLength = Infinity } = this.options;
    const batch = detach(this.#text);
    const line = lineBefore(batch, batch.length);
    this.#openLine = firstLineBreak(batch) ? line : this.#openLine + line;
    this.#batches += batch;
    this.#text = '';
    if (this.#batches.length <= maxLength) return;
    const message = `Formatted, the text is longer than ${maxLength} characters${limitAdvice('maxLength', 'maxLength')}`;
    throw new ParseError(errorAt(new Places(this.source).at(start), end - start, 'max-length', message));
  }

  #gapBetween(previous: Token | undefined, token: Token, after: Token): Gap {
    const { colon, commaSpace, braceSpace } = this.spacing;
    const lineOr = (inline: string): Gap => (this.margin === undefined ? inline : NEW_LINE);
    if (previous === undefined || (opens(previous) && closes(token))) return '';
    if (opens(previous) || closes(token)) {
      return lineOr(previous === Token.LeftBrace || token === Token.RightBrace ? braceSpace : '');
    }
    if (previous === Token.Comma) return lineOr(commaSpace);
    if (token === Token.Colon) return colon.slice(0, colon.indexOf(':'));
    if (previous !== Token.Colon) return '';
    return this.options.bracesOnOwnLine && opens(token) && !closes(after)
      ? NEW_LINE
      : colon.slice(colon.indexOf(':') + 1);
  }

  /**
   * Writes a comma right after its item, and gives the next token. Comments before it stay there only if they are on one
   * line with both. `comments` is left with all that are still to be written before that token.
   */
  #writeComma(comma: Lexeme, comments: Lexeme[]): Lexeme {
    if (!this.#breaksLine(this.#from, comma.start)) {
      for (const comment of comments.splice(0)) this.#writeComment(comment, ' ');
      this.#from = comma.end;
    }
    this.#text += ',';
    for (const comment of commentsAfter(this.source, comma.end)) comments.push(comment);
    return scanPastComments(this.source, comma.end);
  }

  /** A comment stays on the line of what is before it, on a line of its own, or on the line of the item that it leads. */
  #writeGap(comments: Lexeme[], next: Lexeme, gap: Gap, previous: Token | undefined): void {
    const isCloser = closes(next.token);
    let firstLeading = comments.length;
    if (gap === NEW_LINE && !isCloser) {
      const startOf = (index: number): number => (comments[index] ?? next).start;
      while (firstLeading > 0 && !this.#breaksLine(comments[firstLeading - 1].end, startOf(firstLeading)))
        firstLeading--;
    }
    const isFirstInside = previous === undefined || opens(previous);
    comments.forEach((comment, index) => {
      const startsLine = index === firstLeading || this.#breaksLine(this.#from, comment.start);
      if (this.#text === '') this.#writeComment(comment, '');
      else this.#writeComment(comment, startsLine ? this.#newLine(comment, !(isFirstInside && index === 0)) : ' ');
    });

    if (next.token === Token.End) return;
    if (isCloser) this.#depth--;
    const hasComments = comments.length > 0;
    const startsLine =
      (gap === NEW_LINE && firstLeading === comments.length) ||
      (hasComments && this.#breaksLine(this.#from, next.start));
    const followsItem = previous === Token.Comma || hasComments;
    if (startsLine) this.#text += this.#newLine(next, followsItem && !isCloser);
    else if (hasComments) this.#text += next.token === Token.Colon ? '' : ' ';
    else this.#text += gap as string;
  }

  #writeComment(comment: Lexeme, space: string): void {
    let typed = this.source.slice(comment.start, comment.end);
    this.#text += space;
    if (firstLineBreak(typed)) {
      this.#endBatch(comment);
      typed = movedComment(typed, lineBefore(this.source, comment.start), this.#openLine);
    }
    this.#text += typed;
    this.#from = comment.end;
  }

  #newLine({ start }: Lexeme, mayFollowEmptyLine: boolean): string {
    const { lineBreak, indent } = this.spacing;
    const keeps =
      mayFollowEmptyLine && this.options.keepsEmptyLines && hasEmptyLine(this.source.slice(this.#from, start));
    return (keeps ? lineBreak : '') + lineBreak + (this.margin ?? '') + indent.repeat(this.#depth);
  }

  #breaksLine(start: number, end: number): boolean {
    return firstLineBreak(this.source.slice(start, end)) !== undefined;
  }
}

function hasEmptyLine(space: string): boolean {
  return /(?:\n|\r(?!\n))[ \t]*[\r\n]/.test(space);
}
