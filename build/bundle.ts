// Rolldown, because it keeps a top-level `const`, which V8 folds into hot loops, and lets us choose the chunks.
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build, type ChunkingContext, type OutputChunk, type Plugin } from 'rolldown';
import type { Compiled } from './compile.js';
import { ENTRIES, manifest } from './project.js';

/**
 * What of src/ is in each chunk, lowest first. A chunk also takes what those files import and no earlier chunk has. A
 * user's bundler drops an unused chunk whole, but Node spends time on each file, so there are neither many nor one.
 */
const CHUNKS: Record<string, RegExp> = {
  trusted: /^(text\/|parse\/parse-(trusted|lite))/,
  syntax: /^(syntax\/|parse\/standard-schema|query\/(path|steps))/,
  strict: /^(diagnose|parse)\//,
  write: /^write\//,
  query: /^query\//,
  stream: /^(bytes|stream|select|rewrite|partial)\/(?!select\.|valid-records|without-comments|parse-body|tape\/parse)/,
  core: /^(cst\/visitor|(edit|bytes|records|stream|select|rewrite)\/|core\.js)/,
  tree: /^cst\//,
  drawer: /^diagrams\//,
  schema: /^schema\//,
};
/** No entry point of the library reaches these, so they go with the commands. */
const FOR_COMMANDS = /^(rewrite\/(csv|extractor|rows|run-stream|template-writer)|select\/input-sample)\./;
/** What is slow to load, beside the dependencies. */
const HEAVY = /^(node:crypto|schema\/|cst\/|diagrams\/|grammar\.js)/;

/** A file's path within src/, or the name of a package. */
const nameOf = (id: string): string => (isAbsolute(id) ? relative('src', id).replaceAll(sep, '/') : id);
const entryFiles = (names: string[]) => Object.fromEntries(names.map((name) => [name, resolve(`src/${name}.js`)]));

/** The dependencies are left for npm to install. Any other package that the source imports is bundled. */
function isDependency(id: string): boolean {
  return Object.keys(manifest.dependencies).some((name) => id === name || id.startsWith(`${name}/`));
}

function isSlowToLoad(id: string, context: ChunkingContext, seen = new Set<string>()): boolean {
  if (isDependency(id) || HEAVY.test(nameOf(id))) return true;
  if (seen.has(id)) return false;
  seen.add(id);
  return (context.getModuleInfo(id)?.importedIds ?? []).some((other) => isSlowToLoad(other, context, seen));
}

/** Takes what is quick to load of some files. The rest loads with the commands or the functions that need it. */
function quickChunk(name: string, files: RegExp) {
  return {
    name: (id: string, context: ChunkingContext) =>
      files.test(nameOf(id)) && !isSlowToLoad(id, context) ? name : null,
  };
}

/** The library and the command, as the modules that Node, bundlers and browsers all use. */
export function bundleModules(compiled: Compiled): Promise<OutputChunk[]> {
  const library = Object.entries(CHUNKS).map(([name, files]) => ({
    name,
    test: (id: string) => isAbsolute(id) && files.test(nameOf(id)) && !FOR_COMMANDS.test(nameOf(id)),
  }));
  return bundle({
    input: entryFiles([
      ...ENTRIES,
      'index-browser',
      'core-browser',
      'cst/visitor',
      'cli/main',
      'cli/run',
      'cli/worker',
    ]),
    external: (id) => isBuiltin(id) || isDependency(id),
    plugins: [fromCompiled(compiled)],
    output: {
      format: 'esm',
      entryFileNames: 'src/[name].js',
      chunkFileNames: 'chunks/[name].js',
      codeSplitting: {
        groups: [
          ...library,
          quickChunk('input', /^(files\/(input-file|reading-options|file-error|file-kind)|rewrite\/run-stream)/),
          quickChunk('cli', /^(cli\/(?!main\.js|worker\.js|commands\/)|rewrite\/)/),
          quickChunk('threads', /^files\/threads\//),
          quickChunk('files', /^files\//),
        ],
      },
    },
  });
}

/** The library for a `require` that cannot load a module, such as Jest's. */
export function bundleCommonJs(compiled: Compiled): Promise<OutputChunk[]> {
  return bundle({
    input: entryFiles([...ENTRIES, 'cst/visitor']),
    external: (id) => isBuiltin(id) || (isDependency(id) && id !== 'chevrotain'),
    plugins: [withSpareChevrotain(), fromCompiled(compiled)],
    output: { format: 'cjs', esModule: true, entryFileNames: 'cjs/[name].cjs', chunkFileNames: 'cjs/[name].cjs' },
  });
}

async function bundle({ output, ...options }: BuildOptions): Promise<OutputChunk[]> {
  const result = await build({
    ...options,
    platform: 'node',
    // A private field stays native.
    transform: { target: 'es2022' },
    preserveEntrySignatures: 'allow-extension',
    onLog: (level, log, report) => report(level === 'warn' ? 'error' : level, log),
    // An import that is put off for the command's sake may be a plain one in the library.
    checks: { pluginTimings: false, ineffectiveDynamicImport: false },
    output: {
      ...output,
      dir: 'dist',
      sourcemap: true,
      minifyInternalExports: false,
      comments: { jsdoc: false },
      // Node decodes and parses a file of ASCII faster.
      charset: 'ascii',
    },
  });
  return result.output.filter((file) => file.type === 'chunk');
}

/**
 * Only a Node whose `require` cannot load a module, such as 22.11, can load both builds at once. There the second takes the
 * error classes of the first, so that `instanceof` holds.
 */
const SHARE_ERRORS = `
if (globalThis.process?.versions?.node && !globalThis.process.features?.require_module) {
  ({ ParseError, ValueError } = globalThis[Symbol.for('struple@${manifest.version}')] ??= { ParseError, ValueError });
}`;

function fromCompiled(compiled: Compiled): Plugin {
  return {
    name: 'compiled',
    resolveId(source, importer = '') {
      const path = resolve(dirname(importer), source);
      return compiled.has(path) ? path : null;
    },
    load(id) {
      const code = compiled.get(id);
      if (code === undefined) return null;
      const ending = id === resolve('src/text/errors.js') ? SHARE_ERRORS : '';
      return { code: code.replace(/\/\/# sourceMappingURL=.*$/, ending), map: compiled.get(`${id}.map`) };
    },
  };
}

/** Chevrotain is only a module. Where it cannot be required, the program cannot have its own either, and a copy serves. */
function withSpareChevrotain(): Plugin {
  const chooser = '\0chevrotain.cjs';
  const spare = JSON.stringify(fileURLToPath(import.meta.resolve('chevrotain')));
  return {
    name: 'spare-chevrotain',
    resolveId(source, importer) {
      if (source !== 'chevrotain') return null;
      return importer === chooser ? { id: source, external: true } : chooser;
    },
    load(id) {
      if (id !== chooser) return null;
      return `try { module.exports = require('chevrotain'); } catch { module.exports = require(${spare}); }`;
    },
  };
}
