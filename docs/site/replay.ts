import { type InputDialect, ParseError, PartialParser, stringify } from '../../src/index.js';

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
    this.#stop('', 'rules');
    const parser = new PartialParser({ dialect: dialect === 'struple' ? dialect : 'json' });
    const pieceLength = Math.max(2, Math.ceil(text.length / MOST_STEPS));
    let sent = 0;
    this.#timer = window.setInterval(() => {
      try {
        parser.push(text.slice(sent, sent + pieceLength));
        sent += pieceLength;
        if (sent >= text.length) {
          parser.end();
          this.#stop('The value is whole.', 'valid');
        }
      } catch (error) {
        this.#stop((error as Error).message, 'error');
        if (!(error instanceof ParseError)) throw error;
      }
      this.textView.textContent = text.slice(0, sent);
      this.valueView.textContent = parser.value === undefined ? '' : stringify(parser.value, { indent: 2 });
    }, STEP_MS);
  }

  #stop(message: string, className: string): void {
    clearInterval(this.#timer);
    this.status.textContent = message;
    this.status.className = className;
  }
}
