// The few shapes of railroad-diagrams that are used, with types, and the frame that makes a standalone SVG of them.
import { createRequire } from 'node:module';

export interface Part {
  tagName: string;
  attrs: Record<string, string | number>;
  children: Part[];
}

interface Railroad {
  Diagram(...parts: Part[]): Part & { format(top: number, right: number, bottom: number): void };
  Sequence(...parts: Part[]): Part;
  Choice(straight: number, ...parts: Part[]): Part;
  Optional(part: Part): Part;
  OneOrMore(part: Part, between?: Part): Part;
  Terminal(text: string): Part;
  NonTerminal(text: string): Part;
  Comment(text: string): Part;
}

export const railroad: Railroad = createRequire(import.meta.url)('railroad-diagrams');

// With a background of its own, a diagram is readable on a page of either colour.
const STYLE = `
.railroad { --paper: #fbfaf7; --ink: #1f2430; --note: #596070; --literal: #d9f0dc; --rule: #dbe7fb; --set: #fbeccb }
@media (prefers-color-scheme: dark) {
  .railroad { --paper: #1c2029; --ink: #e4e7ee; --note: #a9b0c0; --literal: #204a2e; --rule: #243d69; --set: #554218 }
}
.railroad path { fill: none; stroke: var(--ink, #1f2430); stroke-width: 1.5 }
.railroad rect { fill: var(--literal, #d9f0dc); stroke: var(--ink, #1f2430); stroke-width: 1.5 }
.railroad .rule rect { fill: var(--rule, #dbe7fb) }
.railroad .set rect { fill: var(--set, #fbeccb) }
.railroad rect.paper { fill: var(--paper, #fbfaf7); stroke: none }
.railroad text { fill: var(--ink, #1f2430); font: 13px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; text-anchor: middle }
.railroad text.comment { fill: var(--note, #596070); font-size: 11px }
.railroad text.name { font-size: 15px; font-weight: bold; text-anchor: start }
`;

/** A box that links to another diagram. */
export function reference(name: string): Part {
  return Object.assign(railroad.NonTerminal(name), { tagName: 'a', attrs: { class: 'rule', href: `${name}.svg` } });
}

/** A box that stands for any of several characters. */
export function characterSet(description: string): Part {
  return Object.assign(railroad.NonTerminal(description), { attrs: { class: 'set' } });
}

export function sequence(parts: Part[]): Part {
  return parts.length === 1 ? parts[0] : railroad.Sequence(...parts);
}

export function choice(parts: Part[]): Part {
  return parts.length === 1 ? parts[0] : railroad.Choice(0, ...parts);
}

export function repetition(part: Part, isOptional: boolean, repeats: boolean, between?: Part): Part {
  const repeated = repeats ? railroad.OneOrMore(part, between) : part;
  return isOptional ? railroad.Optional(repeated) : repeated;
}

export function standaloneSvg(name: string, part: Part): string {
  const diagram = railroad.Diagram(part);
  diagram.format(44, 16, 20);
  const { width, height } = diagram.attrs;
  const size = `width="${width}" height="${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="railroad" ${size} viewBox="0 0 ${width} ${height}">`,
    `<title>${name}</title>`,
    `<style>${STYLE}</style>`,
    `<rect class="paper" ${size} rx="8"/>`,
    `<text class="name" x="16" y="26">${name}</text>`,
    diagram.children
      .join('')
      .replaceAll('></path>\n', '/>')
      .replace(/<path d="M[\d. ]+h0"\/>/g, ''),
    '</svg>\n',
  ].join('\n');
}
