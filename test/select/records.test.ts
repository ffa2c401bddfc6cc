import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { select, selectSync } from '../../src/core.js';
import { forSeeds, thrown, valuesOf } from '../support/checks.js';
import { pick } from '../support/documents.js';

test('where judges each document before the path applies, with exact integers', () => {
  const input = '{id: 9007199254740992, n: 1}\n{id: 9007199254740993, n: 2}\nid: 9007199254740993, n: 3\n7\n'.repeat(
    20,
  );
  const values = valuesOf(selectSync(input, 'n', { multiple: true, where: '@.id == 9007199254740993' }));
  expect(values).toEqual(Array(20).fill([2, 3]).flat());
  expect(valuesOf(selectSync('{a: 1}', 'a', { where: '@.b' }))).toEqual([]);
});

test.each([1, 2, 1000])('record separators and marks between records are passed, in chunks of %i', (length) => {
  const input = Buffer.from('\u001e{"a":1}\n\u001e2\n\ufeff{"a":3}\ufeff\u001e\u001e[4]\n');
  const matches = selectSync(
    chunked(input, () => length),
    '$',
    { multiple: true },
  );
  expect(valuesOf(matches)).toEqual([{ a: 1 }, 2, { a: 3 }, [4]]);
});

test('onInvalid loses no good record, and names the line of each bad one', () => {
  const badLines = [
    '{"n":-1',
    '{"n":-1,"b":"cut',
    '{"n":-1,}',
    '<html>',
    'Traceback (most recent call last):',
    '{"n":-1,"b":[',
  ];
  forSeeds(200, (random) => {
    const lines = Array.from({ length: random(60) }, (_, n) =>
      random(5) ? `{"n":${n},"é":[{}]}` : pick(random, badLines),
    );
    const text = lines.join(pick(random, ['\n', '\r\n'])) + pick(random, ['', '\n']);
    const source = random(4) ? chunked(Buffer.from(text), () => 1 + random(400)) : `\ufeff${text}`;
    const reported = [];
    const options = { multiple: true, trusted: random(2) === 0, onInvalid: ({ line }) => reported.push(line - 1) };
    const values = valuesOf(selectSync(source, 'n', options));
    const indices = (isBad) => [...lines.keys()].filter((index) => badLines.includes(lines[index]) === isBad);
    expect([values, reported], text).toEqual([indices(false), indices(true)]);
  });
});

test('with onInvalid, a limit on a match is still placed rightly', () => {
  const read = () => [
    ...selectSync('oops\n{a: [1, 2, 3]}', 'a', { multiple: true, maxValueLength: 3, onInvalid() {} }),
  ];
  expect(thrown(read)).toMatchObject({ code: 'max-value-length', line: 2, column: 5, offset: 9 });
});

test('onInvalid needs multiple', () => {
  expect(thrown(() => [...selectSync('1', '$', { onInvalid() {} })]).code).toBe('invalid-option');
});

test.each([{ where: '@.a' }, { onInvalid() {} }, {}])(
  'a long record arrives at once, with options %#',
  async (options) => {
    const source = new PassThrough();
    const records = select(source, 'a', { multiple: true, ...options });
    for (const a of [1, 2]) {
      source.write(`{b: '${'x'.repeat(2000)}', a: ${a}}\n`);
      expect((await records.next()).value.value).toBe(a);
    }
    await records.return();
  },
);
