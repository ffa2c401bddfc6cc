// The tape only speeds things up, so its values must be those of the portable path, and it must give up where that refuses.
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { chunked } from '../../conformance/random.js';
import { loadKernel } from '../../src/bytes/driver/kernel.js';
import { builderOf } from '../../src/bytes/tape/builder.js';
import { buildDocument } from '../../src/bytes/tape/document.js';
import { parse, parseTrusted, Reader, selectSync, stringify, toJson } from '../../src/core.js';
import { parseSettings } from '../../src/parse/settings.js';
import { forSeeds, valuesOf } from '../support/checks.js';
import { pick, randomDocument } from '../support/documents.js';
import { damaged, SEEDS, selected } from '../support/streams.js';

const kernel = loadKernel();
const taped = (input, options = {}, trusted = false) => buildDocument(kernel, input, parseSettings(options), trusted);
const portable = (input, options = {}) => parse(input, { ...options, simd: false });
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Unlike `toEqual`, this sees the order of keys, the sign of zero and the prototype, and is quick on large values. */
function signature(value) {
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : `${value}`;
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Uint8Array) return `^${value.join('.')}`;
  if (Array.isArray(value)) return `[${Array.from(value, signature)}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${signature(member)}`);
  return `${Object.getPrototypeOf(value) === Object.prototype ? '' : 'foreign'}{${members}}`;
}

function expectSame(actual, expected, label = '') {
  const [one, other] = [signature(actual), signature(expected)];
  let at = 0;
  if (one !== other) while (one[at] === other[at]) at++;
  const near = (text) => text?.slice(Math.max(at - 60, 0), at + 60);
  expect(near(one), label).toBe(near(other));
}

/** Every way to the tape gives the portable value, and each does use the tape. */
function expectTaped(items, options = {}) {
  const text = `[${items.join()}]`;
  const expected = portable(text, options);
  for (const trusted of [false, true]) {
    const label = `trusted: ${trusted}`;
    expectSame(taped(Buffer.from(text), options, trusted), expected, label);
    const { result, taken } = selected([Buffer.from(text)], '[*]', { ...options, trusted });
    expectSame(
      result.results.map(([, value]) => value),
      expected,
      label,
    );
    expect(taken).toBeGreaterThan(text.length * 0.9);
  }
  expectSame(taped(text, options), expected);
}

function randomItem(random, isJson) {
  for (;;) {
    const { text } = randomDocument(random, isJson);
    if (/^\s*[[{]/.test(text)) return text;
  }
}

/** Some items come again and again, as shapes are learned only from what repeats. */
function randomItems(random, isJson, count) {
  const common = many(1 + random(30), () => randomItem(random, isJson));
  return many(count, () => (random(20) ? pick(random, common) : randomItem(random, isJson)));
}

test('documents of several windows, in every spelling', () => {
  forSeeds(SEEDS / 10, (random) => {
    const isJson = random(3) === 0;
    const options = { dialect: isJson ? 'json' : 'struple', integers: pick(random, ['auto', 'number', 'bigint']) };
    expectTaped(randomItems(random, isJson, 1500), options);
  });
});

describe('a document so long that several windows are built at once', () => {
  const LENGTH = 9e6;
  const repeated = (item) => many(Math.ceil(LENGTH / (item.length + 1)), () => item);

  test('in every spelling, whole or damaged', () => {
    forSeeds(1, (random) => {
      const part = `[${randomItems(random, false, 1500)}]`;
      const parts = repeated(part);
      const expected = signature(portable(part));
      const running = vi.spyOn(builderOf(kernel), 'run');
      onTestFinished(() => running.mockRestore());
      const text = `[${parts}]`;
      for (const input of [text, Buffer.from(text)]) {
        running.mockClear();
        const value = taped(input, {}, typeof input === 'string');
        expect(running.mock.calls.length).toBeLessThan(text.length / 65_536 / 2);
        expect(value.map((each) => signature(each) === expected)).toEqual(parts.map(() => true));
      }
      expect(taped(`[${parts.with(parts.length >> 1, `${part}]`)}]`)).toBeUndefined();
    });
  });

  test.each([
    ['numbers', `[${many(40_000, () => '-0')}]`],
    ['instructions', `[${many(40_000, () => '{}')}]`],
    ['wide text', `'é${'x'.repeat(100_000)}'`],
    ['narrow text', `'${'x'.repeat(100_000)}'`],
  ])('that is dense in %s', (_kind, item) => {
    const items = repeated(item);
    const value = taped(Buffer.from(`[${items}]`));
    const [first] = portable(`[${item}]`);
    expect(value.map((each) => isDeepStrictEqual(each, first))).toEqual(items.map(() => true));
  });
});

test('a window may end in any token, at any depth', () => {
  const item = `{a: [1, 2.5, {'b,': "x,\\u00e9,y", c: [[3, 4], []]}], "d" : {e: ^AQ==, f: -7}, g: 'é,', h: [null, true]}`;
  for (let padding = 0; padding <= item.length; padding++) {
    const text = `{rows: [${many(3, () => item)}, '${' '.repeat(65_536 - item.length * 5 + padding)}', ${many(3, () => item)}]}`;
    for (const input of [text, Buffer.from(text)]) expectSame(taped(input), portable(text), `${padding}`);
  }
});

test('a fragment, a mark and white space round a document', () => {
  const members = many(9000, (index) => `k${index % 5000}: [${index}]`).join();
  for (const text of [members, `\ufeff ${members}\n`, `\ufeff\n{${members}}\r\n`]) {
    for (const input of [text, Buffer.from(text)]) expectSame(taped(input), portable(text));
  }
  for (const text of [' ', `${members}}`, `${members},`, `${members}}, {a: 1`, `[${members}]`, `{${members}} 1`]) {
    expect(taped(text)).toBeUndefined();
  }
  expect(taped(members, { dialect: 'json' })).toBeUndefined();
});

test('it gives up on all that parse refuses, and else gives the same value', () => {
  const rules = [
    ...[{}, {}, {}, { duplicateKeys: 'error' }, { prototypeKeys: 'error' }],
    ...[{ maxDepth: 4 }, { maxKeys: 3 }, { maxContainers: 30 }, { maxIntegerDigits: 18 }],
  ];
  const counts = { refused: 0, taped: 0 };
  forSeeds(SEEDS * 10, (random) => {
    const isJson = random(3) === 0;
    const whole = Buffer.from(`[${randomItems(random, isJson && random(4) > 0, 2 + random(6))}]`);
    const options = { dialect: isJson ? 'json' : 'struple', ...pick(random, rules) };
    // The shapes that the valid text leaves behind must not let the damaged one pass.
    taped(whole);
    const bytes = random(3) ? damaged(random, whole) : whole;
    const value = taped(bytes, options);
    counts[value === undefined ? 'refused' : 'taped']++;
    if (value !== undefined) expectSame(value, portable(bytes, options));
  });
  expect(Math.min(counts.refused, counts.taped)).toBeGreaterThan(SEEDS * 2);
});

describe('numbers', () => {
  /** The exact decimal digits of the point halfway between a double and the next. */
  function halfway(random) {
    const mantissa = (1n << 53n) + (BigInt(random(2 ** 26)) << 27n) + (BigInt(random(2 ** 26)) << 1n) + 1n;
    const shift = random(200) - 130;
    const digits = `${shift < 0 ? mantissa * 5n ** BigInt(-shift) : mantissa << BigInt(shift)}`;
    return { digits, exponent: Math.min(shift, 0) };
  }

  test('floats of any length at the edges of rounding', () => {
    forSeeds(SEEDS / 20, (random) => {
      const floats = many(4000, () => {
        const { digits, exponent } = halfway(random);
        const length = Math.min(digits.length, pick(random, [15, 16, 17, 17, 18, 19, 19, 20, 25, 150]));
        const kept = `${BigInt(digits.slice(0, length)) + BigInt(random(3) - 1)}`;
        const power = exponent + digits.length - length;
        const point = 1 + random(kept.length - 1);
        return pick(random, [
          `${kept}e${power}`,
          `-${kept.slice(0, point)}.${kept.slice(point)}E${power + kept.length - point}`,
          `0.${'0'.repeat(random(9))}${kept}`,
        ]);
      });
      expectSame(taped(`[${floats}]`), floats.map(Number));
      expectSame(taped(`[null,${floats}]`), [null, ...floats.map(Number)]);
    });
  });

  test.each(['auto', 'number', 'bigint'])('integers at every boundary, as %s', (integers) => {
    const bounds = [0n, 2n ** 27n, 2n ** 31n, 2n ** 53n, 2n ** 63n, 2n ** 64n, ...many(24, (n) => 10n ** BigInt(n))];
    const spelled = bounds.flatMap((bound) => [-1n, 0n, 1n, 1025n].flatMap((by) => [bound + by, -bound - by]));
    const others = ['-0', '-0.0', '0e5', '0.0e-999', '1e-400', '5e-324', '1.7e+99', '1e-000000000002', '1e22', '1e23'];
    expectTaped(
      [...spelled, ...others].flatMap((text) => [`[${text}]`, `[1,${text}]`, `{a:${text}}`]),
      { integers },
    );
  });
});

test('strings with lone surrogates, escapes and line breaks at every offset', () => {
  const pieces = [
    '\\ud800',
    '\\udc00\\ud800',
    '\\ud83d\\ude42',
    '🙂',
    'é',
    '東',
    '\\u0080',
    '\\u007f',
    '\\n',
    '\r\n',
    '\r',
    "'",
  ];
  const strings = pieces.flatMap((piece) =>
    many(35, (length) => `"${'x'.repeat(length)}${piece}${'y'.repeat(length)}"`),
  );
  expectTaped(strings.map((string) => `{${string}: ${string}, é: 0}`));
  const raw = `[${many(40, (length) => `{"${'x'.repeat(length)}\ud800": "\udc00${'x'.repeat(40)}\ud83d\ude42\ud83d"}`).flatMap((item) => [item, item, item])}]`;
  expectSame(taped(raw), portable(raw));
});

test.each([
  ['__proto__', '{"__proto__": {"polluted": 1}, a: 1}'],
  ['index keys', '{b: 1, "2": 2, "1000": 3, "0": 4, "4294967295": 5}'],
  ['repeated keys', '{a: 1, b: 2, "a": 3, "\\u0061": 4}'],
  ['inherited names', '{toString: 1, constructor: {prototype: 2}}'],
  [
    'keys that look like code',
    '{"a\\":globalThis.ran=1,\\"b": 1, "\\u2028}": 2, "*/": 3, "\\\\": 4, "values": 5, "": 6}',
  ],
  ['more keys than a shape has', `{${many(200, (index) => `k${index}: ${index}`)}}`],
  ['a key too long for a shape', `{a: 1, ${'k'.repeat(300)}: 2, b: 3}`],
])('objects with %s', (_kind, object) => {
  expectTaped(many(100, () => object));
  expect([globalThis.ran, {}.polluted]).toEqual([undefined, undefined]);
});

test('more shapes than the table holds', () => {
  const { shapes } = builderOf(kernel);
  const forgetting = vi.spyOn(kernel, 'forgetShapes');
  onTestFinished(() => forgetting.mockRestore());
  for (const round of ['a', 'b']) {
    const objects = many(9000, (index) => `{${round}${index}: 1, second: {x${index % 7}: 2}, third: 3}`);
    expectTaped(objects.flatMap((object) => [object, object, object]));
    shapes.countOps(1 << 22);
  }
  expect(forgetting).toHaveBeenCalled();
});

test('readers that are interleaved or re-entered keep their own values', () => {
  forSeeds(Math.ceil(SEEDS / 40), (random) => {
    const texts = many(3, () => `[${randomItems(random, false, 900)}]`);
    const chunks = (text) => chunked(Buffer.from(text), () => pick(random, [3000, 65_536]));
    const reader = new Reader(chunks(texts[2]));
    reader.read();
    const others = selectSync(chunks(texts[1]), '[*]', { trusted: true, integers: 'bigint' });
    const found = [[], [], []];
    function* source() {
      for (const chunk of chunks(texts[0])) {
        expectSame(taped(Buffer.from(texts[1])), portable(texts[1]));
        yield chunk;
      }
    }
    for (const { value } of selectSync(source(), '[*]')) {
      reader.read();
      for (const [index, next] of [value, others.next().value.value, reader.parseSubtree()].entries()) {
        found[index].push(next);
      }
    }
    expectSame(found, [portable(texts[0]), portable(texts[1], { integers: 'bigint' }), portable(texts[2])]);
  });
});

test('parseSubtree builds a container of any size from the tape', () => {
  forSeeds(SEEDS / 20, (random) => {
    const items = randomItems(random, false, 2000);
    const text = `{rows: [${items}], map: {${items.map((item, index) => `k${index % 1500}: ${item}`)}}, long: ${'9'.repeat(400)}}`;
    const size = pick(random, [700, 16_384, 65_536, 1 << 20]);
    const { result, taken } = selected(
      chunked(Buffer.from(text), () => size),
      '$',
      { trusted: random(2) === 0 },
    );
    expectSame(result.results[0][1], portable(text));
    expect(taken).toBeGreaterThan(text.length * 0.6);
  });
});

test('parse and parseTrusted use the tape for a large input, unless simd is false', () => {
  const value = many(9000, (id) => ({ id, name: `name ${id}`, big: 2n ** 60n }));
  const running = vi.spyOn(builderOf(kernel), 'run');
  onTestFinished(() => running.mockRestore());
  for (const input of [stringify(value), Buffer.from(toJson(value))]) {
    for (const read of [parse, parseTrusted]) {
      for (const simd of [true, false]) {
        running.mockClear();
        expectSame(read(input, { simd, reviver: (_key, member) => member }), value);
        expect(running.mock.calls.length > 0).toBe(simd);
      }
    }
  }
  expect(valuesOf(selectSync(stringify(value), '[0].big'))).toEqual([2n ** 60n]);
});
