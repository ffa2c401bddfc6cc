import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import type { Compiled } from './compile.js';
import { ENTRIES, ROOT, writeFile } from './project.js';

/**
 * Writes the declarations that the entry points need. There is one set, so that `import` and `require` see the same
 * classes, and it is marked as CommonJS, since a module may import CommonJS but not the other way round.
 */
export function writeTypes(compiled: Compiled): void {
  const needed = new Set(ENTRIES.map((entry) => resolve(`src/${entry}.d.ts`)));
  for (const path of needed) {
    const text = compiled.get(path) as string;
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith('.')) needed.add(resolve(dirname(path), fileName.replace(/\.js$/, '.d.ts')));
    }
    writeFile(join('dist/types', relative(ROOT, path)), importChevrotainAsModule(text));
  }
  writeFile('dist/types/package.json', '{ "type": "commonjs" }\n');
  for (const entry of ENTRIES) writeFile(`dist/src/${entry}.d.ts`, `export * from '../types/src/${entry}.js';\n`);
}

/** Chevrotain is only a module, and under `node16` CommonJS must say so to import its types. */
function importChevrotainAsModule(declarations: string): string {
  const mode = "{ 'resolution-mode': 'import' }";
  return declarations
    .replace(/^import (?:type )?(\{.*\}) from ['"]chevrotain['"]/gm, (_line, names: string) => {
      return `import type ${names.replace(/\btype /g, '')} from 'chevrotain' with ${mode}`;
    })
    .replace(/import\(['"]chevrotain['"]\)/g, `import('chevrotain', { with: ${mode} })`);
}
