import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import * as library from '../src/index.js';
import { COMMAND, ROOT, runModule } from './support/processes.js';
import { scratchFile } from './support/scratch.js';

/** Which of the parts that are slow to load a program compiles, by `import` or by `require`. */
function slowPartsLoadedBy(source) {
  const printed = runModule(`import { Session } from 'node:inspector';
    ${source};
    const session = new Session();
    session.connect();
    const urls = [];
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
    session.post('Debugger.enable');
    console.log(urls.join());`);
  const parts = {
    Chevrotain: 'node_modules/chevrotain/',
    Ajv: 'node_modules/ajv',
    schema: 'dist/chunks/schema.js',
    drawer: 'dist/chunks/drawer',
    server: 'dist/chunks/server',
  };
  return Object.keys(parts).filter((name) => printed.includes(parts[name]));
}

function bundle(contents) {
  const options = { bundle: true, minify: true, format: 'esm', platform: 'browser', write: false, metafile: true };
  const { outputFiles, metafile } = buildSync({ ...options, stdin: { contents, resolveDir: ROOT } });
  return { code: outputFiles[0].text, inputs: Object.keys(Object.values(metafile.outputs)[0].inputs).join() };
}

test.each([
  ["(await import('struple/core')).parse('a: 1'); await import('struple/node')", []],
  ["const { parse, validate, repair } = await import('struple'); parse('a: 1'); validate('[1,'); repair('[1,]')", []],
  ["(await import('struple')).parseCst('a: 1')", ['Chevrotain']],
  ["await import('struple/grammar')", ['Chevrotain', 'drawer']],
  ["await import('struple/schema')", ['schema']],
  ["await (await import('struple/node')).loadSchema('docs/examples/event.schema.json')", ['schema']],
])('%s loads %j', (source, parts) => {
  expect(slowPartsLoadedBy(source)).toEqual(parts);
});

test.each([
  [['get', 'a'], []],
  [['convert', '--to', 'json'], []],
  [['fmt'], []],
  [['template', '{a}'], []],
  [['check'], []],
  [['fix'], []],
  [['set', 'a', '2'], []],
])('the command %j loads %j', (args, parts) => {
  const argv = JSON.stringify(['node', 'struple', ...args, scratchFile('a.struple', 'a: 1')]);
  const command = `process.argv = ${argv}; await import(${JSON.stringify(COMMAND)}); if (process.exitCode) process.exit()`;
  expect(slowPartsLoadedBy(command)).toEqual(parts);
});

test("Node's entry point offers what a bundler's does, and defers only functions", async () => {
  const source = `import * as lazy from 'struple'; import * as core from 'struple/core';
    console.log(JSON.stringify([Object.keys(lazy), Object.keys(lazy).filter((name) => !(name in core) && name !== 'TreeVisitor')]));`;
  const [names, deferred] = JSON.parse(runModule(source));
  expect(names.sort()).toEqual(Object.keys(library).sort());
  const offered = new Map(Object.entries(library));
  for (const name of deferred) expect(String(offered.get(name)), name).toMatch(/^function/);
});

describe.each(['struple/core', 'struple'])('from %s', (entry) => {
  test.each([
    ['parseTrusted', 12_000],
    ['PartialParser', 30_000],
    ['parse', 35_000],
    ['edit', 40_000],
  ])('a browser bundle of %s is under %i bytes, gzipped', (name, most) => {
    const { code, inputs } = bundle(`export { ${name} } from '${entry}';`);
    expect(inputs).toContain('chunks/trusted');
    expect(inputs).not.toContain('chevrotain');
    expect(code).not.toContain('WebAssembly');
    expect(gzipSync(code).length).toBeLessThan(most);
  });
});

test.each([
  ["{ parse } from 'struple/lite'", 10_000],
  ["* from 'struple/schema'", 25_000],
])('a browser bundle of %s is under %i bytes, gzipped, and generates no code', (what, most) => {
  const { code } = bundle(`export ${what};`);
  expect(code).not.toMatch(/WebAssembly|\bFunction\(|\beval\(|["']node:/);
  expect(gzipSync(code).length).toBeLessThan(most);
});

test('struple/lite throws the same classes of error', () => {
  const source = `import * as lite from 'struple/lite'; import * as full from 'struple';
    console.log(Object.keys(lite).filter((name) => lite[name] === full[name]).join());`;
  expect(runModule(source)).toBe('ParseError,ValueError,stringify,toJson');
});

test('a bundle of parseCst brings Chevrotain, and runs', () => {
  const { code, inputs } = bundle("import { parseCst } from 'struple'; console.log(parseCst('a: 1').cst.name);");
  expect(inputs).toContain('chevrotain');
  expect(runModule(code)).toBe('document');
});

test('the first three entry points bundle for a browser', () => {
  expect(bundle("export * from 'struple'; export * from 'struple/grammar';").code).not.toMatch(/["']node:/);
});

test('the library never prints, and only one file makes code from strings', () => {
  const maps = readdirSync(`${ROOT}dist/chunks`).filter((name) => name.endsWith('.map'));
  const ownSources = maps
    .map((name) => JSON.parse(readFileSync(`${ROOT}dist/chunks/${name}`, 'utf8')))
    .flatMap(({ sources, sourcesContent }) => sources.map((path, index) => [path, sourcesContent[index]]))
    .filter(([path]) => !path.includes('node_modules'));
  // The language server's `connection.console` sends a message of the protocol.
  const offends = (code) =>
    /\beval\b|\bFunction\(|(?<!connection\.)\bconsole\./.test(code.replace(/\/\*\*.*?\*\//gs, ''));
  expect(ownSources.map(([path]) => path)).toContain('../../src/write/walker.ts');
  expect(ownSources.filter(([, code]) => offends(code)).map(([path]) => path)).toEqual([
    '../../src/bytes/tape/compile-shape.ts',
  ]);
  const source =
    "import * as s from 'struple'; console.log(s.stringify([s.parse('a:1'), s.parseTrusted('b:2'), s.parseCst('3').cst.name]));";
  expect(runModule(source, ['--disallow-code-generation-from-strings'])).toBe("[{a:1},{b:2},'document']");
});
