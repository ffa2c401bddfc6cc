import { type InputDialect, ParseError, PartialParser, stringify, validate } from '../../src/index.js';
import { isError } from '../../src/text/errors.js';
import { blankComments } from './blank-comments.js';

const STEP_MS = 60;
/** A long text goes in larger pieces, so that no replay takes more steps than this. */
const MOST_STEPS = 150;

/** Feeds a text to a `PartialParser` a few characters at a time, and shows its value after each. */
export class Replay {
  #timer: number | undefined;

  constructor(
    private readonly textView: HTMLElement,
    private readonly valueView: HTMLElement,
    private readonly status: HTMLElement,
  ) {}

  start(text: string, dialect: InputDialect): void {
    this.clear();
    const parser = new PartialParser({ dialect: dialect === 'struple' ? dialect : 'json' });
    // The parser takes no JSONC. So it is fed plain JSON, and only as far as the text is valid.
    const isJsonc = dialect === 'jsonc';
    const mistake = isJsonc ? validate(text, { dialect }).find(isError) : undefined;
    const fed = isJsonc ? blankComments(text).slice(0, mistake?.offset) : text;
    const pieceLength = Math.max(2, Math.ceil(text.length / MOST_STEPS));
    let sent = 0;
    this.#timer = window.setInterval(() => {
      const piece = fed.slice(sent, sent + pieceLength);
      sent += piece.length;
      try {
        parser.push(piece);
        if (sent === fed.length) {
          if (mistake) throw new ParseError(mistake);
          parser.end();
          this.#stop('The value is whole.', 'valid');
        }
      } catch (error) {
        this.#stop((mistake ? new ParseError(mistake) : (error as Error)).message, 'error');
        if (!(error instanceof ParseError)) throw error;
      }
      this.#show(text.slice(0, sent), parser.value === undefined ? '' : stringify(parser.value, { indent: 2 }));
    }, STEP_MS);
  }

  /** Stops, and takes away what was shown, which no longer speaks of the text in the editor. */
  clear(): void {
    this.#stop('', 'rules');
    this.#show('', '');
  }

  #show(text: string, value: string): void {
    this.textView.textContent = text;
    this.valueView.textContent = value;
    for (const view of [this.textView, this.valueView]) view.scrollTop = view.scrollHeight;
  }

  #stop(message: string, className: string): void {
    clearInterval(this.#timer);
    this.status.textContent = message;
    this.status.className = className;
  }
}
