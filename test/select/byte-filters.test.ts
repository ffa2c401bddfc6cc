// The kernel decides simple filters on the bytes. Its verdicts must be those of `query`.
import { expect, test, vi } from 'vitest';
import { parse, query } from '../../src/core.js';
import { Evaluator } from '../../src/query/evaluator.js';
import { forSeeds } from '../support/checks.js';
import { pick } from '../support/documents.js';
import { SEEDS, selected } from '../support/streams.js';

const NUMBERS = [
  ...[
    '0',
    '-0',
    '0.0',
    '1',
    '1.0',
    '1e0',
    '10e-1',
    '-1',
    '0.1',
    '0.10000000000000001',
    '0.3',
    '2.5',
    '123456789012345',
  ],
  ...['9007199254740992', '9007199254740993', '9007199254740993.0', '-9007199254740993', '505874924095815681'],
  ...['505874924095815682', '1e21', '1000000000000000000000', `0.${'0'.repeat(50)}1`, '-65.613616999999977'],
];
const STRINGS = [
  ...[
    '""',
    '"a"',
    '"ab"',
    '"\\u0061"',
    '"b"',
    '"é"',
    '"\\u00e9"',
    '"🙂"',
    '"\\ud83d\\ude42"',
    '"\uffff"',
    '"1"',
    '"true"',
  ],
  ...['"a\\nb"', '"a/b"', '"a\\/b"', `"${'long '.repeat(9)}a"`, `"${'long '.repeat(9)}b"`, `"it's"`],
];
const LITERALS = [...NUMBERS, ...STRINGS, 'true', 'false', 'null'];
const VALUES = [...LITERALS, "'a'", "'it\\'s'", '"a\r\nb"', '"\\ud83d"', '^AQID', '[]', '[1]', '{}'];
const MEMBERS = ['@', '@.a', '@.a', '@.a', '@.b', '@.o.a', '@.o', "@['é']", '@.a[0]'];

function randomValue(random, depth) {
  if (depth === 0 || random(8) === 0) return pick(random, VALUES);
  const member = () => {
    const key = pick(random, ['a', '"a"', '"\\u0061"', 'b', 'o', 'o', '"é"', 'c', 'd', 'e']);
    return `${key}${pick(random, [':', ': ', ' :'])}${randomValue(random, key === 'o' ? depth - 1 : 0)}`;
  };
  return `{${Array.from({ length: random(4) }, member)}}`;
}

function randomPattern(random) {
  const literal = pick(random, [
    '',
    'a',
    'b',
    'ab',
    'é',
    '🙂',
    'g a',
    'long long long long long ',
    'a\\\\nb',
    '\\\\.',
    '[ab]',
  ]);
  return pick(random, ['', '', '^', '.*', '^.*']) + literal + pick(random, ['', '', '$', '.*', '.*$']);
}

function randomFilter(random, depth) {
  const kind = random(depth > 0 ? 9 : 6);
  if (kind === 6) return `!(${randomFilter(random, depth - 1)})`;
  if (kind > 6)
    return `(${randomFilter(random, depth - 1)} ${kind === 7 ? '&&' : '||'} ${randomFilter(random, depth - 1)})`;
  if (kind === 1 && random(2))
    return `${pick(random, ['match', 'search'])}(${pick(random, MEMBERS)}, '${randomPattern(random)}')`;
  if (kind === 0) return pick(random, [...MEMBERS, '@.a[0]', "match(@.a, 'a.*')", '@.a == @.b']);
  const sides = [pick(random, MEMBERS), pick(random, LITERALS)];
  return (random(4) ? sides : sides.reverse()).join(` ${pick(random, ['==', '!=', '<', '<=', '>', '>='])} `);
}

test('a filter on the bytes takes the elements and the records that query takes', () => {
  const totals = { bytes: 0, taken: 0, matches: 0 };
  forSeeds(SEEDS * 4, (random) => {
    const items = Array.from({ length: 60 }, () => randomValue(random, 2));
    const filter = randomFilter(random, 2);
    const options = { trusted: random(2) === 0, integers: pick(random, ['auto', 'auto', 'number', 'bigint']) };
    const text = `[${items}]`;
    const expected = query(parse(text, options), `$[?${filter}]`);
    const { result, taken } = selected([Buffer.from(text)], `$[?${filter}]`, options);
    expect(result.results, filter).toEqual(expected.map(({ path, value }) => [path, value]));
    const records = selected([Buffer.from(items.join('\n'))], '$', { ...options, multiple: true, where: filter });
    expect(records.result.results, filter).toEqual(expected.map(({ value }) => [[], value]));
    totals.bytes += Buffer.byteLength(text);
    totals.taken += taken;
    totals.matches += expected.length;
  });
  expect(totals.matches).toBeGreaterThan(SEEDS * 40);
  expect(totals.taken / totals.bytes).toBeGreaterThan(0.9);
});

test.each([false, true])('ordinary records never reach the evaluator, trusted: %s', (trusted) => {
  const record = (id) =>
    `{"id":${5n * 10n ** 17n + BigInt(id) * 10n ** 9n},"url":"a\\/${id}","user":{"score":${id / 8}}}\n`;
  const text = Array.from({ length: 200 }, (_, id) => record(id)).join('');
  const where = "@.id > 1000 && (@.user.score <= 1.0 || @.url == 'a/150') && !@.missing";
  const passes = vi.spyOn(Evaluator.prototype, 'passes');
  const { results } = selected([Buffer.from(text)], 'user.score', { multiple: true, where, trusted }).result;
  const calls = passes.mock.calls.length;
  passes.mockRestore();
  expect([results.map(([, score]) => score * 8), calls]).toEqual([[0, 1, 2, 3, 4, 5, 6, 7, 8, 150], 0]);
});
