import type { OutputChunk } from 'rolldown';
import { writeFile } from './project.js';

/**
 * Writes the `struple` that Node loads: `struple/core`, and a stand-in for each further function, which loads the real
 * one, and with it Chevrotain, at its first call. Most bundlers are given the plain entry point instead.
 */
export function writeLazyEntry(chunks: OutputChunk[]): void {
  const chunkOf = (entry: string) => chunks.find(({ fileName }) => fileName === `src/${entry}.js`);
  const exportsOf = (entry: string) => chunkOf(entry)?.exports ?? [];
  // A class cannot be deferred, so the visitor has a file of its own, which needs no Chevrotain.
  const eager = [...exportsOf('core'), ...exportsOf('cst/visitor')];
  const deferred = exportsOf('index').filter((name) => !eager.includes(name));
  const standIns = (keyword: string, load: string): string[] => [
    'let loaded;',
    ...deferred.map((name) => `${keyword}function ${name}(...args) { return (loaded ??= ${load}).${name}(...args); }`),
  ];
  const write = (path: string, lines: string[]) => writeFile(path, `${lines.join('\n')}\n`);

  // Bun's bundler asks for what Node gets. It can follow a plain `require`, but not one from `createRequire`. In Node a
  // module has none, but for the global one of `node -e`, which looks in the wrong folder.
  const load = [
    "const isBundled = typeof require === 'function' && require !== globalThis.require;",
    "const loadIndex = () => (isBundled ? require('./index.js') : createRequire(import.meta.url)('./index.js'));",
  ];
  // Those two entry points only pass on what the chunks export. Doing that here spares Node two files.
  const codeOf = (entry: string) => (chunkOf(entry)?.code ?? '').replace(/^\/\/# sourceMappingURL=.*/m, '').trimEnd();
  write('dist/src/lazy.js', [
    "import { createRequire } from 'node:module';",
    codeOf('core'),
    codeOf('cst/visitor').replaceAll('../../', '../'),
    ...load,
    ...standIns('export ', 'loadIndex()'),
  ]);
  write('dist/cjs/lazy.cjs', [
    "Object.defineProperty(exports, '__esModule', { value: true });",
    "const core = require('./core.cjs');",
    ...exportsOf('core').map((name) => `exports.${name} = core.${name};`),
    ...exportsOf('cst/visitor').map((name) => `exports.${name} = require('./cst/visitor.cjs').${name};`),
    ...standIns('', "require('./index.cjs')"),
    ...deferred.map((name) => `exports.${name} = ${name};`),
  ]);
}
