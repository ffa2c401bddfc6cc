import { DIAGRAMS } from '../generated/diagrams.js';
import type { Diagram } from '../grammar/diagram.js';

const PAGE_STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 64rem; margin: 0 auto; padding: 1rem }
nav { display: flex; flex-wrap: wrap; gap: 0.25rem 1rem }
section { margin: 2rem 0 }
section svg { max-width: 100%; height: auto }
section p { margin: 0.25rem 0; font-size: 0.9rem }
section:target .name { text-decoration: underline }`;

/**
 * The railroad diagrams of the grammar: one for each rule, then one for each token that has a value.
 *
 * @example
 * diagrams().map(({ name, svg }) => `${name}: ${svg.length} characters`);
 */
export function diagrams(): Diagram[] {
  return DIAGRAMS.map((diagram) => ({ ...diagram, references: [...diagram.references] }));
}

/** A page that shows them all, where each box links to its own diagram. */
export function diagramsPage(all: Diagram[]): string {
  const links = (some: Diagram[]): string[] => some.map(({ name }) => `<a href="#${name}">${name}</a>`);
  const sections = all.map(({ name, svg }) => {
    const users = links(all.filter(({ references }) => references.includes(name)));
    const usedBy = users.length > 0 ? `Used by ${users.join(', ')} · ` : '';
    const inline = svg.replace(/href="(\w+)\.svg"/g, 'href="#$1"');
    return `<section id="${name}">\n${inline}<p>${usedBy}<a href="${name}.svg">${name}.svg</a></p>\n</section>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The grammar of Struple</title>
<style>${PAGE_STYLE}</style>
<h1>The grammar of Struple</h1>
<p>Read from left to right. A round box is literal text, a blue one links to another diagram, and a yellow one stands
for any of its characters. White space may stand between the parts of a rule, and not inside a token.</p>
<nav>${links(all).join('\n')}</nav>
${sections.join('\n')}
</html>
`;
}
