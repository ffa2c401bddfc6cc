// Installs the package as a user would, outside the checkout. It needs the npm registry. The git URL sees commits alone.
// With NODE24 set to the path of a Node 24, the programs run on that too.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
  struple.treeValue(struple.parseCst('[true]').cst),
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
  'typed.ts': `import { ParseError, parse, parseCst, type Value } from 'struple';
    import { ParseError as CoreError } from 'struple/core';
    import { StrupleParser, tokens } from 'struple/grammar';
    import { fileChunks } from 'struple/node';

    export const used: [Value, 'document', typeof CoreError, Iterable<Uint8Array>, string[]] = [
      parse('1'), parseCst('1').cst.name, ParseError, fileChunks('a'), Object.values(tokens).map(({ name }) => name),
    ];
    // @ts-expect-error The types are real ones.
    new StrupleParser().missing;`,
  'both.cjs': `const required = require('struple');
    import('struple').then((imported) => {
      for (const [thrower, owner] of [[required, imported], [imported, required]]) {
        try { thrower.parse('['); } catch (error) { console.log(error instanceof owner.ParseError); }
        try { thrower.stringify(NaN); } catch (error) { console.log(error instanceof owner.ValueError); }
      }
    });`,
  'default.test.js': `const { ParseError, parse, parseCst, toJson, treeValue, writeTo } = require('struple');
    const core = require('struple/core');
    const { diagrams } = require('struple/grammar');
    const { fileChunks } = require('struple/node');

    test('values', () => expect(parse('a: [9007199254740993, {}]')).toStrictEqual({ a: [9007199254740993n, {}] }));
    test('bytes', () => expect(toJson(parse(Buffer.from('^AQID')))).toBe('"AQID"'));
    test('errors', () => expect(() => core.parse('[')).toThrow(ParseError));
    test('trees', () => expect(treeValue(parseCst('[1]').cst)).toEqual([1]));
    test('diagrams', () => expect(diagrams()).toHaveLength(12));
    test('files', () => expect([...core.selectSync(fileChunks('input.struple'), 'b')][0].value).toBe('x'));
    test('I/O errors', () => expect(writeTo(require('fs').createWriteStream('no/folder'), 1)).rejects.toThrow('ENOENT'));`,
  'beside.mjs': `import { CstParser } from 'chevrotain';
    import { diagrams, StrupleParser } from 'struple/grammar';
    import { parse, parseCst, treeValue } from 'struple';
    import * as other from 'other-chevrotain';

    const Word = other.createToken({ name: 'Word', pattern: /[a-z]+/ });
    class Words extends other.CstParser {
      constructor() {
        // Chevrotain's own validations need Node 22.
        super([Word], { skipValidations: true });
        this.RULE('words', () => this.MANY(() => this.CONSUME(Word)));
        this.performSelfAnalysis();
      }
    }
    const text = "a: [1, {b: 'c'}]";
    console.log(JSON.stringify([
      parse(text),
      treeValue(parseCst(text).cst),
      new StrupleParser() instanceof CstParser,
      diagrams(new Words())[0].name,
    ]));`,
};

const scratch = mkdtempSync(join(tmpdir(), 'struple-'));
const run = (cwd, file, args, env = process.env) =>
  execFileSync(file, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function install(name, specifiers, files) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  run(folder, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', '--save-exact', ...specifiers]);
  return folder;
}

const { NODE24 } = process.env;
const nodes = { 'this Node': process.execPath, ...(NODE24 && { 'Node 24': NODE24 }) };
let tarball = '';
let tools = '';
const TSC = `${ROOT}node_modules/typescript/bin/tsc`;

beforeAll(() => {
  run(ROOT, 'npm', ['pack', '--pack-destination', scratch]);
  tarball = join(scratch, readdirSync(scratch)[0]);
  tools = join(install('tools', ['jest@30', '@arethetypeswrong/cli@0.18'], { 'package.json': '{}' }), 'node_modules');
});
afterAll(() => rmSync(scratch, { recursive: true }));

test.runIf(NODE24)('Node 24 is what it says', () => {
  expect(run(scratch, nodes['Node 24'], ['--version'])).toMatch(/^v24\./);
});

test('the tarball holds the build alone, and publint is clean', () => {
  const files = run(scratch, 'tar', ['-tzf', tarball]).trimEnd().split('\n');
  const others = files.filter((file) => !file.startsWith('package/dist/'));
  expect(others.sort()).toEqual(['package/LICENSE', 'package/README.md', 'package/package.json']);
  expect(run(ROOT, 'npx', ['publint', '--strict', tarball])).toContain('All good');
});

test('the types are right under node10, node16 and bundler', () => {
  expect(run(scratch, join(tools, '.bin/attw'), [tarball, '--no-definitely-typed'])).toContain('No problems found');
});

test('the lock file names no registry', () => {
  expect(readFileSync(`${ROOT}package-lock.json`, 'utf8')).not.toContain('"resolved"');
});

test.each([
  ['13.0.0', '13.1.0'],
  ['13.1.0', '13.0.0'],
])('it works on Chevrotain %s, with %s beside it', (shared, other) => {
  const specifiers = [tarball, `chevrotain@${shared}`, `other-chevrotain@npm:chevrotain@${other}`];
  const value = '{"a":[1,{"b":"c"}]}';
  expect(run(install(shared, specifiers, FILES), process.execPath, ['beside.mjs'])).toBe(
    `[${value},${value},true,"words"]\n`,
  );
});

describe.each(['tarball', 'git'])('installed from %s', (origin) => {
  let folder = '';
  beforeAll(() => {
    const specifier = origin === 'git' ? `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}` : tarball;
    folder = install(origin, [specifier], FILES);
  });

  test("none of the site's dependencies come with it", () => {
    expect(readdirSync(join(folder, 'node_modules')).join()).not.toMatch(/codemirror|marked|typedoc|esbuild/);
  });

  test.runIf(origin === 'tarball').each([
    ['node10', 'commonjs'],
    ['node16', 'node16'],
    ['bundler', 'esnext'],
  ])('a program type-checks under %s', (resolution, module) => {
    const flags = `--ignoreConfig --strict --noEmit --target es2022 --ignoreDeprecations 6.0 --module ${module}`;
    expect(
      run(folder, process.execPath, [TSC, ...flags.split(' '), '--moduleResolution', resolution, 'typed.ts']),
    ).toBe('');
  });

  describe.each(Object.keys(nodes))('on %s', (version) => {
    test.each(['import.mjs', 'require.cjs'])('%s', (file) => {
      expect(run(folder, nodes[version], [file])).toBe('[{"a":9007199254740993},"AQID",12,"x",true,[true]]\n');
    });

    test.each([[[]], [['--no-experimental-require-module']]])(
      'import and require share their errors, with %j',
      (flags) => {
        expect(run(folder, nodes[version], [...flags, 'both.cjs'])).toBe('true\n'.repeat(4));
      },
    );

    test.runIf(origin === 'tarball')("under Jest's default set-up", () => {
      const report = run(folder, nodes[version], [join(tools, 'jest/bin/jest.js'), '--json', '--no-cache']);
      expect(JSON.parse(report)).toMatchObject({ numPassedTests: 7, numFailedTests: 0 });
    });

    test('a strict TypeScript program', () => {
      expect(run(folder, nodes[version], [TSC])).toBe('');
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
