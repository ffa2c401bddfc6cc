import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { struple } from '../support/command.js';
import { COMMAND } from '../support/processes.js';
import { scratchFile } from '../support/scratch.js';

test.each([
  ['a.struple', '{"b":2.50,"1":[]}', "{\n  b: 2.50,\n  '1': []\n}\n"],
  ['a.struple', 'a:1,b:{c:^AQ==}', 'a: 1,\nb: {\n  c: ^AQ==\n}\n'],
  ['.toolrc', '{"b":1}', '{\n  "b": 1\n}\n'],
  ['a.txt', '{"b":^}', '{\n  b: ^\n}\n'],
  ['a.JSON', '{"b":1E3}', '{\n  "b": 1E3\n}\n'],
  ['a.ipynb', '{"b":"x\ty"}', '{\n  "b": "x\\ty"\n}\n'],
  ['a.lock', '{"b":"it\\\'s"}', '{\n  "b": "it\'s"\n}\n'],
  ['a.txt', '{"b":\'x\'}', "{\n  b: 'x'\n}\n"],
  ['a.txt', '{"b":1,true:2}', '{\n  b: 1,\n  true: 2\n}\n'],
  ['a.txt', '"b":1', 'b: 1\n'],
  ['one.jsonl', '{"a": 1, "b": [2]}', '{"a":1,"b":[2]}\n'],
  ['two.NDJSON', '{"a": 1}\n[ 2 ]', '{"a":1}\n[2]\n'],
  ['tsconfig.json', '{"b":1}', '{\n  "b": 1\n}\n'],
])('%s: %s is indented once and for all', async (name, before, after) => {
  const file = scratchFile(name, before);
  expect(await struple(['fmt', file])).toMatchObject({ status: 0, stdout: after });
  expect(await struple(['fmt', '--check', file])).toMatchObject({ status: 1, stdout: `${file}: not formatted\n` });
  expect(readFileSync(file, 'utf8')).toBe(before);
  expect(await struple(['fmt', '--write', file])).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(file, 'utf8')).toBe(after);
  expect(await struple(['fmt', '--check', file])).toMatchObject({ status: 0, stdout: '' });
});

const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n')), []],
  ['a mark', (text) => Buffer.from(`\ufeff${text}`), []],
  ['UTF-16LE with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), []],
  ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16(), []],
  ['windows-1252', (text) => latin1(text.replace('€', '\x80')), ['--encoding', 'windows-1252']],
  ['EUC-KR', (text) => latin1(text.replace('€', '\xb0\xa1')), ['--encoding', 'euc-kr']],
])('--write keeps %s', async (_style, save, flags) => {
  const file = scratchFile('a', save("['€',\n1]"));
  expect((await struple(['fmt', '--write', file, ...flags])).status).toBe(0);
  expect(readFileSync(file)).toEqual(save("[\n  '€',\n  1\n]\n"));
});

test('a character that the code page lacks stays an escape', async () => {
  const file = scratchFile('a', latin1("'\\u65e5\xe9'"));
  await struple(['fmt', '--write', '--encoding', 'windows-1252', file]);
  expect(readFileSync(file, 'latin1')).toBe("'\\u65e5\xe9'\n");
});

test.each([
  ['gb18030', 'a2e3'],
  ['gb18030', '80'],
  ['gb18030', '9439fc36'],
  ['big5', 'a451'],
  ['big5', 'a2cc'],
  ['shift_jis', 'fa54955c'],
  ['euc-jp', '8fb0a1'],
  ['windows-949', '8c63'],
])('--write keeps the bytes of %s %s', async (encoding, hex) => {
  const character = Buffer.from(hex, 'hex').toString('latin1');
  const file = scratchFile('a.json', latin1(`["${character}"]`));
  expect((await struple(['fmt', '--write', '--encoding', encoding, file])).status).toBe(0);
  expect(readFileSync(file, 'latin1')).toBe(`[\n  "${character}"\n]\n`);
});

test.each([
  ['big5', '["\xa4\x51\xa2\xcc"]', 'two different big5 codes for 十'],
  ['iso-2022-jp', '["\x1b$B$"\x1b(B"]', 'can be read, but not written'],
])('--write leaves %s alone if it cannot keep the bytes', async (encoding, text, reason) => {
  const file = scratchFile('a.json', latin1(text));
  const result = await struple(['fmt', '--write', '--encoding', encoding, file]);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  expect(readFileSync(file, 'latin1')).toBe(text);
});

test('a folder is formatted by the names of its files, and JSONC is left alone', async () => {
  const jsonc = scratchFile('tsconfig.json', '{"a":1, // why\n}');
  const folder = dirname(jsonc);
  const others = ['a.json', 'a.jsonl', 'a.struple', 'a.txt'].map((name) => scratchFile(name, '{"a": 1}', folder));
  const stderr = `${jsonc}: left alone: it is JSONC, so add --jsonc to format it with its comments\n`;
  expect(await struple(['fmt', '--write', '--indent', 'tab', folder])).toMatchObject({ status: 0, stderr });
  expect(await struple(['fmt', '--check', '--indent', 'tab', `${folder}/*.json*`])).toMatchObject({ status: 0 });
  expect(await struple(['fmt', '--write', '--dialect', 'json', jsonc])).toMatchObject({ status: 1, stderr });
  expect(await struple(['fmt', '--dialect', 'auto', jsonc])).toMatchObject({ stdout: '{"a":1, // why\n}', stderr });
  expect([jsonc, ...others].map((file) => readFileSync(file, 'utf8'))).toEqual([
    '{"a":1, // why\n}',
    '{\n\t"a": 1\n}\n',
    '{"a":1}\n',
    '{\n\ta: 1\n}\n',
    '{"a": 1}',
  ]);
});

test('JSONC is formatted with its comments if it is named, or with --jsonc', async () => {
  const [before, after] = ['{"a":1, // why\r\n\r\n"b":2}', '{\r\n  "a": 1, // why\r\n\r\n  "b": 2\r\n}\r\n'];
  const file = scratchFile('tsconfig.json', before);
  expect(await struple(['fmt', file])).toMatchObject({ status: 0, stdout: after, stderr: '' });
  expect(await struple(['fmt', '--jsonc'], { stdin: before })).toMatchObject({ status: 0, stdout: after });
  expect(await struple(['fmt', '--check', file])).toMatchObject({ status: 1, stdout: `${file}: not formatted\n` });
  expect(await struple(['fmt', '--write', '--jsonc', dirname(file)])).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(file, 'utf8')).toBe(after);
  expect(await struple(['fmt', '--check', file])).toMatchObject({ status: 0 });
  expect(await struple(['fmt', scratchFile('a.jsonc', '[1,\n\n2]')])).toMatchObject({ stdout: '[\n  1,\n\n  2\n]\n' });
  const broken = await struple(['fmt', '--write', scratchFile('a.jsonc', '// why\n[1 2]')]);
  expect(broken).toMatchObject({ status: 1, stderr: expect.stringMatching(/:2:4: .*missing-comma/) });
});

test('from JSON to JSON an escaped slash stays', async () => {
  const text = '[\n  "\\/Date(1)\\/",\n  "<\\/script>"\n]\n';
  expect(await struple(['fmt', scratchFile('a.json', text)])).toMatchObject({ status: 0, stdout: text });
});

test('binary in a JSON file is placed rightly while duplicate keys are watched', async () => {
  const { stderr } = await struple([
    'fmt',
    '--duplicate-keys',
    'error',
    scratchFile('x.json', '{"a": ^AQID,\n"b": 1}'),
  ]);
  expect(stderr).toMatch(/x.json:1:7: .*not-json/);
});

test('--write follows a link and keeps the mode', async () => {
  const file = scratchFile('a', 'a:1');
  chmodSync(file, 0o750);
  symlinkSync('a', `${file}.link`);
  await struple(['fmt', '--write', `${file}.link`]);
  expect(lstatSync(`${file}.link`).isSymbolicLink()).toBe(true);
  expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['a: 1\n', 0o750]);
});

test.each([
  ['has a mistake', 'a.struple', '[1,\n2', 1],
  ['would lose its binary', 'a.json', '[^AQ]', 1],
  ['is formatted', 'a.struple', 'a: 1\n', 0],
])('--write does not touch a file that %s, and goes on', async (_reason, name, text, status) => {
  const [file, next] = [scratchFile(name, text), scratchFile('b', 'b:1')];
  const { ino, mtimeMs } = statSync(file);
  expect((await struple(['fmt', '--write', file, next])).status).toBe(status);
  expect(statSync(file)).toMatchObject({ ino, mtimeMs });
  expect([readFileSync(file, 'utf8'), readFileSync(next, 'utf8')]).toEqual([text, 'b: 1\n']);
});

test.each([[[]], [['--jitless']]])('an escape of a blank stays, in Node with the flags %j', (flags) => {
  const blanks = ['00a0', '1680', '2003', '202f', '205f', '3000', '3164', '2800', '200b', 'db40\\udd00'];
  const record = (space) => `{${blanks.map((hex) => `"\\u${hex}":${space}"é\\u${hex}\u00a0 "`).join(`,${space}`)}}\n`;
  // Enough for the kernel, which `--jitless` does without.
  const file = scratchFile('a.jsonl', record(' ').replaceAll('é', '\\u00e9').repeat(400));
  execFileSync(process.execPath, [...flags, COMMAND, 'fmt', '--write', file], { stdio: 'pipe' });
  expect(new Set(readFileSync(file, 'utf8').split(/(?<=\n)/))).toEqual(new Set([record('')]));
});

test('in Struple too, an escape of a blank stays, in a key as in a value', async () => {
  const stdin = '{"a\\u3164": "10\\u00A0kg", "\\u0062": "\\u0020"}';
  expect((await struple(['fmt', '--indent', '0'], { stdin })).stdout).toBe("{'a\\u3164':'10\\u00A0kg',b:' '}\n");
});
