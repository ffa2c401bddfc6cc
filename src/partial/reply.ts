// The option `extract`. While a reply arrives, the start of its document is a guess. When all of it is here, the rules of
// `repair` confirm the guess or refuse the reply.
import { NEEDS_INPUT, type NeedsInput } from '../bytes/needs-input.js';
import { Step, type Tokenizer } from '../bytes/tokenizer.js';
import { decodeUtf8, encodeText, validEnd } from '../bytes/utf8.js';
import {
  findDocument,
  findSecondDocument,
  isMoreData,
  scanPastNoise,
  twoDocumentsMessage,
} from '../diagnose/recover/find-document.js';
import { DocumentFinder } from '../text/document-start.js';
import { encodingError } from '../text/encoding.js';
import { type DiagnosticCode, errorAt, ParseError } from '../text/errors.js';
import { LIMITS, limitError } from '../text/limits.js';
import { contentStart, Places, START } from '../text/places.js';

/** What `repair` may read as more of the document: an escape, or a comma that no sentence follows. */
const MORE_ITEMS = /^\\|^,(?! \p{L}+ \p{L})/u;

/** The input up to an index in the buffer, which must have kept it all. Offsets in it are those of the caller's text. */
export function keptText({ buffer, decoder }: Tokenizer, end: number): string {
  return (decoder.isText && decoder.markLength > 0 ? '\ufeff' : '') + decodeUtf8(buffer.bytes, 0, end, decoder.isText);
}

/** Moves a tokenizer, whose buffer keeps the whole reply, over the prose on either side of the document. */
export class Reply {
  readonly #tokenizer: Tokenizer;
  readonly #finder = new DocumentFinder();
  /** The index in the buffer of the document's opening bracket. */
  #start: number | undefined;

  constructor(tokenizer: Tokenizer) {
    this.#tokenizer = tokenizer;
  }

  /** Gives `Step.End` when the prose has ended, and the document starts at the tokenizer's position. */
  passProseBefore(): Step.End | NeedsInput {
    const tokenizer = this.#tokenizer;
    const { buffer, decoder } = tokenizer;
    while (this.#start === undefined) {
      if (tokenizer.position < buffer.end) {
        if (this.#finder.isStart(buffer.bytes[tokenizer.position])) this.#start = tokenizer.position;
        else tokenizer.position++;
      } else if (decoder.isExhausted) this.#start = tokenizer.position = this.#findInSentence();
      else if (!this.#refill()) return NEEDS_INPUT;
    }
    return Step.End;
  }

  /** Call when the document has ended. Gives `Step.End` when the reply has too, and holds no other. */
  passProseAfter(): Step.End | NeedsInput {
    while (this.#refill());
    if (!this.#tokenizer.decoder.isExhausted) return NEEDS_INPUT;
    this.#confirm();
    return Step.End;
  }

  /** The reply up to the end of the document. Prose becomes spaces, which keeps every place as it was. */
  withoutProse(): string {
    const tokenizer = this.#tokenizer;
    const prose = keptText(tokenizer, this.#start ?? 0);
    const mark = prose.slice(0, contentStart(prose));
    const spaces = prose.slice(mark.length).replace(/[^\r\n]/g, ' ');
    return mark + spaces + keptText(tokenizer, tokenizer.position).slice(prose.length);
  }

  #refill(): boolean {
    const { buffer, settings } = this.#tokenizer;
    // In a reader `maxLength` is meant for one token, so a low one does not bound the reply.
    const most = Math.max(settings.maxLength, LIMITS.maxLength.byDefault);
    if (buffer.end > most) throw new ParseError(limitError('maxLength', most, START, 0));
    return this.#tokenizer.refill();
  }

  #wholeText(): string {
    const { buffer, decoder, positions } = this.#tokenizer;
    const end = validEnd(buffer.bytes, 0, buffer.end, decoder.isText);
    if (end < buffer.end) throw new ParseError(encodingError(decoder.encoding, positions.placeAt(end)));
    return keptText(this.#tokenizer, end);
  }

  /** The index in the buffer of a document that could not be told from the prose until the reply had ended. */
  #findInSentence(): number {
    const text = this.#wholeText();
    const found = findDocument(text);
    if (!found) throw refusal(text, text.length, 'unexpected-end', 'The reply holds no object or array');
    return encodeText(text.slice(contentStart(text), scanPastNoise(text, found.start).start)).length;
  }

  #confirm(): void {
    const tokenizer = this.#tokenizer;
    const reply = this.#wholeText();
    const start = keptText(tokenizer, this.#start ?? 0).length;
    const end = keptText(tokenizer, tokenizer.position).length;
    const found = findDocument(reply);
    if (!found || scanPastNoise(reply, found.start).start !== start || found.end < end) {
      throw refusal(reply, start, 'trailing-content', "This is not the reply's whole document: use repair");
    }
    const next = scanPastNoise(reply.slice(0, found.end), end).start;
    // `repair` makes the wide spaces after a document plain, and `[1]` may then prove to be a citation.
    const text = reply.slice(0, next).replace(/[^\S\r\n]/g, ' ') + reply.slice(next, found.end);
    const rest = text.slice(next).trimEnd();
    const hasContent = /[^\s,;)\]}]/.test(rest);
    const second = found.second ?? (hasContent ? findSecondDocument(text, end) : undefined);
    if (second !== undefined) {
      const places = new Places(reply);
      throw refusal(reply, second, 'trailing-content', twoDocumentsMessage(places.at(start), places.at(second)));
    }
    if (hasContent && (isMoreData(text, start, rest) || MORE_ITEMS.test(rest))) {
      throw refusal(reply, next, 'trailing-content', 'More data follows the document: use repair');
    }
  }
}

function refusal(text: string, offset: number, code: DiagnosticCode, message: string): ParseError {
  return new ParseError(errorAt(new Places(text).at(offset), Number(offset < text.length), code, message));
}
