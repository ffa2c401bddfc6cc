import { expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { selectSync, summarize, toJson, typeOf } from '../../src/core.js';
import { forSeeds, valuesOf } from '../support/checks.js';
import { struple } from '../support/command.js';
import { pick } from '../support/documents.js';
import { randomSequence, SEEDS } from '../support/streams.js';

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test('an entry for each path, in the order in which they were met', async () => {
  const text = `{id: null, '2': [1, 2.5]}\n{id: 7, "unit price": {'a\\n': ^AQ==}}\n`;
  expect(await summarize(text, { multiple: true })).toStrictEqual([
    { path: '$', count: 2, types: { object: 2 } },
    { path: '$.id', count: 2, types: { null: 1, integer: 1 }, example: 7 },
    { path: "$['2']", count: 1, types: { array: 1 } },
    { path: "$['2'][*]", count: 2, types: { integer: 1, float: 1 }, example: 1 },
    { path: "$['unit price']", count: 1, types: { object: 1 } },
    { path: "$['unit price']['a\\u000a']", count: 1, types: { binary: 1 }, example: Uint8Array.of(1) },
  ]);
});

test('the kernel and the size of chunks change nothing, and select takes each path', async () => {
  const cases = [];
  forSeeds(Math.ceil(SEEDS / 5), (random) =>
    cases.push([randomSequence(random, false), pick(random, [1, 300, 65_536])]),
  );
  for (const [{ text, multiple }, size] of cases) {
    const bytes = Buffer.from(text);
    const entries = await summarize(bytes, { multiple, simd: false, details: true });
    expect(
      await summarize(
        chunked(bytes, () => size),
        { multiple, details: true },
      ),
    ).toEqual(entries);
    for (const { path, types } of entries.filter((_, index) => index % 25 === 0)) {
      // `[*]` takes the members of an object too, so it may find more.
      const kinds = valuesOf(selectSync(bytes, path, { multiple })).map(typeOf);
      for (const [kind, count] of Object.entries(types)) {
        expect(kinds.filter((each) => each === kind).length, path).toBeGreaterThanOrEqual(count);
      }
    }
  }
});

test('an object with very many keys is summed up as one member', async () => {
  const users = Object.fromEntries(many(5000, (id) => [`user${id}`, { id, seen: { [`day${id}`]: true } }]));
  expect(
    (await summarize(toJson({ users, after: 1 }))).map(({ path, count, example }) => [path, count, example]),
  ).toEqual([
    ['$', 1, undefined],
    ['$.users', 1, undefined],
    ['$.users.*', 5000, undefined],
    ['$.users.*.id', 5000, 0],
    ['$.users.*.seen', 5000, undefined],
    ['$.users.*.seen.*', 5000, true],
    ['$.after', 1, 1],
  ]);
});

test('the paths are bounded even if no one object has very many keys', async () => {
  const inner = `{${many(600, (index) => `k${index}: 1`)}}`;
  const entries = await summarize(`{${many(600, (index) => `k${index}: ${inner}`)}}`);
  expect(entries.length).toBeLessThan(1000);
  expect(entries.reduce((sum, { types }) => sum + (types.integer ?? 0), 0)).toBe(360_000);
});

test('a mistake is thrown, and closes the source', async () => {
  let isClosed = false;
  async function* source() {
    try {
      yield '[1, 2 3]';
      yield ' '.repeat(10_000);
      yield '4';
    } finally {
      isClosed = true;
    }
  }
  await expect(summarize(source())).rejects.toMatchObject({ code: 'missing-comma' });
  expect(isClosed).toBe(true);
});

test('the command shows how often a member is there, and marks what a double would round', async () => {
  const stdin = `{id: 9007199254740993, note: 'a\\u001b'}\n{id: 1}\n{id: null}\n`;
  expect((await struple(['summarize', '--lines'], { stdin })).stdout.split('\n')).toEqual([
    'path    count  present  types                 example',
    '$           3           object',
    '$.id        3     100%  integer(!) 2, null 1  9007199254740993',
    "$.note      1      33%  string                'a\\u001b'",
    expect.stringContaining('(!) Some of these integers would be rounded'),
    '',
  ]);
  expect((await struple(['summarize', '--lines', '-j'], { stdin })).stdout.split('\n')[1]).toBe(
    '{"path":"$.id","count":3,"types":{"null":1,"integer":2},"example":9007199254740993}',
  );
});

test.each([1, 200])('a repeated key makes a member no more present, among %i', async (count) => {
  const entries = await summarize('{"a":1,"a":2}\n{}\n'.repeat(count), { multiple: true, details: true });
  expect(entries[1]).toMatchObject({ path: '$.a', count: 2 * count, presence: 0.5 });
});

test('a long example is cut, and not inside a character', async () => {
  const [, { example }] = await summarize(toJson([`a${'😀'.repeat(10_000)}`]));
  expect(example).toBe(`a${'😀'.repeat(8191)}`);
});
