// Draws a token from its declared pattern.
import { type ASTNode, RegExpParser } from '@chevrotain/regexp-to-ast';
import { characterSet, choice, type Part, railroad, repetition, sequence } from './parts.js';

type CharacterSet = Extract<ASTNode, { type: 'Set' }>;

/** The parser does not know `\p{…}`, so each property is swapped for a private-use character. */
const PROPERTIES = ['ID_Start', 'ID_Continue'];
const FIRST_PROPERTY = 0xe000;
const CONTROL_NAMES: Record<string, string> = { '\t': 'tab', '\n': 'line feed', '\r': 'carriage return' };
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

export function tokenPart(pattern: string): Part {
  const source = pattern.replace(/\\p\{(\w+)\}/g, (_, property) => {
    if (!PROPERTIES.includes(property)) throw new Error(`Cannot draw the property ${property}`);
    return String.fromCharCode(FIRST_PROPERTY + PROPERTIES.indexOf(property));
  });
  return draw(new RegExpParser().pattern(`/${source}/`).value);
}

function draw(node: ASTNode): Part {
  if (node.type === 'Disjunction') return choice(node.value.map(draw));
  if (node.type === 'Alternative') return sequence(node.value.map(draw));
  if (node.type !== 'Group' && node.type !== 'Set' && node.type !== 'Character') {
    throw new Error(`Cannot draw a ${node.type}`);
  }
  const { atLeast, atMost } = node.quantifier ?? { atLeast: 1, atMost: 1 };
  if (node.type === 'Set' && atLeast > 1 && atLeast === atMost) return characterSet(`${atLeast} of ${listed(node)}`);
  if (atLeast > 1 || (atMost > 1 && atMost < Infinity)) throw new Error(`Cannot draw {${atLeast},${atMost}}`);
  const part = node.type === 'Group' ? draw(node.value) : node.type === 'Set' ? drawSet(node) : drawCode(node.value);
  return repetition(part, atLeast === 0, atMost > 1);
}

function drawCode(code: number): Part {
  const property = PROPERTIES[code - FIRST_PROPERTY];
  return property ? characterSet(`Unicode ${property}`) : railroad.Terminal(String.fromCharCode(code));
}

function drawSet(set: CharacterSet): Part {
  if (set.complement) return drawComplement(set);
  const codes = set.value.filter((member) => typeof member === 'number');
  if (codes.length < set.value.length) return characterSet(listed(set));
  const names = codes.map((code) => ESCAPE_NAMES[String.fromCharCode(code)]);
  if (!names.every(Boolean)) return choice(codes.map(drawCode));
  const longest = Math.max(...names.map((name) => name.length));
  // Padded with no-break spaces, so that the letters line up.
  const notes = names.map((name) => railroad.Comment(name.padEnd(longest, '\u00a0')));
  return choice(codes.map((code, index) => sequence([drawCode(code), notes[index]])));
}

function drawComplement({ value }: CharacterSet): Part {
  const isExcluded = (code: number): boolean =>
    value.some((member) => (typeof member === 'number' ? member === code : code >= member.from && code <= member.to));
  const codes = Array.from({ length: 0x80 }, (_, code) => code);
  const excluded = String.fromCharCode(...codes.slice(0x20).filter(isExcluded));
  const controls = String.fromCharCode(...codes.slice(0, 0x20).filter((code) => !isExcluded(code)));
  return choice([
    characterSet(`any from U+0020 up, but not ${[...excluded].join(' or ')}`),
    characterSet([...controls].map((control) => CONTROL_NAMES[control]).join(', ')),
  ]);
}

function listed({ value }: CharacterSet): string {
  const show = String.fromCharCode;
  return value.map((one) => (typeof one === 'number' ? show(one) : `${show(one.from)}-${show(one.to)}`)).join(' ');
}
