import { Readable, Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { run } from '../../src/cli/run.js';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

const stdin = "rows: [{id: 9007199254740993, name: 'a\\nb'}, {id: 2, name: 'c'}], photo: ^/wA=";

test.each([
  [['get', 'rows[*].id'], '9007199254740993\n2\n'],
  [['get', 'rows[1]', '--trusted'], "{id:2,name:'c'}\n"],
  [['get', 'rows[1]', '--to', 'json'], '{"id":2,"name":"c"}\n'],
  [['get', '..name'], "'a\\nb'\n'c'\n"],
  [['get', '..name', '--raw', '--first'], 'a\nb\n'],
  [['template', '{rows[-1].name}: {{{rows[0].id}}}'], 'c: {9007199254740993}\n'],
  [['template', '{absent}', '--missing', '-'], '-\n'],
])('%j', async (args, stdout) => {
  expect(await struple(args, { stdin })).toMatchObject({ status: 0, stdout, stderr: '' });
});

test('get --raw gives binary as its bytes, but not to a terminal', async () => {
  expect((await struple(['get', 'photo', '--raw'], { stdin })).bytes).toEqual(Buffer.of(255, 0));
  expect((await struple(['get', 'photo', '--raw'], { stdin, isTTY: true })).stdout).toBe('/wA=\n');
});

test('get fails where there is no match', async () => {
  expect(await struple(['get', 'absent'], { stdin })).toMatchObject({ status: 1, stdout: '' });
});

test('get prints the matches of cut-off input, then fails', async () => {
  const result = await struple(['get', '[*]'], { stdin: '[{n: 1}, {n: 2}' });
  expect(result).toMatchObject({ status: 1, stdout: '{n:1}\n{n:2}\n', stderr: expect.stringContaining('cut off') });
});

test('get --first stops reading', async () => {
  function* endless() {
    yield '[';
    for (;;) yield '1, ';
  }
  expect(await struple(['get', '[*]', '--first'], { stdin: endless() })).toMatchObject({ status: 0, stdout: '1\n' });
});

test('template --lines fills each record, and names the line of one that lacks the path', async () => {
  const result = await struple(['template', 'n={n}', '--lines'], { stdin: '{n: 1}\n{n: 2}\n{m: 3}\n' });
  expect(result).toMatchObject({ status: 1, stdout: 'n=1\nn=2\n', stderr: expect.stringContaining('on line 3') });
});

test('template prints nothing for a document that proves invalid', async () => {
  expect(await struple(['template', '{n}'], { stdin: '{n: 1} x' })).toMatchObject({ status: 1, stdout: '' });
});

const LOG = `{"level":"info","n":1.50,"user":{"id":7,"name":"a"}}
{"level":"error","user":{"name":"b","id":9007199254740993},"n":2e3}
`;

test.each([
  [
    ['get', '$', '--where', "@.level == 'error'", '--pick', 'n,user.id', '-j'],
    '{"user":{"id":9007199254740993},"n":2e3}\n',
  ],
  [
    ['get', 'user', '--pick', "['name'], absent.x"],
    "{name:'a'}\n{name:'b'}\n",
    'struple: note: no match has absent.x\n',
  ],
  [['get', '..id', '--count'], '2\n'],
  [['get', 'user.id', '--integers', 'number', '-j'], '7\n9007199254740992\n'],
  [['template', '{n} {user}', '--where', '@.n < 2'], "1.50 {id:7,name:'a'}\n"],
])('%j on records', async (args, stdout, stderr = '') => {
  expect(await struple([...args, '--lines'], { stdin: LOG })).toMatchObject({ status: 0, stdout, stderr });
});

test('get and template keep digits and key order', async () => {
  const stdin = '{"b":12345678901234567.89,"1":19.90}';
  expect((await struple(['get', '$', '-j'], { stdin })).stdout).toBe(`${stdin}\n`);
  expect((await struple(['template', '{b} {$}'], { stdin })).stdout).toBe(
    "12345678901234567.89 {b:12345678901234567.89,'1':19.90}\n",
  );
});

test('several files are read in turn, and one that fails does not stop the rest', async () => {
  const files = [scratchFile('a.jsonl', LOG), scratchFile('b.json', '{'), scratchFile('c.ndjson.gz', gzipSync(LOG))];
  const result = await struple(['get', 'user.name', '--raw', ...files]);
  expect(result).toMatchObject({ status: 1, stdout: 'a\nb\na\nb\n', stderr: expect.stringContaining('b.json:1:') });
  expect(await struple(['get', 'n', '--count', ...files])).toMatchObject({ status: 1, stdout: '' });
  expect(await struple(['get', 'n', '--first', files[0], files[2]])).toMatchObject({ status: 0, stdout: '1.50\n' });
});

test('--skip-invalid reports each bad record, and their number', async () => {
  const { status, stdout, stderr } = await struple(['get', 'a', '--skip-invalid'], {
    stdin: '{"a":1}\n{"a":25\n<p>\n{"a":3}',
  });
  expect([status, stdout]).toEqual([0, '1\n3\n']);
  expect(stderr).toMatch(/^<stdin>:2:.*^<stdin>:3:.*^<stdin>: skipped 2 invalid records\n$/ms);
});

test('a record that is cut off gives no match, and is named', async () => {
  const result = await struple(['get', 'a', '--lines'], { stdin: '{"a":1}\n{"a":25\n{"a":3}\n' });
  expect(result).toMatchObject({ status: 1, stdout: '1\n', stderr: expect.stringMatching(/^<stdin>:2:/) });
});

test('JSONC is read with --dialect', async () => {
  const file = scratchFile('tsconfig.json', '// one\n{"a": [1.0, /* é */ 2,],}');
  expect((await struple(['get', 'a', '--dialect', 'auto', file])).stdout).toBe('[1.0,2]\n');
  const broken = await struple(['get', 'a', '--dialect', 'jsonc'], { stdin: '// one\n{"a": 1 2}' });
  expect(broken).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/^<stdin>:2:9/) });
});

test.each([[['get', 'a', '--raw']], [['template', '{a}']]])(
  '%j is harmless on a terminal, and untouched in a pipe',
  async (args) => {
    const stdin = '{"a":"\\u001b[2J\u009b\u202e"}';
    expect((await struple(args, { stdin, isTTY: true })).stdout).toBe('␛[2J<U+009B><U+202E>\n');
    expect((await struple(args, { stdin })).stdout).toBe('\u001b[2J\u009b\u202e\n');
  },
);

test('a match of several megabytes is printed whole', async () => {
  const rows = JSON.stringify(Array.from({ length: 150_000 }, (_, id) => ({ id, s: '^x' })));
  const { stdout } = await struple(['get', 'rows', '-j', '--raw'], { stdin: `{"rows":${rows}}` });
  expect(stdout === `${rows}\n`).toBe(true);
});

test('matches inside one another go out as they are made', async () => {
  const stdin = `${'{a:'.repeat(50)}'${'x'.repeat(600_000)}'${'}'.repeat(50)}`;
  let largest = 0;
  const stdout = new Writable({
    write(chunk, _encoding, done) {
      largest = Math.max(largest, chunk.length);
      done();
    },
  });
  const streams = { stdin: Readable.from([Buffer.from(stdin)]), stdout, stderr: stdout, env: {} };
  expect(await run(['get', '..a'], streams)).toBe(0);
  expect(largest).toBeLessThan(1e6);
});

test('template honours --max-depth', async () => {
  const stdin = `${'['.repeat(1001)}${']'.repeat(1001)}`;
  expect(await struple(['template', '{$}', '--max-depth', '2000'], { stdin })).toMatchObject({
    status: 0,
    stdout: `${stdin}\n`,
  });
});

test('the usual slips get a hint', async () => {
  const file = scratchFile('a.json', '{}');
  expect((await struple(['get', file])).stderr).toContain('a path must come before it');
  expect(await struple(['get', '.', file])).toMatchObject({ status: 2, stderr: expect.stringContaining("'$'") });
  expect(await struple(['get', 'a', file])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('nothing is at a'),
  });
  expect((await struple(['template', '{rows[*].a}', file])).stderr).toContain('struple get');
});

test('--where and --pick may be given twice, and all apply', async () => {
  const args = ['get', '$', '--lines', '--where', '@.a > 1', '--where', '@.b', '--pick', 'a', '--pick', 'c.d'];
  const records = '{a: 1, b: 1}\n{a: 2}\n{a: 3, b: 1, c: {d: [1], e: 2}}\n';
  expect((await struple(args, { stdin: records })).stdout).toBe('{a:3,c:{d:[1]}}\n');
});

test.each([
  ['get', '$', '--where', '!search(@.m, "\\\\d+")'],
  ['get', '[?!match(@, "(?i)a")]'],
  ['template', '{m}', '--where', '!search(@.m, "\\\\d+")'],
])('%s warns of a pattern that is not I-Regexp', async (...args) => {
  const { status, stderr } = await struple(args, { stdin: "m: '1'" });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/warning: .*I-Regexp/)]);
});

test('get names a key with dots that its path missed', async () => {
  const read = async (path) => (await struple(['get', path], { stdin: '{"x": {"editor.tabSize": 2}}' })).stderr;
  expect(await read('x.editor.tabSize')).toContain("did you mean $.x['editor.tabSize']?");
  expect(await read('x.editor.other')).toBe('struple: nothing is at x.editor.other\n');
});

test('get takes comments in a file whose name calls for them', async () => {
  const file = scratchFile('a.jsonc', '// The port\n{"a": [1, /* two */ 2,],\n "b": 1e999}');
  expect(await struple(['get', 'a', file])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a.jsonc:3:7'),
  });
  const valid = scratchFile('tsconfig.json', '// The port\n{"a": [1, /* two */ 2,],}');
  expect(await struple(['get', 'a', valid])).toMatchObject({ status: 0, stdout: '[1,2]\n' });
});

test('--pick copies a member that is longer than any batch', async () => {
  const rows = Array.from({ length: 150_000 }, (_, id) => ({ id, name: "it's é" }));
  const { stdout } = await struple(['get', '$', '--pick', 'rows', '-j'], { stdin: JSON.stringify({ a: 1, rows }) });
  expect(stdout === `${JSON.stringify({ rows })}\n`).toBe(true);
});
