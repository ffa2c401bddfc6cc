// Finds and reads the files of JSON Schemas. It reads synchronously, since a document's own `$schema` is known only while
// the document is being checked, and a schema has to answer at once.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, posix, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { parse, validate } from '../parse/parse.js';
import {
  declaredUri,
  isKeywords,
  type Resource,
  SchemaError,
  type Source,
  splitReference,
  withRootedPath,
} from '../schema/documents.js';
import { type Compiled, Registry } from '../schema/registry.js';
import { type JsonSchema, standardSchema, type Validator } from '../schema/validator.js';
import { type Diagnostic, isError, ParseError, ValueError } from '../text/errors.js';
import { formatDiagnostic } from '../text/excerpt.js';
import { LIMITS } from '../text/limits.js';
import { clipped } from '../text/visible.js';
import { dialectByName, hasKnownEnding, hasSequenceEnding } from './file-kind.js';
import { HeldInput } from './held-input.js';
import type { InputFile } from './input-file.js';

interface SchemaFile extends Source {
  path: string;
  bytes: Uint8Array;
}

export const NO_OWN_SCHEMA = 'it has no $schema key, and so no schema of its own to be checked against';
const NOT_LOCAL = 'is not a local file, and the network is never used';
const LONGEST = LIMITS.maxLength.byDefault;
/** A larger file beside a schema is taken for data, and is not read to learn its `$id`. */
const LONGEST_SEARCHED = 16 * 2 ** 20;

export class SchemaFiles {
  readonly #references: SchemaFile[];
  /** By absolute URI. Many documents name the same schema. */
  readonly #ownSchemas = new Map<string, Compiled | string>();
  /** The absolute path of each file that was read as a schema. */
  readonly paths = new Set<string>();

  /** @param references Files and folders of schemas that may be reached by their `$id`. */
  constructor(references: string[]) {
    this.#references = references.flatMap((path) =>
      statSync(path).isDirectory() ? schemasIn(path, true) : readSchemaFile(path),
    );
    for (const { path, schema } of this.#references) if (looksLikeSchema(schema)) this.paths.add(resolve(path));
  }

  /** The file may be a pipe. Its references are then resolved from the current folder. */
  async load<T>(file: InputFile): Promise<JsonSchema<T>> {
    const bytes = await (await HeldInput.open(file, {})).bytes().catch((error) => {
      throw error instanceof ParseError ? unusable(file.name, error.diagnostics[0].message) : error;
    });
    const root = { ...schemaFile(file.path, bytes), name: file.name };
    const { validator, warnings } = placingFaults(() => this.#registry([root]).compile(root));
    this.paths.add(resolve(file.path));
    return standardSchema(validator, warnings);
  }

  /** Follows the `$schema` key of each value that it is given, from the folder of the document at `path`. */
  ownSchema<T>(path: string): JsonSchema<T> {
    const base = pathToFileURL(path).href;
    const warnings: string[] = [];
    const said = new Set<string>();
    const validatorFor = (value: unknown): Validator | undefined => {
      const named = isKeywords(value) ? value.$schema : undefined;
      const found = typeof named === 'string' ? this.#schemaNamed(named, base) : NO_OWN_SCHEMA;
      for (const warning of typeof found === 'string' ? [found] : found.warnings) {
        if (!said.has(warning)) warnings.push(warning);
        said.add(warning);
      }
      return typeof found === 'string' ? undefined : found.validator;
    };
    const surelyFits = (value: unknown) => {
      try {
        return validatorFor(value)?.surelyFits(value) ?? true;
      } catch {
        return false;
      }
    };
    return standardSchema(
      { surelyFits, mistakesOf: (value) => validatorFor(value)?.mistakesOf(value) ?? [] },
      warnings,
    );
  }

  /** The schema that a `$schema` key names, or the reason that the document goes unchecked. */
  #schemaNamed(named: string, base: string): Compiled | string {
    const parts = splitReference(named, base);
    if (!parts) throw new ValueError('invalid-argument', `its $schema ${clipped(named)} is neither a path nor a URL`);
    const { uri, fragment } = parts;
    const key = `${uri}#${fragment}`;
    const found = this.#ownSchemas.get(key) ?? placingFaults(() => this.#registry([]).compileAt(uri, fragment));
    this.#ownSchemas.set(key, found);
    if (typeof found !== 'string') return found;
    if (localPath(uri)) throw new ValueError('invalid-argument', `its $schema ${named} is no file`);
    return `it was not checked against its $schema: ${named} ${NOT_LOCAL}`;
  }

  /** Each schema has a registry of its own, as unrelated schemas may well have the same `$id`. */
  #registry(loaded: SchemaFile[]): Registry {
    return new Registry(this.#references, (uri, from) => {
      const file = findReferred(uri, from, loaded);
      if (!file)
        return localPath(uri) ? 'is no file' : `${NOT_LOCAL}: save a copy beside the schema, or name it as a reference`;
      if (!loaded.includes(file)) loaded.push(file);
      this.paths.add(resolve(file.path));
      return file;
    });
  }
}

/**
 * A schema whose `$id` is https://example.com/a.json means https://example.com/b.json by `$ref: "b.json"`. That is looked
 * for at the same relative path from the schema's own file. Any other URL may be the `$id` of a file in the same folder.
 */
function findReferred(uri: string, from: Resource | undefined, loaded: SchemaFile[]): SchemaFile | undefined {
  const referrers = [...new Set(from ? [from.document.source, ...loaded] : loaded)].filter(isFile);
  const byPath = (): SchemaFile | undefined => {
    const paths = [...referrers.map((referrer) => pathFrom(referrer, uri)), localPath(uri)];
    for (const path of paths.flatMap((one) => (one === undefined ? [] : [one, `${one}.json`]))) {
      const known = loaded.find((file) => resolve(file.path) === path);
      if (known) return known;
      // A device or a pipe might never end.
      if (statOf(path)?.isFile()) return { ...readSchemaFile(relative('', path)), uri };
    }
    return undefined;
  };
  // A `urn:` or a `tag:` is first of all a name.
  return withRootedPath(uri) === uri ? (byPath() ?? findById(uri, referrers)) : (findById(uri, referrers) ?? byPath());
}

function findById(uri: string, referrers: SchemaFile[]): SchemaFile | undefined {
  for (const folder of new Set(referrers.map(({ path }) => dirname(path)))) {
    const neighbours = schemasIn(folder, false).filter((file) => [uri, `${uri}.json`].includes(`${declaredUri(file)}`));
    const [first, second] = neighbours;
    if (second)
      throw unusable(first.name, `its $id is also that of ${second.name}, so the $ref ${uri} could mean either`);
    if (first) return first;
  }
  return undefined;
}

function isFile(source: Source): source is SchemaFile {
  return 'bytes' in source;
}

function pathFrom(referrer: SchemaFile, uri: string): string | undefined {
  const [base, target] = [declaredUri(referrer) ?? referrer.uri, uri].map((one) => new URL(withRootedPath(one)));
  if (base.protocol !== target.protocol || base.host !== target.host) return undefined;
  const steps = posix.relative(base.pathname.replace(/[^/]*$/, ''), target.pathname);
  return localPath(new URL(`./${steps}`, pathToFileURL(referrer.path)).href);
}

/** A `file:` URL with a host is not local: Windows would fetch it from a network share. */
function localPath(uri: string): string | undefined {
  try {
    return uri.startsWith('file:///') && !uri.startsWith('file:////') ? fileURLToPath(uri) : undefined;
  } catch {
    return undefined;
  }
}

function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** A folder may hold other files too, so one that cannot be read is passed over. */
function schemasIn(folder: string, isRecursive: boolean): SchemaFile[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      return isRecursive && !['node_modules', '.git'].includes(entry.name) ? schemasIn(path, true) : [];
    }
    const status = hasKnownEnding(path) && !hasSequenceEnding(path) ? statOf(path) : undefined;
    try {
      return status?.isFile() && status.size <= LONGEST_SEARCHED ? readSchemaFile(path) : [];
    } catch {
      return [];
    }
  });
}

function looksLikeSchema(value: unknown): boolean {
  return isKeywords(value) && (typeof value.$id === 'string' || /\/\/json-schema\.org\//.test(`${value.$schema}`));
}

function readSchemaFile(path: string): SchemaFile {
  if (statSync(path).size > LONGEST) throw unusable(path, 'it is too long');
  const stored = readFileSync(path);
  if (stored[0] !== 0x1f || stored[1] !== 0x8b) return schemaFile(path, stored);
  let bytes: Uint8Array;
  try {
    bytes = gunzipSync(stored, { maxOutputLength: LONGEST });
  } catch {
    throw unusable(path, 'its gzip data is damaged, or too long');
  }
  return schemaFile(path, bytes);
}

function schemaFile(path: string, bytes: Uint8Array): SchemaFile {
  try {
    return { path, bytes, name: path, uri: pathToFileURL(path).href, schema: parse(bytes, readingOf(path)) };
  } catch (error) {
    throw error instanceof ParseError ? mistakeIn(path, bytes, error.diagnostics[0]) : error;
  }
}

function readingOf(path: string): { dialect: 'struple' | 'jsonc' } {
  return { dialect: dialectByName(path) === 'struple' ? 'struple' : 'jsonc' };
}

/** Runs `work`, and shows a fault that it finds in a schema at its line in the file. */
function placingFaults<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SchemaError && isFile(error.source))) throw error;
    const { name, path, bytes } = error.source;
    const schema = { '~standard': { validate: () => ({ issues: [{ path: error.path, message: error.reason }] }) } };
    const placed = validate(bytes, { ...readingOf(path), schema, maxDiagnostics: Infinity }).find(isError);
    throw placed ? mistakeIn(name, bytes, placed) : error;
  }
}

function mistakeIn(name: string, bytes: Uint8Array, mistake: Diagnostic): ValueError {
  return unusable(name, `it has a mistake\n${formatDiagnostic(mistake, bytes, { file: name })}`);
}

function unusable(name: string, reason: string): ValueError {
  return new ValueError('invalid-argument', `${name}: the schema cannot be used: ${reason}`);
}
