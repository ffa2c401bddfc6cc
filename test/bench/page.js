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
  ['`parseTrusted` of bytes', 'JSON.parse', 'documents', '`parseTrusted`, Struple'],
  ['`parse` of bytes', 'JSON.parse', 'documents', '`parse`, JSON'],
  ['`parseTrusted` of a string', 'JSON.parse', 'parsing', '`parseTrusted`, Struple'],
  ['`parse` of a string', 'JSON.parse', 'parsing', '`parse`, JSON'],
  ['`parse` of 100 bytes', 'JSON.parse', 'messages', '`parse`, JSON'],
  ['`selectSync`: whole records, trusted', 'JSON.parse', 'wholeRecords', 'Trusted'],
  ['`selectSync`: whole records', 'JSON.parse', 'wholeRecords', 'Strict'],
  ['`selectSync`: four columns', 'JSON.parse', 'columns', 'Strict'],
  ['`selectSync`: one field, trusted', 'JSON.parse', 'fields', 'Trusted, NDJSON'],
  ['`selectSync`: one field', 'JSON.parse', 'fields', 'Strict, NDJSON'],
  ['`stringify`', 'JSON.stringify', 'writing', '`stringify`'],
  ['`struple get`: one field, one thread', 'DuckDB', 'commands', '`get` against DuckDB'],
  ['`struple get`: CSV, one thread', 'DuckDB', 'commands', '`--to csv` against DuckDB'],
  ['`struple get`: CSV, two threads', 'DuckDB', 'commands', '`--to csv` on two threads against DuckDB'],
  ['`struple check --schema`', 'Ajv', 'schemaRecords', '`check --schema`'],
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
  const records = (section, job) =>
    bars(section, /^(Strict|Trusted)(, NDJSON)?$/).map(([name, ratio]) => [
      `\`selectSync\`, ${job}${name.startsWith('T') ? ', trusted' : ''}`,
      ratio,
    ]);
  const { means } = results.commands;
  const panels = {
    'Parsing a whole document from bytes': [['JSON.parse', 1], ...bars('documents', /./)],
    'From a string': [['JSON.parse', 1], ...bars('parsing', /^`parse`, JSON|^[a-z]/)],
    'Reading records': [
      ['Splitting lines for JSON.parse', 1],
      ...records('wholeRecords', 'whole'),
      ...records('columns', 'four fields'),
      ...records('fields', 'one field'),
    ],
    'Four fields of 500 MB of records to CSV': [
      ['DuckDB, two threads', 1],
      ['`struple get`, one thread', means['`--to csv` against DuckDB']],
      ['`struple get`, two threads', means['`--to csv` on two threads against DuckDB']],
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
