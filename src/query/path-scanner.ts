import { Class, isWhiteSpace } from '../../grammar/characters.js';
import { characterAt, scanRun, scanString } from '../../grammar/matchers.js';
import { ValueError } from '../text/errors.js';
import { decodeInteger } from '../text/numbers.js';
import { decodeString } from '../text/strings.js';
import { visible } from '../text/visible.js';

/** What a message calls the text that holds a path. */
export type TextKind = 'path' | 'template' | 'filter';

const CONTEXT = 30;
const STANDARD_NAME = /[A-Za-z_\x80-\ud7ff\ue000-\u{10ffff}][\w\x80-\ud7ff\ue000-\u{10ffff}]*/uy;
/** A bare key in Struple may also have `$`, as in `$ref`. */
const LENIENT_NAME = /[$A-Za-z_\x80-\uffff][$\w\x80-\uffff]*/y;
const INDEX = /0|-?[1-9]\d*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const LONE_SURROGATE = /[\ud800-\udfff]/u;

/** An error that shows the text with a pointer at the offending character. */
export function errorInText(kind: TextKind, text: string, offset: number, problem: string): ValueError {
  const before = (offset > CONTEXT ? '…' : '') + visible(text.slice(Math.max(0, offset - CONTEXT), offset));
  const after = visible(text.slice(offset, offset + CONTEXT)) + (text.length > offset + CONTEXT ? '…' : '');
  const pointer = `  ${before}${after}\n  ${' '.repeat(before.length)}^`;
  const code = kind === 'template' ? 'invalid-template' : 'invalid-path';
  return new ValueError(code, `${problem} (column ${offset + 1} of the ${kind})\n${pointer}`, [], offset);
}

/** Reads the tokens of a path. Each `take` method moves past its token, or gives nothing and stays. */
export class PathScanner {
  position = 0;

  constructor(
    readonly text: string,
    private readonly kind: TextKind,
    /** Takes only what RFC 9535 takes. */
    readonly isStandard = false,
  ) {}

  /** The character at the position; empty at the end. */
  get next(): string {
    return this.text.charAt(this.position);
  }

  take(token: string): boolean {
    if (!this.text.startsWith(token, this.position)) return false;
    this.position += token.length;
    return true;
  }

  /** The pattern must be sticky. */
  peekPattern(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text)?.[0];
  }

  takePattern(pattern: RegExp): string | undefined {
    const token = this.peekPattern(pattern);
    this.position += token?.length ?? 0;
    return token;
  }

  skipSpaces(): void {
    while (isWhiteSpace(this.text.charCodeAt(this.position))) this.position++;
  }

  takeName(): string | undefined {
    return this.takePattern(this.isStandard ? STANDARD_NAME : LENIENT_NAME);
  }

  takeIndex(): number | undefined {
    const start = this.position;
    const digits = this.takePattern(INDEX);
    if (digits === undefined) return undefined;
    if (!Number.isSafeInteger(Number(digits))) throw this.error('The index is too large', start);
    return Number(digits);
  }

  /** Gives what the same digits give in a document, so an integer is exact at any size. */
  takeNumber(): number | bigint | undefined {
    const digits = this.takePattern(NUMBER);
    if (digits === undefined) return undefined;
    return /[.eE]/.test(digits) ? Number(digits) : decodeInteger(digits, 'auto');
  }

  takeString(): string | undefined {
    const { text, position: start, next: quote } = this;
    if (quote !== '"' && quote !== "'") return undefined;
    const stop = scanString(text, start, false);
    if (stop === text.length) throw this.error('The string has no closing quote');
    if (text[stop] === '\\') throw this.error('Not an escape: write \\\\ for a backslash', stop);
    if (text[stop] !== quote) throw this.error('Write this control character as an escape', stop);
    const raw = text.slice(start + 1, stop);
    const value = decodeString(raw);
    if (this.isStandard) this.#checkStandardString(raw, value);
    this.position = stop + 1;
    return value;
  }

  /** Struple's strings take a little more than those of the standard. */
  #checkStandardString(raw: string, value: string): void {
    const otherQuote = this.next === '"' ? "'" : '"';
    for (const { 0: piece, index } of raw.matchAll(/\\.|[\t\n\r]/g)) {
      const offset = this.position + 1 + index;
      if (piece.length === 1) throw this.error('In RFC 9535, write a tab or a line break as an escape', offset);
      if (piece[1] === otherQuote) throw this.error('In RFC 9535, this quote takes no backslash', offset);
    }
    if (LONE_SURROGATE.test(raw) || LONE_SURROGATE.test(value)) {
      throw this.error('In RFC 9535, a string cannot hold half of a surrogate pair');
    }
  }

  error(problem: string, offset = this.position): ValueError {
    return errorInText(this.kind, this.text, offset, problem);
  }

  expected(what: string, advice?: string): ValueError {
    const found = this.next === '' ? 'the end' : `"${visible(characterAt(this.text, this.position))}"`;
    return this.error(`Expected ${what} but found ${found}${advice ? `: ${advice}` : ''}`);
  }

  /** For a character that can neither begin a name nor follow one. */
  expectedInPath(what: string): ValueError {
    const { text, position, next } = this;
    if (next === '(' || next === '|') {
      return this.error('A function or a pipe is outside JSONPath, which has functions only in a filter');
    }
    if (text === '.') return this.expected(what, 'write $ for the whole document');
    if (next === '[') return this.expected(what, 'write a[0] or a[*], with no dot before the bracket');
    if (next === '' || next === '.') return this.expected(what);
    const isIndex = /^\d+$/.test(text.slice(position, scanRun(text, position, Class.IdentifierPart)));
    const advice = isIndex ? "write an index as [0], and such a key as ['0']" : "write an unusual key as ['any key']";
    return this.expected(what, advice);
  }
}
