import { isDeepStrictEqual } from 'node:util';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { attempt, readGenerated } from '../../conformance/paths.js';
import { parseTrusted, stringify } from '../../src/core.js';
import { forSeeds } from '../support/checks.js';
import { randomDocument } from '../support/documents.js';
import { runModule } from '../support/processes.js';

afterEach(() => vi.unstubAllGlobals());

test('input that ends inside a string, object or array always throws', () => {
  forSeeds(150, (random) => {
    const inner = randomDocument(random).text;
    const text = /^\s*[[{]/.test(inner) ? inner.trim() : JSON.stringify([inner]);
    const accepted = [];
    for (let end = 0; end < text.length; end++) {
      const cut = text.slice(0, end);
      if (!attempt(() => parseTrusted(cut)).error || !attempt(() => readGenerated(cut)).error) accepted.push(cut);
    }
    expect(accepted).toEqual([]);
  });
});

describe.each(['with Buffer', 'without Buffer'])('%s', (mode) => {
  test('a large integer in JSON is exact at every alignment', () => {
    const offsets = [0, 1020, 16_360, 32_750].flatMap((start) => Array.from({ length: 48 }, (_, step) => start + step));
    if (mode === 'without Buffer') vi.stubGlobal('Buffer', undefined);
    const missed = offsets.flatMap((offset) =>
      ['x', '1', '㐱']
        .filter((filler) => parseTrusted(`["${filler.repeat(offset)}",9007199254740993]`)[1] !== 9007199254740993n)
        .map((filler) => `${filler} × ${offset}`),
    );
    vi.unstubAllGlobals();
    expect(missed).toEqual([]);
  });
});

test('floats are rounded as the engine rounds them', () => {
  forSeeds(20, (random) => {
    const digits = (count) => Array.from({ length: count }, () => random(10)).join('');
    const spell = () =>
      `${BigInt(digits(1 + random(17)))}.${digits(1 + random(20))}${random(4) ? '' : `e${random(60) - 30}`}`;
    const texts = Array.from({ length: 2000 }, spell);
    const values = readGenerated(`[${texts.join()}]`);
    expect(texts.filter((text, index) => values[index] !== Number(text))).toEqual([]);
  });
});

test('more keys than the cache holds, in changing orders', () => {
  forSeeds(3, (random) => {
    const row = () =>
      Object.fromEntries(Array.from({ length: random(300) }, (_, index) => [`k${random(9000)}`, index]));
    const rows = Array.from({ length: 300 }, row).flatMap((one) => [one, one, one]);
    expect(stringify(parseTrusted(stringify(rows))) === stringify(rows)).toBe(true);
    expect(isDeepStrictEqual(parseTrusted(stringify(rows)), rows)).toBe(true);
  });
});

test("keys named as the prototype's are own properties where that is frozen", () => {
  const source = `import { parse, parseTrusted, Reader } from 'struple';
    const text = '{toString: 1, constructor: 2, __proto__: 3}';
    parse('1');
    Object.freeze(Object.prototype);
    const values = [parse(text), parseTrusted(text), new Reader(text, { duplicateKeys: 'error' }).parseSubtree()];
    console.log(values.map((value) => Object.values(value).join('')).join());`;
  expect(runModule(source)).toBe('123,123,123');
});
