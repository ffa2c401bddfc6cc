import { expect, test } from 'vitest';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

const headings = (stdout) => stdout.match(/^\S+:\d+:\d+: \w+/gm);

test('a valid input is named, unless --quiet', async () => {
  expect(await struple(['check'], { stdin: 'a: 1' })).toMatchObject({ status: 0, stdout: '<stdin>: valid\n' });
  expect(await struple(['check', '-q', '-'], { stdin: 'a: 1' })).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test('every mistake has its place and an excerpt', async () => {
  const { status, stdout } = await struple(['check'], { stdin: '{\n  a: None,\n}' });
  expect(status).toBe(1);
  expect(headings(stdout)).toEqual(['<stdin>:2:6: error', '<stdin>:2:10: error']);
  expect(stdout).toContain(' 2 |   a: None,\n   |      ^^^^\n');
});

test('a duplicate fails only when asked', async () => {
  const stdin = 'a: 1, a: 2';
  expect(await struple(['check'], { stdin })).toMatchObject({ status: 0, stdout: expect.stringContaining('warning') });
  expect((await struple(['check', '--duplicate-keys', 'error'], { stdin })).status).toBe(1);
});

test('it goes on after a bad or missing file', async () => {
  const [bad, good] = [scratchFile('bad.json', '[1,]'), scratchFile('good.json', '[1]')];
  const { status, stdout, stderr } = await struple(['check', bad, `${good}.absent`, good]);
  expect(status).toBe(2);
  expect(headings(stdout)).toEqual([`${bad}:1:3: error`]);
  expect(stdout).toContain(`${good}: valid`);
  expect(stderr).toBe(`struple: ${good}.absent: no such file or directory\n`);
});

test('--reporter json gives one array', async () => {
  const args = ['check', '--dialect', 'json', '--reporter', 'json'];
  const { status, stdout } = await struple(args, { stdin: '{a: 1}' });
  expect([status, JSON.parse(stdout)]).toMatchObject([1, [{ file: '<stdin>', code: 'not-json', line: 1, column: 2 }]]);
  expect(await struple(args, { stdin: '{}' })).toMatchObject({ status: 0, stdout: '[]\n' });
});

test('--lines reports each bad record by its line', async () => {
  const lines = ['{"a": 1}', '{"a": [1', '{"a": 3}', '', '{"a": "open', '{"a": 6,}', '"caf\xe9"', '{', '  "b": 9', '}'];
  const { status, stdout } = await struple(['check', '--lines'], { stdin: Buffer.from(lines.join('\r\n'), 'latin1') });
  expect(status).toBe(1);
  expect(headings(stdout).map((heading) => Number(heading.split(':')[1]))).toEqual([2, 5, 6, 7]);
});

test('a file too large to hold is streamed to its first mistake', async () => {
  const rows = `'${'x'.repeat(97)}',\n`.repeat(200_000);
  expect((await struple(['check', scratchFile('a', `[${rows}1]`)])).status).toBe(0);
  const { status, stdout, stderr } = await struple(['check'], { stdin: ['[', rows, ' None, True]'] });
  expect([status, headings(stdout)]).toEqual([1, ['<stdin>:200001:2: error']]);
  expect(stdout).toContain('None, True]');
  expect(stderr).toContain('later mistakes went unchecked');
});

test('a limit is named by its flag', async () => {
  const { status, stdout } = await struple(['check', '--max-depth', '1'], { stdin: '[[]]' });
  expect([status, stdout]).toEqual([1, expect.stringContaining('raise --max-depth')]);
});

test.each(['a: 1,\nb: 2\na: 3,\nb: 4', '{\n"a":1\n}\n{\n"a":2\n}\n', '{"a":"x\ny"}\n1 2'])(
  '--lines accepts what a reader does: %j',
  async (stdin) => {
    expect(await struple(['check', '--lines'], { stdin })).toMatchObject({ status: 0, stdout: '<stdin>: valid\n' });
    const { stdout } = await struple(['check', '--lines'], { stdin: `{"cut":\n[]\n[]\n${stdin}\n[,]` });
    expect(headings(stdout)).toEqual(['<stdin>:1:8: error', `<stdin>:${stdin.split('\n').length + 4}:2: error`]);
    expect(stdout).toContain('The record ends inside');
  },
);

test('--max-length bounds a streamed file too', async () => {
  const { status, stdout } = await struple(['check', '--max-length', '1000'], { stdin: `[${' '.repeat(17e6)}]` });
  expect([status, stdout]).toEqual([1, expect.stringContaining('[max-length]')]);
});
