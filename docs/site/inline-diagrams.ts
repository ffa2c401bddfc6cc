// A page's images of diagrams become the diagrams themselves, since no box of an image is a link.
import { INLINE_STYLE, inlineSvg } from '../../src/diagrams/svg.js';
import { diagrams } from '../../src/grammar.js';

const IMAGE = /<img src="diagrams\/([^"]+\.svg)"[^>]*>/g;
const SVGS = new Map(diagrams().map(({ file, svg }) => [file, svg]));

const stemOf = (file: string): string => file.slice(0, -'.svg'.length);

/** A box leads to its diagram on the same page, or else on the page of all diagrams. */
export function withInlineDiagrams(html: string): string {
  const onPage = new Set(Array.from(html.matchAll(IMAGE), ([, file]) => file));
  if (onPage.size === 0) return html;
  // A heading may have the bare name for its id.
  const hrefFor = (file: string): string => `${onPage.has(file) ? '#diagram-' : 'diagrams/index.html#'}${stemOf(file)}`;
  const unseen = new Set(onPage);
  const inlined = html.replace(IMAGE, (_, file: string) => {
    const svg = SVGS.get(file);
    if (svg === undefined) throw new Error(`A page shows ${file}, but the grammar has no such diagram`);
    const id = unseen.delete(file) ? ` id="diagram-${stemOf(file)}"` : '';
    return `<span class="diagram"${id}>${inlineSvg(svg, hrefFor)}</span>`;
  });
  return `<style>${INLINE_STYLE}</style>\n${inlined}`;
}
