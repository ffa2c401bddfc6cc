// Reads the keywords of one schema, as its own draft means them, into a `Subschema`.
import type { Path } from '../text/value.js';
import { isKeywords, type Keywords, refStandsAlone, SchemaError, type Site } from './documents.js';
import { warnOfMisspellings, warnOfRefSiblings } from './slips.js';
import { lenientRegExp, Subschema } from './subschema.js';

/** What reading one schema needs of the whole. */
export interface Links {
  /** The schema that some keys lead to from this one. */
  child(...steps: Path): Subschema;
  target(keyword: string, reference: string): Subschema;
  warn(keyword: string, message: string): void;
}

/** The draft that brought each keyword that draft 4 lacks. An earlier draft ignores it. */
const SINCE: Record<string, number> = {
  dependentRequired: 2019,
  dependentSchemas: 2019,
  minContains: 2019,
  maxContains: 2019,
  unevaluatedItems: 2019,
  unevaluatedProperties: 2019,
  $recursiveRef: 2019,
  $dynamicRef: 2020,
  prefixItems: 2020,
};
/** The last draft that has a keyword. A later one ignores it. */
const UNTIL: Record<string, number> = { $recursiveRef: 2019 };
/** As `SINCE`, for keywords that apply in an earlier draft too: published schemas count on that. */
const APPLIED_BEFORE: Record<string, number> = { const: 6, contains: 6, propertyNames: 6, if: 7 };

const TYPES = ['null', 'boolean', 'integer', 'number', 'string', 'array', 'object'];
const SIZES = ['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'] as const;
const BOUNDS = [
  ['minimum', 'exclusiveMinimum'],
  ['maximum', 'exclusiveMaximum'],
] as const;
/** Without the flag `u`, JavaScript takes `\p{L}`, `\Z` or `[:alpha:]` for plain letters. */
const NEEDS_OTHER_SYNTAX = /(?<!\\)(?:\\\\)*\\(?:[pPu]\{|[AZzhQ])|\[:[a-z]+:\]/;

const isString = (value: unknown): value is string => typeof value === 'string';
const isStrings = (value: unknown): value is string[] => Array.isArray(value) && value.every(isString);
const isNumeric = (value: unknown): value is number | bigint => typeof value === 'bigint' || Number.isFinite(value);
const isStep = (value: unknown): value is number | bigint => isNumeric(value) && value > 0;
const isType = (value: unknown): value is string | string[] => [value].flat().every((one) => TYPES.includes(`${one}`));

export class KeywordReader {
  readonly #keywords: Keywords;

  constructor(
    private readonly site: Site,
    private readonly into: Subschema,
    private readonly links: Links,
  ) {
    this.#keywords = Object(site.schema);
  }

  read(): void {
    const { schema, resource } = this.site;
    if (typeof schema === 'boolean') return;
    if (!isKeywords(schema)) throw this.#refusal([], 'Expected an object or a boolean');
    const standsAlone = refStandsAlone(schema, resource);
    for (const keyword of standsAlone ? ['$ref'] : ['$ref', '$recursiveRef', '$dynamicRef']) {
      const reference = this.#value(keyword, isString, 'a string');
      if (reference !== undefined) this.into.references.push(this.links.target(keyword, reference));
    }
    warnOfMisspellings(schema, this.links.warn);
    if (standsAlone) {
      warnOfRefSiblings(schema, resource.draft.name, this.links.warn);
      return;
    }
    if (!resource.omits?.includes('validation')) {
      this.#readLimits();
      this.#readValues();
    }
    if (!resource.omits?.includes('applicator')) {
      this.#readLogic();
      this.#readMembers();
      this.#readItems();
    }
  }

  #readValues(): void {
    const { into } = this;
    const { assertions } = into;
    const type = this.#value('type', isType, 'the name of a type');
    assertions.type = type === undefined ? undefined : [type].flat();
    if (assertions.type && !assertions.type.includes('null') && this.#keywords.nullable === true) {
      this.links.warn('nullable', "nullable is OpenAPI's and not JSON Schema's, but it lets null pass here");
      assertions.type.push('null');
    }
    assertions.enum = this.#value('enum', Array.isArray, 'an array');
    if (this.#has('const')) {
      const holder = assertions.enum ? new Subschema(true) : into;
      holder.assertions.enum = [this.#keywords.const];
      if (holder !== into) into.allOf.push(holder);
    }
    assertions.pattern = this.#value('pattern', isString, 'a string');
    if (assertions.pattern !== undefined) this.#regExp(assertions.pattern, 'pattern');
    if (!this.site.resource.omits?.includes('format')) assertions.format = this.#value('format', isString, 'a string');
    if (this.#keywords.uniqueItems === true) assertions.uniqueItems = true;
    into.required = this.#value('required', isStrings, 'an array of keys') ?? [];
    this.#readDependencies('dependentRequired');
  }

  #readLimits(): void {
    const { assertions } = this.into;
    for (const keyword of SIZES) assertions[keyword] = this.#count(keyword);
    assertions.multipleOf = this.#value('multipleOf', isStep, 'a number above 0');
    for (const [inclusive, exclusive] of BOUNDS) {
      // In draft 4, `exclusiveMaximum: true` is no bound itself, and makes `maximum` exclusive.
      const flag = this.#keywords[exclusive];
      if (typeof flag !== 'boolean') assertions[exclusive] = this.#value(exclusive, isNumeric, 'a number');
      assertions[flag === true ? exclusive : inclusive] = this.#value(inclusive, isNumeric, 'a number');
    }
  }

  #readLogic(): void {
    const { into } = this;
    into.allOf = into.allOf.concat(this.#schemas('allOf') ?? []);
    into.anyOf = this.#schemas('anyOf');
    into.oneOf = this.#schemas('oneOf');
    into.not = this.#schema('not');
    const test = this.#schema('if');
    if (test) into.condition = { test, ifTrue: this.#schema('then'), ifFalse: this.#schema('else') };
    this.#readDependencies('dependencies');
    this.#readDependencies('dependentSchemas');
  }

  #readDependencies(keyword: string): void {
    for (const [key, needs] of Object.entries(this.#value(keyword, isKeywords, 'an object') ?? {})) {
      if (isStrings(needs)) this.into.dependentRequired.push([key, needs]);
      else this.into.dependentSchemas.push([key, this.links.child(keyword, key)]);
    }
  }

  #readMembers(): void {
    const { into, links } = this;
    const keysOf = (keyword: string) => Object.keys(this.#value(keyword, isKeywords, 'an object') ?? {});
    for (const key of keysOf('properties')) into.properties.set(key, links.child('properties', key));
    for (const key of keysOf('patternProperties')) {
      into.patternProperties.push([this.#regExp(key, 'patternProperties'), links.child('patternProperties', key)]);
    }
    into.additionalProperties = this.#schema('additionalProperties');
    into.unevaluatedProperties = this.#schema('unevaluatedProperties');
    into.propertyNames = this.#schema('propertyNames');
  }

  #readItems(): void {
    const { into } = this;
    // Before draft 2020-12, `prefixItems` and `items` were called `items` and `additionalItems`.
    const isOldTuple = Array.isArray(this.#keywords.items);
    into.prefixItems = this.#schemas(isOldTuple ? 'items' : 'prefixItems') ?? [];
    into.items = this.#schema(isOldTuple ? 'additionalItems' : 'items');
    into.unevaluatedItems = this.#schema('unevaluatedItems');
    const schema = this.#schema('contains');
    if (!schema) return;
    const [least = 1, most = Infinity] = [this.#count('minContains'), this.#count('maxContains')];
    into.contains = { schema, least, most, evaluates: this.site.resource.draft.version >= 2020 };
  }

  /** Whether the schema has the keyword, and it applies. */
  #has(keyword: string): boolean {
    if (this.#keywords[keyword] === undefined) return false;
    const { name, version } = this.site.resource.draft;
    const isIgnored = version < SINCE[keyword] || version > UNTIL[keyword];
    if (isIgnored || version < APPLIED_BEFORE[keyword]) {
      this.links.warn(
        keyword,
        `draft ${name} has no ${keyword}, ${isIgnored ? 'so it is ignored' : 'but it is applied'}`,
      );
    }
    return !isIgnored;
  }

  /** A meta-schema does not see what a `$ref` finds under an unknown keyword, so each value is checked here as well. */
  #value<Kind>(keyword: string, isRight: (value: unknown) => value is Kind, expected: string): Kind | undefined {
    if (!this.#has(keyword)) return undefined;
    const value = this.#keywords[keyword];
    if (isRight(value)) return value;
    throw this.#refusal([keyword], `Expected ${expected}`);
  }

  #count(keyword: string): number | undefined {
    const count = this.#value(keyword, isNumeric, 'a number');
    return count === undefined ? undefined : Number(count);
  }

  #schema(keyword: string): Subschema | undefined {
    return this.#has(keyword) ? this.links.child(keyword) : undefined;
  }

  #schemas(keyword: string): Subschema[] | undefined {
    return this.#value(keyword, Array.isArray, 'an array')?.map((_, index) => this.links.child(keyword, index));
  }

  #regExp(pattern: string, keyword: string): RegExp {
    let compiled: RegExp;
    try {
      compiled = lenientRegExp(pattern);
    } catch (error) {
      throw this.#refusal([keyword], (error as Error).message);
    }
    if (!compiled.unicode && NEEDS_OTHER_SYNTAX.test(pattern)) {
      this.links.warn(keyword, "a pattern is not in JavaScript's syntax, and may match other text than it should");
    }
    return compiled;
  }

  #refusal(steps: Path, reason: string): SchemaError {
    const { resource, path } = this.site;
    return new SchemaError(resource.document.source, [...path, ...steps], reason);
  }
}
