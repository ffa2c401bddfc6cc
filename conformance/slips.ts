// Puts slips into a valid text, as a person would make them. Nothing here uses the library.
import type { DiagnosticCode } from '../src/index.js';
import type { Random } from './random.js';

/** A token, with the white space before it. */
interface Piece {
  space: string;
  text: string;
}

/** The texts of a token and of those on either side of it. */
interface Context {
  before: string;
  text: string;
  after: string;
}

export interface SlipKind {
  name: string;
  /** What its diagnostic may be called. */
  codes: DiagnosticCode[];
  /** The token's new text, or nothing if the slip cannot be made there. */
  make(context: Context, random: Random): string | false;
  /** The slip has one meaning. */
  isSafe?: boolean;
  /** The text no longer says what the value was. */
  losesValue?: boolean;
}

export interface Slip {
  kind: SlipKind;
  /** Its diagnostic lies within these offsets: from its token to the end of the next. */
  start: number;
  end: number;
}

const TOKEN = /(\s*)("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[{}[\],:]|[^\s{}[\],:]+)/g;
const COMMENTS = ['/* note */', '/**/', '// note\n', '//a, "b": [\n', "/* it's\n } */", '# note\n'];
const PYTHON: Record<string, string> = { true: 'True', false: 'False', null: 'None' };

const isMark = (text: string): boolean => /^[{}[\],:]?$/.test(text);
const isValue = ({ text, after }: Context): boolean => !isMark(text) && after !== ':';
const isPlainString = (text: string): boolean => /^["'][\w ]+["']$/.test(text);
const isCount = (context: Context): boolean => isValue(context) && /^[1-9]\d*$/.test(context.text);

export const SLIP_KINDS: SlipKind[] = [
  {
    name: 'trailing comma',
    codes: ['trailing-comma'],
    make: ({ text, after }) => /^[\]}]$/.test(after) && !/^[[{]$/.test(text) && `${text},`,
    isSafe: true,
  },
  { name: 'comment', codes: ['comment'], make: ({ text }, random) => text + COMMENTS[random(COMMENTS.length)] },
  {
    name: 'foreign literal',
    codes: ['foreign-literal'],
    make: (context, random) =>
      isValue(context) &&
      Object.hasOwn(PYTHON, context.text) &&
      (random(4) ? PYTHON[context.text] : context.text.toUpperCase()),
    isSafe: true,
  },
  {
    name: 'respelled number',
    codes: ['invalid-number'],
    make: (context, random) =>
      isCount(context) && (random(2) ? `+${context.text}` : `0x${BigInt(context.text).toString(16)}`),
    isSafe: true,
  },
  {
    name: 'curly quotes',
    codes: ['wrong-quote'],
    make: ({ text }) => isPlainString(text) && `“${text.slice(1, -1)}”`,
    isSafe: true,
  },
  {
    name: 'hex escape',
    codes: ['invalid-escape'],
    make: ({ text }) => isPlainString(text) && `${text[0]}\\x${text.charCodeAt(1).toString(16)}${text.slice(2)}`,
    // It may as well be a backslash and an x.
    losesValue: true,
  },
  {
    name: 'look-alike',
    codes: ['unexpected-character'],
    make: ({ text }) => (text === ',' ? '，' : text === ':' && '：'),
    isSafe: true,
  },
  {
    name: 'invisible character',
    codes: ['unexpected-character'],
    make: ({ text }, random) => text + '\u00a0\u200b\f'[random(3)],
    isSafe: true,
  },
  { name: 'missing comma', codes: ['missing-comma'], make: ({ text }) => text === ',' && ' ' },
  { name: 'extra comma', codes: ['extra-comma'], make: ({ text }) => text === ',' && ',,' },
  { name: 'missing colon', codes: ['missing-colon'], make: ({ text }) => text === ':' && ' ' },
  {
    name: 'bare value',
    codes: ['bare-value'],
    make: (context) =>
      isValue(context) && /^["'][a-z]{6,}(?: [a-z]+)*["']$/.test(context.text) && context.text.slice(1, -1),
  },
  {
    name: 'missing value',
    codes: ['missing-value'],
    make: (context) => isValue(context) && context.before === ':' && ' ',
    losesValue: true,
  },
  { name: 'NaN', codes: ['non-finite-number'], make: (context) => isCount(context) && 'NaN', losesValue: true },
  {
    name: 'wrong bracket',
    codes: ['mismatched-bracket'],
    make: ({ before, text }) => !/^[[{]$/.test(before) && (text === '}' ? ']' : text === ']' && '}'),
  },
  {
    name: 'lost closing quote',
    codes: ['unclosed-string', 'unescaped-quote', 'not-json'],
    make: (context) => isValue(context) && isPlainString(context.text) && context.text.slice(0, -1),
  },
];

/** Two slips are not independent if together they make another, as `a: 1, b: 2` does without its `1,`. */
function interferes(first: SlipKind | undefined, second: SlipKind | undefined): boolean {
  // What comes straight after a lost quote is as likely to be part of the string.
  if (first?.name === 'lost closing quote') return second !== undefined;
  const names = [first?.name, second?.name];
  const losesMark = names.includes('missing comma') || names.includes('missing colon');
  return losesMark && (names.includes('missing value') || names.includes('bare value'));
}

/** The text with up to `count` slips, each on a token of its own. Half of them are within two tokens of the last. */
export function withSlips(
  valid: string,
  count: number,
  random: Random,
  kinds = SLIP_KINDS,
): { text: string; slips: Slip[] } {
  const pieces: Piece[] = Array.from(valid.matchAll(TOKEN), ([, space, text]) => ({ space, text }));
  const made = new Map<number, { kind: SlipKind; text: string }>();
  let latest = random(pieces.length);
  for (let attempt = 0; made.size < count && attempt < count * 200; attempt++) {
    const kind = kinds[random(kinds.length)];
    const isNear = random(2) === 0;
    for (let place = 0; place < 20; place++) {
      const index = isNear ? latest + random(5) - 2 : random(pieces.length);
      if (!pieces[index] || made.has(index)) continue;
      if (interferes(made.get(index - 1)?.kind, kind) || interferes(kind, made.get(index + 1)?.kind)) continue;
      const [before, text, after] = [index - 1, index, index + 1].map((at) => pieces[at]?.text ?? '');
      const typed = kind.make({ before, text, after }, random);
      if (!typed) continue;
      made.set(index, { kind, text: typed });
      latest = index;
      break;
    }
  }

  let text = '';
  const ends = pieces.map((piece, index) => {
    text += piece.space + (made.get(index)?.text ?? piece.text);
    return text.length;
  });
  const slips = [...made]
    .sort(([one], [other]) => one - other)
    .map(([index, { kind }]) => ({ kind, start: ends[index - 1] ?? 0, end: ends[index + 1] ?? text.length }));
  return { text, slips };
}
