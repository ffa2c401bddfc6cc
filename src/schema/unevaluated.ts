// Which members and items are left for `unevaluatedProperties` and `unevaluatedItems`.
import type { TestsOf } from './containers.js';
import type { Container, Key } from './exact-values.js';
import type { Test } from './kinds.js';
import { hasKey, keysOf, type Subschema, schemasOfChild } from './subschema.js';

type Fits = (schema: Subschema, value: unknown) => boolean;

export function schemaOfUnevaluated(schema: Subschema, container: object): Subschema | undefined {
  return Array.isArray(container) ? schema.unevaluatedItems : schema.unevaluatedProperties;
}

/**
 * The schemas that apply to a container itself, and so may evaluate its members: `schema`, what it refers to, the
 * branches that fit, and so on. One that must fit and does not is included. The verdict is the same either way, and
 * its keys are then not reported as unknown on top of the real mistake.
 */
export function appliedSchemas(schema: Subschema, container: object, fits: Fits): Subschema[] {
  const found = new Set([schema]);
  for (const { references, allOf, anyOf = [], oneOf = [], condition, dependentSchemas } of found) {
    const chosen = [anyOf, oneOf].flatMap((branches) => {
      const fitting = branches.filter((one) => fits(one, container));
      return fitting.length > 0 ? fitting : branches;
    });
    const next: (Subschema | undefined)[] = [...references, ...allOf, ...chosen];
    if (condition) {
      next.push(...(fits(condition.test, container) ? [condition.test, condition.ifTrue] : [condition.ifFalse]));
    }
    for (const [key, dependent] of dependentSchemas) if (hasKey(container, key)) next.push(dependent);
    for (const one of next) if (one) found.add(one);
  }
  return [...found];
}

export function unevaluatedKeys(schema: Subschema, container: Container, fits: Fits): Key[] {
  const applied = appliedSchemas(schema, container, fits);
  if (applied.some((one) => one !== schema && schemaOfUnevaluated(one, container))) return [];
  const evaluates = (one: Subschema, key: Key): boolean =>
    schemasOfChild(one, key).length > 0 ||
    (typeof key === 'number' && one.contains?.evaluates === true && fits(one.contains.schema, container[key]));
  return [...keysOf(container)].filter((key) => !applied.some((one) => evaluates(one, key)));
}

export function unevaluatedTest(schema: Subschema, rest: Subschema, testsOf: TestsOf): Test<Container> {
  const fits: Fits = (one, value) => testsOf(one).fits(value);
  // Mostly each key is named by a schema that always applies, and then no branch need be tried.
  const always = new Set([schema]);
  for (const { references, allOf } of always) for (const one of [...references, ...allOf]) always.add(one);
  const named = new Set([...always].flatMap(({ properties }) => [...properties.keys()]));
  const hasOnlyNamed = (object: Container) => {
    for (const key in object) if (!named.has(key)) return false;
    return true;
  };
  return (container) =>
    (!Array.isArray(container) && hasOnlyNamed(container)) ||
    unevaluatedKeys(schema, container, fits).every((key) => fits(rest, container[key]));
}
