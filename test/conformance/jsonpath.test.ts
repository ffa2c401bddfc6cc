import { expect, test } from 'vitest';
import { hasPathSuite, PATH_SKIP_NOTICE, pathRows } from '../../conformance/jsonpath.js';

test.skipIf(!hasPathSuite)('the JSONPath Compliance Test Suite', () => {
  const rows = pathRows();
  expect(rows.flatMap(({ title, faults }) => faults.map((fault) => `${title}, ${fault}`))).toEqual([]);
  // The suite grows, so a newer copy has more cases than the manual counts.
  for (const [index, least] of [703, 456, 428, 28].entries()) expect(rows[index].count).toBeGreaterThanOrEqual(least);
});

// Not console.warn, which a reporter may hide for tests that pass.
if (!hasPathSuite) process.stderr.write(`\n${PATH_SKIP_NOTICE}\n\n`);
