// The schemas that a reference may reach. Each is checked against the meta-schema of its draft when it is first needed.
import { ValueError } from '../text/errors.js';
import { isInside, type Path } from '../text/value.js';
import {
  type Dialect,
  declaredUri,
  describeSite,
  isKeywords,
  type Resource,
  SchemaDocument,
  SchemaError,
  type Source,
  splitReference,
} from './documents.js';
import { ANY_DRAFT, DRAFTS, type Draft, draftNamedBy, metaSchemaAt } from './drafts.js';
import { type Container, containsItself, fingerprint } from './exact-values.js';
import { link } from './link.js';
import type { Mistake } from './mistakes.js';
import { type Validator, validatorOf } from './validator.js';

export interface Compiled {
  validator: Validator;
  warnings: string[];
}

/** Looks further for the schema at a URI, or says why there is none: the words follow "The $ref a.json". */
export type FindSource = (uri: string, from: Resource | undefined) => Source | string;

const KNOWN_VOCABULARY = /^https:\/\/json-schema\.org\/draft\/[\d-]+\/vocab\/([\w-]+)$/;

const metaValidators = new Map<string, Validator>();

export class Registry {
  readonly #documents = new Map<Source, SchemaDocument>();
  readonly #resources = new Map<string, Resource>();

  /** A known schema is reached by its `uri`, by its `$id`, or by the `$id` of a part of it. */
  constructor(
    private readonly known: Source[],
    private readonly findSource: FindSource,
  ) {}

  compile(source: Source): Compiled {
    return this.#compile(this.#open(source).root, '');
  }

  /** The schema at an absolute URI, or the reason that there is none. */
  compileAt(uri: string, fragment: string): Compiled | string {
    const resource = this.#find(uri, undefined);
    return typeof resource === 'string' ? resource : this.#compile(resource, fragment);
  }

  #compile(resource: Resource, fragment: string): Compiled {
    const start = resource.document.find(resource, fragment);
    if (!start) throw new SchemaError(resource.document.source, resource.path, `Nothing is at #${fragment}`);
    const { root, warnings } = refusingDepth(resource.document.source, () =>
      link(start, (uri, from) => this.#find(uri, from)),
    );
    return { validator: validatorOf(root), warnings };
  }

  #find(uri: string, from: Resource | undefined): Resource | string {
    const found = this.#resources.get(uri) ?? this.#openMetaSchema(uri);
    if (found) return found;
    const source = this.#knownAt(uri) ?? this.#knownAt(`${uri}.json`) ?? this.findSource(uri, from);
    const resource = typeof source === 'string' ? this.#embeddedAt(uri, from) : this.#open(source, from?.draft).root;
    if (resource) this.#resources.set(uri, resource);
    return resource ?? (source as string);
  }

  #knownAt(uri: string): Source | undefined {
    const named = this.known.find((source) => source.uri === uri);
    if (named) return named;
    const [first, ...others] = this.known.filter((source) => declaredUri(source) === uri);
    const rival = others.find(({ schema }) => fingerprint(schema) !== fingerprint(first.schema));
    if (rival) throw new SchemaError(rival, [], `Its $id is also that of ${first.name}, which differs from it`);
    return first;
  }

  #embeddedAt(uri: string, from: Resource | undefined): Resource | undefined {
    for (const source of this.known) {
      // Only the document that has it is checked: a folder of schemas may hold other files too.
      const dialect = this.#dialectOf(Object(source.schema).$schema) ?? { draft: from?.draft ?? DRAFTS[0] };
      if (this.#index(source, dialect).resources.has(uri)) return this.#open(source, from?.draft).resources.get(uri);
    }
    return undefined;
  }

  /** Formats are not checked in a schema: a `$ref` such as `#/definitions/List<T>` is common, and is no valid URI. */
  #openMetaSchema(uri: string): Resource | undefined {
    const meta = metaSchemaAt(uri);
    if (!meta) return undefined;
    const { root } = this.#index({ schema: meta.schema, uri, name: uri }, { draft: meta.draft, omits: ['format'] });
    this.#resources.set(uri, root);
    return root;
  }

  #index(source: Source, dialect: Dialect): SchemaDocument {
    if (containsItself(source.schema)) throw new SchemaError(source, [], 'It contains itself');
    return refusingDepth(
      source,
      () => new SchemaDocument(source, dialect, (metaSchema) => this.#dialectOf(metaSchema)),
    );
  }

  #open(source: Source, likelyDraft?: Draft): SchemaDocument {
    let document = this.#documents.get(source);
    if (document) return document;
    document = this.#checkedDocument(source, likelyDraft);
    this.#documents.set(source, document);
    for (const [uri, resource] of [[source.uri, document.root] as const, ...document.resources]) {
      if (!this.#resources.has(uri)) this.#resources.set(uri, resource);
    }
    return document;
  }

  /** A schema with no `$schema` is of the likely draft if it is valid in that, or else of the newest that it is valid in. */
  #checkedDocument(source: Source, likelyDraft: Draft | undefined): SchemaDocument {
    const declared: unknown = Object(source.schema).$schema;
    const dialect = this.#dialectOf(declared);
    if (!dialect && typeof declared === 'string' && !ANY_DRAFT.test(declared)) {
      throw new SchemaError(
        source,
        ['$schema'],
        `Its $schema is ${declared}, and not draft 4, 6, 7, 2019-09 or 2020-12`,
      );
    }
    const dialects = dialect
      ? [dialect]
      : [...new Set([likelyDraft ?? DRAFTS[0], ...DRAFTS])].map((draft) => ({ draft }));
    const tried: { document: SchemaDocument; mistakes: Mistake[] }[] = [];
    for (const one of dialects) {
      const document = this.#index(source, one);
      const mistakes = mistakesOfDocument(document);
      if (mistakes.length === 0) return document;
      tried.push({ document, mistakes });
    }
    // A repeat, as in an `enum`, changes no verdict. Bundlers write parts in the whole's draft, and keep their `$schema`.
    const usable = tried.find(
      ({ document, mistakes }) =>
        mistakes.every(({ isRepeat }) => isRepeat) ||
        (document.ofOtherDrafts.length > 0 && mistakesIn(source, source.schema, document.root.draft).length === 0),
    );
    const { document, mistakes } = usable ?? tried[0];
    const { path, message } = mistakes.find(({ isRepeat }) => !isRepeat) ?? mistakes[0];
    if (!usable) throw new SchemaError(source, path, message);
    document.warnings.push(`${describeSite(source, path)}: ${message}`);
    return document;
  }

  /** What a `$schema` asks for: a draft, or a known meta-schema that chooses among the vocabularies of one. */
  #dialectOf(metaSchema: unknown): Dialect | undefined {
    if (typeof metaSchema !== 'string') return undefined;
    const standard = draftNamedBy(metaSchema);
    if (standard) return { draft: standard };
    const source = this.#knownAt(splitReference(metaSchema, 'unknown:')?.uri ?? '');
    const { $schema, $vocabulary } = Object(source?.schema);
    const draft = draftNamedBy(String($schema));
    if (!source || !draft || !isKeywords($vocabulary)) return draft && { draft };
    const names = Object.entries($vocabulary).map(([uri, isRequired]) => {
      const name = KNOWN_VOCABULARY.exec(uri)?.[1];
      if (!name && isRequired) throw new SchemaError(source, ['$vocabulary', uri], 'This vocabulary is not supported');
      return name;
    });
    return { draft, omits: ['validation', 'applicator'].filter((name) => !names.includes(name)) };
  }
}

/** Each resource is checked against its own meta-schema, without those of other drafts inside it. */
function mistakesOfDocument({ source, root, ofOtherDrafts }: SchemaDocument): Mistake[] {
  return [root, ...ofOtherDrafts].flatMap(({ schema, path, draft }) => {
    const inner = ofOtherDrafts
      .filter((other) => isInside(other.path, path))
      .map((other) => other.path.slice(path.length));
    const mistakes = mistakesIn(source, emptiedAt(schema as Container, inner), draft);
    return mistakes.map((mistake) => ({ ...mistake, path: [...path, ...mistake.path] }));
  });
}

/** A copy that has `{}` at the end of each path. */
function emptiedAt(schema: Container, paths: Path[]): unknown {
  if (paths.length === 0) return schema;
  if (paths.some((path) => path.length === 0)) return {};
  const entries = Object.entries(schema).map(([key, inner]) => {
    const rests = paths.filter(([first]) => first === key).map((path) => path.slice(1));
    return [key, emptiedAt(inner as Container, rests)];
  });
  return Array.isArray(schema) ? entries.map(([, inner]) => inner) : Object.fromEntries(entries);
}

function mistakesIn(source: Source, schema: unknown, { metaSchema }: Draft): Mistake[] {
  const validator =
    metaValidators.get(metaSchema) ?? (new Registry([], () => '').compileAt(metaSchema, '') as Compiled).validator;
  metaValidators.set(metaSchema, validator);
  return validator.surelyFits(schema) ? [] : refusingDepth(source, () => validator.mistakesOf(schema));
}

function refusingDepth<Result>(source: Source, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const isDepth = error instanceof RangeError || (error instanceof ValueError && error.code === 'max-depth');
    throw isDepth ? new SchemaError(source, [], 'It is nested too deeply') : error;
  }
}
