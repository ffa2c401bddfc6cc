// Puts the results into the performance page, each table between its pair of comments, and draws the chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { times } from './tables.js';

const PAGE = new URL('../../docs/performance.md', import.meta.url);
const CHART = new URL('../../docs/performance.svg', import.meta.url);
const LABEL_WIDTH = 230;
const BAR_WIDTH = 340;
const ROW_HEIGHT = 24;
const STYLE = `svg { --paper: #fbfaf7; --ink: #1f2430; --own: #2f6fd0; --peer: #9aa2b1; font: 13px system-ui, sans-serif }
@media (prefers-color-scheme: dark) { svg { --paper: #1c2029; --ink: #e4e7ee; --own: #6ea3f5; --peer: #667085 } }
text { fill: var(--ink) }`;

export function updatePage(results) {
  let page = readFileSync(PAGE, 'utf8');
  for (const [name, { text }] of Object.entries(results)) {
    const block = new RegExp(`(?<=<!-- ${name} -->\\n)[^]*?(?=<!-- end -->)`);
    if (!block.test(page)) throw new Error(`The page has no place for ${name}`);
    page = page.replace(block, () => `\n${text}\n\n`);
  }
  writeFileSync(PAGE, page);
  if (!results.parsing || !results.skipping) return;
  const only = (means, wanted) => Object.entries(means).filter(([name]) => wanted.test(name) && !/against/.test(name));
  const panels = {
    'Parsing a whole text (JSON.parse is 1×)': only(results.parsing.means, /./),
    'Selecting a last field (decoding and JSON.parse is 1×)': only(results.skipping.means, /select/),
  };
  writeFileSync(CHART, chart(panels));
}

function chart(panels) {
  const shapes = [];
  let y = 0;
  for (const [title, bars] of Object.entries(panels)) {
    y += ROW_HEIGHT * 1.5;
    shapes.push(`<text x="16" y="${y}" font-weight="bold">${title}</text>`);
    const scale = BAR_WIDTH / Math.max(1, ...bars.map(([, ratio]) => ratio));
    for (const [name, ratio] of bars) {
      y += ROW_HEIGHT;
      const width = Math.max(1, Math.round(ratio * scale));
      shapes.push(
        `<text x="${LABEL_WIDTH - 8}" y="${y}" text-anchor="end">${name.replaceAll('`', '')}</text>`,
        `<rect x="${LABEL_WIDTH}" y="${y - 13}" width="${width}" height="17" fill="var(--${name.includes('`') ? 'own' : 'peer'})"/>`,
        `<text x="${LABEL_WIDTH + width + 6}" y="${y}">${times(ratio)}</text>`,
      );
    }
  }
  const [width, height] = [LABEL_WIDTH + BAR_WIDTH + 70, y + ROW_HEIGHT];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<title>Speed against JSON.parse; longer is faster</title>
<style>${STYLE}</style>
<rect width="${width}" height="${height}" rx="8" fill="var(--paper)"/>
${shapes.join('\n')}
</svg>
`;
}
