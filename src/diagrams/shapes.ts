// What a diagram says, before it is given sizes and places.

/**
 * Its role decides its look: `literal` text, a reference to a `rule` or a token, a `set` of characters, something
 * `opaque` that cannot be drawn, a `condition` on the text nearby, or a `note` on the line.
 */
export interface Box {
  type: 'box';
  role: 'literal' | 'rule' | 'set' | 'opaque' | 'condition' | 'note';
  text: string;
  link?: Link;
  /** How EBNF writes it, where its role and its text do not say. It binds as tightly as a symbol, or is a comment. */
  ebnf?: string;
  /** It stands for this many of what `ebnf` says. */
  times?: number;
}

export interface Loop {
  type: 'loop';
  part: Shape;
  between: Shape;
  /** The bounds of a regular expression's quantifier. `between` is then a note that says them. */
  times?: { least: number; most: number; isLazy: boolean };
}

/** Another diagram. */
export interface Link {
  name: string;
  file: string;
}

export type Shape = Box | { type: 'sequence' | 'choice'; parts: Shape[] } | { type: 'optional'; part: Shape } | Loop;

/** Code points, with both ends included. */
export interface Range {
  from: number;
  to: number;
}

/** A string is the name of a whole class, such as `white space` for `\s`. */
export type Member = Range | string;

export interface CharacterSet {
  members: Member[];
  isComplement: boolean;
}

export function box(role: Box['role'], text: string, link?: Link): Box {
  return { type: 'box', role, text, link };
}

export function setBox(text: string, ebnf: string): Box {
  return { ...box('set', text), ebnf };
}

/** With no parts it is a bare line. */
export function sequence(parts: Shape[]): Shape {
  const flat = parts.flatMap((part) => (part.type === 'sequence' ? part.parts : part));
  return flat.length === 1 ? flat[0] : { type: 'sequence', parts: flat };
}

export function choice(parts: Shape[]): Shape {
  const flat = parts.flatMap((part) => (part.type === 'choice' ? part.parts : part));
  return flat.length > 1 ? { type: 'choice', parts: flat } : sequence(flat);
}

export function optional(part: Shape): Shape {
  return { type: 'optional', part };
}

/** The part once or more. `between` lies on the way back. */
export function loop(part: Shape, between = sequence([])): Loop {
  return { type: 'loop', part, between };
}

/** In the order of reading. */
export function boxesOf(shape: Shape): Box[] {
  if (shape.type === 'box') return [shape];
  if (shape.type === 'loop') return [shape.part, shape.between].flatMap(boxesOf);
  return shape.type === 'optional' ? boxesOf(shape.part) : shape.parts.flatMap(boxesOf);
}
