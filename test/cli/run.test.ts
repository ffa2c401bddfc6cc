import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { diagrams } from '../../src/grammar.js';
import { struple } from '../support/command.js';
import { ROOT } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const READING = [['check'], ['convert', '--to', 'json'], ['fmt'], ['get', 'a'], ['template', '{a}']];

test('--version, and help with examples', async () => {
  const { version } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
  expect(await struple(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  for (const command of [[], ['diagrams'], ...READING.map(([name]) => [name])]) {
    const stdout = expect.stringContaining('Examples:\n  struple ');
    expect(await struple([...command, '--help'])).toMatchObject({ status: 0, stdout });
  }
});

test.each([
  [[], 'Usage:'],
  [['chek'], 'Did you mean check'],
  [['convert'], '--to'],
  [['convert', '--to', 'yaml'], 'struple, json'],
  [['convert', '--to', 'json', '--fragment'], 'no fragments'],
  [['convert', '--to', 'json', '-o', '/absent/folder/a'], 'no such file'],
  [['check', '--encoding', 'klingon'], '--encoding must be'],
  [['check', '--max-depth', 'deep'], 'whole number'],
  [['get', 'a', ROOT], 'directory'],
  [['fmt', '--write'], 'needs files'],
  [['fmt', '--write', '--check'], 'cannot be used with'],
  [['get', 'a[?(@.b]'], 'Expected'],
  [['template', '{a'], 'not closed'],
])('wrong usage %j gives status 2 and no stack trace', async (args, words) => {
  const { status, stdout, stderr } = await struple(args, { stdin: '1' });
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(words)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([
  [['check'], '--dialect', 'json', 'struple'],
  [['check'], '--max-depth', '5', '6'],
  [['fmt'], '--indent', '2', 'tab'],
  [['fix'], '--encoding', 'utf-8', 'latin1'],
  [['convert'], '--to', 'json', 'struple'],
  [['template', '{a}'], '--missing', '', 'x'],
])('%j %s takes one value: %j gives way to %j, with a note', async (command, flag, one, other) => {
  expect((await struple([...command, flag, one, flag, one], { stdin: '{}' })).status).toBe(0);
  expect(await struple([...command, flag, one, flag, other], { stdin: '{}' })).toMatchObject({
    stdout: (await struple([...command, flag, other], { stdin: '{}' })).stdout,
    stderr: expect.stringContaining(`takes one value, so '${other}' replaces '${one}'`),
  });
});

describe.each(READING.map((args) => [args]))('%j', (args) => {
  const text = "a: 'café €\nx',\nb: 1\n";
  const legacy = Buffer.from(text.replace('€', '\x80'), 'latin1');
  const said = async (stdin, ...flags) => {
    const { status, stdout, stderr } = await struple([...args, ...flags], { stdin });
    return { status, text: stdout + stderr };
  };

  test("a file as people save it gives the clean file's result", async () => {
    const clean = await said(text);
    expect(clean.status).toBe(0);
    expect(await said(`\ufeff${text.replaceAll('\n', '\r\n')}`)).toEqual(clean);
    expect(await said(Buffer.from(`\ufeff${text}`, 'utf16le'))).toEqual(clean);
    expect(await said(Buffer.from(text, 'utf16le').swap16())).toEqual(clean);
    expect(await said(legacy, '--encoding', 'windows-1252')).toEqual(clean);
  });

  test('a code page with no label gets a message that names the cause', async () => {
    expect(await said(legacy)).toEqual({
      status: 1,
      text: expect.stringMatching(/1:8: .*not valid UTF-8.*--encoding/),
    });
  });

  test("a file's control characters do not reach the terminal", async () => {
    const result = await said("a: '\u001b[2J\u0007\u009b'");
    expect(result.status).toBe(1);
    expect(result.text.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });
});

describe.each([...READING, ['fix'], ['set', 'a', '2'], ['remove', 'a']].map((args) => [args]))('%j', (args) => {
  const statusOn = async (name, text) => (await struple([...args, scratchFile(name, text)])).status;

  test('takes comments in a file whose name calls for JSONC, and in no other', async () => {
    const text = '{\n  // why\n  "a": 1,\n}\n';
    const names = ['tsconfig.json', 'a.jsonc', 'a.json'];
    expect(await Promise.all(names.map((name) => statusOn(name, text)))).toEqual([0, 0, 1]);
  });

  test('refuses a number that a record separator may have cut off', async () => {
    for (const cut of ['\x1e12\x1e{"a":1}\n', '\x1e12']) {
      const { status, stdout, stderr } = await struple([...args, scratchFile('a.ndjson', `\x1e{"a":1}\n${cut}`)]);
      expect([status, stdout + stderr]).toEqual([1, expect.stringContaining(':2:2: error: The number may be cut off')]);
    }
  });
});

test('a message about a path names query, and the words of the input are never changed', async () => {
  expect((await struple(['get', 'r[?@ > $.max]'])).stderr).toContain('use query from the library');
  const key = '": raise maxDepth to allow it"';
  expect((await struple(['check'], { stdin: `{${key}: 1, ${key}: 2}` })).stdout).not.toContain('--max-depth');
});

test('binary in a JSON file is placed rightly, though later keys were placed first', async () => {
  const file = scratchFile('x.json', '{"a": ^AQID,\n"b": 1}');
  expect((await struple(['fmt', file, '--duplicate-keys', 'error'])).stderr).toContain('x.json:1:7: error');
});

test.each([
  [true, {}, true],
  [true, { NO_COLOR: '1' }, false],
  [false, {}, false],
])('on a terminal: %s, with %j, colour: %s', async (isTTY, env, hasColor) => {
  expect((await struple(['check'], { stdin: '[,]', isTTY, env })).stdout.includes('\u001b[')).toBe(hasColor);
});

test('long work shows progress on a terminal alone, and clears it', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  function* slow() {
    yield '[1';
    vi.setSystemTime(Date.now() + 5000);
    yield ']';
  }
  expect((await struple(['check'], { stdin: slow(), isTTY: true })).stderr).toBe('\r\u001b[K<stdin>: 0 MB\r\u001b[K');
  expect((await struple(['check'], { stdin: slow() })).stderr).toBe('');
  expect((await struple(['check'], { stdin: '1', isTTY: true })).stderr).toBe('');
});

test('diagrams writes an SVG each, and an index whose links all lead somewhere', async () => {
  const folder = join(scratchFolder(), 'new', 'folder');
  expect((await struple(['diagrams', folder])).status).toBe(0);
  const index = readFileSync(join(folder, 'index.html'), 'utf8');
  for (const { name, svg } of diagrams()) expect(readFileSync(join(folder, `${name}.svg`), 'utf8')).toBe(svg);
  const targets = new Set(Array.from(index.matchAll(/href="#(\w+)"/g), ([, name]) => name));
  expect([...targets].filter((name) => index.includes(`id="${name}"`))).toHaveLength(diagrams().length);
  expect((await struple(['diagrams', scratchFile('file', '')])).status).toBe(2);
});
