import { expect, test } from 'vitest';
import {
  FORMAT_SKIP_NOTICE,
  formatRows,
  hasFormatSuite,
  hasSchemaSuite,
  SCHEMA_SKIP_NOTICE,
  schemaRows,
} from '../../conformance/json-schema.js';

test.skipIf(!hasSchemaSuite)('the JSON Schema Test Suite', () => {
  const rows = schemaRows();
  const total = (column) => rows.reduce((sum, row) => sum + row[column], 0);
  expect(rows.flatMap(({ faults }) => faults)).toEqual([]);
  // The suite grows, so a newer copy has more cases than the manual counts.
  expect(total('right')).toBeGreaterThanOrEqual(4927);
  expect(total('warned')).toBeLessThan(total('cases') / 10);
});

test.skipIf(!hasFormatSuite)("the suite's cases for format", () => {
  const rows = formatRows();
  expect(rows.flatMap(({ faults }) => faults)).toEqual([]);
  expect(rows.at(-1).right).toBeGreaterThanOrEqual(619);
});

// Not console.warn, which a reporter may hide for tests that pass.
if (!hasSchemaSuite) process.stderr.write(`\n${SCHEMA_SKIP_NOTICE}\n\n`);
if (!hasFormatSuite) process.stderr.write(`\n${FORMAT_SKIP_NOTICE}\n\n`);
