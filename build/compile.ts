import { resolve } from 'node:path';
import ts from 'typescript';
import { ROOT } from './project.js';

/** What TypeScript emits, by the absolute path that it would have beside its source: `.js`, `.js.map` and `.d.ts`. */
export type Compiled = Map<string, string>;

/** Compiles in memory. The bundler starts from this, as only the compiler inlines a `const enum` of another file. */
export function compile(): Compiled {
  const { config } = ts.readConfigFile(`${ROOT}tsconfig.json`, ts.sys.readFile);
  const emitting = { noEmit: false, sourceMap: true, inlineSources: true };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT, emitting);
  const program = ts.createProgram(fileNames, options);
  const compiled: Compiled = new Map();
  const emitted = program.emit(undefined, (path, text) => compiled.set(resolve(path), text));
  const problems = [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics(), ...emitted.diagnostics];
  if (problems.length > 0) throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
  return compiled;
}
