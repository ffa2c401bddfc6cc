// The samples in the README, the manual and the doc comments are type-checked and run against the built package.
// A statement that ends in `// => value` must give that value.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import * as nodeLibrary from '../../src/node.js';
import { COMMAND, ROOT } from '../support/processes.js';

const read = (path) => readFileSync(ROOT + path, 'utf8');
const filesIn = (folder, ending, recursive) =>
  readdirSync(ROOT + folder, { recursive })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

const blocks = (language) =>
  ['README.md', ...filesIn('docs', '.md', false), ...filesIn('docs/contributing', '.md', false)].flatMap((page) =>
    Array.from(read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms')), ([, code]) => ({
      page,
      code,
    })),
  );

const IMPORTS = `import { ${Object.keys(library)} } from 'struple';
import { diagrams, diagramsPage } from 'struple/grammar';
import { ${Object.keys(nodeLibrary)} } from 'struple/node';
import { jsonSchema } from 'struple/schema';\n`;
const comments = filesIn('src', '.ts', true).flatMap((page) =>
  Array.from(read(page).matchAll(/@example\n(.*?) \*\//gs), ([, lines]) => ({
    page,
    code: IMPORTS + lines.replace(/^ +\* ?/gm, ''),
  })),
);
const samples = [...blocks('ts'), ...comments];

let project = '';
const node = (...args) => execFileSync(process.execPath, args, { cwd: project, encoding: 'utf8' });

function run(code) {
  const checked = code.replace(/^(.+); \/\/ => (.+)$/gm, 'assert.deepEqual($1, $2);');
  const { code: javascript } = transformSync(`import assert from 'node:assert/strict';\n${checked}`, { loader: 'ts' });
  writeFileSync(join(project, 'running.js'), javascript);
  return node('running.js');
}

beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), 'struple-'));
  cpSync(`${ROOT}docs/examples`, project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{"name": "samples", "type": "module"}');
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/struple'), 'junction');
  for (const name of ['zod', 'chevrotain', '@types']) {
    symlinkSync(`${ROOT}node_modules/${name}`, join(project, 'node_modules', name), 'junction');
  }
});
afterAll(() => rmSync(project, { recursive: true }));

test('the samples and the examples type-check under strict', () => {
  for (const [index, { code }] of samples.entries()) writeFileSync(join(project, `sample-${index}.ts`), code);
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', types: ['node'], skipLibCheck: true };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const tsc = spawnSync(process.execPath, [`${ROOT}node_modules/typescript/bin/tsc`], {
    cwd: project,
    encoding: 'utf8',
  });
  expect([tsc.stdout, tsc.status]).toEqual(['', 0]);
});

test.each(samples)('sample %#, in $page', ({ code }) => {
  expect(() => run(code)).not.toThrow();
});

test.each([
  ['employee', /photo of 69 bytes.*photo: \^iVBOR.*"badge":9007199254740993,.*"sailing"\],"contact"/s],
  [
    'show',
    /^The Night Ferry \(Mystery\) ended in 2023 with "All Ashore"\nRating: none yet\n4 episodes, 199 minutes\n$/,
  ],
  ['order', /id: 18446744073709551615,.*the same text: true/s],
  ['request', /^201 .*false\n400\n2:10: .*email.*\n3:8: .*age.*\n400\n1:37: .*trailing comma/s],
  [
    'tool-calls',
    /city":"Li"}\n.*^get_weather runs with \{ city: 'Lisbon', days: 3 \}\nsend_mail is refused: unclosed-string\n$/ms,
  ],
  ['one-pass', /^100000 rows weigh 450000 kg\n$/],
])('the example %s', (name, output) => {
  expect(run(read(`docs/examples/${name}.ts`))).toMatch(output);
});

test.each(blocks('struple'))('the document in $page is valid', ({ code }) => {
  expect(library.validate(code)).toEqual([]);
});

// A row of `summarize` may start with `$` too, but has more spaces after it.
const transcripts = blocks('console').flatMap(({ code }) => code.split(/^\$ (?! )/m).slice(1));
test.each(transcripts.map((transcript) => transcript.split(/\n(.*)/s)))('$ %s', (command, output) => {
  const script = `struple() { "${process.execPath}" "${COMMAND}" "$@"; }; ${command}`;
  expect(spawnSync('sh', ['-c', script], { cwd: project, encoding: 'utf8' }).stdout).toBe(output);
});
