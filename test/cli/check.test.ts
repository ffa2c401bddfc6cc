import { Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { run } from '../../src/cli/run.js';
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

/** `line:column severity code` for each finding, with the status. */
async function verdict(args, stdin) {
  const { status, stdout } = await struple(['check', '--reporter', 'json', ...args], { stdin });
  const describe = ({ line, column, severity, code }) => `${line}:${column} ${severity} ${code}`;
  return [status, ...JSON.parse(stdout).map(describe)];
}

const PADDING = ' '.repeat(17e6);

test('a large file gets every mistake, and a large pipe its duplicate keys', async () => {
  const text = `[{a: 1, a: 2},${PADDING}\nNone,\nTrue]`;
  const [duplicate, first] = ['1:9 warning duplicate-key', '2:1 error foreign-literal'];
  expect(await verdict([scratchFile('a', text)])).toEqual([1, duplicate, first, '3:1 error foreign-literal']);
  expect(await verdict([], text)).toEqual([1, duplicate, first]);
});

test.each([
  ['--max-keys', '{a: 1, b: 2, c: 3}', '1:14 error max-keys'],
  ['--max-keys', '{a: 1, a: 2, a: 3}', '1:14 error max-keys'],
  ['--max-containers', '[[], []]', '1:6 error max-containers'],
  ['--max-containers', '[^AA, ^AA]', '1:7 error max-containers'],
  ['--max-depth', '[[[]]]', '1:3 error max-depth'],
  ['--max-integer-digits', '[123]', '1:2 error max-integer-digits'],
])('%s holds at every size, and for each record: %s', async (flag, text, finding) => {
  for (const [args, stdin] of [
    [[], text],
    [[], text + PADDING],
    [['--lines'], `${text}\n${'[]\n[\n]\n'.repeat(500)}`],
  ]) {
    const [status, ...findings] = await verdict([flag, '2', ...args], stdin);
    expect([status, findings.filter((one) => one.includes('error'))]).toEqual([1, [finding]]);
  }
});

test('a file that is named as JSON and is only Struple passes, with a warning', async () => {
  const file = scratchFile('a.json', '{port: 80, host: 1}');
  expect(await verdict([file])).toEqual([0, '1:2 warning not-json']);
  expect((await struple(['check', file])).stdout).toContain('valid Struple, but not JSON');
  expect(await verdict([file, '--dialect', 'struple'])).toEqual([0]);
  expect(await verdict([file, '--dialect', 'auto'])).toEqual([1, '1:2 error not-json', '1:12 error not-json']);
  expect(await verdict([scratchFile('a.json', '{port: 80,}')])).toEqual([1, '1:10 error trailing-comma']);
  expect(await verdict([scratchFile('a.jsonl', '{"a":1}\n{a:2}\n{a:3}\n')])).toEqual([0, '2:2 warning not-json']);
});

test('a file with comments passes if its name calls for JSONC', async () => {
  const file = scratchFile('tsconfig.json', '{"a": 1, // why\n}');
  for (const dialect of ['jsonc', 'auto']) expect(await verdict([file, '--dialect', dialect])).toEqual([0]);
  expect((await struple(['check', file])).status).toBe(0);
  expect((await struple(['check', file, '--dialect', 'json'])).status).toBe(1);
  expect((await struple(['check', scratchFile('a.json', '{"a": 1 // why\n}')])).status).toBe(1);
  expect((await struple(['check', scratchFile('tsconfig.json', '{a: 1}')])).status).toBe(0);
});

test.each([
  ['log', '{"a":1}\nError: 503\n{"a":2}\n', ['2:1']],
  ['log', 'Error: 503\n"Error": 504\n{"a":1}\n', ['1:1', '2:1']],
  ['log', 'a: 1\na: 2\n', []],
  ['log', '{"a":1} {"a":2}\n{\n}\n', []],
  ['a.jsonl', '{"a":1}{"a":2}{"a":3}\n{\n}\n1 2\n[]\n', ['1:8', '2:1', '4:3']],
  ['a.ndjson', 'Error: 503\n', ['1:1']],
])('in %s, %j is valid, and its layout is warned of at %j', async (name, text, places) => {
  const warnings = places.map((place) => `${place} warning record-layout`);
  expect(await verdict([scratchFile(name, text), '--lines'])).toEqual([0, ...warnings]);
});

test('a duplicate key in a record is a warning', async () => {
  const stdin = `${'{"a":1}\n'.repeat(100)}{"a":1,"a":2}\n{\n"b":1,\n"b":2}`;
  expect(await verdict(['--lines'], stdin)).toEqual([0, '101:8 warning duplicate-key', '104:1 warning duplicate-key']);
});

test('a gzip file that is cut off fails for that reason, though its text is whole', async () => {
  const cut = gzipSync('{"a":1,"a":2}').subarray(0, -3);
  for (const args of [[], ['--lines']]) {
    const [status, ...findings] = await verdict(args, cut);
    expect([status, findings.at(-1)]).toEqual([1, expect.stringContaining('invalid-gzip')]);
  }
});

test('with its output closed, check still ends in its true verdict', async () => {
  const [good, bad] = [scratchFile('good.json', '[]'), scratchFile('bad.json', '[')];
  const statusOf = (args, stdin) => {
    const stdout = new Writable({ write: (_, __, done) => done(Object.assign(new Error(), { code: 'EPIPE' })) });
    const stderr = new Writable({ write: (_, __, done) => done() });
    return run(['check', ...args], { stdin, stdout, stderr, env: {} });
  };
  async function* endless() {
    for (;;) yield Buffer.from('oops\n');
  }
  expect(await statusOf([good, good, bad])).toBe(1);
  expect(await statusOf([good, good, `${good}.absent`])).toBe(2);
  expect(await statusOf([good, good])).toBe(0);
  expect(await statusOf(['--lines'], endless())).toBe(1);
});

test('JSONC of comments alone passes with a warning, but an empty file or an open comment does not', async () => {
  const checked = (text, ...flags) => struple(['check', scratchFile('a.jsonc', text), ...flags]);
  for (const flags of [[], ['--dialect', 'auto']]) {
    const stdout = expect.stringContaining('warning: The file has only comments');
    expect(await checked('// off\n/* too */\n', ...flags)).toMatchObject({ status: 0, stdout });
    expect((await checked(' \n', ...flags)).status).toBe(1);
    expect((await checked('/* off', ...flags)).status).toBe(1);
  }
});
