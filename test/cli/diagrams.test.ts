import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { struple } from '../support/command.js';
import { COMMAND, ROOT } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const CLASSES = `const parserClass = (name) => class { getSerializedGastProductions() { return name ? [{ type: 'Rule', name, definition: [] }] : []; } };
const [One, Two, Empty] = ['one', 'two', ''].map(parserClass);\n`;

/** In a process of its own, since the test runner would load the module in its own way. */
function draw(name, source, ...flags) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/struple'), 'junction');
  if (source !== undefined) scratchFile(name, CLASSES + source, folder);
  const args = [COMMAND, 'diagrams', 'out', '--grammar', name, ...flags];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  const out = join(folder, 'out');
  return { status, stderr, out, files: existsSync(out) ? readdirSync(out).sort() : undefined };
}

test.each([
  ['a.mjs', 'export default new One();'],
  ['a #1.mjs', 'export default One; export const other = new Two();'],
  ['a.mjs', 'export const parser = new One(); export const alias = parser; export { One }; export const n = null;'],
  [
    'a.mjs',
    'export class Base extends Empty {} export class Child extends Base {} Child.prototype.getSerializedGastProductions = One.prototype.getSerializedGastProductions;',
  ],
  ['a.mjs', 'export const langium = { wrapper: new One(), getRule() {} };'],
  ['a.cjs', 'module.exports = One;'],
  ['a.cjs', "module.exports = { ['par' + 'ser']: new One() };"],
  ['a.cjs', 'exports.__esModule = true; exports.default = One; exports.Two = Two;'],
  ['a.mjs', 'export default Two; export { One };', '--export', 'One'],
])('%s: %s', (name, source, ...flags) => {
  expect(draw(name, source, ...flags)).toMatchObject({ status: 0, stderr: '', files: ['index.html', 'one.svg'] });
});

test.each([
  ['exports no Chevrotain parser', 'export const parse = () => {}; export default 5;'],
  ["import MyParser from './PARSER.js'; export default new MyParser();", 'export const parse = () => {};'],
  ['several parsers: One, Two. Choose one, as in --export One', 'export { One, Two };'],
  ['no parser named Two. It has One', 'export { One };', '--export', 'Two'],
  ['performSelfAnalysis', 'export default Empty;'],
  ['failed when it was run: broken', "throw new Error('broken');"],
  ['failed when it was run', 'export {'],
  [
    'made with no arguments (needs tokens)',
    "export default class extends One { constructor() { throw 'needs tokens'; } }",
  ],
  ['no module was found', undefined],
])('a module that cannot be drawn writes nothing: %s', (words, source, ...flags) => {
  const { status, stderr, files } = draw('a.mjs', source, ...flags);
  expect([status, files]).toEqual([2, undefined]);
  expect(stderr).toMatch(/^struple: a\.mjs.*\n$/);
  expect(stderr).toContain(words);
});

test('a parser that has Chevrotain validate its grammar is drawn, on Node 20 too', () => {
  const { status, stderr, files } = draw(`${ROOT}docs/examples/calculator.js`, undefined);
  expect([status, stderr, files.length]).toEqual([0, '', 5]);
});

test("a package can be named, and Struple's own class gets its token diagrams", () => {
  const { files, out } = draw('struple/grammar', undefined);
  expect(files).toHaveLength(13);
  expect(readFileSync(join(out, 'string.svg'), 'utf8')).toContain('double quote');
});

test('the help says that the module is run, and --export needs a module', async () => {
  expect((await struple(['diagrams', '--help'])).stdout).toMatch(/runs\s+the\s+module/);
  expect(await struple(['diagrams', scratchFolder(), '--export', 'A'])).toMatchObject({
    status: 2,
    stderr: 'struple: --export needs --grammar\n',
  });
});

test('--check writes nothing, and fails until the folder is up to date', async () => {
  const folder = join(scratchFolder(), 'out');
  const check = (...flags) => struple(['diagrams', folder, '--check', ...flags]);
  expect([(await check()).status, existsSync(folder)]).toEqual([1, false]);
  await struple(['diagrams', folder]);
  expect(await check()).toMatchObject({ status: 0, stdout: expect.stringContaining('up to date'), stderr: '' });
  expect((await check('--start', 'array')).stdout).toBe(`${join(folder, 'index.html')} is out of date\n`);
  writeFileSync(join(folder, 'key.svg'), 'changed');
  expect(await check()).toMatchObject({ status: 1, stdout: `${join(folder, 'key.svg')} is out of date\n` });
  expect(readFileSync(join(folder, 'key.svg'), 'utf8')).toBe('changed');
});

test("an earlier grammar's diagrams fail --check, and writing removes them", async () => {
  const { out } = draw('a.mjs', 'export default One;');
  expect((await struple(['diagrams', out, '--check'])).stdout).toContain('one.svg is no longer in the grammar');
  expect((await struple(['diagrams', out])).stdout).toContain(`Removed ${join(out, 'one.svg')}`);
  expect(readdirSync(out)).not.toContain('one.svg');
});

test('--start, --title and --descriptions shape the page, and a description of nothing gets a warning', async () => {
  const folder = scratchFolder();
  const descriptions = scratchFile('words.struple', "array: 'A list.', arrey: 'A slip.'");
  const flags = ['--start', 'array', '--title', 'Lists', '--descriptions', descriptions];
  const { status, stderr } = await struple(['diagrams', folder, ...flags]);
  expect([status, stderr]).toEqual([0, "struple: warning: 'arrey' has a description, but no diagram has that name\n"]);
  const page = readFileSync(join(folder, 'index.html'), 'utf8');
  expect(page).toMatch(/<h1>Lists<.*<main>\s*<section id="array">.*<p>A list\.<\/p>.*An object without its braces/s);
});

test.each([
  ["--start must be the name of a rule, such as 'array', not 'Array'", '--start', 'Array'],
  ["--descriptions must be a string for 'key', not 5", '--descriptions', '{"key": 5}'],
  ['--descriptions must be an object', '--descriptions', 'null'],
])('%s', async (words, flag, value) => {
  const folder = join(scratchFolder(), 'out');
  const given = flag === '--start' ? value : scratchFile('words.json', value);
  const { status, stderr } = await struple(['diagrams', folder, flag, given]);
  expect([status, stderr, existsSync(folder)]).toEqual([2, expect.stringContaining(words), false]);
});
