import { readFileSync, statSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

test.each([
  ['a.json', '{"a": 1.0}\n', ['set', 'b', '12345678901234567.890'], '{"a": 1.0, "b": 12345678901234567.890}\n'],
  ['a.json', '{"a": 1}', ['set', 'a', '-1.50'], '{"a": -1.50}'],
  ['a.json', '{"a": 1}', ['set', 'a', '-1E+3'], '{"a": -1E+3}'],
  ['a.json', '{"a": 1}', ['set', 'a', "b: ['x', ^AQ], '1': 2"], '{"a": {"b": ["x", "AQ=="], "1": 2}}'],
  ['a.json', '{"a": 1}', ['set', '--string', 'a', '1.0 "x"'], '{"a": "1.0 \\"x\\""}'],
  ['a.struple', 'a: 1\n', ['set', '--string', 'b.c', ''], "a: 1,\nb: {\n  c: ''\n}\n"],
  ['a.json', '{"a": [1]}', ['set', '--append', 'a', '2'], '{"a": [1, 2]}'],
  ['a.json', '{"a": [1]}', ['set', '--insert', 'a[0]', '2'], '{"a": [2, 1]}'],
  ['a.jsonc', '// mine', ['set', 'a', '2'], '// mine\n{\n  "a": 2\n}\n'],
  ['.toolrc', '{}', ['set', 'a', "'x'"], '{"a":"x"}'],
  ['tsconfig.json', '{\n  "a": 1, // why\n}', ['set', 'b', 'true'], '{\n  "a": 1, // why\n  "b": true,\n}'],
  ['a.jsonc', '[1, /* two */ 2]', ['remove', '[0]'], '[/* two */ 2]'],
  ['a.jsonl', '{"a":1}\r\n\r\n{"b": "é"} {}', ['set', 'a', '2'], '{"a":2}\r\n\r\n{"b": "é", "a": 2} {"a":2}'],
  ['a.jsonl', '{"a":1,"b":2}\n7\n{\n "a":1\n}\n', ['remove', 'a'], '{"b":2}\n7\n{\n}\n'],
  ['a', 'a: 1,\nb: 2\nb: 3\n', ['remove', '--lines', 'a'], 'b: 2\nb: 3\n'],
])('%s, %j: %j', async (name, before, args, after) => {
  const file = scratchFile(name, before);
  expect(await struple([...args, file])).toMatchObject({ status: 0, stdout: after, stderr: '' });
  expect(readFileSync(file, 'utf8')).toBe(before);
  expect(await struple([...args, file, '--write'])).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(readFileSync(file, 'utf8')).toBe(after);
});

test.each([
  ['{"image": "x"}', ['image', 'node:18'], '{"image": {"node": 18}}', '--string'],
  ['{"version": "1.9"}', ['version', '1.10'], '{"version": 1.10}', '--string'],
  [
    '{"editor.tabSize": 2}',
    ['editor.tabSize', '4'],
    '{"editor.tabSize": 2, "editor": {"tabSize": 4}}',
    "['editor.tabSize']",
  ],
  ['{"a": {"b.c": {}}}', ['a.b.c.d', '4'], '{"a": {"b.c": {}, "b": {"c": {"d": 4}}}}', "a['b.c'].d"],
])('in %s, set %j does as it is told, with a note', async (stdin, args, stdout, advice) => {
  expect(await struple(['set', ...args], { stdin })).toMatchObject({
    status: 0,
    stdout,
    stderr: expect.stringContaining(advice),
  });
});

test('standard input is edited to standard output, and cannot be written', async () => {
  expect(await struple(['set', 'a', '-1'], { stdin: 'a: 1' })).toMatchObject({ status: 0, stdout: 'a: -1' });
  expect(await struple(['remove', 'b'], { stdin: 'a: 1' })).toMatchObject({ status: 1, stdout: 'a: 1' });
  expect(await struple(['remove', 'a', '--write'], { stdin: 'a: 1' })).toMatchObject({ status: 2, stdout: '' });
});

test.each([
  ['a.json', '{"a": 1}', ['set', 'a', '1'], 0, /^$/],
  ['a.json', '{"a": 1}', ['set', 'a', 'hello'], 2, /add --string/],
  ['a.json', '{"a": 1}', ['set', 'a[*]', '1'], 2, /one value/],
  ['a.json', '{"a": 1}', ['set', 'a.b', '1'], 1, /Expected object at \S*a but found integer/],
  ['a.json', '{"a": 1}', ['remove', 'b'], 1, /no value at \S*b/],
  ['a.json', '{"a": 1,}', ['set', 'a', '2'], 1, /a.json:1:8: .*trailing-comma/],
  ['a.json', '{"a": 1}', ['set', 'a', '[[]]', '--max-depth', '2'], 1, /After the edit.*--max-depth/],
  ['a.json', '{"a": "1"}', ['set', 'a', '^18'], 2, /--string/],
  ['a.json', '{"a": "1"}', ['set', 'a', '{b: ^1234}'], 2, /--string/],
  ['a.json', '{"a.b": 1}', ['remove', 'a.b'], 1, /\['a.b'\]/],
  ['a.json', '{"a": 1}', ['set', '--append', 'a', '2'], 1, /Expected array/],
  ['a.json', '{"a": []}', ['set', '--insert', 'a', '2'], 2, /index/],
  ['a.jsonl', '{}\n{"a":\n{}\n', ['set', 'a', '2'], 1, /a.jsonl:2:/],
  ['a.jsonl', '{}\n[]\n', ['set', 'a', '2'], 1, /found array \(in the record at line 2/],
  ['a', Buffer.from('a: 1, 名: 2', 'utf16le'), ['remove', 'a'], 2, /encoding would not be recognised/],
])('--write does not touch %s, %j, for %j', async (name, text, args, status, message) => {
  const file = scratchFile(name, text);
  const { ino, mtimeMs } = statSync(file);
  expect(await struple([...args, file, '--write'])).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(statSync(file)).toMatchObject({ ino, mtimeMs });
});

describe.each([
  ['a.json', ['set', 'b', '2'], '{"a":"€"}', '{"a":"€","b":2}'],
  ['a.jsonl', ['remove', 'b'], '{"a":"€"}\r\n{"b":2}\n', '{"a":"€"}\r\n{}\n'],
  ['a.json', ['fix'], '["€",\r\n1,\n]', '["€",\r\n1\n]'],
  ['a.jsonl', ['fix'], '["€",]\r\n["€"]\n', '["€"]\r\n["€"]\n'],
  ['a.json', ['fmt'], '["€"]\r\n', '[\r\n  "€"\r\n]\r\n'],
])('--write on %s, by %j', (name, args, before, after) => {
  const withEuro = (bytes) => (text) => Buffer.from(text.replaceAll('€', bytes), 'latin1');
  test.each([
    ['a mark', (text) => Buffer.from(`\ufeff${text}`), []],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), []],
    ['windows-1252', withEuro('\x80'), ['--encoding', 'windows-1252']],
    ['gb18030', withEuro('\xa2\xe3'), ['--encoding', 'gb18030']],
  ])('keeps %s', async (_style, save, flags) => {
    const file = scratchFile(name, save(before));
    expect((await struple([...args, file, '--write', ...flags])).status).toBe(0);
    expect(readFileSync(file)).toEqual(save(after));
  });

  test('keeps gzip', async () => {
    const file = scratchFile(`${name}.gz`, gzipSync(before));
    expect((await struple([...args, file, '--write'])).status).toBe(0);
    expect(gunzipSync(readFileSync(file)).toString()).toBe(after);
  });
});

test('a new character that the code page lacks is an escape', async () => {
  const file = scratchFile('a.json', '[]');
  await struple(['set', '[0]', 'é日😀', file, '--string', '--write', '--encoding', 'windows-1252']);
  expect(readFileSync(file, 'latin1')).toBe('["\xe9\\u65e5\\ud83d\\ude00"]');
});
