import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { COMMAND, ROOT, runModule } from './support/processes.js';
import { scratchFile } from './support/scratch.js';

function loadsChevrotain(source) {
  const hook = `import { writeSync } from 'node:fs';
    export function load(url, context, next) { writeSync(1, url + '\\n'); return next(url, context); }`;
  const register = `(await import('node:module')).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});`;
  return runModule(register + source).includes('node_modules/chevrotain');
}

function bundle(contents) {
  const options = { bundle: true, minify: true, format: 'esm', platform: 'browser', write: false, metafile: true };
  const { outputFiles, metafile } = buildSync({ ...options, stdin: { contents, resolveDir: ROOT } });
  return { code: outputFiles[0].text, inputs: Object.keys(Object.values(metafile.outputs)[0].inputs).join() };
}

test('struple/core and struple/node never load Chevrotain', () => {
  expect(loadsChevrotain("await import('struple/core'); await import('struple/node');")).toBe(false);
  expect(loadsChevrotain("await import('struple');")).toBe(true);
});

test.each([
  [['get', 'a'], false],
  [['convert', '--to', 'json'], false],
  [['fmt'], false],
  [['template', '{a}'], false],
  [['check'], true],
])('the command %j loads Chevrotain: %s', (args, expected) => {
  const argv = JSON.stringify(['node', 'struple', ...args, scratchFile('a.struple', 'a: 1')]);
  expect(loadsChevrotain(`process.argv = ${argv}; await import(${JSON.stringify(COMMAND)});`)).toBe(expected);
});

test.each(['struple/core', 'struple'])('a browser bundle of parseTrusted from %s is small', (entry) => {
  const { code, inputs } = bundle(`export { parseTrusted } from '${entry}';`);
  expect(inputs).toContain('trusted-parser');
  expect(inputs).not.toContain('chevrotain');
  expect(gzipSync(code).length).toBeLessThan(10_000);
});

test('the first three entry points bundle for a browser', () => {
  expect(bundle("export * from 'struple'; export * from 'struple/grammar';").code).not.toMatch(/["']node:/);
});

test('the library neither makes code from strings nor prints', () => {
  const files = readdirSync(`${ROOT}dist`, { recursive: true }).filter((name) => name.endsWith('.js'));
  const codeOf = (name) => readFileSync(`${ROOT}dist/${name}`, 'utf8').replace(/\/\*\*.*?\*\//gs, '');
  expect(files.filter((name) => /\beval\b|\bFunction\(|\bconsole\./.test(codeOf(name)))).toEqual([]);
  const source = "import * as s from 'struple'; console.log(s.stringify([s.parse('a:1'), s.parseTrusted('b:2')]));";
  expect(runModule(source, ['--disallow-code-generation-from-strings'])).toBe('[{a:1},{b:2}]');
});
