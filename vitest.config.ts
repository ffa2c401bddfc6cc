import { defineConfig } from 'vitest/config';

const NOT_UNIT = ['test/{browser,package,editors}/**'];
/** These start many processes, or take every case through every path. */
const SLOW = [
  'test/{docs,fuzz,lsp,stability}/**',
  'test/{entry-points,retention}.test.ts',
  'test/cli/{diagrams,large-files,process,replace,threads}.test.ts',
  'test/{grammar/every-token,files/turns,select/faults,schema/published,conformance/corpus}.test.ts',
  'test/{diagnose/rules,query/filters,edit/edit,parse/parse,partial/partial}.test.ts',
  'test/{conformance/conformance,diagnose/repair,diagnose/slips,cst/tree,records/records,edit/comments}.test.ts',
];

export default defineConfig({
  test: {
    // Not a measure of speed: it only ends a test that hangs.
    testTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: NOT_UNIT },
      },
      {
        extends: true,
        test: {
          name: 'quick',
          include: ['test/**/*.test.ts'],
          exclude: [...NOT_UNIT, ...SLOW],
          env: { KERNEL_SEEDS: '30' },
          isolate: false,
        },
      },
      { extends: true, test: { name: 'browser', include: ['test/browser/*.test.ts'], hookTimeout: 120_000 } },
      { extends: true, test: { name: 'editors', include: ['test/editors/*.test.ts'] } },
      { extends: true, test: { name: 'package', include: ['test/package/*.test.ts'], hookTimeout: 600_000 } },
    ],
  },
});
