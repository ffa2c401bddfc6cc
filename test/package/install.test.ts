// Installs the package as a user would, outside the checkout. It needs the npm registry. The git URL sees commits alone.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../support/processes.js';

const USE = `console.log(struple.toJson([
  struple.parse('a: 9007199254740993'),
  core.parseTrusted('^AQID'),
  grammar.diagrams().length,
  [...core.selectSync(node.fileChunks('input.struple'), 'b', { trusted: true })][0].value,
  struple.ParseError === core.ParseError,
]));`;
const ENTRIES = Object.entries({ struple: '', core: '/core', grammar: '/grammar', node: '/node' });
const FILES = {
  'package.json': '{"private": true}',
  'input.struple': "a: [1], b: 'x'",
  'import.mjs': ENTRIES.map(([name, path]) => `import * as ${name} from 'struple${path}';`).join('\n') + USE,
  'require.cjs': ENTRIES.map(([name, path]) => `const ${name} = require('struple${path}');`).join('\n') + USE,
  'tsconfig.json': '{"compilerOptions": {"strict": true, "module": "nodenext", "types": []}, "files": ["typed.mts"]}',
  'typed.mts': `import { getAs, parse, parseCst, type StandardSchema, type Value } from 'struple';
    import { select } from 'struple/core';
    import { diagrams } from 'struple/grammar';
    import { fileChunks } from 'struple/node';

    const schema: StandardSchema<{ n: number }> = { '~standard': { validate: () => ({ value: { n: 1 } }) } };
    const n: number = parse('{}', { schema }).n;
    // @ts-expect-error The schema's output has no such member.
    parse('{}', { schema }).m;
    const document: Value = parse("name: 'x'");
    const name: string = getAs(document, 'name', 'string');
    const rule: 'document' = parseCst('1').cst.name;
    for await (const { value } of select<string>(fileChunks('input.struple'), 'b')) {
      console.log(n, name, rule, diagrams()[0].kind, value.length);
    }`,
};

const scratch = mkdtempSync(join(tmpdir(), 'struple-'));
const run = (cwd, file, args, env = process.env) =>
  execFileSync(file, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function install(name, specifier, files) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  run(folder, 'npm', ['install', '--no-audit', '--no-fund', specifier]);
  return folder;
}

const nodes = { 'this Node': process.execPath, 'Node 24': '' };
let tarball = '';

beforeAll(() => {
  run(ROOT, 'npm', ['pack', '--pack-destination', scratch]);
  tarball = join(scratch, readdirSync(scratch)[0]);
  nodes['Node 24'] = join(install('node', 'node@24', { 'package.json': '{}' }), 'node_modules/node/bin/node');
});
afterAll(() => rmSync(scratch, { recursive: true }));

test('Node 24 is what it says', () => {
  expect(run(scratch, nodes['Node 24'], ['--version'])).toMatch(/^v24\./);
});

test('the tarball holds the build alone, and publint is clean', () => {
  const files = run(scratch, 'tar', ['-tzf', tarball]).trimEnd().split('\n');
  const others = files.filter((file) => !/^package\/dist\/(src|grammar|generated)\/.+\.(js|d\.ts)$/.test(file));
  expect(others.sort()).toEqual(['package/LICENSE', 'package/README.md', 'package/package.json']);
  expect(run(ROOT, 'npx', ['publint', '--strict', tarball])).toContain('All good');
});

describe.each(['tarball', 'git'])('installed from %s', (origin) => {
  let folder = '';
  beforeAll(() => {
    folder = install(origin, origin === 'git' ? `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}` : tarball, FILES);
  });

  test("none of the site's dependencies come with it", () => {
    expect(readdirSync(join(folder, 'node_modules')).join()).not.toMatch(/codemirror|marked|typedoc|esbuild/);
  });

  describe.each(Object.keys(nodes))('on %s', (version) => {
    test.each(['import.mjs', 'require.cjs'])('%s', (file) => {
      expect(run(folder, nodes[version], [file])).toBe('[{"a":9007199254740993},"AQID",12,"x",true]\n');
    });

    test('a strict TypeScript program', () => {
      expect(run(folder, nodes[version], [`${ROOT}node_modules/typescript/bin/tsc`])).toBe('');
      expect(run(folder, nodes[version], ['typed.mjs'])).toBe('1 x document rule 1\n');
    });

    test('the command', () => {
      const env = { ...process.env, PATH: dirname(nodes[version]) + delimiter + process.env.PATH };
      const struple = (...args) => run(folder, join(folder, 'node_modules/.bin/struple'), args, env);
      expect(struple('check', 'input.struple')).toBe('input.struple: valid\n');
      expect(struple('convert', 'input.struple', '--to', 'json')).toBe('{"a":[1],"b":"x"}\n');
    });
  });
});
