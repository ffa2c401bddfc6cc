import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

test.each([
  ['--to json', 'b: 2.50, "1": ^AQID, n: 9007199254740993', '{"b":2.50,"1":"AQID","n":9007199254740993}\n'],
  ['--to json --binary omit --indent tab', 'a: ^AQID, b: 1', '{\n\t"b": 1\n}\n'],
  ['--to struple', '{"a": "x", "a b": [1e3]}', "{a:'x','a b':[1e3]}\n"],
  ['--to struple --fragment --quote double', '{"a": "x"}', 'a:"x"\n'],
  ['--to json --lines', 'a: 1\n\n[2] 3', '{"a":1}\n[2]\n3\n'],
])('convert %s', async (flags, stdin, stdout) => {
  expect(await struple(['convert', ...flags.split(' ')], { stdin })).toMatchObject({ status: 0, stdout, stderr: '' });
});

test('a mistake is shown on standard error, after the records before it', async () => {
  const result = await struple(['convert', '--to', 'json', '--lines'], { stdin: '[1]\n[2,]\n' });
  expect(result).toMatchObject({ status: 1, stdout: '[1]\n', stderr: expect.stringMatching(/^<stdin>:2:3: error/) });
});

test('-o replaces its target only after success', async () => {
  const target = scratchFile('out.json', 'old');
  const args = ['convert', '--to', 'json', '-o', target];
  expect((await struple(args, { stdin: ['[', '1, '.repeat(100_000)] })).status).toBe(1);
  expect([readFileSync(target, 'utf8'), readdirSync(dirname(target))]).toEqual(['old', ['out.json']]);
  expect(await struple(args, { stdin: 'a: 1' })).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(target, 'utf8')).toBe('{"a":1}\n');
});

test('a file can be converted onto itself', async () => {
  const file = scratchFile('a', '{"a": 1}');
  await struple(['convert', file, '--to', 'struple', '-o', file]);
  expect(readFileSync(file, 'utf8')).toBe('{a:1}\n');
});

test.each([
  ['--array', 'a: 1\n[2] 3', '[{"a":1},[2],3]\n'],
  ['--array', '', '[]\n'],
  ['--array --indent 1', '{}\n1', '[\n {},\n 1\n]\n'],
  ['--array --skip-invalid', '1\n{"a":\n{"b":2}\n{"c":3}\n', '[1,{"b":2},{"c":3}]\n'],
])('convert %s of %j', async (flags, stdin, stdout) => {
  expect(await struple(['convert', '--to', 'json', ...flags.split(' ')], { stdin })).toMatchObject({
    status: 0,
    stdout,
  });
});

test('-o compresses for a name that ends in .gz, and leaves it alone after a mistake', async () => {
  const target = scratchFile('out.json.gz', 'old');
  const args = ['convert', '--to', 'json', '-o', target];
  expect((await struple(args, { stdin: ['[', '1, '.repeat(500_000)] })).status).toBe(1);
  expect(readFileSync(target, 'utf8')).toBe('old');
  await struple(args, { stdin: 'a: 1' });
  expect(gunzipSync(readFileSync(target)).toString()).toBe('{"a":1}\n');
});

test('fmt keeps the escape of an invisible character, which convert spells as the writers do', async () => {
  const stdin = '["a\\u200bb\\u202E\\u00e9\\udb40\\udc01\\u000a\\\\u200b"]';
  const formatted = await struple(['fmt', '--indent', '0'], { stdin });
  expect(formatted.stdout).toBe("['a\\u200bb\\u202Eé\\udb40\\udc01\\n\\\\u200b']\n");
  expect((await struple(['convert', '--to', 'json'], { stdin })).stdout).toBe(`${JSON.stringify(JSON.parse(stdin))}\n`);
});
