// Follows every reference from a schema, and gives the graph of `Subschema`s that it reaches.
import { describeSite, type Resource, SchemaError, type Site, splitReference } from './documents.js';
import { KeywordReader } from './keywords.js';
import { Subschema } from './subschema.js';

/** Finds the resource at a URI that another refers to, or says why there is none. */
export type FindResource = (uri: string, from: Resource) => Resource | string;

export interface Linked {
  root: Subschema;
  warnings: string[];
}

/** Each way to bind the dynamic anchors needs its own copy of the schemas, and the ways can be exponentially many. */
const MOST_SCOPES = 2000;

/**
 * What the dynamic anchors mean on one way through the schemas: each name belongs to the first resource on the way that
 * has it. The way is known from the schemas alone, so a `$dynamicRef` is resolved before any value is seen.
 */
class Scope {
  readonly linked = new Map<Resource, Map<unknown, Subschema>>();
  readonly inner = new Map<Resource, Scope>();

  constructor(readonly anchors: Map<string, Site>) {}
}

export function link(start: Site, findResource: FindResource): Linked {
  return new Linker(findResource).link(start);
}

class Linker {
  /** Each is read in its turn, and not by recursion: a chain of references may be thousands long. */
  readonly #reached = new Map<Subschema, { site: Site; scope: Scope }>();
  /** One for each kind, by its message. */
  readonly #warnings = new Map<string, string>();
  #scopeCount = 0;

  constructor(private readonly findResource: FindResource) {}

  link(start: Site): Linked {
    const root = this.#reach(start, new Scope(new Map()));
    for (const [subschema, { site, scope }] of this.#reached) this.#read(subschema, site, scope);
    const visited = new Map<Subschema, 'open' | 'done'>();
    for (const subschema of this.#reached.keys()) {
      const looping = findLoop(subschema, visited);
      const site = looping && this.#reached.get(looping)?.site;
      if (!site) continue;
      // A loop that the root always applies gives no verdict on any value. Any other may never be reached.
      if (subschema === root) {
        throw new SchemaError(site.resource.document.source, site.path, 'It refers to itself without end');
      }
      this.#warn(site, [], 'it refers to itself without end, so no value that reaches it can be checked');
    }
    const documents = new Set(Array.from(this.#reached.values(), ({ site }) => site.resource.document));
    return { root, warnings: [...[...documents].flatMap(({ warnings }) => warnings), ...this.#warnings.values()] };
  }

  #read(subschema: Subschema, site: Site, scope: Scope): void {
    const { document } = site.resource;
    new KeywordReader(site, subschema, {
      child: (...steps) => this.#reach(document.descend(site, ...steps), scope),
      target: (keyword, reference) => this.#reach(this.#resolve(site, keyword, reference, scope), scope),
      warn: (keyword, message) => this.#warn(site, [keyword], message),
    }).read();
  }

  #warn({ resource, path }: Site, steps: string[], message: string): void {
    if (this.#warnings.has(message)) return;
    this.#warnings.set(message, `${describeSite(resource.document.source, [...path, ...steps])}: ${message}`);
  }

  #reach(site: Site, outer: Scope): Subschema {
    const scope = this.#enter(site, outer);
    const known = scope.linked.get(site.resource) ?? new Map<unknown, Subschema>();
    scope.linked.set(site.resource, known);
    let subschema = known.get(site.schema);
    if (subschema) subschema.isShared = true;
    else {
      subschema = new Subschema(site.schema);
      known.set(site.schema, subschema);
      this.#reached.set(subschema, { site, scope });
    }
    return subschema;
  }

  #enter(site: Site, outer: Scope): Scope {
    const { resource } = site;
    let scope = outer.inner.get(resource);
    if (!scope) {
      const anchors = new Map([...resource.dynamicAnchors, ...outer.anchors]);
      scope = anchors.size === outer.anchors.size ? outer : new Scope(anchors);
      outer.inner.set(resource, scope);
      if (scope !== outer && ++this.#scopeCount > MOST_SCOPES) {
        throw new SchemaError(resource.document.source, site.path, 'Its dynamic anchors combine in too many ways');
      }
    }
    return scope;
  }

  #resolve({ resource: from, path }: Site, keyword: string, reference: string, scope: Scope): Site {
    const refusal = (reason: string) => new SchemaError(from.document.source, [...path, keyword], reason);
    const parts = splitReference(reference, from.uri);
    if (!parts) throw refusal(`The ${keyword} ${reference} is not a URI, or cannot be resolved against ${from.uri}`);
    const { uri, fragment } = parts;
    const found = uri === from.uri ? from : (from.document.resources.get(uri) ?? this.findResource(uri, from));
    const resource = typeof found === 'string' ? (from.document.aliases.get(uri) ?? found) : found;
    if (typeof resource === 'string') throw refusal(`The ${keyword} ${reference} ${resource}`);
    const target = resource.document.find(resource, fragment);
    if (!target) throw refusal(`The reference is broken: nothing is at the ${keyword} ${reference}`);
    const isDynamic = keyword !== '$ref' && resource.dynamicAnchors.has(fragment);
    return (isDynamic && scope.anchors.get(fragment)) || target;
  }
}

/** A schema that `start` always applies to its own value, and that always applies itself to it. */
function findLoop(start: Subschema, visited: Map<Subschema, 'open' | 'done'>): Subschema | undefined {
  if (visited.has(start)) return visited.get(start) === 'open' ? start : undefined;
  visited.set(start, 'open');
  let looping: Subschema | undefined;
  for (const next of [...start.references, ...start.allOf]) looping ??= findLoop(next, visited);
  visited.set(start, 'done');
  return looping;
}
