import { expect, test } from 'vitest';
import { struple } from '../support/command.js';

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
