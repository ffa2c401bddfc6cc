import { readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

const read = (path) => readFileSync(path, 'utf8');

test('it prints the repaired text, and lists each change', async () => {
  const { status, stdout, stderr } = await struple(['fix'], { stdin: '[[1,],\n 2.50,]' });
  expect([status, stdout]).toEqual([0, '[[1],\n 2.50]']);
  expect(stderr).toMatch(/^<stdin>:1:4: fixed: .*\[trailing-comma\]\n<stdin>:2:6: fixed: .*\[trailing-comma\]\n$/);
});

test('--max-diagnostics does not stop it', async () => {
  const result = await struple(['fix', '--max-diagnostics', '2'], { stdin: `[${'[1,],'.repeat(300)}]` });
  expect(result).toMatchObject({ status: 0, stdout: `[${Array(300).fill('[1]')}]` });
});

test('a folder is repaired by the names of its files, and a valid one is not touched', async () => {
  const jsonc = scratchFile('tsconfig.json', '[1, // why\n]');
  const { mtimeMs } = statSync(jsonc);
  const others = ['a.json', 'a.jsonl', 'a.txt'].map((name) => scratchFile(name, '[1,]\n', dirname(jsonc)));
  expect(await struple(['fix', '--write', dirname(jsonc)])).toMatchObject({ status: 0, stdout: '' });
  expect([statSync(jsonc).mtimeMs, ...others.map(read)]).toEqual([mtimeMs, '[1]\n', '[1]\n', '[1,]\n']);
});

test.each([
  ['a.json', '[[1,], 1e999]', /^\S+:1:8: error: .*\n 1 \| \[\[1,\], 1e999\]\n.*\n\S+: left alone/],
  ['a.jsonl', '[1,]\n[[1,], 1e999]\n', /^\S+:2:8: error: .*\n 2 \| \[\[1,\], 1e999\]\n.*\n\S+: left alone/],
  ['a.json', Buffer.from('["\xe9",]', 'latin1'), /^\S+:1:3: .*invalid-encoding/],
  ['a.jsonl', Buffer.from('[1,]\n["\xe9"]\n', 'latin1'), /^\S+:2:3: .*invalid-encoding/],
])('--write leaves %s alone if an error remains, and shows that error in the file', async (name, text, message) => {
  const file = scratchFile(name, text);
  expect(await struple(['fix', '--write', file])).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(readFileSync(file)).toEqual(Buffer.from(text));
});

test('--extract prints the document of a reply, and fails if there is none', async () => {
  const args = ['fix', '--extract', '--dialect', 'json'];
  expect(await struple(args, { stdin: 'Answer: {a: 5}\nBye' })).toMatchObject({ status: 0, stdout: '{"a": 5}' });
  expect(await struple(args, { stdin: '42' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no whole'),
  });
});

test('past 10,000 fixes it gives counts', async () => {
  const { status, stderr } = await struple(['fix'], { stdin: `[${'True,'.repeat(11_500)}1]` });
  expect([status, stderr.split('\n').at(-2)]).toEqual([0, '<stdin>: fixed: 1,500 more [foreign-literal]']);
});

test('a record that is cut off is placed on its own line', async () => {
  const { stdout, stderr } = await struple(['fix', '--unsafe', '--lines'], { stdin: '[1]\n[2]\n{"a": [3' });
  expect(stdout).toBe('[1]\n[2]\n{"a": [3]}');
  expect(stderr).toMatch(/^<stdin>:3:9: fixed: The record ends .* at line 3, column 7/);
});

test('a line of a log does not become a record', async () => {
  const stdin = 'Error: 503\nshutting down\n';
  expect(await struple(['fix', '--unsafe', '--lines', '--dialect', 'json'], { stdin })).toMatchObject({
    status: 1,
    stdout: stdin,
  });
});

test('a limit holds for each record', async () => {
  const result = await struple(['fix', '--lines', '--max-containers', '1'], { stdin: '[[],[]]\n' });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('max-containers') });
});

test('a named file keeps the comments that its name allows', async () => {
  const file = scratchFile('tsconfig.json', '{a: 1} // why');
  expect(await struple(['fix', '--unsafe', file])).toMatchObject({ status: 0, stdout: '{"a": 1} // why' });
});

test('each record is repaired alone, at any chunking, and all between them stays', async () => {
  const text = (comma) =>
    `{"é":1${comma}}\r\n\n  [1] \n{\n  "a": [2${comma}]\n}\n\ufeff[3${comma}][4${comma}]\n\n["🙂"${comma}]`;
  for (const size of [1, 2, 5, 1000]) {
    const stdin = chunked(Buffer.from(text(',')), () => size);
    const { status, stdout, stderr } = await struple(['fix', '--lines'], { stdin });
    expect([status, stdout]).toEqual([0, text('')]);
    expect(stderr.match(/(?<=>:)\d+/g)).toEqual(['1', '5', '7', '7', '9']);
  }
});

test.each(['appsettings.json', 'appsettings.Development.json', 'rush.json', 'nx.json', 'cspell.json', '.cspell.json'])(
  '%s is JSONC',
  async (name) => {
    const file = scratchFile(name, '{"a": 1} // why');
    expect(await struple(['check', '-q', dirname(file)])).toMatchObject({ status: 0, stderr: '' });
    expect(await struple(['fix', '--unsafe', file])).toMatchObject({ status: 0, stdout: '{"a": 1} // why' });
  },
);

test('for a comment in any other .json, the advice names --dialect jsonc first', async () => {
  const said = async (args, name, text) => {
    const { stdout, stderr } = await struple([...args, scratchFile(name, text)]);
    return stdout + stderr;
  };
  for (const args of [['check'], ['fix', '--write'], ['fmt'], ['get', 'a'], ['set', 'a', '2']]) {
    expect(await said(args, 'app.json', '{"a": /* why */ 1}')).toMatch(/not allowed: add --dialect jsonc/);
  }
  expect(await said(['fix'], 'app.json', '1 // why')).toMatch(/app.json: add --dialect jsonc.*\n.*add --unsafe/);
  for (const [name, text] of [
    ['a.json', '1 # why'],
    ['a.jsonl', '1 // why'],
    ['a.struple', '1 // why'],
  ]) {
    expect(await said(['fix'], name, text)).not.toContain('--dialect jsonc');
  }
});
