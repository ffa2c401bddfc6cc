import { Alternation, type IProduction, NonTerminal, type Rule, Terminal, type TokenType } from 'chevrotain';
import type { Diagram } from '../../diagram.js';
import { tokenPatterns } from '../../patterns.js';
import { tokenText } from '../ebnf.js';
import { asLoop } from '../lookahead.js';
import { choice, type Part, railroad, reference, repetition, sequence, standaloneSvg } from './parts.js';
import { tokenPart } from './token-parts.js';

/** One diagram for each rule, then one for each token with a pattern. */
export function drawDiagrams(rules: Rule[]): Diagram[] {
  return [
    ...rules.map(({ name, definition }) => diagram(name, 'rule', drawSequence(definition))),
    ...Object.entries(tokenPatterns).map(([name, pattern]) => diagram(name, 'token', tokenPart(pattern))),
  ];
}

export function emitDiagramModule(diagrams: Diagram[]): string {
  const entries = diagrams.map((entry) => `  ${JSON.stringify(entry)},\n`).join('');
  return `import type { Diagram } from '../grammar/diagram.js';\n\nexport const DIAGRAMS: Diagram[] = [\n${entries}];\n`;
}

function diagram(name: string, kind: Diagram['kind'], part: Part): Diagram {
  const svg = standaloneSvg(name, part);
  const references = new Set(Array.from(svg.matchAll(/href="(\w+)\.svg"/g), (link) => link[1]));
  return { name, kind, references: [...references], svg };
}

function drawSequence(productions: IProduction[]): Part {
  return sequence(productions.map(draw));
}

function drawToken(token: TokenType): Part {
  const { text, isFixed } = tokenText(token);
  return isFixed ? railroad.Terminal(text) : reference(text);
}

function draw(production: IProduction): Part {
  if (production instanceof Terminal) return drawToken(production.terminalType);
  if (production instanceof NonTerminal) return reference(production.nonTerminalName);
  if (production instanceof Alternation)
    return choice(production.definition.map((one) => drawSequence(one.definition)));
  const loop = asLoop(production);
  if (!loop) throw new Error(`Cannot draw a ${production.constructor.name}`);
  return repetition(
    drawSequence(loop.body),
    loop.isOptional,
    loop.repeats,
    loop.separator && drawToken(loop.separator),
  );
}
