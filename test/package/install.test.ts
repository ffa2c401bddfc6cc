// Installs the package as a user would, outside the checkout. It needs the npm registry. The git URL sees commits alone.
// With NODE26 set to the path of a Node 26, the programs run on that too.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/processes.js';

const USE = `console.log(struple.toJson([
  struple.parse('a: 9007199254740993'),
  core.parseTrusted('^AQID'),
  grammar.diagrams().length,
  [...core.selectSync(node.fileChunks('input.struple'), 'b', { trusted: true })][0].value,
  struple.ParseError === core.ParseError,
  struple.treeValue(struple.parseCst('[true]').cst),
  struple.validate('1', { schema: schema.jsonSchema({ type: 'null' }) })[0].message,
  lite.parse('b: 9007199254740993'),
]));
node.loadSchema('schema.json').then((schema) => console.log(struple.validate('[]', { schema })[0].code));`;
const USED =
  '[{"a":9007199254740993},"AQID",12,"x",true,[true],"Expected null but found 1",{"b":9007199254740993}]\nschema\n';
const ENTRIES = Object.entries({
  struple: '',
  core: '/core',
  grammar: '/grammar',
  lite: '/lite',
  node: '/node',
  schema: '/schema',
});
const FILES = {
  'package.json': '{"private": true}',
  'input.struple': "a: [1], b: 'x'",
  'schema.json': '{"$schema": "http://json-schema.org/draft-04/schema#", "type": "string", "format": "date"}',
  'worker.mjs': `import { parse, parseBody, parseCst, parseTrusted, repair, select, toJson } from 'struple';
    import { diagrams } from 'struple/grammar';
    import * as lite from 'struple/lite';
    import { jsonSchema } from 'struple/schema';

    export default {
      async test() {
        const found = [parse('a: 9007199254740993'), parseTrusted('^AQID'), repair('[1,]').text, parseCst('1').cst.name];
        const { body } = new Response('[' + '{"a": [1, 2], "b": 0},'.repeat(20000) + '{"c": 3}]');
        for await (const { value } of select(body, '[*].c')) found.push(value);
        console.log(toJson([...found, diagrams().length]));

        const schema = jsonSchema({ items: { format: 'uint8' } });
        const post = (body) => parseBody(new Request('https://a.invalid/', { method: 'POST', body }), { schema, maxLength: 9 });
        const outcomes = await Promise.all(['[1]', '[256]', '[1, 2, 3, 4]'].map((body) => post(body).catch(({ code }) => code)));
        console.log(toJson([...outcomes, lite.parse('a: 1')]));
      },
    };`,
  'worker.capnp': `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      modules = [(name = "worker", esModule = embed "worker.bundle.js")], compatibilityDate = "2025-01-01"))]);`,
  'import.mjs': ENTRIES.map(([name, path]) => `import * as ${name} from 'struple${path}';`).join('\n') + USE,
  'require.cjs': ENTRIES.map(([name, path]) => `const ${name} = require('struple${path}');`).join('\n') + USE,
  'tsconfig.json': '{"compilerOptions": {"strict": true, "module": "nodenext", "types": []}, "files": ["typed.mts"]}',
  'typed.mts': `import { getAs, parse, type ParseOptions, parseCst, set, type StandardSchema, type Value } from 'struple';
    import { PartialParser, parseBody, select, type SelectOptions, selectSync } from 'struple/core';
    import { diagrams } from 'struple/grammar';
    import * as lite from 'struple/lite';
    import { fileChunks, loadSchema } from 'struple/node';
    import { jsonSchema } from 'struple/schema';

    const schema: StandardSchema<{ n: number }> = { '~standard': { validate: () => ({ value: { n: 1 } }) } };
    const n: number = parse('{}', { schema }).n;
    // @ts-expect-error The schema's output has no such member.
    parse('{}', { schema }).m;
    interface Config { n: number; more?: Config[] }
    const text: StandardSchema<string> = { '~standard': { version: 1, vendor: 'v', validate: () => ({ value: '' }) } };
    // @ts-expect-error The schema gives no Config.
    parse<Config>('{}', { schema: text });
    // @ts-expect-error It lacks that option.
    export const parseLite = () => lite.parse('1', { duplicateKeys: 'error' });
    export const bodies: { n: number }[] = [await parseBody(new Response('1'), { schema }), await parseBody(new Blob(['1']), { schema })];
    const options: ParseOptions = { schema };
    const selecting: SelectOptions = { multiple: true };
    export const selected: [Config[], number[], Value[]] = [
      Array.from(selectSync<Config>('1', '$', selecting), ({ value }) => value),
      Array.from(selectSync('1', '$', { schema }), ({ value }) => value.n),
      Array.from(selectSync('1', '$', selecting), ({ value }) => value),
    ];
    // @ts-expect-error Nor does it for a match.
    selectSync<Config>('1', '$', { schema: text });
    export const growing: number | undefined = new PartialParser({ schema }).value?.n;
    const configs: Config[] = [
      parse<Config>('{}', options),
      parse<Config>('{}', { dialect: 'json', schema: n ? schema : undefined }),
      parse<Config>('{}', { schema: jsonSchema({}) }),
      parse("'2024-12-31'", { schema: await loadSchema<Config>('schema.json') }),
    ];
    const values: Value[] = [parse('1', options), parse('1', { schema: n ? schema : undefined })];
    set({ values }, 'a', configs[0]);
    // @ts-expect-error A date is no value.
    export const setDate = () => set({}, 'a', new Date());
    const document: Value = parse("name: 'x'");
    const name: string = getAs(document, 'name', 'string');
    const rule: 'document' = parseCst('1').cst.name;
    for await (const { value } of select<string>(fileChunks('input.struple'), 'b')) {
      console.log(n, name, rule, diagrams()[0].kind, value.length);
    }`,
  'typed.ts': `import { ParseError, parse, parseCst, type Value } from 'struple';
    import { ParseError as CoreError } from 'struple/core';
    import { StrupleParser, tokens } from 'struple/grammar';
    import { fileChunks, loadSchema } from 'struple/node';
    import { parse as parseLite } from 'struple/lite';
    import { type JsonSchema, jsonSchema } from 'struple/schema';

    export const light: Value = parseLite('1');
    export const schemas: [JsonSchema<number>, Promise<JsonSchema>] = [jsonSchema<number>({}), loadSchema('a')];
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
    const { fileChunks, loadSchema } = require('struple/node');
    const { jsonSchema } = require('struple/schema');

    test('values', () => expect(parse('a: [9007199254740993, {}]')).toStrictEqual({ a: [9007199254740993n, {}] }));
    test('bytes', () => expect(toJson(parse(Buffer.from('^AQID')))).toBe('"AQID"'));
    test('errors', () => expect(() => core.parse('[')).toThrow(ParseError));
    test('trees', () => expect(treeValue(parseCst('[1]').cst)).toEqual([1]));
    test('diagrams', () => expect(diagrams()).toHaveLength(12));
    test('files', () => expect([...core.selectSync(fileChunks('input.struple'), 'b')][0].value).toBe('x'));
    test('schemas', () => expect(() => parse('1', { schema: jsonSchema({ type: 'null' }) })).toThrow(ParseError));
    test('schema files', async () => expect(core.validate('1', { schema: await loadSchema('schema.json') })).toHaveLength(1));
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

const { NODE26 } = process.env;
const nodes = { 'this Node': process.execPath, ...(NODE26 && { 'Node 26': NODE26 }) };
let tarball = '';
let tools = '';
const TSC = `${ROOT}node_modules/typescript/bin/tsc`;

beforeAll(() => {
  run(ROOT, 'npm', ['pack', '--pack-destination', scratch]);
  tarball = join(scratch, readdirSync(scratch)[0]);
  const wanted = ['jest@30', '@arethetypeswrong/cli@0.18', 'bun@1', 'deno@2', 'workerd@1'];
  tools = join(install('tools', wanted, { 'package.json': '{}' }), 'node_modules');
});
afterAll(() => rmSync(scratch, { recursive: true }));

test.runIf(NODE26)('Node 26 is what it says', () => {
  expect(run(scratch, nodes['Node 26'], ['--version'])).toMatch(/^v26\./);
});

test('the tarball holds the build, the manual and the conformance cases, and publint is clean', () => {
  const files = run(scratch, 'tar', ['-tzf', tarball]).trimEnd().split('\n');
  const others = files.filter(
    (file) => !/^package\/(?:conformance\/cases|dist|docs(?!\/site)|generated(?!.*\.ts$))\//.test(file),
  );
  expect(others.sort()).toEqual(['package/LICENSE', 'package/README.md', 'package/package.json']);
  for (const name of readdirSync(`${ROOT}conformance/cases`))
    expect(files).toContain(`package/conformance/cases/${name}`);
  expect(run(ROOT, 'npx', ['publint', '--strict', tarball])).toContain('All good');
});

test('the types are right under node10, node16 and bundler', () => {
  expect(
    run(scratch, join(tools, '.bin/attw'), [
      tarball,
      '--no-definitely-typed',
      '--exclude-entrypoints',
      'struple.tmLanguage.json',
    ]),
  ).toContain('No problems found');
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

test('it checks a schema beside the Ajv 6 that ESLint brings', () => {
  const folder = install('ajv6', [tarball, 'ajv@6', '--legacy-peer-deps'], FILES);
  expect(run(folder, process.execPath, ['import.mjs'])).toBe(USED);
});

describe.each(['tarball', 'git'])('installed from %s', (origin) => {
  let folder = '';
  beforeAll(() => {
    const specifier = origin === 'git' ? `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}` : tarball;
    folder = install(origin, [specifier], FILES);
  });

  test('every link of the README and the manual leads to a file in the package', () => {
    const root = join(folder, 'node_modules/struple');
    const manual = readdirSync(join(root, 'docs'), { recursive: true }).map((name) => `docs/${name}`);
    const targets = ['README.md', ...manual.filter((name) => name.endsWith('.md'))].flatMap((page) =>
      Array.from(readFileSync(join(root, page), 'utf8').matchAll(/\]\(([\w./-]+)(?:#[^)]*)?\)/g), ([, link]) =>
        join(dirname(page), link),
      ),
    );
    expect(targets.length).toBeGreaterThan(50);
    expect(targets.filter((target) => !existsSync(join(root, target)))).toEqual([]);
  });

  test('the TextMate grammar can be required', () => {
    const source = "require('struple/struple.tmLanguage.json').scopeName";
    expect(run(folder, process.execPath, ['-p', source])).toBe('source.struple\n');
  });

  describe.runIf(origin === 'tarball')('beyond Node', () => {
    const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
    const tool = (name, ...args) => run(folder, join(tools, '.bin', name), args, env);
    const runners = [['bun'], ['deno', 'run', '--allow-read', '--allow-env']];

    test.each(runners)('%s runs a program and the command', (name, ...flags) => {
      for (const file of ['import.mjs', 'require.cjs']) expect(tool(name, ...flags, file)).toBe(USED);
      const command = ['node_modules/struple/dist/src/cli/main.js', 'get', 'a[0]', 'input.struple'];
      expect(tool(name, ...flags, ...command)).toBe('1\n');
    });

    test.each(['node', 'bun'])("Bun's bundle for %s runs without the package", (target) => {
      const bundle = join(scratch, `for-${target}.mjs`);
      tool('bun', 'build', `--target=${target}`, 'import.mjs', '--outfile', bundle);
      expect(target === 'bun' ? tool('bun', '--no-install', bundle) : run(folder, process.execPath, [bundle])).toBe(
        USED,
      );
    });

    test("Cloudflare's workerd runs a bundle", () => {
      const conditions = ['workerd', 'worker', 'browser'];
      const files = { entryPoints: [join(folder, 'worker.mjs')], outfile: join(folder, 'worker.bundle.js') };
      buildSync({ ...files, bundle: true, format: 'esm', conditions });
      const printed = tool('workerd', 'test', 'worker.capnp');
      expect(printed).toContain('[{"a":9007199254740993},"AQID","[1]","document",3,12]');
      expect(printed).toContain('[[1],"schema","max-length",{"a":1}]');
    });
  });

  test("none of the site's dependencies come with it, nor Ajv, nor the language server's", () => {
    expect(readdirSync(join(folder, 'node_modules')).join()).not.toMatch(
      /codemirror|marked|typedoc|esbuild|ajv|vscode/,
    );
  });

  test('each package that is bundled is credited', () => {
    const licences = readFileSync(join(folder, 'node_modules/struple/dist/LICENSES.txt'), 'utf8');
    for (const name of ['ajv', 'ajv-draft-04', 'commander', 'vscode-languageserver', 'vscode-jsonrpc']) {
      expect(licences).toContain(`=== ${name} `);
    }
  });

  test('the language server answers', () => {
    const text = JSON.stringify({
      jsonrpc: '2.0',
      id: 1,
      method: 'initialize',
      params: { processId: null, capabilities: {} },
    });
    const server = spawn(process.execPath, ['node_modules/struple/dist/src/cli/main.js', 'lsp', '--stdio'], {
      cwd: folder,
    });
    onTestFinished(() => server.kill());
    let printed = '';
    server.stdout.on('data', (chunk) => (printed += chunk));
    server.stdin.write(`Content-Length: ${text.length}\r\n\r\n${text}`);
    return expect.poll(() => printed, { timeout: 60_000 }).toContain('"capabilities"');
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
      expect(run(folder, nodes[version], [file])).toBe(USED);
      expect(run(folder, nodes[version], ['--disallow-code-generation-from-strings', file])).toBe(USED);
    });

    test.each([[[]], [['--no-experimental-require-module']]])(
      'import and require share their errors, with %j',
      (flags) => {
        expect(run(folder, nodes[version], [...flags, 'both.cjs'])).toBe('true\n'.repeat(4));
      },
    );

    test.runIf(origin === 'tarball')("under Jest's default set-up", () => {
      const report = run(folder, nodes[version], [join(tools, 'jest/bin/jest.js'), '--json', '--no-cache']);
      expect(JSON.parse(report)).toMatchObject({ numPassedTests: 9, numFailedTests: 0 });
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
