// The first cases of `npm run fuzz`. They hold that strict equals trusted in every spelling, the reader equals `parse`
// on valid and corrupted text, written values read back, and nothing but a ParseError is thrown.
import { expect, test } from 'vitest';
import { seededRandom } from '../../conformance/random.js';
import { checkSeed, comparePaths } from './compare.js';

test.each([1, 1001, 2001])('every path agrees on a thousand cases from seed %i', (first) => {
  for (let seed = first; seed < first + 1000; seed++) expect(() => checkSeed(seed), `seed ${seed}`).not.toThrow();
});

test('the comparison notices a wrong value', () => {
  expect(() => comparePaths({ input: '[1]', options: {}, expected: { value: [2] } }, seededRandom(1))).toThrow('parse');
});
