// Runs the module that `--grammar` names, and finds the parser among its exports.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { groupBy } from '../../grammar/group-by.js';
import { chevrotainParser, type DrawableParser, isParser } from '../diagrams/read-grammar.js';
import { UsageError } from './failures.js';

type ParserClass = new () => DrawableParser;
type Exported = DrawableParser | ParserClass;

const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
const prototypeOf = (value: Exported): object => (typeof value === 'function' ? value.prototype : value);

/** @param wanted The name of the export. Without it the default export wins, or else the only parser. */
export async function loadParser(module: string, wanted: string | undefined): Promise<DrawableParser> {
  const location = locate(module);
  supplyGroupBy();
  const found = await import(pathToFileURL(location).href).then(parsersIn).catch((error) => {
    throw new UsageError(`${module} failed when it was run: ${reasonOf(error)}`);
  });
  if (found.size === 0) throw new UsageError(`${module} exports no Chevrotain parser. ${adviceFor(location)}`);
  const name = choose(found, module, wanted);
  const exported = found.get(name) as Exported;
  let parser: DrawableParser;
  try {
    parser = typeof exported === 'function' ? new exported() : exported;
  } catch (error) {
    throw new UsageError(
      `${module}: the class exported as ${name} failed when made with no arguments (${reasonOf(error)}). Mend it, or export an instance`,
    );
  }
  if (parser.getSerializedGastProductions().length === 0) {
    throw new UsageError(
      `${module}: the parser exported as ${name} has no rules. Its constructor must call performSelfAnalysis()`,
    );
  }
  return parser;
}

/** Chevrotain validates a grammar with `Object.groupBy`, which Node 20 lacks. The process is the command's own to change. */
function supplyGroupBy(): void {
  if ('groupBy' in Object) return;
  Object.defineProperty(Object, 'groupBy', { value: groupBy, writable: true, configurable: true });
}

/** A file, a folder with a main file, or a package that is installed for the current folder. */
function locate(module: string): string {
  const path = resolve(module);
  try {
    return createRequire(resolve('index.js')).resolve(existsSync(path) ? path : module);
  } catch {
    const advice = existsSync(resolve('node_modules', module, 'package.json'))
      ? adviceFor(resolve('node_modules', module, 'package.json'))
      : 'Give the path of a JavaScript file';
    throw new UsageError(`${module}: no module was found. ${advice}`);
  }
}

/** A package often keeps its parser to itself, but a relative path reaches any of its files. */
function adviceFor(location: string): string {
  const folder = relative('.', dirname(location)).replaceAll(sep, '/');
  const lines = `import MyParser from './${folder && `${folder}/`}PARSER.js'; export default new MyParser();`;
  return `Write a module of two lines that exports one, and name that: ${lines}`;
}

function parsersIn(namespace: { default?: unknown }): Map<string, Exported> {
  const asExported = (value: unknown): Exported | undefined =>
    typeof value === 'function' && isParser(value.prototype) ? (value as ParserClass) : chevrotainParser(value);
  // The exports of a CommonJS module arrive as the members of its default export.
  const members = asExported(namespace.default) ? [] : Object.entries(namespace.default ?? {});
  const found = new Map<string, Exported>();
  for (const [name, value] of [...Object.entries(namespace), ...members]) {
    const exported = asExported(value);
    if (exported) found.set(name, exported);
  }
  return found;
}

function choose(found: Map<string, Exported>, module: string, wanted: string | undefined): string {
  if (found.has(wanted ?? 'default')) return wanted ?? 'default';
  if (wanted !== undefined) {
    throw new UsageError(`${module} exports no parser named ${wanted}. It has ${[...found.keys()].join(', ')}`);
  }
  // A module may export one parser under two names, or beside its class or its base class.
  const all = [...found.values()];
  const isBase = (value: Exported): boolean =>
    all.some((other) => Object.prototype.isPrototypeOf.call(prototypeOf(value), prototypeOf(other)));
  const names = [...found]
    .filter(([, value], index) => all.indexOf(value) === index && !isBase(value))
    .map(([name]) => name);
  if (names.length > 1) {
    throw new UsageError(
      `${module} exports several parsers: ${names.join(', ')}. Choose one, as in --export ${names[0]}`,
    );
  }
  return names[0];
}
