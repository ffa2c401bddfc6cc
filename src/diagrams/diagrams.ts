import { StrupleParser } from '../../grammar/rules.js';
import { optionsOf } from '../text/options.js';
import { literalShape } from './character-sets.js';
import { RULE_DESCRIPTIONS } from './descriptions.js';
import { ebnfOf, symbolOf } from './ebnf.js';
import { fileNamer } from './file-names.js';
import { fixedText, patternShape } from './pattern.js';
import { type DrawableParser, type LangiumParser, type Production, readGrammar, type Token } from './read-grammar.js';
import { inReadingOrder, ruleShape } from './rule-shapes.js';
import { box, boxesOf, choice, type Link, type Shape } from './shapes.js';
import { standaloneSvg } from './svg.js';

/** The railroad diagram of one rule or token. */
export interface Diagram {
  /** Such as `'object'` or `'string'`. No two diagrams of a grammar share one. */
  name: string;
  /** White space may stand between the parts of a rule, and not inside a token. A category of tokens is a `'token'`. */
  kind: 'rule' | 'token';
  /** What to save it as, so that links to it work: `NAME.svg`, unless that is unsafe or differs from another by case alone. */
  file: string;
  /** The names of the diagrams that it links to. */
  references: string[];
  /** A standalone SVG document, with no script and no outside resource. */
  svg: string;
  /** Its production in the notation of the W3C, on one line: `member ::= key ":" value`. */
  ebnf: string;
  /** Set for a token whose expression only spells one text, such as `/select\b/i`. The page leaves its diagram out. */
  keyword?: {
    /** As the expression spells it. */
    text: string;
    /** Whether it matches in any case. */
    ignoresCase: boolean;
  };
  /** Plain text for the page. Struple's own rules and tokens have one. */
  description?: string;
}

/** The options of {@link diagrams}. */
export interface DiagramsOptions {
  /** The name of the rule that comes first. By default it is the one that reaches the most others. */
  start?: string;
}

/**
 * The railroad diagrams of a Chevrotain or Langium parser, or of Struple if none is given. The rules come first, in the
 * order in which the start rule reaches them. Then comes each token that has a regular expression or is a category.
 *
 * @example
 * diagrams().map(({ file, svg }) => `${file}: ${svg.length} characters`);
 */
export function diagrams(
  parser: DrawableParser | LangiumParser = new StrupleParser(),
  options?: DiagramsOptions,
): Diagram[] {
  const { start } = optionsOf(options);
  const { rules, tokens } = readGrammar(parser);
  const linkFor = linkNamer();
  // Langium ends each rule's name with U+200B, so that none can clash with a member of the parser.
  const ruleLinks = rules.map(({ name }) => linkFor(name.replace(/\u200b$/, ''), 'rule'));
  const ruleBoxes = new Map(ruleLinks.map((link, index) => [rules[index].name, box('rule', link.name, link)]));
  const drawn = drawTokens(tokens, linkFor);
  const boxFor = ({ type, name }: Production): Shape =>
    (type === 'Terminal' ? drawn.boxes : ruleBoxes).get(name) ?? box('opaque', name);

  const descriptions = parser.constructor === StrupleParser ? RULE_DESCRIPTIONS : undefined;
  const ruleDiagrams = rules.map((rule, index) =>
    diagram(ruleLinks[index], 'rule', ruleShape(rule, boxFor), descriptions?.[rule.name]),
  );
  return [...inReadingOrder(ruleDiagrams, start), ...drawn.diagrams];
}

type LinkFor = (name: string, kind: Diagram['kind']) => Link;

function linkNamer(): LinkFor {
  const fileFor = fileNamer();
  const taken = new Set<string>();
  return (name, kind) => {
    const link = { name, file: fileFor(name) };
    while (taken.has(link.name)) link.name += ` (${kind})`;
    taken.add(link.name);
    return link;
  };
}

/** The tokens' own diagrams, and what stands for each token in the others. */
function drawTokens(tokens: Map<string, Token>, linkFor: LinkFor): { boxes: Map<string, Shape>; diagrams: Diagram[] } {
  const boxes = new Map<string, Shape>();
  const linked: { token: Token; link: Link; text: string | undefined }[] = [];
  for (const [key, token] of tokens) {
    const { name, label, pattern, members } = token;
    if (members.length === 0 && typeof pattern !== 'object') {
      boxes.set(key, ownShape(token));
      continue;
    }
    const link = linkFor(name, 'token');
    // A rule reads better with `+` than with the name of a token whose expression is `/\+/`.
    const text = members.length === 0 && typeof pattern === 'object' ? fixedText(pattern) : undefined;
    boxes.set(key, text ? box('literal', text, link) : box('rule', label, link));
    linked.push({ token, link, text });
  }
  const drawn = linked.map(({ token, link, text }) => {
    const { pattern, matchesText, members, description } = token;
    const shapes = [...(matchesText ? [ownShape(token)] : []), ...members.flatMap((key) => boxes.get(key) ?? [])];
    const ignoresCase = typeof pattern === 'object' && pattern.flags.includes('i');
    return { ...diagram(link, 'token', choice(shapes), description), ...(text && { keyword: { text, ignoresCase } }) };
  });
  return { boxes, diagrams: drawn };
}

/** What a token matches by itself, without the members that it has as a category. */
function ownShape({ label, pattern, members }: Token): Shape {
  if (typeof pattern === 'object') return patternShape(pattern);
  return pattern ? literalShape(pattern) : box('opaque', members.length > 0 ? 'its custom matcher' : label);
}

function diagram(link: Link, kind: Diagram['kind'], shape: Shape, description: string | undefined): Diagram {
  const { name, file } = link;
  const references = [...new Set(boxesOf(shape).flatMap((one) => one.link?.name ?? []))];
  const ebnf = `${symbolOf(link)} ::= ${ebnfOf(shape)}`;
  return { name, kind, file, references, svg: standaloneSvg(name, shape), ebnf, ...(description && { description }) };
}
