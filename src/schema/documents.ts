// Schema documents, the parts of them that have a URI of their own, and how a reference finds its target.
import { ValueError } from '../text/errors.js';
import { isContainer, type Path } from '../text/value.js';
import type { Draft } from './drafts.js';

export type Keywords = Record<string, unknown>;

/** A schema as it was given, before its draft is known. */
export interface Source {
  schema: unknown;
  /** Where it was found. Its references are resolved against this, unless it has an `$id`. */
  uri: string;
  /** What messages call it. A schema that was passed directly has no name. */
  name: string;
}

/** How a document is to be read. */
export interface Dialect {
  draft: Draft;
  /** The vocabularies, such as `validation`, that its meta-schema turns off. */
  omits?: string[];
}

/** A document, or a part of one that has its own `$id`. */
export interface Resource extends Dialect {
  uri: string;
  document: SchemaDocument;
  schema: unknown;
  path: Path;
  /** If its `$id` is ignored and only names it, the resource that it is a part of. */
  outer?: Resource;
  anchors: Map<string, Site>;
  /** `$recursiveAnchor`, the forerunner of `$dynamicAnchor`, is here under the empty name. */
  dynamicAnchors: Map<string, Site>;
}

/** A schema, and where it stands in its document. */
export interface Site {
  schema: unknown;
  resource: Resource;
  path: Path;
}

/** Thrown for a schema that cannot be used. Its `path` leads to the fault within `source`. */
export class SchemaError extends ValueError {
  constructor(
    readonly source: Source,
    path: Path,
    readonly reason: string,
  ) {
    super('invalid-argument', `The schema cannot be used: ${describeSite(source, path)}: ${reason}`, path);
  }
}

/** As a `$ref` would name it, such as `order.json#/properties/id`. */
export function describeSite({ name }: Source, path: Path): string {
  return `${name}#${path.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')}`;
}

export function isKeywords(value: unknown): value is Keywords {
  return isContainer(value) && !Array.isArray(value);
}

/** A reference made absolute, and cut in two at its `#`. */
export function splitReference(reference: string, base: string): { uri: string; fragment: string } | undefined {
  const [, address, fragment] = /^([^#]*)#?(.*)$/s.exec(reference) as string[];
  try {
    return { uri: address === '' ? base : resolveUri(address, base), fragment: decodeLeniently(fragment) };
  } catch {
    return undefined;
  }
}

/** `URL` resolves nothing against a path that has no leading slash, as a `tag:` or a `urn:` has none. RFC 3986 does. */
function resolveUri(address: string, base: string): string {
  const rooted = withRootedPath(base);
  if (rooted === base || /^(?:[a-z][a-z\d+.-]*:|\/)/i.test(address)) return new URL(address, rooted).href;
  return new URL(address, rooted).href.replace(':/', ':');
}

export function withRootedPath(uri: string): string {
  return uri.replace(/^([^:]*:)(?!\/)/, '$1/');
}

/** Generators write `#/definitions/100%` without escaping it. */
function decodeLeniently(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

/** The URI that a document gives itself, in any draft. */
export function declaredUri({ schema, uri }: Source): string | undefined {
  const id = isKeywords(schema) ? (schema.$id ?? schema.id) : undefined;
  return typeof id === 'string' ? splitReference(id, uri)?.uri : undefined;
}

const HOLD_DATA = ['const', 'enum', 'default', 'examples'];
const HOLD_SCHEMAS_BY_NAME = /^(?:\$defs|definitions|properties|patternProperties|dependencies|dependentSchemas)$/;
const HOLD_SCHEMAS =
  /^(?:(?:all|any|one)Of|not|if|then|else|items|prefixItems|contains|propertyNames|(?:additional|unevaluated)(?:Items|Properties))$/;

export class SchemaDocument {
  readonly root: Resource;
  readonly resources = new Map<string, Resource>();
  /** By the URI of an `$id` that its draft ignores. These serve only where nothing else has that URI. */
  readonly aliases = new Map<string, Resource>();
  /** The resources that stand where a schema does, and have another draft than the one round them. */
  readonly ofOtherDrafts: Resource[] = [];
  /** What its meta-schemas found, and was let pass. */
  readonly warnings: string[] = [];
  readonly #resourceOf = new Map<unknown, Resource>();
  /** A program may use one object in many places. Each is indexed once for a resource. */
  readonly #indexed = new Map<unknown, Resource>();
  /** The schemas that have an `$id` beside a `$ref` that stands alone. */
  readonly #namedRefs: Site[] = [];

  /** `dialectOf` reads the `$schema` of an embedded resource. */
  constructor(
    readonly source: Source,
    dialect: Dialect,
    private readonly dialectOf: (metaSchema: unknown) => Dialect | undefined,
  ) {
    const { schema, uri } = source;
    const id = isKeywords(schema) ? schema[idKeyword(dialect)] : undefined;
    const ownUri = typeof id === 'string' ? splitReference(id, uri)?.uri : undefined;
    this.root = this.#addResource(ownUri ?? uri, schema, [], dialect);
    // An unknown keyword, such as OpenAPI's `components`, may hold schemas or data. Its identifiers come last.
    const unknown: Site[] = [];
    this.#index(this.root, this.root, unknown);
    const known = this.ofOtherDrafts.length;
    for (const site of unknown) this.#index(site, site.resource, unknown);
    this.ofOtherDrafts.length = known;
    for (const site of this.#namedRefs) this.#nameRef(site);
  }

  /** The site that some keys lead to from another. */
  descend(from: Site | Resource, ...steps: Path): Site {
    let { schema } = from;
    let resource = 'resource' in from ? from.resource : (from.outer ?? from);
    for (const step of steps) {
      schema = isContainer(schema) && Object.hasOwn(schema, step) ? Reflect.get(schema, step) : undefined;
      resource = this.#resourceOf.get(schema) ?? resource;
    }
    return { schema, resource, path: [...from.path, ...steps] };
  }

  /** What a fragment names within a resource: an anchor, or the end of a JSON Pointer. */
  find(resource: Resource, fragment: string): Site | undefined {
    if (fragment !== '' && !fragment.startsWith('/')) return resource.anchors.get(fragment);
    const steps = fragment.split('/').map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
    const site = this.descend(resource, ...steps.slice(1));
    if (site.schema !== undefined) return site;
    // Many schemas write `#/` for `#`.
    return fragment === '/' ? this.descend(resource) : undefined;
  }

  #addResource(uri: string, schema: unknown, path: Path, { draft, omits }: Dialect): Resource {
    const resource = { uri, document: this, schema, path, draft, omits, anchors: new Map(), dynamicAnchors: new Map() };
    if (!this.resources.has(uri)) this.resources.set(uri, resource);
    if (isKeywords(schema)) this.#resourceOf.set(schema, resource);
    return resource;
  }

  #index({ schema, path }: Pick<Site, 'schema' | 'path'>, outer: Resource, unknown: Site[]): void {
    if (!isContainer(schema) || this.#indexed.get(schema) === outer) return;
    this.#indexed.set(schema, outer);
    const resource = isKeywords(schema) ? this.#identify(schema, path, outer) : outer;
    for (const [key, inner] of Object.entries(schema)) {
      if (!isContainer(inner) || HOLD_DATA.includes(key)) continue;
      const site = { schema: inner, resource, path: [...path, key] };
      if (Array.isArray(schema) || HOLD_SCHEMAS.test(key)) this.#index(site, resource, unknown);
      else if (!HOLD_SCHEMAS_BY_NAME.test(key)) unknown.push(site);
      else {
        for (const [name, schema] of Object.entries(inner)) {
          this.#index({ schema, path: [...site.path, name] }, resource, unknown);
        }
      }
    }
  }

  /** Records the names that a schema gives itself, and returns the resource that it belongs to. */
  #identify(schema: Keywords, path: Path, outer: Resource): Resource {
    const dialect = (path.length > 0 && this.dialectOf(schema.$schema)) || outer;
    const id =
      refStandsAlone(schema, outer) && refStandsAlone(schema, dialect) ? undefined : schema[idKeyword(dialect)];
    const named = typeof id === 'string' ? splitReference(id, outer.uri) : undefined;
    const isEmbedded = path.length > 0 && named && named.uri !== outer.uri;
    const resource = isEmbedded ? this.#addResource(named.uri, schema, path, dialect) : outer;
    if (resource.draft !== outer.draft) this.ofOtherDrafts.push(resource);

    const site = { schema, resource, path };
    if (refStandsAlone(schema, outer) && typeof schema[idKeyword(outer)] === 'string') this.#namedRefs.push(site);
    for (const name of [named?.fragment, schema.$anchor, schema.$dynamicAnchor]) {
      if (typeof name === 'string' && !resource.anchors.has(name)) resource.anchors.set(name, site);
    }
    const isRecursive = resource.draft.version === 2019 && schema.$recursiveAnchor === true;
    if (typeof schema.$dynamicAnchor === 'string') resource.dynamicAnchors.set(schema.$dynamicAnchor, site);
    if (isRecursive && schema === resource.schema) resource.dynamicAnchors.set('', site);
    return resource;
  }

  /** An `$id` that its draft ignores changes no base. Published schemas are reached by it, if no other has that name. */
  #nameRef(site: Site): void {
    const { schema, resource, path } = site;
    const named = splitReference((schema as Keywords)[idKeyword(resource)] as string, resource.uri);
    if (!named) return;
    const { uri, fragment } = named;
    if (uri === resource.uri && !resource.anchors.has(fragment)) resource.anchors.set(fragment, site);
    if (uri === resource.uri || this.aliases.has(uri)) return;
    this.aliases.set(uri, { ...resource, schema, path, outer: resource, anchors: new Map([[fragment, site]]) });
  }
}

function idKeyword({ draft }: Dialect): string {
  return draft.version === 4 ? 'id' : '$id';
}

/** Up to draft 7, whatever stands beside a `$ref` has no effect. */
export function refStandsAlone(schema: Keywords, { draft }: Dialect): boolean {
  return draft.version <= 7 && typeof schema.$ref === 'string';
}
