// Reads a JSON Schema, and the local files that it refers to, into a schema that `validate` takes.
import { posix, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type AnySchemaObject, MissingRefError } from 'ajv';
import { drawFinding, UsageError } from '../cli/failures.js';
import type { Terminal } from '../cli/terminal.js';
import { dialectByName } from '../files/file-kind.js';
import { InputFile } from '../files/input-file.js';
import { readWhole } from '../files/read-whole.js';
import { parse } from '../parse/parse.js';
import type { StandardSchema } from '../parse/standard-schema.js';
import { findingIn } from '../records/splitter.js';
import { decodeInput } from '../text/encoding.js';
import { ParseError } from '../text/errors.js';
import { LIMITS } from '../text/limits.js';
import { isContainer } from '../text/value.js';
import { DRAFTS, type Draft } from './drafts.js';
import { findMistakes } from './mistakes.js';
import { Validator } from './validator.js';

/** Failures past this many are not put into words. */
const MOST_FAILURES = 100_000;
const ANY_DRAFT = /^https?:\/\/json-schema\.org\/schema#?$/;

interface SchemaFile {
  name: string;
  url: URL;
  schema: AnySchemaObject;
  draft: Draft;
}

export async function loadSchema(path: string, terminal: Terminal): Promise<StandardSchema> {
  try {
    return await new SchemaLoader(terminal).load(path);
  } catch (error) {
    if (error instanceof UsageError || 'errno' in Object(error)) throw error;
    // Ajv has no error class for what it cannot compile, such as a pattern that is not a regular expression.
    const reason = error instanceof RangeError ? 'it refers to itself without end' : (error as Error).message;
    throw brokenSchema(path, reason);
  }
}

function brokenSchema(name: string, reason: string): UsageError {
  return new UsageError(`${name}: the schema cannot be used: ${reason}`);
}

function standardSchema(validator: Validator, uri: string): StandardSchema {
  const validate = (value: unknown) => {
    const { holder, errors } = validator.check(uri, value);
    if (errors.length === 0) return { value: holder[0] };
    const issues = findMistakes(errors.slice(0, MOST_FAILURES), holder).map(({ path, isAtKey, message }) => ({
      message,
      path: path.map((key) => ({ key, origin: isAtKey ? 'key' : 'value' })),
    }));
    return { issues };
  };
  return { '~standard': { validate } };
}

class SchemaLoader {
  readonly #validators = new Map<Draft, Validator>();
  /** Where each file that was added lies, by the `$id` that its references are resolved against. */
  readonly #homes = new Map<string, URL>();

  constructor(private readonly terminal: Terminal) {}

  async load(path: string): Promise<StandardSchema> {
    const root = await this.#read(path, DRAFTS);
    const validator = await this.#validatorFor(root.draft);
    const uri = root.url.href;
    this.#add(validator, root, uri);
    for (;;) {
      try {
        validator.compile(uri);
        return standardSchema(validator, uri);
      } catch (error) {
        if (!(error instanceof MissingRefError)) throw error;
        const { missingSchema, missingRef } = error;
        if (validator.has(missingSchema)) throw brokenSchema(path, `nothing is at the $ref ${shortened(missingRef)}`);
        this.#add(validator, await this.#readReferred(missingSchema, root), missingSchema);
      }
    }
  }

  async #validatorFor(draft: Draft): Promise<Validator> {
    const validator = this.#validators.get(draft) ?? (await Validator.create(draft));
    this.#validators.set(draft, validator);
    return validator;
  }

  #add(validator: Validator, { name, url, schema, draft }: SchemaFile, uri: string): void {
    const newerDrafts = DRAFTS.slice(0, DRAFTS.indexOf(validator.draft));
    const lost =
      newerDrafts.includes(draft) &&
      newerDrafts.flatMap(({ newKeywords }) => newKeywords).find((key) => hasKey(schema, key));
    if (lost) throw brokenSchema(name, `it uses ${lost}, but a schema of draft ${validator.draft.name} refers to it`);

    const ownId = schema[draft.idKeyword] ?? '';
    const wanted = URL.canParse(ownId, uri) ? new URL(ownId, uri).href.replace(/#.*/, '') : uri;
    const id = validator.has(wanted) ? uri : wanted;
    this.#homes.set(id, url);
    validator.add(
      Object.assign(schema, { $schema: undefined, $async: undefined, [validator.draft.idKeyword]: id }),
      uri,
    );
  }

  /**
   * A schema whose `$id` is https://example.com/a.json means https://example.com/b.json by `$ref: "b.json"`. That is
   * looked for beside the schema's own file.
   */
  async #readReferred(uri: string, root: SchemaFile): Promise<SchemaFile> {
    const target = URL.canParse(uri) ? new URL(uri) : undefined;
    const urls = [...this.#homes].flatMap(([id, home]) => {
      const base = new URL(id);
      if (base.protocol !== target?.protocol || base.host !== target.host || !base.pathname.startsWith('/')) return [];
      return new URL(`./${posix.relative(base.pathname.replace(/[^/]*$/, ''), target.pathname)}`, home);
    });
    const isLocal = target?.protocol === 'file:' && target.host === '';
    for (const url of isLocal ? [...urls, target] : urls) {
      try {
        return await this.#read(relative('', fileURLToPath(url)), [root.draft, ...DRAFTS]);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
      }
    }
    const reason = isLocal
      ? 'is no file'
      : 'is not a local file, and the network is never used: save a copy and refer to that';
    throw brokenSchema(root.name, `the $ref ${shortened(uri)} ${reason}`);
  }

  /** A file with no `$schema` is of the first of `likelyDrafts` that it is valid in. */
  async #read(path: string, likelyDrafts: Draft[]): Promise<SchemaFile> {
    const file = new InputFile(path, this.terminal);
    const bytes = await readWhole(file.chunks(), LIMITS.maxLength.byDefault);
    if (!bytes) throw brokenSchema(file.name, 'it is too long');
    const dialect = dialectByName(path) === 'struple' ? 'struple' : 'jsonc';
    const refusal = ({ diagnostics: [first] }: ParseError): UsageError => {
      const drawn = drawFinding(findingIn(decodeInput(bytes, undefined).text, first), file.name, false);
      return brokenSchema(file.name, `it has a mistake\n${drawn}`);
    };
    const read = (schema?: StandardSchema): unknown => {
      try {
        return parse(bytes, { dialect, schema });
      } catch (error) {
        throw error instanceof ParseError ? refusal(error) : error;
      }
    };

    const declared = Object(read()).$schema;
    const isDeclared = typeof declared === 'string' && !ANY_DRAFT.test(declared);
    let firstRefusal: unknown;
    for (const draft of isDeclared ? DRAFTS.filter(({ uri }) => uri.test(declared)) : likelyDrafts) {
      const metaSchema = standardSchema(await this.#validatorFor(draft), draft.metaSchema);
      try {
        const schema = read(metaSchema);
        const url = pathToFileURL(path);
        return {
          name: file.name,
          url,
          schema: typeof schema === 'boolean' ? { allOf: [schema] } : Object(schema),
          draft,
        };
      } catch (error) {
        firstRefusal ??= error;
      }
    }
    throw (
      firstRefusal ?? brokenSchema(file.name, `its $schema is ${declared}, and not draft 4, 6, 7, 2019-09 or 2020-12`)
    );
  }
}

function hasKey(part: unknown, key: string): boolean {
  return isContainer(part) && (Object.hasOwn(part, key) || Object.values(part).some((inner) => hasKey(inner, key)));
}

/** A local file's URI as a path from the current folder. */
function shortened(uri: string): string {
  return uri.replace(`${pathToFileURL('.').href.replace(/\/?$/, '/')}`, '');
}
