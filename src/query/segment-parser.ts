import type { PathScanner } from './path-scanner.js';
import type { Segment, Selector, Test } from './segments.js';

/**
 * What a path is for. `'single'` and `'column'` must name one value. `'stream'` cannot look at the whole document
 * from a filter, or go backwards.
 */
export type PathUse = 'single' | 'column' | 'stream' | 'query';

/**
 * The grammar of RFC 9535 without filters, so that a bundle which takes only paths to one value need not carry them.
 * Each method stops at the first character that cannot continue its rule.
 */
export class SegmentParser {
  /** How many filters, parentheses and functions are open. */
  protected nesting = 0;

  constructor(
    protected readonly scanner: PathScanner,
    protected readonly use: PathUse,
  ) {}

  /** What follows `?`. `PathParser` adds it. */
  parseTest?(): Test;

  /** `path = "$" segment*`. Outside the standard, `$` or `$.` may be left out. */
  parsePath(): Segment[] {
    const { scanner } = this;
    if (scanner.isStandard) {
      if (!scanner.take('$')) throw scanner.expected('"$"', 'in RFC 9535, every path begins with it');
      return this.parseSegments();
    }
    const first = this.#takeWildcard() ?? scanner.takeName();
    const rest = this.parseSegments();
    return first === undefined || first === '$' ? rest : [{ selectors: [first], isDeep: false }, ...rest];
  }

  protected parseSegments(): Segment[] {
    const { scanner } = this;
    const segments: Segment[] = [];
    for (;;) {
      const end = scanner.position;
      scanner.skipSpaces();
      if (scanner.next !== '.' && scanner.next !== '[') {
        scanner.position = end;
        return segments;
      }
      segments.push(this.#parseSegment());
    }
  }

  /** `segment = brackets | "." (name | "*") | ".." (brackets | name | "*")` */
  #parseSegment(): Segment {
    const { scanner } = this;
    const isDeep = scanner.take('..');
    if (isDeep) this.#refuseMany('".."', scanner.position - 2);
    if (scanner.take('[')) return { selectors: this.#parseBrackets(), isDeep };
    if (!isDeep) scanner.take('.');
    const selector = this.#takeWildcard() ?? scanner.takeName();
    if (selector === undefined) throw scanner.expectedInPath('a name');
    return { selectors: [selector], isDeep };
  }

  #takeWildcard(): Selector | undefined {
    if (this.scanner.next !== '*') return undefined;
    this.#refuseMany('A wildcard');
    this.scanner.position++;
    return { kind: 'wildcard' };
  }

  /** `brackets = "[" selector ("," selector)* "]"` */
  #parseBrackets(): Selector[] {
    const { scanner } = this;
    const selectors: Selector[] = [];
    do {
      scanner.skipSpaces();
      selectors.push(this.#parseSelector());
      scanner.skipSpaces();
      if (scanner.next === ',') this.#refuseMany('A union');
    } while (scanner.take(','));
    if (!scanner.take(']')) throw scanner.expected('"]"');
    return selectors;
  }

  /** `selector = string | "*" | index | index? ":" index? (":" index?)? | "?" or` */
  #parseSelector(): Selector {
    const { scanner } = this;
    if (scanner.next === '?') this.#refuseMany('A filter');
    if (scanner.next === '?' && this.parseTest) {
      scanner.position++;
      return { kind: 'filter', test: this.parseTest() };
    }
    const simple = scanner.takeString() ?? this.#takeWildcard();
    if (simple !== undefined) return simple;
    const start = scanner.takeIndex();
    scanner.skipSpaces();
    if (scanner.next === ':') return this.#parseSliceFrom(start);
    if (start !== undefined) return start;
    const advice = scanner.next === ']' ? 'write [*] for every element' : undefined;
    throw scanner.expected('an index, a key in quotes, *, a slice or a filter', advice);
  }

  #parseSliceFrom(start: number | undefined): Selector {
    const { scanner } = this;
    this.#refuseMany('A slice');
    const takePart = (): number | undefined => {
      scanner.skipSpaces();
      if (!scanner.take(':')) return undefined;
      scanner.skipSpaces();
      return scanner.takeIndex();
    };
    const end = takePart();
    const step = takePart() ?? 1;
    // A path inside a filter runs on a value that is already built, so it may go backwards.
    if (step < 0 && this.use === 'stream' && this.nesting === 0) {
      const problem = 'A stream cannot go backwards: for a negative step, use query from the library';
      throw scanner.error(problem, scanner.position - String(step).length);
    }
    return { kind: 'slice', start, end, step };
  }

  #refuseMany(feature: string, offset = this.scanner.position): void {
    if (this.use !== 'single' && this.use !== 'column') return;
    const remedy =
      this.use === 'column' ? 'name the container, or one item of it' : 'for several, use query, or run "struple get"';
    throw this.scanner.error(`${feature} is outside what a path to one value can have: ${remedy}`, offset);
  }
}
