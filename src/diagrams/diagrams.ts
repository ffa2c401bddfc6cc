import { StrupleParser } from '../../grammar/rules.js';
import { literalShape } from './character-sets.js';
import { fileNamer } from './file-names.js';
import { fixedText, patternShape } from './pattern.js';
import { type DrawableParser, type Production, readGrammar } from './read-grammar.js';
import { box, boxesOf, choice, type Link, loop, optional, type Shape, sequence } from './shapes.js';
import { standaloneSvg } from './svg.js';

/** The railroad diagram of one rule or token. */
export interface Diagram {
  /** Such as `'object'` or `'string'`. No two diagrams of a grammar share one. */
  name: string;
  /** White space may stand between the parts of a rule, and not inside a token. */
  kind: 'rule' | 'token';
  /** What to save it as, so that links to it work: `NAME.svg`, unless that is unsafe or differs from another by case alone. */
  file: string;
  /** The names of the diagrams that it links to. */
  references: string[];
  /** A standalone SVG document, with no script and no outside resource. */
  svg: string;
}

/** The boxes that stand for the rules and the tokens, by name. */
interface Boxes {
  rules: Map<string, Shape>;
  tokens: Map<string, Shape>;
}

/**
 * The railroad diagrams of a Chevrotain parser, or of Struple if none is given: one for each rule, then one for each
 * token that has a regular expression.
 *
 * @example
 * diagrams().map(({ file, svg }) => `${file}: ${svg.length} characters`);
 */
export function diagrams(parser: DrawableParser = new StrupleParser()): Diagram[] {
  const { rules, tokens } = readGrammar(parser);
  const fileFor = fileNamer();
  const ruleLinks = rules.map(({ name }) => ({ name, file: fileFor(name) }));
  const boxes: Boxes = {
    rules: new Map(ruleLinks.map((link) => [link.name, box('rule', link.name, link)])),
    tokens: new Map(),
  };

  const names = new Set(boxes.rules.keys());
  const tokenDiagrams: Diagram[] = [];
  for (const [key, { name, label, pattern }] of tokens) {
    if (typeof pattern !== 'object') {
      boxes.tokens.set(key, pattern ? literalShape(pattern) : box('opaque', label));
      continue;
    }
    const link = { name, file: fileFor(name) };
    while (names.has(link.name)) link.name += ' (token)';
    names.add(link.name);
    // A rule reads better with `+` than with the name of a token whose expression is `/\+/`.
    const text = fixedText(pattern);
    boxes.tokens.set(key, text ? box('literal', text, link) : box('rule', label, link));
    tokenDiagrams.push(diagram(link, 'token', patternShape(pattern)));
  }
  // A category becomes a choice of its members, each as it is drawn by itself.
  const alone = new Map(boxes.tokens);
  for (const [key, { members }] of tokens) {
    if (members.length > 0) boxes.tokens.set(key, choice(members.flatMap((member) => alone.get(member) ?? [])));
  }
  return [...rules.map((rule, index) => diagram(ruleLinks[index], 'rule', shapeOf(rule, boxes))), ...tokenDiagrams];
}

function diagram({ name, file }: Link, kind: Diagram['kind'], shape: Shape): Diagram {
  const references = new Set(boxesOf(shape).flatMap(({ link }) => link?.name ?? []));
  return { name, kind, file, references: [...references], svg: standaloneSvg(name, shape) };
}

function shapeOf({ type, name, definition, separator }: Production, boxes: Boxes): Shape {
  const parts = definition?.map((part) => shapeOf(part, boxes)) ?? [];
  const between = separator && shapeOf(separator, boxes);
  switch (type) {
    case 'Terminal':
      return boxes.tokens.get(name) ?? box('opaque', name);
    case 'NonTerminal':
      return boxes.rules.get(name) ?? box('opaque', name);
    case 'Alternation':
      return choice(parts);
    case 'Option':
      return optional(sequence(parts));
    case 'Repetition':
    case 'RepetitionWithSeparator':
      return optional(loop(sequence(parts), between));
    case 'RepetitionMandatory':
    case 'RepetitionMandatoryWithSeparator':
      return loop(sequence(parts), between);
    default:
      // A `Rule`, or an `Alternative`, which older versions call `Flat`.
      return definition ? sequence(parts) : box('opaque', type);
  }
}
