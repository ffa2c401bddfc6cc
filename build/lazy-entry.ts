import type { OutputChunk } from 'rolldown';
import { writeFile } from './project.js';

/**
 * Writes the `struple` that Node loads: `struple/core`, and a stand-in for each further function, which loads the real
 * one, and with it Chevrotain, at its first call. A bundler could not follow that, and is given the plain entry point.
 */
export function writeLazyEntry(chunks: OutputChunk[]): void {
  const exportsOf = (entry: string) => chunks.find(({ fileName }) => fileName === `src/${entry}.js`)?.exports ?? [];
  const deferred = exportsOf('index').filter((name) => !exportsOf('core').includes(name));
  const standIns = (keyword: string, file: string): string[] => [
    'let loaded;',
    ...deferred.map(
      (name) => `${keyword}function ${name}(...args) { return (loaded ??= require('${file}')).${name}(...args); }`,
    ),
  ];
  const write = (path: string, lines: string[]) => writeFile(path, `${lines.join('\n')}\n`);

  write('dist/src/lazy.js', [
    "import { createRequire } from 'node:module';",
    "export * from './core.js';",
    'const require = createRequire(import.meta.url);',
    ...standIns('export ', './index.js'),
  ]);
  write('dist/cjs/lazy.cjs', [
    "Object.defineProperty(exports, '__esModule', { value: true });",
    "const core = require('./core.cjs');",
    ...exportsOf('core').map((name) => `exports.${name} = core.${name};`),
    ...standIns('', './index.cjs'),
    ...deferred.map((name) => `exports.${name} = ${name};`),
  ]);
}
