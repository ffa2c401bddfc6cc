import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { format, query } from '../../src/core.js';
import { parseWhere, pathWarnings } from '../../src/query/where.js';
import { thrown, valuesOf } from '../support/checks.js';

const STANDARD = { dialect: 'rfc9535' } as const;
const nested = (depth, core) => Array.from({ length: depth }).reduce((inner) => ({ a: inner }), core);

describe.each([undefined, STANDARD])('with %j', (options) => {
  const values = (document, path) => valuesOf(query(document, path, options));

  test.each([
    ['@ == 9007199254740993', [2n ** 53n + 1n]],
    ['@ == 9007199254740992', [2 ** 53, 2n ** 53n]],
    ['@ > 9007199254740992.0', [2n ** 53n + 1n, 10n ** 400n]],
    [`@ >= 1${'0'.repeat(400)}`, [10n ** 400n]],
    ['@ == 1.0', [1, 1n]],
    ['@ < 1.5', [1, 1n]],
  ])('integers are exact in test %#', (filter, expected) => {
    expect(values([1, 1n, '1', 2 ** 53, 2n ** 53n, 2n ** 53n + 1n, 10n ** 400n], `$[?${filter}]`)).toEqual(expected);
  });

  test('containers and binary compare by content', () => {
    const pairs = [
      [{ n: [1n] }, { n: [1] }],
      [Uint8Array.of(1), Buffer.of(1)],
      [Uint8Array.of(1), [1]],
      [[], {}],
      [{ toString: 1 }, { valueOf: 1 }],
    ];
    expect(values(pairs, '$[?@[0] == @[1]]')).toEqual(pairs.slice(0, 2));
  });

  test('strings are ordered and measured by code point', () => {
    expect(values(['🙂', '\ufffd', 'ab'], "$[?@ > '\ufffd' && length(@) == 1]")).toEqual(['🙂']);
  });

  test('a filter sees no inherited member', () => {
    expect(values([{}, [], 'a'], '$[?@.constructor || @.length || @.__proto__]')).toEqual([]);
  });

  test.each([
    ['a\\-b/', 'a-b/', true],
    ['a|b', 'ab', false],
    ['[^a-c-]{2,}', 'xyz', true],
    ['[\\p{Lu}\\]]+', 'É]', true],
    ['(a|)+', '', true],
    ['a.', 'a\n', false],
    // The engine would take each of these, but they are not I-Regexp.
    ...['\\d', '(?:1)', '1+?', '(?=1)1', '[^]', '1)|(1', '\\p{Nd=1}', '\\u0031', '[\\d]'].map((text) => [
      text,
      '1',
      false,
    ]),
    ...['(', '[9-0]', '1{2,1}', '1\\'].map((text) => [text, '1', false]),
  ])('match with %s on %j: %s', (pattern, text, fits) => {
    expect(values([{ pattern, text }], '$[?match(@.text, @.pattern)]').length).toBe(Number(fits));
  });

  test('a very deep document takes no stack, and nested descents no repeated work', () => {
    const document = { x: nested(30_000, { z: 1 }), y: nested(30_000, { z: 1n }) };
    expect(values(document, '$..z')).toEqual([1, 1n]);
    expect(values(document, '$..*..*..*..absent')).toEqual([]);
    expect(values(document, '$..[?@..[?@..[?@..absent]]]')).toEqual([]);
    expect(values(document, '$[?@ == $.y && count(@..*) == 30001]').length).toBe(2);
  });

  test('a value that contains itself ends in an error or an answer', () => {
    const [one, two] = [{}, { a: {} }];
    one.a = one;
    two.a.a = two;
    for (const path of ['$..b', '$[?@..b]']) expect(thrown(() => values([one], path)).code).toBe('circular-value');
    expect(values([one, two], '$[?@ == $[0]]').length).toBe(2);
  });

  test('a long cycle far down is found, and a value that is only shared is counted each time', () => {
    const last = {};
    last.back = nested(37, last);
    expect(thrown(() => values([nested(100, last)], '$[?@..b]')).code).toBe('circular-value');
    const shared = nested(50, { z: 1 });
    expect(values([[shared, [shared], shared]], '$[?count(@..z) == 3]')).toHaveLength(1);
  });

  test.each([
    ['(', ')'],
    ['@[?', ']'],
    ['length(', ')'],
  ])('nesting of %s has a limit', (open, close) => {
    const path = (depth) => `$[?${open.repeat(depth)}@${close.repeat(depth)}${open === 'length(' ? '==1' : ''}]`;
    expect(values([], path(99))).toEqual([]);
    const refusal = { code: 'invalid-path', message: expect.stringContaining('deeper than 100') };
    expect(thrown(() => values([], path(50_000)))).toMatchObject(refusal);
  });

  test('a pattern that would overwhelm the engine is refused', () => {
    const matching = (pattern) => values([{ pattern }], "$[?match('a', @.pattern)]");
    const groups = (depth) => `${'(b|'.repeat(depth)}a${')'.repeat(depth)}`;
    expect(matching(groups(100))).toHaveLength(1);
    expect(() => matching(groups(101))).toThrow('deeper than 100');
    expect(thrown(() => matching('a?'.repeat(100_000))).code).toBe('invalid-path');
  });

  test('a long chain of tests is not nesting', () => {
    const ids = Array.from({ length: 20_000 }, (_, id) => `@ == ${id}`);
    expect(values([19_999, -1], `$[?${ids.join(' || ')}]`)).toEqual([19_999]);
  });
});

test('by default each match comes once: as the selectors order them, and from ".." on as the document does', () => {
  expect(valuesOf(query([0, 1, 2], '[::-1]'))).toEqual([2, 1, 0]);
  expect(valuesOf(query([0, 1, 2], '[2, 0, -1]'))).toEqual([2, 0]);
  expect(valuesOf(query([0, 1, 2], '$[2, 0, -1]', STANDARD))).toEqual([2, 0, 2]);
  expect(valuesOf(query({ b: { a: 1 }, a: 2 }, '..a'))).toEqual([1, 2]);
  expect(valuesOf(query({ b: { a: 1 }, a: 2 }, '$..a', STANDARD))).toEqual([2, 1]);
});

test.each(['a', '', '$.$ref', '$["\\\'"]', "$['\t']", "$['\\ud800']", '$[?@[ 0 ] == 1]'])(
  'only the default takes %j',
  (path) => {
    expect(query([], path).length).toBeLessThan(2);
    expect(thrown(() => query([], path, STANDARD)).code).toBe('invalid-path');
  },
);

test('an unknown dialect is refused', () => {
  expect(thrown(() => query([], '$', { dialect: 'jq' })).code).toBe('invalid-option');
});

test.each([
  ["level == 'error'", 0, '@.level'],
  [".level == 'error'", 0, 'begins with @'],
  ['@.level == error', 11, "'error' for text"],
  ['@.a = 1', 4, 'write =='],
  ['@.a === 1', 6, 'Write =='],
  ['@.a and @.b', 4, 'write &&'],
  ['@.a == 1 | @.b', 9, 'write ||'],
  ['@.a =~ /x/', 4, 'search('],
  ['@.user-id == 1', 6, "@['any-key']"],
  ['@.a + 1 > 2', 4, 'no arithmetic'],
  ['!@.a == 1', 1, 'parentheses'],
  ["@.tags[*] == 'a'", 0, 'one value'],
  ['size(@.a) > 1', 0, 'no function "size"'],
  ['length(@.a)', 0, 'compare it'],
  ['@.a == 1)', 8, 'the end'],
  ['', 0, 'Expected a path'],
])('the error for the filter %j says what to write', (text, offset, words) => {
  const message = expect.stringContaining(words);
  expect(thrown(() => parseWhere(text))).toMatchObject({ code: 'invalid-path', offset, message });
});

test('in where, $ is the document too', () => {
  const where = parseWhere(' @.items[?@ > $.limit] ');
  expect([where.reads, where.test({ items: [3], limit: 2 }), where.test({ items: [3], limit: 3 })]).toEqual([
    'all',
    true,
    false,
  ]);
});

test('the habits of jq and a wildcard in a template get advice', () => {
  expect(() => query({}, '.')).toThrow('write $ for the whole document');
  expect(() => query({}, '.a[]')).toThrow('write [*]');
  expect(() => query({}, '.[0]')).toThrow('no dot before the bracket');
  expect(() => format('{rows[*].a}', {})).toThrow('struple get');
});

test('several filters must all pass', () => {
  const where = parseWhere(['@.a == 1 || @.a == 2', '@.b']);
  expect([{ a: 1 }, { a: 2, b: 0 }, { a: 3, b: 0 }].map(where.test)).toEqual([false, true, false]);
  expect([...where.reads.keys()]).toEqual(['a', 'b']);
});

describe('patterns', () => {
  const fits = (call, pattern, text) => query([{ pattern, text }], `[?${call}(@.text, @.pattern)]`).length === 1;

  test('match and search agree with the engine', () => {
    const { pattern } = fc.letrec((part) => ({
      atom: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom('a', 'b', '.', '[^a]', '🙂', '\\p{Lu}', '(^)', '($)'),
        part('pattern').map((inner) => `(${inner})`),
      ),
      piece: fc.tuple(part('atom'), fc.constantFrom('', '', '*', '+', '?', '{2}', '{0}', '{1,3}', '{2,}')),
      branch: fc.array(part('piece'), { maxLength: 3 }).map((pieces) => pieces.flat().join('')),
      pattern: fc.array(part('branch'), { minLength: 1, maxLength: 2 }).map((branches) => branches.join('|')),
    }));
    const text = fc.string({ unit: fc.constantFrom('a', 'b', 'É', '🙂', '\n'), maxLength: 5 });
    const property = fc.property(pattern, text, (source, sample) => {
      expect(fits('match', source, sample)).toBe(new RegExp(`^(?:${source})$`, 'u').test(sample));
      expect(fits('search', source, sample)).toBe(new RegExp(source, 'u').test(sample));
    });
    fc.assert(property, { seed: 9485, numRuns: 3000 });
  });

  test.each([
    ['match', '([a-z]+ ?)*', false],
    ['match', '(a|aa)+!', true],
    ['search', '(a+)+b', false],
    ['search', 'a*a*a*b', false],
    ['match', '.{1,65535}', false],
  ])('%s with %s ends on a text that a backtracking engine never would', (call, pattern, result) => {
    expect(fits(call, pattern, `${'a'.repeat(200_000)}!`)).toBe(result);
  });

  test('a pattern with more states than are remembered is still right', () => {
    const bits = Array.from({ length: 4000 }, (_, index) => (index * 2654435761).toString(2).slice(-20)).join('');
    const tail = '0'.repeat(17);
    expect([`${bits}1${tail}`, `${bits}0${tail}`].map((text) => fits('match', '.*1.{17}', text))).toEqual([
      true,
      false,
    ]);
  });

  test('counts cost only what is used, and are refused if that is too much', () => {
    expect(fits('match', 'a{1,1000000000}', 'aaa')).toBe(true);
    expect(thrown(() => fits('match', '((a?){9999}){9999}', 'a')).code).toBe('invalid-path');
  });

  test.each([
    ['\\\\d+', 'write [0-9] for \\d'],
    ['(?i)error', '[Aa]'],
    ['a.*?b', 'lazy'],
    ['f(', 'brackets'],
  ])('%s is not I-Regexp, and a warning says what to write', (pattern, advice) => {
    const warnings = [expect.stringContaining(advice)];
    expect(parseWhere(['@.a', `!search(@.m, "${pattern}")`]).warnings).toEqual(warnings);
    expect(pathWarnings(`a[?@.b[?match(@, "${pattern}")]]`)).toEqual(warnings);
  });

  test('a good pattern, or one from the document, has no warning', () => {
    expect(pathWarnings("[?match(@.a, '[0-9]+') || search(@.a, @.b)]")).toEqual([]);
  });
});
