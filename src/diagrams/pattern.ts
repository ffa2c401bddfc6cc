// Turns a regular expression into a shape. The engine has already accepted it, so nothing here looks for mistakes.
import { codePointName } from '../text/visible.js';
import { characterOf, escapesShape, literalShape, setShape, single } from './character-sets.js';
import { codePoint } from './ebnf.js';
import { ANY_CHARACTER } from './ebnf-classes.js';
import { box, type CharacterSet, choice, loop, type Member, optional, type Shape, sequence, setBox } from './shapes.js';

export type Pattern = Pick<RegExp, 'source' | 'flags'>;

const DIGITS = { from: 0x30, to: 0x39 };
const CLASS_ESCAPES: Record<string, Member[]> = {
  d: [DIGITS],
  D: ['any but 0-9'],
  s: ['white space'],
  S: ['any but white space'],
  w: [{ from: 0x41, to: 0x5a }, { from: 0x61, to: 0x7a }, DIGITS, single(0x5f)],
  W: ['any but A-Z a-z 0-9 _'],
};
const CONTROL_ESCAPES: Record<string, number> = { b: 0x08, t: 0x09, n: 0x0a, v: 0x0b, f: 0x0c, r: 0x0d };
const ANCHORS: Record<string, string> = { '^': 'start', $: 'end', '\\b': 'word boundary', '\\B': 'no word boundary' };
const LOOKAROUNDS: Record<string, string> = {
  '=': 'followed by',
  '!': 'not followed by',
  '<=': 'after',
  '<!': 'not after',
};
const NO_LINE_BREAK = setBox('any but a line break', '[^#xA#xD#x2028#x2029]');
const SIGNS: Record<string, [number, number]> = { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] };

export function patternShape(pattern: Pattern): Shape {
  // With the `v` flag classes nest, and subtract from each other.
  if (pattern.flags.includes('v') && pattern.source.includes('[')) return box('opaque', `/${pattern.source}/v`);
  const shape = new PatternReader(pattern).disjunction();
  return pattern.flags.includes('i') ? sequence([shape, box('note', 'in any case')]) : shape;
}

/** `select` for `/select\b/i` or `/select(?!\w)/`; nothing for a pattern that matches several texts. */
export function fixedText(pattern: Pattern): string | undefined {
  const shape = patternShape(pattern);
  const parts = shape.type === 'sequence' ? shape.parts : [shape];
  const [only, ...others] = parts.filter((part) => part.type !== 'box' || !['note', 'condition'].includes(part.role));
  return others.length === 0 && only?.type === 'box' && only.role === 'literal' ? only.text : undefined;
}

function repeated(part: Shape, least: number, most: number, isLazy: boolean): Shape {
  if (most <= 1) return most === 0 ? sequence([]) : least === 0 ? optional(part) : part;
  if (least === most && part.type === 'box' && part.role === 'set') {
    return { ...part, text: `${least} of ${part.text}`, times: least * (part.times ?? 1) };
  }
  const notes: string[] = [];
  if (least === most) notes.push(`${least} times`);
  else if (most < Infinity) notes.push(least > 1 ? `${least} to ${most} times` : `at most ${most} times`);
  else if (least > 1) notes.push(`at least ${least} times`);
  if (isLazy && least < most) notes.push('as few as possible');
  const times = { least, most, isLazy: isLazy && least < most };
  const looped = notes.length > 0 ? { ...loop(part, box('note', notes.join(', '))), times } : loop(part);
  return least === 0 ? optional(looped) : looped;
}

/** `\d\d\d\d` is drawn as `\d{4}` is. */
function withRunsCounted(shape: Shape): Shape {
  if (shape.type !== 'sequence') return shape;
  const setText = (part: Shape | undefined) =>
    part?.type === 'box' && part.role === 'set' ? part.text + part.ebnf : undefined;
  const runs: Shape[][] = [];
  for (const part of shape.parts) {
    const run = runs.at(-1);
    if (run && setText(part) && setText(part) === setText(run[0])) run.push(part);
    else runs.push([part]);
  }
  return sequence(runs.map((run) => repeated(run[0], run.length, run.length, false)));
}

class PatternReader {
  readonly #source: string;
  readonly #flags: string;
  readonly #isUnicode: boolean;
  #at = 0;

  constructor({ source, flags }: Pattern) {
    this.#source = source;
    this.#flags = flags;
    this.#isUnicode = /[uv]/.test(flags);
  }

  /** `disjunction = alternative ("|" alternative)*` */
  disjunction(isAfterBackslash = false): Shape {
    const alternatives: Shape[] = [];
    do alternatives.push(this.#alternative(isAfterBackslash));
    while (this.#take(/\|/y));
    return choice(alternatives);
  }

  /** `alternative = (atom quantifier?)*`, where a run of plain characters shares one box. */
  #alternative(isAfterBackslash: boolean): Shape {
    const parts: Shape[] = [];
    let run = '';
    while (!this.#take(/(?=[|)]|$)/y)) {
      const atom = this.#atom(run ? run.endsWith('\\') : isAfterBackslash && parts.length === 0);
      const quantifier = this.#take(/(?:([?*+])|\{(\d+)(?:,(\d*))?\})(\?)?/y);
      if (typeof atom === 'string' && !quantifier) {
        run += atom;
        continue;
      }
      const shape = typeof atom === 'string' ? literalShape(atom) : atom;
      const [, sign, from = '1', to = from, lazy] = quantifier ?? [];
      const [least, most] = SIGNS[sign ?? ''] ?? [Number(from), Number(to || Infinity)];
      parts.push(literalShape(run), repeated(shape, least, most, lazy !== undefined));
      run = '';
    }
    return withRunsCounted(sequence([...parts, literalShape(run)]));
  }

  /** A plain character is given as a string. */
  #atom(isAfterBackslash: boolean): Shape | string {
    const anchor = this.#take(/[$^]|\\[bB]/y);
    if (anchor) return box('note', ANCHORS[anchor[0]]);
    const reference = this.#take(/\\(?:([1-9]\d*)|k<([^>]+)>)/y);
    if (reference) return box('opaque', `the same as group ${reference[1] ?? reference[2]}`);
    if (this.#take(/\./y)) return this.#flags.includes('s') ? setBox('any character', ANY_CHARACTER) : NO_LINE_BREAK;
    if (this.#source[this.#at] === '(') return this.#group(isAfterBackslash);
    if (this.#take(/\[/y)) {
      const set = this.#characterClass();
      return (isAfterBackslash && escapesShape(set)) || setShape(set);
    }
    // What its author wrote as `\u2070` is shown by number too: few fonts may have it.
    if (/^\\u(?!00[0-7])[\da-fA-F]{4}/.test(this.#source.slice(this.#at, this.#at + 6))) {
      const code = this.#character();
      return setBox(codePointName(String.fromCharCode(code)), codePoint(code));
    }
    const members = this.#members();
    return (members.length === 1 && characterOf(members[0])) || setShape({ members, isComplement: false });
  }

  /** `(…)`, `(?:…)`, `(?<name>…)`, a lookaround such as `(?!…)`, or one with flags such as `(?i:…)`. */
  #group(isAfterBackslash: boolean): Shape {
    const start = this.#at;
    const [, lookaround, flags] = this.#take(/\((?:\?(?:(<?[=!])|<[^>]+>|([a-z-]*):))?/y) ?? [];
    const innerStart = this.#at;
    const inner = this.disjunction(isAfterBackslash);
    const innerSource = this.#source.slice(innerStart, this.#at++);
    if (lookaround) return box('condition', `${LOOKAROUNDS[lookaround]} /${innerSource}/`);
    return flags ? box('opaque', `/${this.#source.slice(start, this.#at)}/`) : inner;
  }

  /** From after the `[` to after the `]`. */
  #characterClass(): CharacterSet {
    const isComplement = this.#take(/\^/y) !== null;
    const members: Member[] = [];
    while (!this.#take(/\]|$/y)) {
      const first = this.#members();
      const last = this.#take(/-(?!\])/y) && this.#members();
      if (!last) members.push(...first);
      else {
        // In `[\w-x]` the dash stands for itself.
        const [from, to] = [first, last].map(([member]) => characterOf(member)?.codePointAt(0));
        members.push(...(from === undefined || to === undefined ? [...first, single(0x2d), ...last] : [{ from, to }]));
      }
    }
    return { members, isComplement };
  }

  /** One character, or an escape such as `\d` that stands for several. */
  #members(): Member[] {
    const letter = this.#take(/\\([dsw])/iy)?.[1];
    if (letter) return CLASS_ESCAPES[letter];
    const property = this.#isUnicode && this.#take(/\\(p)\{([^}]+)\}/iy);
    if (property) return [`${property[1] === 'P' ? 'any but ' : ''}Unicode ${property[2]}`];
    return [single(this.#character())];
  }

  #character(): number {
    const hex =
      this.#take(/\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4}))/y) ?? (this.#isUnicode && this.#take(/\\u\{(\w+)\}/y));
    if (hex) return Number.parseInt(hex[1] ?? hex[2], 16);
    const octal = this.#take(/\\([0-3][0-7]{0,2}|[4-7][0-7]?)/y);
    if (octal) return Number.parseInt(octal[1], 8);
    const control = this.#take(/\\c([a-zA-Z])/y);
    if (control) return control[1].charCodeAt(0) % 32;
    const [, backslash, character = ''] = this.#take(this.#isUnicode ? /(\\)?(.)/suy : /(\\)?(.)/sy) ?? [];
    return (backslash && CONTROL_ESCAPES[character]) || (character.codePointAt(0) ?? 0);
  }

  #take(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.#at;
    const match = sticky.exec(this.#source);
    if (match) this.#at = sticky.lastIndex;
    return match;
  }
}
