// Frames a shape as a standalone SVG document.
import { linesOf, widestOf } from './boxes.js';
import { layOut } from './layout.js';
import { escaped } from './markup.js';
import { rail } from './rails.js';
import type { Shape } from './shapes.js';

/** The width that a diagram keeps to where it can, less its margins. */
const ROOM = 880;
const MARGIN = 16;
/** The double bar at each end, and the rail that leads from it. */
const END = 24;
const TITLE_HEIGHT = 20;

const LIGHT = {
  paper: '#fbfaf7',
  ink: '#1f2430',
  note: '#596070',
  literal: '#d9f0dc',
  rule: '#dbe7fb',
  set: '#fbeccb',
};
const LIGHT_VARIABLES = Object.entries(LIGHT).map(([name, colour]) => `--${name}: ${colour}`);

/** The plain colour is for converters that know no CSS variables, and would draw everything black. */
function paint(property: 'fill' | 'stroke', name: keyof typeof LIGHT): string {
  return `${property}: ${LIGHT[name]}; ${property}: var(--${name}, ${LIGHT[name]})`;
}

// With a background of its own, a diagram is readable on a page of either colour.
const STYLE = `
.railroad { ${LIGHT_VARIABLES.join('; ')} }
@media (prefers-color-scheme: dark) {
  .railroad { --paper: #1c2029; --ink: #e4e7ee; --note: #a9b0c0; --literal: #204a2e; --rule: #243d69; --set: #554218 }
}
.railroad path { fill: none; ${paint('stroke', 'ink')}; stroke-width: 1.5 }
.railroad rect { ${paint('fill', 'literal')}; ${paint('stroke', 'ink')}; stroke-width: 1.5 }
.railroad .rule rect { ${paint('fill', 'rule')} }
.railroad .set rect { ${paint('fill', 'set')} }
.railroad .opaque rect, .railroad .condition rect { fill: none; stroke-dasharray: 4 3 }
.railroad rect.paper { ${paint('fill', 'paper')}; stroke: none }
.railroad text { ${paint('fill', 'ink')}; font: 13px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; text-anchor: middle }
.railroad .note text { ${paint('fill', 'note')}; font-size: 11px }
.railroad text.name { font-size: 15px; font-weight: bold; text-anchor: start }
`;

/**
 * For a page that holds each diagram in an element of the class `diagram`. A wide one scrolls, so that its text keeps its
 * size, and fades out on the right while there is more to see.
 */
export const INLINE_STYLE: string = `${STYLE}.diagram { overflow-x: auto }
.diagram svg { display: block }
.diagram a[href]:hover rect { stroke-width: 2.5 }
@supports (animation-timeline: scroll()) {
  .diagram { animation: diagram-fade step-end both; animation-timeline: scroll(self inline); animation-range: 0 98% }
  @keyframes diagram-fade { from { mask-image: linear-gradient(to left, transparent, #000 3rem) } }
}
`;

export function standaloneSvg(name: string, shape: Shape): string {
  const block = layOut(shape, ROOM);
  const title = linesOf(name);
  const width = Math.ceil(Math.max(block.width + 2 * END, widestOf(title) * 9.5)) + 2 * MARGIN;
  const entry = MARGIN + title.length * TITLE_HEIGHT + 8 + Math.max(block.up, 10);
  const exit = entry + block.drop;
  const height = Math.max(entry + block.down, exit + 10) + MARGIN;
  const [start, end] = [MARGIN + END, MARGIN + END + block.width];
  const size = `width="${width}" height="${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="railroad" ${size} viewBox="0 0 ${width} ${height}">\n`,
    `<title>${escaped(name)}</title>\n`,
    `<style>${STYLE}</style>\n`,
    `<rect class="paper" ${size} rx="8"/>\n`,
    ...title.map(
      (line, row) => `<text class="name" x="${MARGIN}" y="${26 + row * TITLE_HEIGHT}">${escaped(line)}</text>\n`,
    ),
    `<path d="M${MARGIN} ${entry - 10}v20m8 -20v20M${end + END} ${exit - 10}v20m-8 -20v20"/>\n`,
    rail([MARGIN, entry], [start, entry]),
    block.draw(start, entry),
    rail([end, exit], [end + END, exit]),
    '</svg>\n',
  ].join('');
}

/**
 * For a page that has {@link INLINE_STYLE}. `hrefFor` says where a box that links to a file leads on that page, if anywhere.
 * A label cannot be taken for a link, since its quotes are escaped.
 */
export function inlineSvg(svg: string, hrefFor: (file: string) => string | undefined): string {
  return svg.replace(`<style>${STYLE}</style>\n`, '').replace(/ href="([^"]+\.svg)"/g, (_, file) => {
    const href = hrefFor(file);
    return href === undefined ? '' : ` href="${href}"`;
  });
}
