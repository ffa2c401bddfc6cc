import { Marked, Renderer } from 'marked';
import { highlighted } from './code-blocks.js';
import { withInlineDiagrams } from './inline-diagrams.js';

/** From a link that works in the repository to one that works on the site, where all pages share one folder. */
function siteLink(href: string): string {
  if (/^(?:https?:|#)/.test(href)) return href;
  return href
    .replace(/^(?:\.\.\/)*(?:docs\/|generated\/)?(?:contributing\/)?/, '')
    .replace(/^README\.md/, 'index.md')
    .replace(/^examples\/(.+)/, (_, name) => `examples.md#${anchorOf(name)}`)
    .replace(/^examples$/, 'examples.md')
    .replace(/\.md(?=#|$)/, '.html');
}

/** As GitHub makes them, so that one link serves both. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
}

const marked = new Marked({
  walkTokens(token) {
    if (token.type === 'link' || token.type === 'image') token.href = siteLink(token.href);
  },
  renderer: {
    code({ text, lang }) {
      return `<pre><code>${highlighted(text, lang ?? '')}</code></pre>\n`;
    },
    heading({ depth, text, tokens }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    // A table that is wider than the page scrolls by itself.
    table(token) {
      return `<div class="scrolls">${Renderer.prototype.table.call(this, token)}</div>\n`;
    },
  },
});

export function renderMarkdown(text: string): string {
  return withInlineDiagrams(marked.parse(text, { async: false }));
}
