import { expect, test } from 'vitest';
import { hasJson5Tests, json5Cases, missedBy, REPAIRERS } from '../../conformance/repair.js';

test.skipIf(!hasJson5Tests)("repair gives each JSON5 test case json5's value", () => {
  const cases = Object.values(json5Cases()).flat();
  expect(cases).toHaveLength(82);
  expect(missedBy(REPAIRERS.repair, cases)).toEqual([]);
  expect(missedBy((text) => text, cases).length).toBeGreaterThan(40);
});
