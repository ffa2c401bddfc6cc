import { spawnSync } from 'node:child_process';

/** Whether a program is on PATH, for `test.skipIf`. Where `CI` is set, a missing one is an error and not a skip. */
export function hasProgram(name) {
  if (!spawnSync(name, ['--version'], { stdio: 'ignore' }).error) return true;
  if (process.env.CI) throw new Error(`${name} is not on PATH, and CI skips no test`);
  // Not console.warn, which a reporter may hide for tests that pass.
  process.stderr.write(`\nThe tests that need ${name} were skipped: it is not on PATH.\n\n`);
  return false;
}
