// npm run bench -- [FOLDER] [--only parsing,writing] [--no-peers] [--beside OTHER_NODE] [--write]
// Plain JavaScript against the built package, so that no loader changes the code that is timed.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { commands } from './commands.js';
import { generatedFiles, loadFiles, recordKinds } from './corpus.js';
import { editing } from './editing.js';
import { summaryTable, updatePage } from './page.js';
import { messages, parsing, writing } from './parsing.js';
import { partial } from './partial.js';
import { memory, startup } from './processes.js';
import { fields, records } from './records.js';
import { schemaBodies, schemaRecords } from './schema.js';
import { skipping } from './streaming.js';
import { columns, documents, firstCall, wholeRecords } from './whole.js';

const SECTIONS = {
  wholeRecords,
  documents,
  firstCall,
  parsing,
  kinds: () => parsing({ files: generatedFiles() }, { peers: false }),
  messages,
  writing,
  editing,
  fields,
  columns,
  records,
  skipping,
  partial,
  commands,
  schemaRecords: (corpus) => schemaRecords(corpus, { size: 100e6, rounds: 3, flags: ['--threads', '1'] }),
  schemaBodies: (corpus) => schemaBodies(corpus),
  startup,
  memory,
};

function fail(message) {
  console.error(message);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    'no-peers': { type: 'boolean' },
    beside: { type: 'string' },
    write: { type: 'boolean' },
  },
});
const chosen = values.only?.split(',') ?? Object.keys(SECTIONS);
if (!chosen.every((name) => name in SECTIONS)) fail(`--only takes any of ${Object.keys(SECTIONS).join(',')}`);
const folder = positionals[0] ?? fileURLToPath(new URL('../../../shared/data/bench', import.meta.url));
const loaded = loadFiles(folder);
if (loaded.length === 0 && positionals[0]) fail(`There are no .json files in ${folder}`);
if (loaded.length === 0) console.log(`There are no .json files in ${folder}, so generated data stands in.`);
const files = loaded.length > 0 ? loaded : generatedFiles();
const corpus = { files, kinds: recordKinds(files) };

const machine = `Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model.trim()}.`;
const results = { machine: { text: machine } };
console.log(`${machine} Higher ratios are faster.`);
for (const name of chosen) {
  results[name] = await SECTIONS[name](corpus, { peers: !values['no-peers'] });
  console.log(`\n## ${name}\n\n${results[name].text}`);
}

const runs = [{ node: `Node ${Number.parseInt(process.versions.node, 10)}`, results }];
if (process.send) process.send(runs[0], () => process.disconnect());
else {
  if (values.beside) {
    const args = [...positionals, '--only', chosen.join(), '--no-peers'];
    const other = fork(fileURLToPath(import.meta.url), args, { execPath: values.beside });
    other.on('message', (run) => runs.push(run));
    if ((await once(other, 'close'))[0] !== 0) fail(`The run on ${values.beside} failed`);
  }
  console.log(`\n## summary\n\n${summaryTable(runs)}`);
  if (values.write) updatePage(runs);
}
