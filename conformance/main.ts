// Runs every case and suite file through every path, and prints how many each gets right.
// With --require-suite, the absence of JSONTestSuite, the JSONPath suite or the JSON Schema suites is a failure.
import { judgeCase, loadCases } from './cases.js';
import {
  FORMAT_SKIP_NOTICE,
  formatRows,
  hasFormatSuite,
  hasSchemaSuite,
  SCHEMA_SKIP_NOTICE,
  schemaRows,
} from './json-schema.js';
import { hasPathSuite, PATH_SKIP_NOTICE, pathRows } from './jsonpath.js';
import { PATHS, type ReadingPath } from './paths.js';
import {
  damagedRecords,
  hasCorpus,
  hasJson5Tests,
  json5Cases,
  missedBy,
  REPAIR_SKIP_NOTICE,
  REPAIRERS,
  type RepairCase,
} from './repair.js';
import { GROUPS, type Group, hasSuite, judgeFile, SKIP_NOTICE, suiteFiles } from './suite.js';

const table: Record<string, Record<string, string>> = {};

function addRow<Item extends { name: string }>(
  title: string,
  items: Item[],
  judge: (item: Item, path: ReadingPath) => string | undefined,
  paths = PATHS,
): void {
  table[title] = {};
  for (const path of paths) {
    let passed = 0;
    for (const item of items) {
      const fault = judge(item, path);
      if (fault === undefined) passed++;
      else {
        console.error(`${title}, ${path.name}, ${item.name}: ${fault}`);
        process.exitCode = 1;
      }
    }
    table[title][path.name] = `${passed}/${items.length}`;
  }
}

addRow('valid cases', loadCases('valid'), judgeCase);
addRow('invalid cases', loadCases('invalid'), judgeCase);
for (const dialect of hasSuite ? (['json', 'struple'] as const) : []) {
  const paths = PATHS.filter(({ refuses }) => refuses === 'all' || dialect === 'struple');
  for (const group of Object.keys(GROUPS) as Group[]) {
    addRow(`${group} as ${dialect}`, suiteFiles(group), (file, path) => judgeFile(group, file, path, dialect), paths);
  }
}
console.table(table);
console.log('On invalid input a strict path must refuse, and a trusted one must end in a value or a ParseError.');
console.log('Chevrotain must refuse what breaks the grammar. Limits and the JSON dialect are no part of that.');
console.log(hasSuite ? 'Seven n_ files are valid Struple, and must be accepted as that.' : SKIP_NOTICE);

const pathTable: Record<string, { JSONPath: string }> = {};
for (const row of hasPathSuite ? pathRows() : []) {
  for (const fault of row.faults) console.error(`${row.title}, ${fault}`);
  if (row.faults.length > 0) process.exitCode = 1;
  pathTable[row.title] = { JSONPath: `${row.count - row.faults.length}/${row.count}` };
}
if (hasPathSuite) console.table(pathTable);
else console.log(PATH_SKIP_NOTICE);

const schemaResults = [...(hasSchemaSuite ? schemaRows() : []), ...(hasFormatSuite ? formatRows() : [])];
const schemaTable: Record<string, object> = {};
for (const { title, faults, ...counts } of schemaResults) {
  for (const fault of faults) console.error(`JSON Schema, ${fault}: the wrong verdict`);
  if (faults.length > 0) process.exitCode = 1;
  schemaTable[`JSON Schema ${title}`] = { ...counts, wrong: faults.length };
}
if (schemaResults.length > 0) console.table(schemaTable);
if (!hasSchemaSuite) console.log(SCHEMA_SKIP_NOTICE);
if (!hasFormatSuite) console.log(FORMAT_SKIP_NOTICE);

const repairTable: Record<string, Record<string, string>> = {};

function addRepairRow(title: string, cases: RepairCase[], mustBeExact: boolean): void {
  repairTable[title] = {};
  for (const [name, repairer] of Object.entries(REPAIRERS)) {
    const missed = missedBy(repairer, cases);
    repairTable[title][name] = `${cases.length - missed.length}/${cases.length}`;
    if (name !== 'repair' || !mustBeExact) continue;
    for (const one of missed) console.error(`${title}, ${one.name}: not its value`);
    if (missed.length > 0) process.exitCode = 1;
  }
}

if (hasJson5Tests) {
  const { finite, notFinite } = json5Cases();
  addRepairRow('JSON5 test cases', finite, true);
  addRepairRow('those with NaN or Infinity, as null', notFinite, true);
}
if (hasCorpus) addRepairRow('real records with one to five slips', damagedRecords(), false);
if (hasJson5Tests || hasCorpus) console.table(repairTable);
if (!(hasJson5Tests && hasCorpus)) console.log(REPAIR_SKIP_NOTICE);

if (!(hasSuite && hasPathSuite && hasSchemaSuite && hasFormatSuite) && process.argv.includes('--require-suite'))
  process.exitCode = 1;
