import { Class } from '../../grammar/characters.js';
import { matchIdentifier, scanRun, scanString } from '../../grammar/matchers.js';
import { ValueError } from '../text/errors.js';
import { decodeString } from '../text/strings.js';
import { describeArgument, visible } from '../text/visible.js';

/** Keys and indices, or a string in a subset of JSONPath: `a.b`, `a[0]`, `a[-1]`, `['any key']`, `a[*]`, `a.*`, `..name`. */
export type PathLike = string | readonly (string | number)[];

export interface PathStep {
  /** A key, an index, or `null` for any child. */
  selector: string | number | null;
  /** It applies at any depth below, as with `..`. */
  isDeep: boolean;
}

/** `'single'` must name one value, and `'stream'` cannot count from the end. */
export type PathUse = 'single' | 'stream' | 'query';

const SUBSET = "is outside the supported subset of JSONPath: a.b, a[0], ['any key'], a[*] and ..name";
const FROM_THE_END = 'A stream cannot count from the end, so a negative index is not supported here';
const CONTEXT = 30;

/** An error that shows the text with a pointer at the offending character. */
export function errorInText(kind: 'path' | 'template', text: string, offset: number, problem: string): ValueError {
  const before = (offset > CONTEXT ? '…' : '') + visible(text.slice(Math.max(0, offset - CONTEXT), offset));
  const after = visible(text.slice(offset, offset + CONTEXT)) + (text.length > offset + CONTEXT ? '…' : '');
  const pointer = `  ${before}${after}\n  ${' '.repeat(before.length)}^`;
  return new ValueError(`invalid-${kind}`, `${problem} (column ${offset + 1} of the ${kind})\n${pointer}`, [], offset);
}

export function parsePath(path: PathLike, use: PathUse): PathStep[] {
  if (Array.isArray(path)) return Array.from(path, (selector) => checkedStep(selector, use));
  if (typeof path !== 'string') {
    throw new ValueError('invalid-path', `A path is a string or an array, not ${describeArgument(path)}`);
  }
  const parser = new PathParser(path, 0, use, 'path');
  const steps = parser.parse();
  if (parser.position < path.length) throw parser.unexpected();
  return steps;
}

function checkedStep(selector: string | number, use: PathUse): PathStep {
  if (typeof selector !== 'string' && !Number.isSafeInteger(selector)) {
    throw new ValueError('invalid-path', `A step is a key or a whole number, not ${describeArgument(selector)}`);
  }
  if (use === 'stream' && typeof selector === 'number' && selector < 0)
    throw new ValueError('invalid-path', FROM_THE_END);
  return { selector, isDeep: false };
}

/** Reads a path from within a text, and stops at the first character that cannot continue it. */
export class PathParser {
  constructor(
    private readonly text: string,
    public position: number,
    private readonly use: PathUse,
    private readonly kind: 'path' | 'template',
  ) {}

  /** `path = ("$" | name)? step*` */
  parse(): PathStep[] {
    const { text } = this;
    const steps: PathStep[] = [];
    const nameEnd = matchIdentifier(text, this.position);
    if (text[this.position] === '$' && nameEnd === this.position + 1) this.position++;
    else if (nameEnd >= 0 || text[this.position] === '*') steps.push({ selector: this.#parseName(), isDeep: false });
    while (text[this.position] === '.' || text[this.position] === '[') steps.push(this.#parseStep());
    return steps;
  }

  /** `step = "." name | brackets | ".." (name | brackets)` */
  #parseStep(): PathStep {
    const { text } = this;
    const isDeep = text.startsWith('..', this.position);
    if (isDeep) this.#refuseMany();
    const isDotted = text[this.position] === '.';
    this.position += isDeep ? 2 : Number(isDotted);
    const hasBrackets = text[this.position] === '[' && (isDeep || !isDotted);
    return { selector: hasBrackets ? this.#parseBrackets() : this.#parseName(), isDeep };
  }

  /** `name = identifier | "*"` */
  #parseName(): string | null {
    const start = this.position;
    if (this.text[start] === '*') return this.#parseWildcard();
    const end = matchIdentifier(this.text, start);
    if (end < 0) throw this.unexpected('a name');
    this.position = end;
    return this.text.slice(start, end);
  }

  #parseWildcard(): null {
    this.#refuseMany();
    this.position++;
    return null;
  }

  /** `brackets = "[" (string | integer | "*") "]"` */
  #parseBrackets(): string | number | null {
    this.position++;
    this.skipSpaces();
    const first = this.text[this.position];
    let selector: string | number | null;
    if (first === '*') selector = this.#parseWildcard();
    else selector = first === '"' || first === "'" ? this.#parseString() : this.#parseIndex();
    this.skipSpaces();
    if (this.text[this.position] !== ']') throw this.#unexpectedInBrackets('"]"');
    this.position++;
    return selector;
  }

  #parseString(): string {
    const start = this.position;
    const stop = scanString(this.text, start, false);
    if (stop === this.text.length) throw this.#error('The key has no closing quote');
    this.position = stop;
    if (this.text[stop] !== this.text[start]) throw this.#error('Not an escape: write \\\\ for a backslash');
    this.position++;
    return decodeString(this.text.slice(start + 1, stop));
  }

  #parseIndex(): number {
    const digits = /^(?:0|-?[1-9]\d*)/.exec(this.text.slice(this.position))?.[0];
    if (!digits) throw this.#unexpectedInBrackets('an index, a key in quotes or *');
    const index = Number(digits);
    if (!Number.isSafeInteger(index)) throw this.#error('The index is too large');
    if (index < 0 && this.use === 'stream') throw this.#error(FROM_THE_END);
    this.position += digits.length;
    return index;
  }

  skipSpaces(): void {
    while (this.text[this.position] === ' ') this.position++;
  }

  #refuseMany(): void {
    if (this.use === 'single') throw this.#error('This path must name one value: use query for * and ..');
  }

  #unexpectedInBrackets(expected: string): ValueError {
    const feature = { '?': 'A filter', ':': 'A slice', ',': 'A union', '(': 'A script' }[this.text[this.position]];
    return this.#error(feature ? `${feature} ${SUBSET}` : `Expected ${expected} but found ${this.#found()}`);
  }

  unexpected(expected = '"." or "["'): ValueError {
    const { text, position } = this;
    if (text[position] === '(' || text[position] === '|') return this.#error(`A function or a pipe ${SUBSET}`);
    const isIndex = /^\d+$/.test(text.slice(position, scanRun(text, position, Class.IdentifierPart)));
    const advice = isIndex ? "write an index as [0], and such a key as ['0']" : "write an unusual key as ['any key']";
    const isOver = position >= text.length || /[.[]/.test(text[position]);
    return this.#error(`Expected ${expected} but found ${this.#found()}${isOver ? '' : `: ${advice}`}`);
  }

  #found(): string {
    return this.position < this.text.length ? `"${visible(this.text[this.position])}"` : 'the end';
  }

  #error(problem: string): ValueError {
    return errorInText(this.kind, this.text, this.position, problem);
  }
}
