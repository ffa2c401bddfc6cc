import { scanLexeme } from '../../syntax/lexemes.js';
import { closes, opens, Token } from '../../syntax/states.js';
import type { Trials } from '../check/trials.js';

/** What a tuple can start with, and a remark such as `(see above, twice)` cannot. */
const FIRST_ITEM = /\s*(?:[-\d"'[{()]|[ub]["']|(?:True|False|None|true|false|null|nan|inf)\b|[\w.]+\()/y;

/** Tells Python's tuples, `(1, 2)`, `(1,)` and `()`, from other text in parentheses. */
export class Tuples {
  /** The offsets of the closing parentheses that are still to come, the nearest last. */
  readonly #due: number[] = [];
  /** From the opening parenthesis of each tuple that has been seen, to its closing one. */
  readonly #closers = new Map<number, number>();
  /** Nested tuples are found in the same pass as the outermost. */
  #scannedUntil = 0;

  constructor(private readonly trials: Trials) {}

  get isInside(): boolean {
    return this.#due.length > 0;
  }

  /** If a tuple opens here, enters it and gives the offset of its closing parenthesis. */
  enter(start: number): number | undefined {
    FIRST_ITEM.lastIndex = start + 1;
    if (!FIRST_ITEM.test(this.trials.text.slice(0, start + 256))) return undefined;
    if (start >= this.#scannedUntil) this.#scan(start);
    const closer = this.#closers.get(start);
    if (closer !== undefined) this.#due.push(closer);
    return closer;
  }

  /** Leaves the tuple that closes here, and says whether there is one. Those that a guess has run past are forgotten. */
  leaveAt(offset: number): boolean {
    while (this.isInside && this.#due[this.#due.length - 1] < offset) this.#due.pop();
    return this.#due.at(-1) === offset && this.#due.pop() !== undefined;
  }

  #scan(from: number): void {
    const { text } = this.trials;
    const open: { start: number; isList: boolean }[] = [];
    let position = from;
    this.#closers.clear();
    do {
      const { token, start, end } = scanLexeme(text, position);
      const inner = open.at(-1);
      const isParenthesis = inner !== undefined && text[inner.start] === '(';
      position = end;
      if (token === Token.End || (closes(token) && isParenthesis)) break;
      if (opens(token) || text[start] === '(') open.push({ start, isList: text[end] === ')' });
      else if (token === Token.Comma && inner) inner.isList = true;
      else if (closes(token)) open.pop();
      else if (text[start] === ')' && isParenthesis) {
        if (inner.isList) this.#closers.set(inner.start, start);
        open.pop();
      }
    } while (open.length > 0);
    this.#scannedUntil = position;
  }
}
