import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Not a measure of speed: it only ends a test that hangs.
    testTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/{browser,package,editors}/**'] },
      },
      { extends: true, test: { name: 'browser', include: ['test/browser/*.test.ts'], hookTimeout: 120_000 } },
      { extends: true, test: { name: 'editors', include: ['test/editors/*.test.ts'] } },
      { extends: true, test: { name: 'package', include: ['test/package/*.test.ts'], hookTimeout: 600_000 } },
    ],
  },
});
