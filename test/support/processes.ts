// These run the built package, so `npm test` builds first.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const COMMAND = `${ROOT}dist/src/cli/main.js`;

/** Runs a module that may import `struple` in a new Node, and gives what it prints. */
export function runModule(source, flags = []) {
  const args = [...flags, '--input-type=module'];
  return execFileSync(process.execPath, args, { cwd: ROOT, input: source, encoding: 'utf8' }).trimEnd();
}
