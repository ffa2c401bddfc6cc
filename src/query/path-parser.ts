import { clipped } from '../text/visible.js';
import { SegmentParser } from './segment-parser.js';
import { type Comparison, type InnerPath, MAX_NESTING, type Operand, type Test } from './segments.js';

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

/** The whole grammar of RFC 9535: segments, and the filters in them. */
export class PathParser extends SegmentParser {
  /** Whether a filter has read `$`. */
  readsRoot = false;
  /** The patterns of `match` and `search` that the text itself gives. */
  readonly patterns: string[] = [];

  /** `or = and ("||" and)*`, `and = basic ("&&" basic)*` */
  override parseTest(): Test {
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
    const segments = this.parseSegments();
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
    if (++this.nesting > MAX_NESTING) {
      throw this.scanner.error(`Filters, parentheses and functions are nested deeper than ${MAX_NESTING} levels`);
    }
    const result = parse();
    this.nesting--;
    return result;
  }

  #refuseForeignOperator(): void {
    for (const [pattern, advice] of FOREIGN_OPERATORS) {
      if (this.scanner.peekPattern(pattern)) throw this.scanner.expected('an operator', advice);
    }
  }
}

/** The standard's grammar lets a comparison take `@['a']`, but not `@[ 'a' ]`. */
function hasSpaceInBrackets(path: string): boolean {
  return /\[[ \t\n\r]|[ \t\n\r]\]/.test(path.replace(/\\./g, '').replace(/'[^']*'|"[^"]*"/g, '0'));
}
