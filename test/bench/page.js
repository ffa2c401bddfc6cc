// Puts the results into the two pages on performance, each table between its pair of comments, and draws the chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { markdownTable, times } from './tables.js';

const PAGES = ['performance.md', 'contributing/benchmark.md'].map(
  (name) => new URL(`../../docs/${name}`, import.meta.url),
);
const CHART = new URL('../../docs/performance.svg', import.meta.url);
const LABEL_WIDTH = 230;
const BAR_WIDTH = 340;
const ROW_HEIGHT = 24;
/** No CSS variables: viewers other than browsers draw them black. */
const STYLE = `svg { font: 13px system-ui, sans-serif }
text { fill: #1f2430 } .paper { fill: #fbfaf7 } .own { fill: #2f6fd0 } .peer { fill: #9aa2b1 }
@media (prefers-color-scheme: dark) {
  text { fill: #e4e7ee } .paper { fill: #1c2029 } .own { fill: #6ea3f5 } .peer { fill: #667085 }
}`;

/** The rows of the opening table: a job, what it is compared with, and where its figure is. */
const SUMMARY = [
  ['`parse`: validate and build JSON', 'JSON.parse', 'parsing', '`parse`, JSON'],
  ['`parse` of Struple', 'JSON.parse', 'parsing', '`parse`, Struple'],
  ['`parse` of a 100-byte message', 'JSON.parse', 'messages', '`parse`, JSON'],
  ['`validate`, duplicate keys too', 'JSON.parse', 'parsing', '`validate`'],
  ['`parseTrusted` of Struple', 'JSON.parse', 'parsing', '`parseTrusted`, Struple'],
  ['`stringify`', 'JSON.stringify', 'writing', '`stringify`'],
  ['`stringify` with an indent', 'JSON.stringify with one', 'writing', '`stringify`, both indented'],
  ['`selectSync`: a field of each record, trusted', 'Splitting lines for JSON.parse', 'fields', 'Trusted, NDJSON'],
  ['`selectSync`: the same, validating', 'Splitting lines for JSON.parse', 'fields', 'Strict, NDJSON'],
  ['`select`: every record whole, validating', 'readline and JSON.parse', 'records', 'Strict `select`'],
  ['`edit` of one value in 1 MB', "jsonc-parser's `modify`", 'editing', '`edit`'],
  ['`PartialParser`', '@streamparser/json', 'partial', '`push` against @streamparser/json'],
  ...['get --trusted', 'get', 'get --where --trusted', 'get --where'].map((job) => [
    `\`struple ${job}\``,
    'DuckDB, on two threads',
    'commands',
    `\`${job}\` against DuckDB`,
  ]),
];

export function summaryTable(runs) {
  const rows = SUMMARY.filter(([, , section, name]) => runs[0].results[section]?.means[name]).map(
    ([job, baseline, section, name]) => [
      job,
      baseline,
      ...runs.map(({ results }) => times(results[section].means[name])),
    ],
  );
  return markdownTable(['Job', 'Against', ...runs.map(({ node }) => node)], rows, 2);
}

/** The opening table and the chart need every section, so a run of some leaves them as they are. */
export function updatePage(runs) {
  const [{ results }] = runs;
  const isComplete = SUMMARY.every(([, , section, name]) => results[section]?.means[name]);
  const blocks = isComplete ? { ...results, summary: { text: summaryTable(runs) } } : results;
  for (const [name, { text }] of Object.entries(blocks)) {
    const block = new RegExp(`(?<=<!-- ${name} -->\\n)[^]*?(?=<!-- end -->)`);
    const page = PAGES.find((one) => block.test(readFileSync(one, 'utf8')));
    if (!page) throw new Error(`No page has a place for ${name}`);
    writeFileSync(
      page,
      readFileSync(page, 'utf8').replace(block, () => `\n${text}\n\n`),
    );
  }
  if (!isComplete) return;
  const bars = (section, wanted) => Object.entries(results[section].means).filter(([name]) => wanted.test(name));
  const { means } = results.fields;
  const [againstDuckDb, againstJq] = ['DuckDB', 'jq'].map((peer) => results.commands.means[`\`get\` against ${peer}`]);
  const panels = {
    'Parsing a whole text': [['JSON.parse', 1], ...bars('parsing', /^`parse`|^[a-z]/)],
    'A field of each record': [
      ['Splitting lines for JSON.parse', 1],
      ['`selectSync`', means['Strict, NDJSON']],
      ['`selectSync`, trusted', means['Trusted, NDJSON']],
    ],
    'A field of each of 500 MB of records, by a command': [
      ['DuckDB', 1],
      ...(againstJq ? [['jq', againstDuckDb / againstJq]] : []),
      ['`struple get`', againstDuckDb],
      ['`struple get --trusted`', results.commands.means['`get --trusted` against DuckDB']],
    ],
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
        `<rect x="${LABEL_WIDTH}" y="${y - 13}" width="${width}" height="17" class="${name.includes('`') ? 'own' : 'peer'}"/>`,
        `<text x="${LABEL_WIDTH + width + 6}" y="${y}">${times(ratio)}</text>`,
      );
    }
  }
  const [width, height] = [LABEL_WIDTH + BAR_WIDTH + 70, y + ROW_HEIGHT];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<title>Speed beside other tools; longer is faster</title>
<style>${STYLE}</style>
<rect width="${width}" height="${height}" rx="8" class="paper"/>
${shapes.join('\n')}
</svg>
`;
}
