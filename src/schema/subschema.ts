// One form for the schemas of every draft, with each reference resolved.
import type { Container, Key } from './exact-values.js';

/** The keywords that look at a value alone, and hold no schema. */
export interface Assertions {
  type?: string[];
  /** A `const` is an `enum` of one value. */
  enum?: unknown[];
  minimum?: number | bigint;
  maximum?: number | bigint;
  exclusiveMinimum?: number | bigint;
  exclusiveMaximum?: number | bigint;
  multipleOf?: number | bigint;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
  format?: string;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: true;
  minProperties?: number;
  maxProperties?: number;
}

/** A schema that is ready to be applied. References make these a graph, which may have cycles. */
export class Subschema {
  /** More than one keyword leads here. */
  isShared = false;
  assertions: Assertions = {};
  required: string[] = [];
  dependentRequired: [key: string, needs: string[]][] = [];

  // These apply to the value itself.
  references: Subschema[] = [];
  allOf: Subschema[] = [];
  anyOf?: Subschema[];
  oneOf?: Subschema[];
  not?: Subschema;
  condition?: { test: Subschema; ifTrue?: Subschema; ifFalse?: Subschema };
  dependentSchemas: [key: string, schema: Subschema][] = [];

  // These apply to the members of an object.
  properties = new Map<string, Subschema>();
  patternProperties: [pattern: RegExp, schema: Subschema][] = [];
  additionalProperties?: Subschema;
  unevaluatedProperties?: Subschema;
  propertyNames?: Subschema;

  // These apply to the items of an array.
  prefixItems: Subschema[] = [];
  items?: Subschema;
  unevaluatedItems?: Subschema;
  /** Only from draft 2020-12 on does an item that fits count as evaluated. */
  contains?: { schema: Subschema; least: number; most: number; evaluates: boolean };

  /** @param written The schema as its author wrote it, for messages. If it is `false`, nothing fits. */
  constructor(readonly written: unknown) {}
}

/** The schemas that `properties`, `items` and their like give to one member or item. */
export function schemasOfChild(schema: Subschema, key: Key): Subschema[] {
  if (typeof key === 'number') {
    const own = schema.prefixItems[key] ?? schema.items;
    return own ? [own] : [];
  }
  const named = schemasByName(schema, key);
  return named.length === 0 && schema.additionalProperties ? [schema.additionalProperties] : named;
}

export function schemasByName({ properties, patternProperties }: Subschema, key: string): Subschema[] {
  const own = properties.get(key);
  const found = own ? [own] : [];
  for (const [pattern, schema] of patternProperties) if (pattern.test(key)) found.push(schema);
  return found;
}

/** A member whose value is `undefined` is absent, as it would be from the value's JSON. */
export function hasKey(object: unknown, key: string): boolean {
  return Object.hasOwn(object as Container, key) && (object as Container)[key] !== undefined;
}

export function keysOf(container: object): Iterable<Key> {
  return Array.isArray(container) ? container.keys() : Object.keys(container);
}

/** Published schemas have patterns such as `[\w\_]`, which are valid only without the flag `u`. */
export function lenientRegExp(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    return new RegExp(pattern);
  }
}
