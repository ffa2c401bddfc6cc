// Puts a regular expression's characters and classes into words.
import { codePointName } from '../text/visible.js';
import { codePoint } from './ebnf.js';
import { ANY_BUT, ANY_CHARACTER, classEbnf } from './ebnf-classes.js';
import { box, type CharacterSet, choice, type Member, type Range, type Shape, sequence, setBox } from './shapes.js';

const SPACE = 0x20;
const MOST_BRANCHES = 4;
/** The class of all letters has hundreds of ranges. */
const MOST_LISTED = 40;
/** What shows as nothing, or needs a letter to sit on. */
const BLANK = /[\p{C}\p{Z}\p{M}]/u;
const BLANK_NAMES: Record<string, string> = {
  ' ': 'space',
  '\t': 'tab',
  '\n': 'line feed',
  '\f': 'form feed',
  '\r': 'carriage return',
};
const ESCAPE_NAMES: Record<string, string> = {
  '"': 'double quote',
  "'": 'single quote',
  '\\': 'backslash',
  '/': 'slash',
  b: 'backspace',
  f: 'form feed',
  n: 'line feed',
  r: 'carriage return',
  t: 'tab',
};

export const single = (code: number): Range => ({ from: code, to: code });

export function characterOf(member: Member): string | undefined {
  return typeof member === 'object' && member.from === member.to ? String.fromCodePoint(member.from) : undefined;
}

function nameOf(character: string): string {
  return BLANK.test(character) ? (BLANK_NAMES[character] ?? codePointName(character)) : character;
}

function describe(member: Member): string {
  if (typeof member === 'string') return member;
  const ends = [member.from, member.to].map((code) => String.fromCodePoint(code));
  if (member.from === member.to) return nameOf(ends[0]);
  return (ends.every((end) => /[!-~]/.test(end)) ? ends : ends.map(codePointName)).join('-');
}

/** Such as `a-z 0-9 _`, or with commas where a name has several words: `tab, line feed`. */
function listed(members: Member[], separator?: string): string {
  const names = members.slice(0, MOST_LISTED).map(describe);
  const list = names.join(separator ?? (names.some((name) => name.includes(' ')) ? ', ' : ' '));
  return members.length > MOST_LISTED ? `${list} and ${members.length - MOST_LISTED} more` : list;
}

/** Text that must stand as it is. A line feed would be an empty box, so it is named. */
export function literalShape(text: string): Shape {
  const pieces = text.match(/[^\p{C}\p{Z}\p{M}][^\p{C}\p{Z}]*(?: [^\p{C}\p{Z}]+)*|./gsu) ?? [];
  const blank = (piece: string): Shape => setBox(nameOf(piece), codePoint(piece.codePointAt(0) ?? 0));
  return sequence(pieces.map((piece) => (BLANK.test([...piece][0]) ? blank(piece) : box('literal', piece))));
}

const listBox = (members: Member[]): Shape => setBox(listed(members), classEbnf({ members, isComplement: false }));

export function setShape({ members, isComplement }: CharacterSet): Shape {
  if (isComplement) return complementShape(members);
  if (members.length === 0) return box('opaque', 'no character');
  if (members.some((member) => members.includes(`${ANY_BUT}${member}`))) return complementShape([]);
  const hasRange = members.some((member) => typeof member === 'object' && member.from < member.to);
  if (hasRange || members.length > MOST_BRANCHES) return listBox(members);
  return choice(
    members.map((member) => (typeof member === 'string' ? listBox([member]) : literalShape(characterOf(member) ?? ''))),
  );
}

/** For the class in `\\["nrt]`: each letter, with the character that it stands for. */
export function escapesShape({ members, isComplement }: CharacterSet): Shape | undefined {
  const letters = members.map((member) => characterOf(member) ?? '');
  if (isComplement || letters.length < 2 || !letters.every((letter) => ESCAPE_NAMES[letter])) return undefined;
  return choice(
    letters.map((letter) => sequence([box('literal', letter), { ...box('note', ESCAPE_NAMES[letter]), ebnf: '' }])),
  );
}

function complementShape(members: Member[]): Shape {
  if (members.length === 0) return setBox('any character', ANY_CHARACTER);
  const ebnf = classEbnf({ members, isComplement: true });
  const except = (some: Member[]): string => listed(some, some.length === 2 ? ' or ' : undefined);
  const butNot = (some: Member[]): string => (some.length > 0 ? `, but not ${except(some)}` : '');
  // `[^\S\n]` is the usual way to say white space that is no line feed.
  const negated = members.find((member): member is string => typeof member === 'string' && member.startsWith(ANY_BUT));
  if (negated)
    return setBox(negated.slice(ANY_BUT.length) + butNot(members.filter((member) => member !== negated)), ebnf);

  const ranges = members.filter((member) => typeof member === 'object');
  const isAllowed = (code: number): boolean => !ranges.some(({ from, to }) => code >= from && code <= to);
  const controls = Array.from({ length: SPACE }, (_, code) => code).filter(isAllowed);
  if (controls.length > MOST_BRANCHES || ranges.length < members.length) return setBox(ANY_BUT + except(members), ebnf);

  // A class such as `[^"\0-\x08\x0b-\x1f]` is clearer by the few controls that it lets through.
  const first = isAllowed(SPACE) ? SPACE : SPACE + 1;
  const printing = ranges.filter(({ to }) => to >= first).map(({ from, to }) => ({ from: Math.max(from, first), to }));
  const rest = setBox(
    `any from ${codePointName(String.fromCharCode(first))} up${butNot(printing)}`,
    classEbnf({ members: [{ from: 0, to: first - 1 }, ...printing], isComplement: true }),
  );
  return controls.length > 0 ? choice([rest, listBox(controls.map(single))]) : rest;
}
