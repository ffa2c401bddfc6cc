import { readdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { editFile, parseFile } from '../../src/node.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const NUMBERS = Array.from({ length: 20 }, (_, index) => index);

test('edits of one file that overlap all apply in order, by any of its names, and after one that fails', async () => {
  const path = scratchFile('a.json', '{"list": []}');
  symlinkSync(path, `${path}.json`);
  const failed = editFile(path, 'list.a', 1).catch(({ code }) => code);
  await Promise.all(NUMBERS.map((n) => editFile(n % 2 ? path : `${path}.json`, 'list', n, { append: true })));
  expect([await failed, await parseFile(path)]).toEqual(['wrong-type', { list: NUMBERS }]);
});

test('many files are saved at once, and leave no listener or temporary file behind', async () => {
  const folder = scratchFolder();
  const listeners = () => ['SIGINT', 'SIGTERM', 'exit'].map((name) => process.listenerCount(name));
  const before = listeners();
  const paths = NUMBERS.map((n) => scratchFile(`${n}.json`, '{}', folder));
  await Promise.all(paths.map((path, n) => editFile(path, 'n', n)));
  expect(await Promise.all(paths.map((path) => parseFile(path)))).toEqual(NUMBERS.map((n) => ({ n })));
  expect([listeners(), readdirSync(folder).length]).toEqual([before, NUMBERS.length]);
});
