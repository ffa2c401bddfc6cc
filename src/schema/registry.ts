// The schemas that a reference may reach. Each is checked against the meta-schema of its draft when it is first needed.
import { ValueError } from '../text/errors.js';
import {
  type Dialect,
  declaredUri,
  isKeywords,
  type Resource,
  SchemaDocument,
  SchemaError,
  type Source,
  splitReference,
} from './documents.js';
import { ANY_DRAFT, DRAFTS, type Draft, draftNamedBy, metaSchemaAt } from './drafts.js';
import { fingerprint } from './exact-values.js';
import { link } from './link.js';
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
    const { root, warnings } = link(start, (uri, from) => this.#find(uri, from));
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
    return new SchemaDocument(source, dialect, (metaSchema) => this.#dialectOf(metaSchema));
  }

  #open(source: Source, likelyDraft?: Draft): SchemaDocument {
    let document = this.#documents.get(source);
    if (document) return document;
    document = this.#index(source, this.#checkedDialect(source, likelyDraft));
    this.#documents.set(source, document);
    for (const [uri, resource] of [[source.uri, document.root] as const, ...document.resources]) {
      if (!this.#resources.has(uri)) this.#resources.set(uri, resource);
    }
    return document;
  }

  /** A schema with no `$schema` is of the likely draft if it is valid in that, or else of the newest that it is valid in. */
  #checkedDialect(source: Source, likelyDraft: Draft | undefined): Dialect {
    const declared: unknown = Object(source.schema).$schema;
    const dialect = this.#dialectOf(declared);
    if (!dialect && typeof declared === 'string' && !ANY_DRAFT.test(declared)) {
      throw new SchemaError(
        source,
        ['$schema'],
        `Its $schema is ${declared}, and not draft 4, 6, 7, 2019-09 or 2020-12`,
      );
    }
    const drafts = dialect ? [dialect.draft] : [likelyDraft ?? DRAFTS[0], ...DRAFTS];
    const draft = drafts.find((one) => mistakesOfSchema(source, one).length === 0);
    if (draft) return dialect ?? { draft };
    const [{ path, message }] = mistakesOfSchema(source, drafts[0]);
    throw new SchemaError(source, path, message);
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

function mistakesOfSchema(source: Source, { metaSchema }: Draft): ReturnType<Validator> {
  const validator =
    metaValidators.get(metaSchema) ?? (new Registry([], () => '').compileAt(metaSchema, '') as Compiled).validator;
  metaValidators.set(metaSchema, validator);
  try {
    return validator(source.schema);
  } catch (error) {
    throw error instanceof ValueError
      ? new SchemaError(source, [], 'It contains itself, or is nested too deeply')
      : error;
  }
}
