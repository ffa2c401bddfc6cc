// I-Regexp (RFC 9485) is the part of regular expressions that all engines share: no \d, lookahead or lazy repeats.
import { ValueError } from '../text/errors.js';
import { clipped } from '../text/visible.js';
import { MAX_NESTING } from './segments.js';

/** V8 may end the whole process when it compiles a pattern that is far longer, or deeper than the nesting limit. */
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

/** Where the engine spells a piece differently. `^` and `$` stay anchors, as in the standard's own mapping. */
const SPELLINGS = new Map([
  ['.', '[^\\n\\r]'],
  ['(', '(?:'],
  ['\\-', '-'],
  ['^', '(?:^)'],
  ['$', '(?:$)'],
]);

/** A test of strings against a pattern. No string fits one that is not I-Regexp. */
export function compilePattern(pattern: string, isWhole: boolean): (text: string) => boolean {
  const expression = translate(pattern, isWhole);
  return (text) => {
    try {
      return expression?.test(text) ?? false;
    } catch {
      throw refusal(pattern, `is too much for the engine on a string of ${text.length} characters`);
    }
  };
}

function refusal(pattern: string, reason: string): ValueError {
  return new ValueError('invalid-path', `The pattern "${clipped(pattern)}" ${reason}`);
}

function translate(pattern: string, isWhole: boolean): RegExp | undefined {
  if (pattern.length > LONGEST_PATTERN) throw refusal(pattern, `is longer than ${LONGEST_PATTERN} characters`);
  const pieces = new RegExp(PIECE, 'uy');
  let source = '';
  let depth = 0;
  while (pieces.lastIndex < pattern.length) {
    const piece = pieces.exec(pattern);
    if (!piece) return undefined;
    const [whole, atom = whole, quantifier = ''] = piece;
    if (atom === '(' && ++depth > MAX_NESTING) throw refusal(pattern, `is nested deeper than ${MAX_NESTING} levels`);
    if (atom === ')' && --depth < 0) return undefined;
    source += (SPELLINGS.get(atom) ?? atom) + quantifier;
  }
  try {
    return new RegExp(isWhole ? `^(?:${source})$` : source, 'u');
  } catch {
    // What is left for the engine to refuse: `(a`, `[z-a]` and `a{2,1}`.
    return undefined;
  }
}
