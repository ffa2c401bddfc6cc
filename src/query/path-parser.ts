import { clipped } from '../text/visible.js';
import type { PathScanner } from './path-scanner.js';
import {
  type Comparison,
  type InnerPath,
  MAX_NESTING,
  type Operand,
  type Segment,
  type Selector,
  type Test,
} from './segments.js';

/**
 * What a path is for. `'single'` and `'placeholder'` must name one value. `'stream'` cannot look at the whole document
 * from a filter, or go backwards.
 */
export type PathUse = 'single' | 'placeholder' | 'stream' | 'query';

const COMPARISON = /[=!]=|[<>]=?/y;
const KEYWORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
/** What people write from other languages, and what a filter has in its place. */
const FOREIGN_OPERATORS: [RegExp, string][] = [
  [/=~/y, "write search(@.name, 'pattern')"],
  [/=/y, 'write == to compare'],
  [/&|and\b/iy, 'write &&'],
  [/\||or\b/iy, 'write ||'],
  [/-[A-Za-z]/y, "write an unusual key as @['any-key']"],
  [/[-+*/%]/y, 'a filter has no arithmetic'],
];

/** The grammar of RFC 9535. Each method stops at the first character that cannot continue its rule. */
export class PathParser {
  /** Whether a filter has read `$`. */
  readsRoot = false;
  /** The patterns of `match` and `search` that the text itself gives. */
  readonly patterns: string[] = [];
  #nesting = 0;

  constructor(
    private readonly scanner: PathScanner,
    private readonly use: PathUse,
  ) {}

  /** `path = "$" segment*`. Outside the standard, `$` or `$.` may be left out. */
  parsePath(): Segment[] {
    const { scanner } = this;
    if (scanner.isStandard) {
      if (!scanner.take('$')) throw scanner.expected('"$"', 'in RFC 9535, every path begins with it');
      return this.#parseSegments();
    }
    const first = this.#takeWildcard() ?? scanner.takeName();
    const rest = this.#parseSegments();
    return first === undefined || first === '$' ? rest : [{ selectors: [first], isDeep: false }, ...rest];
  }

  #parseSegments(): Segment[] {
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
    if (scanner.next === '?') {
      this.#refuseMany('A filter');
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
    if (step < 0 && this.use === 'stream' && this.#nesting === 0) {
      const problem = 'A stream cannot go backwards: for a negative step, use query from the library';
      throw scanner.error(problem, scanner.position - String(step).length);
    }
    return { kind: 'slice', start, end, step };
  }

  /** `or = and ("||" and)*`, `and = basic ("&&" basic)*` */
  parseTest(): Test {
    const parseAnd = () => this.#parseChain('and', '&&', () => this.#parseBasic());
    const test = this.#nested(() => this.#parseChain('or', '||', parseAnd));
    this.#refuseForeignOperator();
    return test;
  }

  #parseChain(kind: 'and' | 'or', operator: string, parseLink: () => Test): Test {
    const tests: Test[] = [];
    do {
      this.scanner.skipSpaces();
      tests.push(parseLink());
      this.scanner.skipSpaces();
    } while (this.scanner.take(operator));
    return tests.length === 1 ? tests[0] : { kind, tests };
  }

  /** `basic = "!"? ("(" or ")" | term) | term comparison term` */
  #parseBasic(): Test {
    const { scanner } = this;
    const isNegated = scanner.take('!');
    const signed = (test: Test): Test => (isNegated ? { kind: 'not', test } : test);
    scanner.skipSpaces();
    if (scanner.take('(')) {
      const test = this.parseTest();
      if (!scanner.take(')')) throw scanner.expected('")"');
      return signed(test);
    }
    const start = scanner.position;
    const term = this.#parseTerm();
    scanner.skipSpaces();
    const operator = scanner.takePattern(COMPARISON) as Comparison | undefined;
    if (operator === undefined) return signed(this.#asTest(term, start));
    if (scanner.next === '=') throw scanner.error(`Write ${operator} to compare`);
    if (isNegated) throw scanner.error('Put the comparison after "!" in parentheses', start);
    return { kind: 'compare', left: this.#asOperand(term, start), operator, right: this.#parseOperand() };
  }

  #parseOperand(): Operand {
    this.scanner.skipSpaces();
    const start = this.scanner.position;
    return this.#asOperand(this.#parseTerm(), start);
  }

  /** `term = ("@" | "$") segment* | literal | name "(" arguments ")"` */
  #parseTerm(): Operand | Test {
    const { scanner } = this;
    if (scanner.next === '@' || scanner.next === '$') return this.#parseInnerPath();
    const literal = scanner.takeString() ?? scanner.takeNumber();
    if (literal !== undefined) return { kind: 'literal', value: literal };
    const start = scanner.position;
    const name = scanner.takeName();
    if (name === undefined) {
      const advice = scanner.next === '.' ? 'a path here begins with @, as in @.name' : undefined;
      throw scanner.expected('a path from @, a literal or a function', advice);
    }
    const keyword = KEYWORDS.get(name);
    if (keyword !== undefined) return { kind: 'literal', value: keyword };
    if (!scanner.take('(')) {
      const word = clipped(name);
      throw scanner.error(`"${word}" means nothing alone: write @.${word} for a member, or '${word}' for text`, start);
    }
    const call = this.#nested(() => this.#parseArguments(name, start));
    scanner.skipSpaces();
    if (!scanner.take(')')) throw scanner.expected(`")" after what ${name} takes`);
    return call;
  }

  #parseArguments(name: string, start: number): Operand | Test {
    const { scanner } = this;
    scanner.skipSpaces();
    if (name === 'length') return { kind: name, of: this.#parseOperand() };
    if (name === 'count' || name === 'value') {
      if (scanner.next !== '@' && scanner.next !== '$') throw scanner.expected(`a path for ${name}`);
      return { kind: name, of: this.#parseInnerPath() };
    }
    if (name !== 'match' && name !== 'search') {
      const problem = `There is no function "${clipped(name)}": a filter has length, count, match, search and value`;
      throw scanner.error(problem, start);
    }
    const text = this.#parseOperand();
    scanner.skipSpaces();
    if (!scanner.take(',')) throw scanner.expected(`"," and a pattern for ${name}`);
    const pattern = this.#parseOperand();
    if (pattern.kind === 'literal' && typeof pattern.value === 'string') this.patterns.push(pattern.value);
    return { kind: name, text, pattern };
  }

  #parseInnerPath(): InnerPath {
    const { scanner } = this;
    const start = scanner.position;
    const isFromRoot = scanner.next === '$';
    if (isFromRoot && this.use === 'stream') {
      throw scanner.error('A stream does not hold the whole document: for $ in a filter, use query from the library');
    }
    this.readsRoot ||= isFromRoot;
    scanner.position++;
    const segments = this.#parseSegments();
    const steps = segments.map(({ selectors, isDeep }) => (isDeep || selectors.length > 1 ? undefined : selectors[0]));
    const isSingle =
      steps.every((step) => typeof step === 'string' || typeof step === 'number') &&
      !(scanner.isStandard && hasSpaceInBrackets(scanner.text.slice(start, scanner.position)));
    return { kind: 'path', isFromRoot, segments, single: isSingle ? steps : undefined };
  }

  #asTest(term: Operand | Test, start: number): Test {
    if (term.kind === 'path' || term.kind === 'match' || term.kind === 'search') return term;
    this.#refuseForeignOperator();
    const subject = term.kind === 'literal' ? 'A literal' : `The result of ${term.kind}`;
    throw this.scanner.error(`${subject} is no test by itself: compare it with something`, start);
  }

  #asOperand(term: Operand | Test, start: number): Operand {
    if (term.kind === 'match' || term.kind === 'search') {
      throw this.scanner.error(`${term.kind} is a test and has no value: write it alone, or after "!"`, start);
    }
    if (term.kind === 'path' && !term.single) {
      const problem = "A path here must name one value, as @.a[0]['b'] does: to test several, write @.a[?@ == 1]";
      throw this.scanner.error(problem, start);
    }
    return term as Operand;
  }

  #nested<Result>(parse: () => Result): Result {
    if (++this.#nesting > MAX_NESTING) {
      throw this.scanner.error(`Filters, parentheses and functions are nested deeper than ${MAX_NESTING} levels`);
    }
    const result = parse();
    this.#nesting--;
    return result;
  }

  #refuseForeignOperator(): void {
    for (const [pattern, advice] of FOREIGN_OPERATORS) {
      if (this.scanner.peekPattern(pattern)) throw this.scanner.expected('an operator', advice);
    }
  }

  #refuseMany(feature: string, offset = this.scanner.position): void {
    if (this.use !== 'single' && this.use !== 'placeholder') return;
    const remedy = 'for several, use query, or run "struple get"';
    throw this.scanner.error(`${feature} is outside what a path to one value can have: ${remedy}`, offset);
  }
}

/** The standard's grammar lets a comparison take `@['a']`, but not `@[ 'a' ]`. */
function hasSpaceInBrackets(path: string): boolean {
  return /\[[ \t\n\r]|[ \t\n\r]\]/.test(path.replace(/\\./g, '').replace(/'[^']*'|"[^"]*"/g, '0'));
}
