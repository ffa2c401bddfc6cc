import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ValueError, validate } from '../../src/core.js';
import { loadOwnSchema, loadSchema } from '../../src/node.js';
import { struple } from '../support/command.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

/** Writes the files, and gives a function from a name to its path. */
function project(files) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    scratchFile(name, Buffer.isBuffer(contents) ? contents : JSON.stringify(contents), folder);
  }
  return (name) => join(folder, name);
}

const NULL = { type: 'null' };
const messages = (text, schema) => validate(text, { schema }).map(({ message }) => message);

test.each([
  [
    'a URL that a file beside it has as its $id',
    'https://a.invalid/x',
    { 'y.json': { $id: 'https://a.invalid/x', ...NULL } },
  ],
  ['the same without its ending', 'https://a.invalid/x', { 'x.json': { $id: 'https://a.invalid/x.json', ...NULL } }],
  ['a name without its ending', 'part', { 'part.json': NULL, 'part/other.json': {} }],
  ['a compressed file', 'part.json.gz', { 'part.json.gz': gzipSync('{"type": "null"} // only') }],
])('a $ref may be %s', async (_, $ref, files) => {
  const path = project({ 'root.json': { $id: 'https://b.invalid/root.json', $ref }, ...files });
  expect(messages('1', await loadSchema(pathToFileURL(path('root.json'))))).toEqual(['Expected null but found 1']);
});

test.each([
  [{ 'x.json': NULL }, /the network is never used/],
  [{ 'x.json': { $id: 'https://a.invalid/x.json' }, 'y.json': { $id: 'https://a.invalid/x.json', ...NULL } }, /either/],
])('a file is not taken for a URL on a guess, among %j', async (files, words) => {
  const loading = loadSchema(project({ 'root.json': { $ref: 'https://a.invalid/x.json' }, ...files })('root.json'));
  await expect(loading).rejects.toThrow(ValueError);
  await expect(loading).rejects.toThrow(words);
});

test('a fault in a file that is referred to is shown in that file', async () => {
  const path = project({ 'root.json': { $ref: 'part.json' }, 'part.json': { minimum: 'a' } });
  await expect(loadSchema(path('root.json'))).rejects.toThrow(/part\.json:1:12: error: \$\.minimum: Expected a number/);
});

test('loadOwnSchema follows the $schema of each value, and says what it did not check', async () => {
  const path = project({ 'schemas/a.json': { required: ['a'] }, 'known/b.json': { $id: 'urn:b', required: ['b'] } });
  const schema = await loadOwnSchema(path('data/one.json'), { references: [path('known')] });
  expect(messages('{"$schema": "../schemas/a.json"}', schema)).toEqual(['The key "a" is missing: add it']);
  expect(messages('{"$schema": "urn:b"}', schema)).toEqual(['The key "b" is missing: add it']);
  expect(messages('{"$schema": "http://json-schema.org/draft-07/schema#", "type": 1}', schema)).toHaveLength(1);
  expect(schema.warnings).toEqual([]);
  for (const text of ['{"$schema": "https://a.invalid/s"}', '[]', '{}']) expect(messages(text, schema)).toEqual([]);
  expect(schema.warnings).toEqual([
    expect.stringMatching(/not checked.*a\.invalid/),
    expect.stringMatching(/no \$schema key/),
  ]);
  expect(() => messages('{"$schema": "../schemas"}', schema)).toThrow(/is no file/);
});

describe('check', () => {
  test('applies every --schema, and says the same thing once', async () => {
    const path = project({ 'a.json': { required: ['a', 'c'] }, 'b.json': { required: ['b', 'c'] } });
    const flags = ['--schema', path('a.json'), '--schema', path('b.json')];
    const { status, stdout } = await struple(['check', ...flags], { stdin: '{}' });
    expect([status, stdout.match(/(?<=key ")\w/g)]).toEqual([1, ['a', 'c', 'b']]);
  });

  test('--ref takes files and folders, and the schemas that a folder holds are not checked as data', async () => {
    const path = project({
      'root.json': { type: 'array', prefixItems: [{ $ref: 'urn:a' }, { $ref: 'urn:b' }] },
      'refs/deep/a.json': { $id: 'urn:a', ...NULL },
      'more/b.json': { $id: 'urn:b', ...NULL },
      'data.json': [1, 2],
    });
    const flags = ['--schema', path('root.json'), '--ref', path('refs'), '--ref', path('more/b.json')];
    const { stderr } = await struple(['check', path('.'), ...flags]);
    expect(stderr).toBe('Checked 4 files: 2 errors in 1 file\n');
    expect(await struple(['check', '--ref', path('refs')], { stdin: '1' })).toMatchObject({ status: 2 });
    expect(await struple(['check', ...flags, '--ref', path('absent')], { stdin: '1' })).toMatchObject({ status: 2 });
  });

  test('--own-schema checks each document and record by its own key, and says what it could not', async () => {
    const path = project({
      's.json': { required: ['a'] },
      'bad.json': { $schema: 's.json' },
      'log.jsonl': Buffer.from('{"$schema": "s.json", "a": 1}\n{"$schema": "s.json"}\n'),
      'remote.json': { $schema: 'https://a.invalid/s' },
    });
    const { status, stdout, stderr } = await struple(['check', path('.'), '--own-schema', '--quiet']);
    expect([status, stdout.match(/\w+\.jsonl?:\d/g)]).toEqual([1, ['bad.json:1', 'log.jsonl:2']]);
    expect(stderr).toMatch(/remote\.json: warning: it was not checked.*\n.*no \$schema key in 1 file\n/);
    expect(await struple(['check', path('bad.json')])).toMatchObject({ status: 0 });
    expect((await struple(['check', path('s.json'), '--own-schema'])).stderr).toMatch(/no \$schema key/);
  });

  test('--own-schema goes on after a document whose schema is missing, and ends with status 2', async () => {
    const path = project({ 'a.json': { $schema: 'absent.json' }, 'b.json': {} });
    expect(await struple(['check', path('.'), '--own-schema'])).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/b\.json: valid/),
      stderr: expect.stringMatching(/a\.json: its \$schema absent\.json is no file/),
    });
  });

  test("a schema's warning is given once, and does not fail the check", async () => {
    const path = project({ 's.json': { type: 'string', nullable: true }, 'a.json': null, 'b.json': null });
    const { status, stderr } = await struple(['check', path('.'), '--schema', path('s.json'), '--quiet']);
    expect(status).toBe(0);
    expect(stderr).toMatch(/^struple: warning: .*s\.json#\/nullable: .*\n$/);
  });
});
