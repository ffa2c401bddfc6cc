// The linter keeps imports one way. This checks its rules, on a small project that breaks each of them.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/processes.js';
import { scratchFolder } from './support/scratch.js';

/** Lowest first. */
const FOLDERS =
  'kernel text syntax diagnose parse write query edit cst bytes records stream select rewrite partial schema files diagrams lsp cli'.split(
    ' ',
  );

/** The files that break a rule. */
function refusedBy(rule, files) {
  const project = scratchFolder();
  cpSync(`${ROOT}biome.json`, join(project, 'biome.json'));
  for (const [path, text] of Object.entries({ '.gitignore': 'dist', ...files })) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
  }
  const args = [`${ROOT}node_modules/@biomejs/biome/bin/biome`, 'lint', '--reporter=github', '--max-diagnostics=none'];
  const { stdout } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
  return Array.from(stdout.matchAll(new RegExp(`/${rule},file=.*?(src/[^,]+)`, 'g')), ([, path]) => path).sort();
}

test('every folder has its place in the order', () => {
  const folders = readdirSync(`${ROOT}src`, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => name).sort()).toEqual(FOLDERS.toSorted());
});

test('an import from a later folder is refused, and no other', () => {
  const files = {};
  const wrong = [];
  for (const [level, folder] of FOLDERS.entries()) {
    for (const [otherLevel, other] of FOLDERS.entries()) {
      const path = `src/${folder}/from-${other}.ts`;
      files[path] = `import type { A } from '../${other}/a.js';\nexport type B = A;\n`;
      if (otherLevel > level) wrong.push(path);
    }
  }
  expect(refusedBy('noRestrictedImports', files)).toEqual(wrong.sort());
});

test('a circle among files is refused, even one of types', () => {
  const file = (own, other) => `import type { ${other} } from './${other}.js';\nexport type ${own} = ${other}[];\n`;
  const files = { 'src/text/A.ts': file('A', 'B'), 'src/text/B.ts': file('B', 'A'), 'src/text/C.ts': file('C', 'A') };
  expect(refusedBy('noImportCycles', files)).toEqual(['src/text/A.ts', 'src/text/B.ts']);
});
