// Writes a set of characters in the EBNF of the W3C.
import { codePoint } from './ebnf.js';
import type { CharacterSet, Member, Range } from './shapes.js';

export const ANY_CHARACTER = '[#x0-#x10FFFF]';
/** How the name of a negated class, such as `\S`, begins. */
export const ANY_BUT = 'any but ';

const NAMED: Record<string, string> = {
  '0-9': '0-9',
  'A-Z a-z 0-9 _': 'A-Za-z0-9_',
  'white space': '#x9-#xD#x20#xA0#x1680#x2000-#x200A#x2028#x2029#x202F#x205F#x3000#xFEFF',
};
/** Printable ASCII, less what has a meaning inside a class. */
const PLAIN = /(?![-#^[\]\\])[!-~]/;

/** One class, or else an expression in parentheses. */
export function classEbnf({ members, isComplement }: CharacterSet): string {
  const isNegated = (member: Member): member is string => typeof member === 'string' && member.startsWith(ANY_BUT);
  const listed = inside(members.filter((member) => !isNegated(member)));
  const negated = members.filter(isNegated).map((name) => `[^${inside([name.slice(ANY_BUT.length)])}]`);
  if (negated.length === 0) return `[${isComplement ? '^' : ''}${listed}]`;
  const classes = listed ? [...negated, `[${listed}]`] : negated;
  const union = classes.length > 1 ? `(${classes.join(' | ')})` : classes[0];
  return isComplement ? `(${ANY_CHARACTER} - ${union})` : union;
}

/** Code points go last, since a digit after one would be read as a part of it. */
function inside(members: Member[]): string {
  const written = members.map((member) => (typeof member === 'string' ? named(member) : range(member)));
  return written.sort((one, other) => Number(one.startsWith('#')) - Number(other.startsWith('#'))).join('');
}

/** The notation has no Unicode properties, so they are written as in a regular expression. */
function named(name: string): string {
  return NAMED[name] ?? `\\p{${name.replace('Unicode ', '')}}`;
}

function range({ from, to }: Range): string {
  const ends = from === to ? [from] : [from, to];
  const characters = ends.map((code) => String.fromCodePoint(code));
  return (characters.every((character) => PLAIN.test(character)) ? characters : ends.map(codePoint)).join('-');
}
