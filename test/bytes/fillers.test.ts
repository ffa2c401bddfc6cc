// A process has only so many fillers, so these tests have a file of their own, and the one that uses them up is last.
import { expect, test, vi } from 'vitest';
import { makeFillers } from '../../generated/fillers.js';
import { fillGroups } from '../../src/bytes/tape/fillers.js';
import { parse, selectSync } from '../../src/core.js';
import { forSeeds, valuesOf } from '../support/checks.js';
import { pick } from '../support/documents.js';

vi.mock('../../src/bytes/tape/fillers.js', { spy: true });

const COPIES = 600;
const VALUES = ['1', '2.5', '"text"', 'null', '[1]', '9007199254740993'];
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Reads many objects with these keys and changing kinds of value, and says whether fillers made them. */
function usesFillers(keys, random) {
  const objects = many(COPIES, () => `{${keys.map((key) => `${JSON.stringify(key)}:${pick(random, VALUES)}`)}}`);
  const bytes = Buffer.from(`[${objects}]`);
  vi.mocked(fillGroups).mockClear();
  const values = valuesOf(selectSync(bytes, '[*]'));
  const describe = (object) => [Object.getPrototypeOf(object) === Object.prototype, Object.entries(object)];
  expect(values.map(describe)).toEqual(parse(bytes, { simd: false }).map(describe));
  return vi.mocked(fillGroups).mock.calls.length > COPIES / 2;
}

test('objects of any width are filled, also where they start alike', () => {
  forSeeds(1, (random) => {
    for (const width of [...many(18, (index) => index + 1), 41]) {
      const keys = many(width, (index) => `k${index}`);
      expect(usesFillers(keys, random), `${width}`).toBe(true);
    }
  });
});

test.each([
  [['a', 'b', 'a', 'c', 'd', 'e', 'f', 'g', 'b'], true],
  [['a,b', '', '"]', '\ud800', '4294967294'], true],
  [['a', '__proto__'], false],
  [['a', 'toString'], false],
  [['a', '2'], false],
])('the keys %j keep their meaning', (keys, isFilled) => {
  forSeeds(1, (random) => expect(usesFillers(keys, random)).toBe(isFilled));
});

test('once the fillers have run out, only new shapes do without', () => {
  forSeeds(1, (random) => {
    const uses = makeFillers().map((_, index) => usesFillers([`first${index}`, 'second'], random));
    expect([uses[0], uses.at(-1)]).toEqual([true, false]);
    expect(usesFillers(['first0', 'second'], random)).toBe(true);
  });
});
