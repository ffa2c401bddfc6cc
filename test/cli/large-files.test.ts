// Past its first megabyte a file is read straight into the kernel's memory, and a trusted one has its lines counted only
// for an error. A pipe is read in neither way, so it says what the results must be.
import { describe, expect, test } from 'vitest';
import { struple } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

const RECORDS = Array.from({ length: 90_000 }, (_, id) => `{"id":${id},"user":{"name":"Zoë 🙂 ${id}"},"tags":[1,2]}`);
const LINES = `${RECORDS.join('\n')}\n`;
const LONG = `{"user":{"name":"${'é'.repeat(1_000_000)}"}}\n`;

async function expectAsFromPipe(args, text) {
  const bytes = Buffer.from(text);
  const path = scratchFile('input', bytes);
  const [file, pipe] = [await struple([...args, path]), await struple(args, { stdin: bytes })];
  expect(file.stderr.replaceAll(path, '<stdin>')).toBe(pipe.stderr);
  expect([file.status, file.bytes.equals(pipe.bytes)]).toEqual([pipe.status, true]);
  return file;
}

describe.each([[[]], [['--trusted']]])('get %j', (flags) => {
  const ofLines = ['get', 'user.name', '--lines', ...flags];
  const ofRows = ['get', 'rows[*].user.name', ...flags];

  test.each([
    ['records', ofLines, LINES, 90_000],
    ['records round one that outgrows the buffer', ofLines, LINES + LONG + LINES, 180_001],
    ['an array', ofRows, `{rows: [${RECORDS}]}`, 90_000],
    ['UTF-16', ofLines, Buffer.from(`\ufeff${LINES}`, 'utf16le'), 90_000],
  ])('finds every match in %s', async (_name, args, text, count) => {
    const { status, stdout } = await expectAsFromPipe(args, text);
    expect([status, stdout.split('\n').length - 1]).toEqual([0, count]);
  });

  test.each([
    ['a last record that is cut off', ofLines, `${LINES}{"user":{"name":"Zo`, ':90001:'],
    [
      'a mistake after a mark and CRLF',
      ofLines,
      `\ufeff${LINES.replaceAll('\n', '\r\n')}{"user":{"name":x}}`,
      ':90001:',
    ],
    ['a mistake on one long line', ofRows, `{rows: [${RECORDS},{user: {name: 01}}]}`, ':1:'],
    ['a bracket that was opened megabytes before', ofRows, `{a: [${RECORDS.join(',\n')}],\nrows: [${RECORDS}`, '90001'],
  ])('places %s', async (_name, args, text, place) => {
    const { status, stderr } = await expectAsFromPipe(args, text);
    expect([status, stderr]).toEqual([1, expect.stringContaining(place)]);
  });

  test('reads two files at once', async () => {
    const paths = [LINES, LINES.replaceAll('Zoë', 'Al')].map((text) => scratchFile('input', text));
    const [one, other] = await Promise.all(paths.map((path) => struple([...ofLines, path])));
    expect(one.stdout.split('\n')).toHaveLength(90_001);
    expect(other.stdout === one.stdout.replaceAll('Zoë', 'Al')).toBe(true);
  });
});

test('check finds the bad records of a large file, and its last one that is cut off', async () => {
  const path = scratchFile('input.ndjson', `${LINES}{"a":1,}\n${LONG}${LINES}{"a":`);
  const { stdout, stderr } = await struple(['check', path]);
  expect((stdout + stderr).match(/(?<=ndjson:)\d+/g)).toEqual(['90001', '180003']);
});

test('convert copies a large array', async () => {
  const text = `[${RECORDS}]\n`;
  const { stdout } = await expectAsFromPipe(['convert', '--to', 'json'], text);
  expect(stdout === text).toBe(true);
});
