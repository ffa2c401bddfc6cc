// npm run bench -- [FOLDER] [--only parsing,writing] [--no-peers] [--write]
// Plain JavaScript against the built package, so that no loader changes the code that is timed.
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { generatedCorpus, loadCorpus } from './corpus.js';
import { updatePage } from './page.js';
import { messages, parsing, writing } from './parsing.js';
import { memory, startup } from './processes.js';
import { scaling } from './scaling.js';
import { records, skipping } from './streaming.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, 'no-peers': { type: 'boolean' }, write: { type: 'boolean' } },
});
const folder = positionals[0] ?? fileURLToPath(new URL('../../../shared/data/bench', import.meta.url));
const loaded = loadCorpus(folder);
if (!loaded && positionals[0]) fail(`There are no .json files in ${folder}`);
if (!loaded) console.log(`There are no .json files in ${folder}, so generated data stands in.`);
const corpus = loaded ?? generatedCorpus();
if (corpus.sequences.length === 0) corpus.sequences = generatedCorpus().sequences;

const SECTIONS = {
  parsing,
  skipping,
  records,
  writing,
  'parsing-kinds': () => parsing(generatedCorpus(), { peers: false }),
  'writing-kinds': () => writing(generatedCorpus()),
  messages,
  startup,
  memory,
  scaling,
};

function fail(message) {
  console.error(message);
  process.exit(2);
}

const chosen = values.only?.split(',') ?? Object.keys(SECTIONS);
if (!chosen.every((name) => name in SECTIONS)) fail(`--only takes any of ${Object.keys(SECTIONS).join(',')}`);
const results = { machine: { text: `Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model.trim()}.` } };
console.log(`${results.machine.text} Higher ratios are faster. † marks where JSON.parse does the work.`);
for (const name of chosen) {
  results[name] = await SECTIONS[name](corpus, { peers: !values['no-peers'] });
  console.log(`\n## ${name}\n\n${results[name].text}`);
}
if (values.write) updatePage(results);
