import { readFileSync, statSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { editFile } from '../../src/node.js';
import { scratchFile } from '../support/scratch.js';

test.each([
  ['tsconfig.json', '{\n  "a": [1] // why\n}', { append: true }, '{\n  "a": [1, "AQ=="] // why\n}'],
  ['a.struple', '\ufeffa: 1', {}, '\ufeffa: ^AQ=='],
  ['a.jsonl', '{"a":1}\n{}\n', {}, '{"a":"AQ=="}\n{"a":"AQ=="}\n'],
])('%s is changed as its name calls for', async (name, before, options, after) => {
  const file = scratchFile(name, before);
  await editFile(file, 'a', Uint8Array.of(1), options);
  expect(readFileSync(file, 'utf8')).toBe(after);
});

test('gzip stays gzip', async () => {
  const file = scratchFile('a.json.gz', gzipSync('{"a": 1, "b": 2}'));
  await editFile(file, 'a', undefined);
  expect(gunzipSync(readFileSync(file)).toString()).toBe('{"b": 2}');
});

test('a file that needs no change, or has a mistake, is not touched', async () => {
  const [fine, broken] = [scratchFile('a.json', '{"a": 1}'), scratchFile('b.json', '{"a": 1,}')];
  const stamps = () => [fine, broken].map((file) => [statSync(file).ino, statSync(file).mtimeMs]);
  const before = stamps();
  await editFile(fine, 'a', 1);
  await editFile(fine, 'b', undefined);
  await expect(editFile(broken, 'a', 2)).rejects.toMatchObject({
    name: 'ParseError',
    code: 'trailing-comma',
    file: broken,
  });
  expect(stamps()).toEqual(before);
});
