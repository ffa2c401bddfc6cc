// Writes a shape in the EBNF of the W3C, which section 6 of the XML specification defines.
import { showable } from './markup.js';
import type { Box, Link, Loop, Shape } from './shapes.js';

/** How tightly an expression holds together. One that is too loose for its place gets parentheses. */
const enum Binding {
  Choice,
  Sequence,
  Postfix,
  Atom,
}

interface Expression {
  text: string;
  binding: Binding;
}

/** The notation has no counts, so a part is written out that many times, if it then takes no more characters than this. */
const LONGEST_COUNTED = 160;
const NOTHING: Expression = { text: '', binding: Binding.Atom };
const SYMBOL = String.raw`[\p{L}\p{N}_$][\p{L}\p{N}\p{M}_$.-]*`;
const WHOLE_SYMBOL = new RegExp(`^${SYMBOL}$`, 'u');
const TOKEN = new RegExp(String.raw`"[^"]*"|'[^']*'|\[[^\]]*\]|/\*.*?\*/|#x[\dA-F]+|${SYMBOL}|.`, 'gsu');

/** What stands to the right of `::=`. */
export function ebnfOf(shape: Shape): string {
  return write(shape).text || comment('empty');
}

/** A diagram's name, or where that is no symbol of the notation, the name of its file, which is as unique. */
export function symbolOf({ name, file }: Link): string {
  return WHOLE_SYMBOL.test(name) ? name : file.replace(/\.svg$/, '');
}

/** Its symbols, strings, classes and comments, and each other character by itself. */
export function ebnfTokens(ebnf: string): string[] {
  return ebnf.match(TOKEN) ?? [];
}

export function comment(text: string): string {
  return `/* ${showable(text).replaceAll('*/', '* /')} */`;
}

export function codePoint(code: number): string {
  return `#x${code.toString(16).toUpperCase()}`;
}

function write(shape: Shape): Expression {
  switch (shape.type) {
    case 'box':
      return shape.times ? counted(writeBox(shape), shape.times, shape.times) : writeBox(shape);
    case 'sequence':
      return joined(shape.parts.map(write), Binding.Sequence);
    case 'choice': {
      const alternatives = shape.parts.map(write);
      const written = joined(alternatives, Binding.Choice);
      return alternatives.some(({ text }) => text === '') ? postfixed(written, '?') : written;
    }
    case 'optional':
      return shape.part.type === 'loop' ? writeLoop(shape.part, true) : postfixed(write(shape.part), '?');
    case 'loop':
      return writeLoop(shape, false);
  }
}

function writeBox({ role, text, link, ebnf }: Box): Expression {
  if (ebnf !== undefined) return { text: ebnf, binding: ebnf.startsWith('/*') ? Binding.Sequence : Binding.Atom };
  if (role === 'literal') return quoted(text);
  if (link) return { text: symbolOf(link), binding: Binding.Atom };
  if (WHOLE_SYMBOL.test(text) && role !== 'note') return { text, binding: Binding.Atom };
  return { text: comment(text), binding: Binding.Sequence };
}

/** A string has no escapes, so text with both kinds of quote takes several. */
function quoted(text: string): Expression {
  const pieces = text.includes("'") ? (text.match(/[^"]+|"+/g) ?? []) : [text];
  const strings = pieces.map((piece) => (piece.includes('"') ? `'${piece}'` : `"${piece}"`));
  return { text: strings.join(' '), binding: strings.length > 1 ? Binding.Sequence : Binding.Atom };
}

function writeLoop({ part, between, times }: Loop, isOptional: boolean): Expression {
  const item = write(part);
  if (times) {
    const written = counted(item, isOptional ? 0 : times.least, times.most);
    return times.isLazy ? joined([written, remark('as few as possible')], Binding.Sequence) : written;
  }
  const separator = write(between);
  if (separator.text === '') return postfixed(item, isOptional ? '*' : '+');
  const list = joined([item, postfixed(joined([separator, item], Binding.Sequence), '*')], Binding.Sequence);
  return isOptional ? postfixed(list, '?') : list;
}

function counted(item: Expression, least: number, most: number): Expression {
  const copies = most === Infinity ? Math.max(least, 1) : most;
  if (copies > 1 && copies * (item.text.length + 1) > LONGEST_COUNTED) {
    const count = most === Infinity ? `at least ${least}` : least === most ? most : `${least} to ${most}`;
    return joined([postfixed(item, least > 0 ? '+' : '*'), remark(`${count} times`)], Binding.Sequence);
  }
  const parts = Array.from({ length: copies }, (_, index) => {
    if (most === Infinity && index === copies - 1) return postfixed(item, least > 0 ? '+' : '*');
    return index < least ? item : postfixed(item, '?');
  });
  return joined(parts, Binding.Sequence);
}

function remark(text: string): Expression {
  return { text: comment(text), binding: Binding.Sequence };
}

function joined(all: Expression[], binding: Binding.Choice | Binding.Sequence): Expression {
  const parts = all.filter(({ text }) => text !== '');
  if (parts.length < 2) return parts[0] ?? NOTHING;
  return { text: parts.map((part) => within(part, binding)).join(binding === Binding.Choice ? ' | ' : ' '), binding };
}

function postfixed(part: Expression, sign: '?' | '*' | '+'): Expression {
  return part.text === '' ? part : { text: within(part, Binding.Atom) + sign, binding: Binding.Postfix };
}

function within({ text, binding }: Expression, place: Binding): string {
  return binding < place ? `(${text})` : text;
}
