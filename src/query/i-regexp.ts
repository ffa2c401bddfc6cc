// I-Regexp (RFC 9485) is the part of regular expressions that all engines share: no \d, lookahead or lazy repeats.
import { ValueError } from '../text/errors.js';
import { clipped } from '../text/visible.js';
import { Automaton, type Expression } from './automaton.js';
import { MAX_NESTING } from './segments.js';

/** The work for each character of a text can grow with the length of the pattern. */
const LONGEST_PATTERN = 10_000;

const CATEGORY = String.raw`\\[pP]\{(?:L[lmotu]?|M[cen]?|N[dlo]?|P[c-fios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\}`;
const ESCAPE = String.raw`\\[()*+\-.?[\\\]^{|}nrt]`;
const CLASS_CHARACTER = String.raw`(?:[^\-[\\\]\ud800-\udfff]|${ESCAPE})`;
const CLASS_ITEM = `(?:${CLASS_CHARACTER}(?:-${CLASS_CHARACTER})?|${CATEGORY})`;
const CLASS = String.raw`\[\^?(?:-|${CLASS_ITEM})${CLASS_ITEM}*-?\]`;
const ATOM = String.raw`[^()*+?[\\\]{|}\ud800-\udfff]|${ESCAPE}|${CATEGORY}|(?!\[\^\])${CLASS}`;
const QUANTIFIER = String.raw`[*+?]|\{\d+(?:,\d*)?\}`;
/** An atom or a closing parenthesis with its quantifier, or else `(` or `|`. */
const PIECE = String.raw`(${ATOM}|\))(${QUANTIFIER})?|[(|]`;

/** What people write from other engines, and what I-Regexp has in its place. */
const FOREIGN_SYNTAX: [RegExp, string][] = [
  [/\(\?[a-z]*i/, 'it has no flags, so write [Aa] for either case'],
  [/\\d/i, 'write [0-9] for \\d'],
  [/\\w/i, 'write [A-Za-z0-9_] for \\w'],
  [/\\s/i, 'write [ \\t\\r\\n] for \\s'],
  [/\\b/i, 'write (^|[^A-Za-z0-9_]) or ([^A-Za-z0-9_]|$) for \\b'],
  [/\(\?:/, 'write ( for (?:'],
  [/\(\?/, 'it has no lookaround, named groups or flags'],
  [/[*+?}]\?/, 'it has no lazy repeats, so leave out the ?'],
  [/\\\$/, 'write [$] for \\$'],
  [/\\\//, 'write / for \\/'],
];
const GENERAL_ADVICE = 'check its brackets and ranges, and put a backslash before ( ) [ ] { } * + ? or | to match one';

/** A test of strings against a pattern. No string fits one that is not I-Regexp. */
export function compilePattern(pattern: string, isWhole: boolean): (text: string) => boolean {
  const expression = parsePattern(pattern);
  if (!expression) return () => false;
  const automaton = new Automaton(expression, isWhole, () => refusal(pattern, 'has counts that are too large'));
  return (text) => automaton.fits(text);
}

/** For a pattern that is not I-Regexp. The standard has it match nothing, which is seldom what was meant. */
export function patternWarning(pattern: string): string | undefined {
  if (parsePattern(pattern)) return undefined;
  const advice = FOREIGN_SYNTAX.find(([syntax]) => syntax.test(pattern))?.[1] ?? GENERAL_ADVICE;
  return `The pattern "${clipped(pattern)}" is not I-Regexp, so it matches nothing: ${advice}`;
}

/** A pattern that looks for one literal text. */
export interface LiteralPattern {
  literal: string;
  isAtStart: boolean;
  isAtEnd: boolean;
  /** A string with a line break may hold the literal and still not fit, as `.*` takes none. */
  isOneLine: boolean;
}

/** What a pattern such as `timed out`, `^GET ` or `.*\.png` looks for. Any other needs the automaton. */
export function literalPattern(pattern: string, isWhole: boolean): LiteralPattern | undefined {
  if (pattern.length > LONGEST_PATTERN) return undefined;
  const parts = new RegExp(String.raw`^(\^?)((?:\.\*)?)((?:[^.^$()*+?[\\\]{|}]|${ESCAPE})*)((?:\.\*)?)(\$?)$`).exec(
    pattern,
  );
  if (!parts) return undefined;
  const [, start, anyBefore, text, anyAfter, end] = parts;
  const [isFromStart, isToEnd] = [isWhole || start !== '', isWhole || end !== ''];
  return {
    literal: text.replace(/\\(.)/g, (_, letter: string) => ({ n: '\n', r: '\r', t: '\t' })[letter] ?? letter),
    isAtStart: isFromStart && anyBefore === '',
    isAtEnd: isToEnd && anyAfter === '',
    isOneLine: (isFromStart && anyBefore !== '') || (isToEnd && anyAfter !== ''),
  };
}

function refusal(pattern: string, reason: string): ValueError {
  return new ValueError('invalid-path', `The pattern "${clipped(pattern)}" ${reason}`);
}

/** `pattern = branch ("|" branch)*`, `branch = ((atom | "(" pattern ")") quantifier?)*` */
function parsePattern(pattern: string): Expression | undefined {
  if (pattern.length > LONGEST_PATTERN) throw refusal(pattern, `is longer than ${LONGEST_PATTERN} characters`);
  const pieces = new RegExp(PIECE, 'uy');
  const outerGroups: Expression[][][] = [];
  let branches: Expression[][] = [[]];
  while (pieces.lastIndex < pattern.length) {
    const piece = pieces.exec(pattern);
    if (!piece) return undefined;
    const [whole, atom, quantifier] = piece;
    if (whole === '|') branches.push([]);
    else if (whole === '(') {
      if (outerGroups.push(branches) > MAX_NESTING) {
        throw refusal(pattern, `is nested deeper than ${MAX_NESTING} levels`);
      }
      branches = [[]];
    } else {
      const part = atom === ')' ? choiceOf(branches) : atomOf(atom);
      const repeated = part && quantifier ? repeatOf(part, quantifier) : part;
      const group = atom === ')' ? outerGroups.pop() : branches;
      if (!repeated || !group) return undefined;
      branches = group;
      branches[branches.length - 1].push(repeated);
    }
  }
  return outerGroups.length === 0 ? choiceOf(branches) : undefined;
}

function choiceOf(branches: Expression[][]): Expression {
  return { kind: 'choice', parts: branches.map((parts) => ({ kind: 'sequence', parts })) };
}

/** `^` and `$` are anchors, as in the standard's own mapping to other engines. */
function atomOf(atom: string): Expression | undefined {
  if (atom === '^' || atom === '$') return { kind: atom === '^' ? 'start' : 'end' };
  try {
    // The engine knows the Unicode categories, and on a single character it has nothing to try twice.
    const set = new RegExp(atom === '.' ? '[^\\n\\r]' : atom === '\\-' ? '-' : atom, 'u');
    return { kind: 'character', accepts: (character) => set.test(character) };
  } catch {
    // A range that goes backwards, as in `[z-a]`.
    return undefined;
  }
}

function repeatOf(part: Expression, quantifier: string): Expression | undefined {
  const counts = { '*': '0,', '+': '1,', '?': '0,1' }[quantifier] ?? quantifier.slice(1, -1);
  const [least, most = least] = counts.split(',').map((count) => (count === '' ? Infinity : Number(count)));
  return least <= most ? { kind: 'repeat', part, least, most } : undefined;
}
