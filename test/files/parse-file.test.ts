import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { ParseError } from '../../src/core.js';
import { editFile } from '../../src/files/edit-file.js';
import { parseFile } from '../../src/files/parse-file.js';
import { scratchFile } from '../support/scratch.js';

test.each([
  ['a.struple', "a: 'é'"],
  ['tsconfig.json', '{"a": "é", // why\n}'],
  ['a.jsonc.gz', gzipSync('/* why */ {"a": "é"}')],
  ['a.json', Buffer.from('\ufeff{"a": "é"}', 'utf16le')],
  ['-', "a: 'é'"],
])('%s is read as its name and its bytes say', async (name, contents) => {
  const path = scratchFile(name, contents);
  expect([await parseFile(path), await parseFile(pathToFileURL(path))]).toEqual([{ a: 'é' }, { a: 'é' }]);
});

test('options outrank the name', async () => {
  const path = scratchFile('a.json', Buffer.from("a: 'é', n: 1", 'latin1'));
  const options = { dialect: 'struple', encoding: 'latin1', integers: 'bigint' } as const;
  expect(await parseFile(path, options)).toEqual({ a: 'é', n: 1n });
});

test.each([
  ['a.json', '{a: 1}', {}, 'not-json'],
  ['a.json', '{"a": 1}', { schema: z.object({ a: z.string() }) }, 'schema'],
  ['a.json', '[1, 2, 3]', { maxLength: 5 }, 'max-length'],
  ['a.json.gz', gzipSync(`"${'a'.repeat(1e6)}"`), { maxLength: 5000 }, 'max-length'],
  ['a.json.gz', '', {}, 'invalid-gzip'],
  ['a.jsonl', '{}\n{}\n', {}, 'trailing-content'],
])('a mistake in %s names the file (%#)', async (name, contents, options, code) => {
  const file = scratchFile(name, contents);
  const error = await parseFile(file, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({ code, file, line: expect.any(Number), message: expect.stringContaining(`${file}: `) });
});

test('a missing file, and a wrong argument, are rejections', async () => {
  await expect(parseFile(`${scratchFile('a', '')}.json`)).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(parseFile(5)).rejects.toMatchObject({ code: 'invalid-argument' });
  await expect(parseFile(scratchFile('a', '1'), { dialect: 'yaml' })).rejects.toMatchObject({ code: 'invalid-option' });
});

test('editFile refuses a schema, which it would not apply', async () => {
  const file = scratchFile('a.json', '{"port": 80}');
  const schema = { '~standard': { validate: (value) => ({ value }) } };
  await expect(editFile(file, 'port', 1, { schema })).rejects.toMatchObject({ code: 'invalid-option' });
  expect(await parseFile(file)).toEqual({ port: 80 });
});
