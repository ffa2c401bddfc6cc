import { describe, expect, test } from 'vitest';
import { judgeCase, loadCases } from '../../conformance/cases.js';
import { PATHS } from '../../conformance/paths.js';
import { GROUPS, type Group, hasSuite, judgeFile, SKIP_NOTICE, suiteFiles } from '../../conformance/suite.js';

const faultsOf = (items, judge) =>
  items.flatMap((item) => {
    const fault = judge(item);
    return fault === undefined ? [] : [`${item.name}: ${fault}`];
  });

describe.each(PATHS)('$name', (path) => {
  test.each(['valid', 'invalid'] as const)('the %s cases', (kind) => {
    expect(faultsOf(loadCases(kind), (one) => judgeCase(one, path))).toEqual([]);
  });

  const dialects = path.refuses === 'all' ? (['json', 'struple'] as const) : (['struple'] as const);
  describe.skipIf(!hasSuite).each(dialects)('JSONTestSuite as %s', (dialect) => {
    test.each(Object.keys(GROUPS) as Group[])('%s', (group) => {
      const files = suiteFiles(group);
      expect(files).toHaveLength(GROUPS[group]);
      expect(faultsOf(files, (file) => judgeFile(group, file, path, dialect))).toEqual([]);
    });
  });
});

test('the judge notices a wrong value, verdict and place', () => {
  const errors = [{ code: 'missing-comma', line: 1, column: 1 }] as const;
  expect(judgeCase({ name: '', text: '1', value: 2 }, PATHS[0])).toBe('a wrong value');
  expect(judgeCase({ name: '', text: '1.0', value: 1, exactValue: 1n }, PATHS[0])).toBe('a wrong kind of number');
  expect(judgeCase({ name: '', text: '1', errors: [...errors] }, PATHS[0])).toBe('accepted');
  expect(judgeCase({ name: '', text: '[1 2]', errors: [...errors] }, PATHS[0])).toMatch('1:4, not');
});

// Not console.warn, which a reporter may hide for tests that pass.
if (!hasSuite) process.stderr.write(`\n${SKIP_NOTICE}\n\n`);
