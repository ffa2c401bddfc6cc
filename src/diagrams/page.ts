import type { Diagram } from './diagrams.js';
import { escaped } from './markup.js';

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 64rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere }
nav { display: flex; flex-wrap: wrap; gap: 0.1rem 1rem; max-height: 12rem; margin: 0.75rem 0; overflow-y: auto }
section { margin: 2rem 0 }
section div { overflow-x: auto }
section svg { display: block }
section p { margin: 0.25rem 0; font-size: 0.9rem }
section:target .name { text-decoration: underline }`;

/**
 * An HTML page that shows the diagrams, where each box links to its own. It loads nothing.
 *
 * @example
 * diagramsPage(diagrams(), 'The grammar of Struple');
 */
export function diagramsPage(all: Diagram[], title = 'Grammar'): string {
  const idOf = (file: string): string => escaped(file.replace(/\.svg$/, ''));
  const links = (some: Diagram[]): string[] =>
    some.map(({ name, file }) => `<a href="#${idOf(file)}">${escaped(name)}</a>`);
  const contents = (kind: Diagram['kind'], heading: string): string => {
    const listed = links(all.filter((diagram) => diagram.kind === kind));
    return listed.length > 0 ? `<nav><strong>${heading}</strong>\n${listed.join('\n')}</nav>` : '';
  };
  const sections = all.map(({ name, file, svg }) => {
    const users = links(all.filter(({ references }) => references.includes(name)));
    const usedBy = users.length > 0 ? `Used by ${users.join(', ')} · ` : '';
    const inline = svg.replace(/href="([^"]+)\.svg"/g, 'href="#$1"');
    const download = `<a href="${escaped(file)}">${escaped(file)}</a>`;
    return `<section id="${idOf(file)}">\n<div>${inline}</div><p>${usedBy}${download}</p>\n</section>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<style>${STYLE}</style>
<h1>${escaped(title)}</h1>
<p>Read from left to right. A round box is literal text, a blue one links to another diagram, and a yellow one stands
for any of its characters. A dashed one names what cannot be drawn. White space may stand between the parts of a rule if
the lexer skips it, and not inside a token.</p>
${contents('rule', 'Rules')}
${contents('token', 'Tokens')}
${sections.join('\n')}
</html>
`;
}
