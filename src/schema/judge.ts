// Says whether a value fits a schema. Ajv compiles each schema to code when it is first needed. What Ajv would get wrong,
// such as a large integer or `unevaluatedProperties`, it is given as a function to call, under the keyword `passes`.
import { Ajv, type AnySchema, type Options, type SchemaObject } from 'ajv';
import formats from 'ajv-formats';
import { isContainer } from '../text/value.js';
import { isKeywords } from './documents.js';
import { exactMember, isOneOf, type Key, NUMBER_TESTS, repeatsIn } from './exact-values.js';
import { type Assertions, lenientRegExp, type Subschema, schemasOfChild } from './subschema.js';

/** Where a value is held, which is where the true digits of a large integer are. The names are Ajv's. */
interface Slot {
  parentData: object;
  parentDataProperty: Key;
}
type Test = (value: unknown, slot: Slot) => boolean;

interface Question {
  schema: Subschema;
  value: unknown;
  slot: Slot;
}

const OPTIONS: Options = {
  strict: false,
  strictNumbers: true,
  logger: false,
  meta: false,
  messages: false,
  validateSchema: false,
  ownProperties: true,
  code: { optimize: false, regExp: Object.assign((pattern: string) => lenientRegExp(pattern), { code: 'regExp' }) },
};

/** A verdict is kept if it took this many steps. To keep them all would take more memory than the value does. */
const STEPS_WORTH_KEEPING = 32;
const MIDWAY = 200;
/** A schema that loops would take stages without end. */
const MOST_STAGES = 100;
/** Ajv's code nests once for each property, and with some thousands it would overflow the stack. */
const MOST_COMPILED_PROPERTIES = 200;

export class Judge {
  readonly #ajv = new Ajv(OPTIONS);
  readonly #tests = new Map<Subschema, Test>();
  /**
   * The verdicts on the containers of the current value. Without them, a recursive `oneOf` takes time that is
   * exponential in the depth of the value, as each branch judges the same children again.
   */
  readonly #verdicts = new Map<Subschema, Map<unknown, boolean>>();
  #steps = 0;
  /** How many tests of containers are running, one inside another, and the one of them that is at `MIDWAY`. */
  #depth = 0;
  #midway: Question | undefined;
  #stages = 0;

  constructor() {
    formats.default(this.#ajv, { keywords: false });
    this.#ajv.addKeyword({ keyword: 'passes', errors: false, compile: (test) => test });
  }

  /** Whether `holder[key]` fits. The holder comes from `asPlain`. Call `forget` before any value changes. */
  fits(schema: Subschema, holder: object, key: Key): boolean {
    const [value, slot] = [Reflect.get(holder, key), { parentData: holder, parentDataProperty: key }];
    return this.#depth > 0 ? this.#testOf(schema)(value, slot) : this.#judgeInStages({ schema, value, slot });
  }

  forget(): void {
    if (this.#verdicts.size > 0) this.#verdicts.clear();
    this.#stages = 0;
  }

  countFitting(schema: Subschema, items: unknown[]): number {
    return items.reduce<number>((count, _, index) => count + Number(this.fits(schema, items, index)), 0);
  }

  /**
   * The schemas that apply to a container itself, and so may evaluate its members: `schema`, what it refers to, the
   * branches that fit, and so on. One that must fit and does not is included. The verdict is the same either way, and
   * its keys are then not reported as unknown on top of the real mistake.
   */
  applied(schema: Subschema, container: object): Subschema[] {
    const fits = (one: Subschema) => this.fits(one, [container], 0);
    const found = new Set([schema]);
    for (const { references, allOf, anyOf, oneOf, condition, dependentSchemas } of found) {
      const next: (Subschema | undefined)[] = [...references, ...allOf];
      for (const branches of [anyOf ?? [], oneOf ?? []]) {
        const fitting = branches.filter(fits);
        next.push(...(fitting.length > 0 ? fitting : branches));
      }
      if (condition) next.push(...(fits(condition.test) ? [condition.test, condition.ifTrue] : [condition.ifFalse]));
      for (const [key, dependent] of dependentSchemas) if (hasKey(container, key)) next.push(dependent);
      for (const one of next) if (one) found.add(one);
    }
    return [...found];
  }

  /** The keys or indices that are left for the `unevaluatedProperties` or `unevaluatedItems` of a schema. */
  unevaluatedKeys(schema: Subschema, container: object): Key[] {
    const applied = this.applied(schema, container);
    if (applied.some((one) => one !== schema && schemaOfUnevaluated(one, container))) return [];
    const evaluates = (one: Subschema, key: Key): boolean =>
      schemasOfChild(one, key).length > 0 ||
      (typeof key === 'number' && one.contains?.evaluates === true && this.fits(one.contains.schema, container, key));
    return [...keysOf(container)].filter((key) => !applied.some((one) => evaluates(one, key)));
  }

  /**
   * A value that is nested 1,000 deep can overflow the stack. Then the part that was being judged midway is judged first,
   * on an empty stack, and its verdict is at hand for the next try.
   */
  #judgeInStages(first: Question): boolean {
    const open = [first];
    for (;;) {
      const { schema, value, slot } = open[open.length - 1];
      try {
        const verdict = this.#testOf(schema)(value, slot);
        if (open.pop() === first) return verdict;
        this.#keep(schema, value, verdict);
      } catch (error) {
        const midway = this.#midway;
        [this.#depth, this.#midway] = [0, undefined];
        if (!(error instanceof RangeError) || !midway || ++this.#stages > MOST_STAGES) throw error;
        open.push(midway);
      }
    }
  }

  #keep(schema: Subschema, value: unknown, verdict: boolean): void {
    this.#verdicts.set(schema, (this.#verdicts.get(schema) ?? new Map()).set(value, verdict));
  }

  #testOf(schema: Subschema): Test {
    let test = this.#tests.get(schema);
    if (test) return test;
    let compiled: Test | undefined;
    test = (value, slot) => {
      compiled ??= this.#ajv.compile(this.#forAjv(schema)) as unknown as Test;
      if (typeof value !== 'object' || value === null) return compiled(value, slot);
      const stepsBefore = this.#steps++;
      const known = this.#verdicts.get(schema)?.get(value);
      if (known !== undefined) return known;
      if (Array.isArray(value)) this.#steps += value.length;
      if (++this.#depth === MIDWAY) this.#midway = { schema, value, slot };
      const verdict = compiled(value, slot);
      if (this.#depth-- === MIDWAY) this.#midway = undefined;
      if (this.#steps - stepsBefore >= STEPS_WORTH_KEEPING) {
        this.#keep(schema, value, verdict);
        this.#steps = stepsBefore + 1;
      }
      return verdict;
    };
    this.#tests.set(schema, test);
    return test;
  }

  /** The schema in draft 7's keywords. */
  #forAjv(schema: Subschema): AnySchema {
    if (schema.written === false) return false;
    const convert = (inner: Subschema | undefined) => inner && this.#forAjv(inner);
    const { prefixItems, items, condition } = schema;
    const { keywords, tests } = splitAssertions(schema.assertions);
    const members = this.#membersForAjv(schema);
    if (!members) tests.push((value) => !isKeywords(value) || this.#membersFit(schema, value));
    tests.push(...this.#ownTests(schema), ...schema.references.map((target) => this.#testOf(target)));
    const allOf = [...tests.map((passes) => ({ passes })), ...schema.allOf.map(convert)];
    const all = {
      ...keywords,
      ...members,
      allOf: allOf.length > 0 ? allOf : undefined,
      anyOf: schema.anyOf?.map(convert),
      oneOf: schema.oneOf?.map(convert),
      not: convert(schema.not),
      if: convert(condition?.test),
      // biome-ignore lint/suspicious/noThenProperty: it is the keyword's name
      then: convert(condition?.ifTrue),
      else: convert(condition?.ifFalse),
      propertyNames: convert(schema.propertyNames),
      items: prefixItems.length > 0 ? prefixItems.map(convert) : convert(items),
      additionalItems: prefixItems.length > 0 ? convert(items) : undefined,
    };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  }

  /** Nothing if Ajv cannot be left to check the members: it skips the key `__proto__`, and does not miss the key `""`. */
  #membersForAjv({ required, properties, patternProperties, additionalProperties }: Subschema): object | undefined {
    const patterns = patternProperties.map(([{ source }, inner]) => [`(?:${source})`, inner] as const);
    if (properties.has('__proto__') || required.includes('')) return undefined;
    if (properties.size > MOST_COMPILED_PROPERTIES) return undefined;
    const convertAll = (entries: (readonly [string, Subschema])[]) =>
      entries.length > 0 ? Object.fromEntries(entries.map(([key, inner]) => [key, this.#forAjv(inner)])) : undefined;
    return {
      required: required.length > 0 ? required : undefined,
      properties: convertAll([...properties]),
      patternProperties: convertAll(patterns),
      additionalProperties: additionalProperties && this.#forAjv(additionalProperties),
    };
  }

  #membersFit(schema: Subschema, object: object): boolean {
    return (
      schema.required.every((key) => hasKey(object, key)) &&
      Object.keys(object).every((key) => schemasOfChild(schema, key).every((inner) => this.fits(inner, object, key)))
    );
  }

  #ownTests(schema: Subschema): Test[] {
    const { contains } = schema;
    const tests: Test[] = [];
    for (const [key, needs] of schema.dependentRequired) {
      tests.push((value) => !hasKey(value, key) || needs.every((needed) => hasKey(value, needed)));
    }
    for (const [key, dependent] of schema.dependentSchemas) {
      tests.push((value, slot) => !hasKey(value, key) || this.#testOf(dependent)(value, slot));
    }
    // Ajv's own `contains` keeps an error for each item that does not fit.
    if (contains) {
      tests.push((value) => {
        const count = Array.isArray(value) ? this.countFitting(contains.schema, value) : undefined;
        return count === undefined || (count >= contains.least && count <= contains.most);
      });
    }
    if (schema.unevaluatedProperties || schema.unevaluatedItems) {
      tests.push((value) => {
        if (!isContainer(value)) return true;
        const rest = schemaOfUnevaluated(schema, value);
        if (rest) for (const key of this.unevaluatedKeys(schema, value)) if (!this.fits(rest, value, key)) return false;
        return true;
      });
    }
    return tests;
  }
}

/** Ajv keeps the assertions that do not compare values. The others become tests, which see the true digits. */
function splitAssertions({ enum: allowed, uniqueItems, ...others }: Assertions): {
  keywords: SchemaObject;
  tests: Test[];
} {
  const keywords: SchemaObject = {};
  const tests: Test[] = [];
  if (allowed) {
    const isAllowed = isOneOf(allowed);
    tests.push((value, slot) => isAllowed(exact(value, slot)));
  }
  if (uniqueItems) tests.push((value) => !Array.isArray(value) || repeatsIn(value).next().done === true);
  for (const [keyword, limit] of Object.entries(others)) {
    const holds = limit === undefined ? undefined : NUMBER_TESTS[keyword];
    if (!holds) keywords[keyword] = limit;
    else tests.push((value, slot) => typeof value !== 'number' || holds(exact(value, slot) as number, limit as number));
  }
  return { keywords, tests };
}

function exact(value: unknown, { parentData, parentDataProperty }: Slot): unknown {
  const mayBeRounded = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return mayBeRounded ? exactMember(parentData, parentDataProperty) : value;
}

export function hasKey(value: unknown, key: string): boolean {
  return isKeywords(value) && Object.hasOwn(value, key);
}

export function keysOf(container: object): Iterable<Key> {
  return Array.isArray(container) ? container.keys() : Object.keys(container);
}

export function schemaOfUnevaluated(schema: Subschema, container: object): Subschema | undefined {
  return Array.isArray(container) ? schema.unevaluatedItems : schema.unevaluatedProperties;
}
