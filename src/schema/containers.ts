// The tests for the keywords that look into an object or an array.
import type { Container } from './exact-values.js';
import { PASS, type Test, type Tests } from './kinds.js';
import { hasKey, type Subschema } from './subschema.js';

export type TestsOf = (schema: Subschema) => Tests;

/** What a schema says of one key by name. */
interface Member {
  tests: Tests | undefined;
  isRequired: boolean;
}

const UNNAMED: Member = { tests: undefined, isRequired: false };
/** Up to this many keys are looked up in an object. For more, it is quicker to go through its own. */
const MOST_LOOKED_UP = 2;
const MOST_PREDICTED = 64;

export function objectTests(schema: Subschema, testsOf: TestsOf): Test<Container>[] {
  const { dependentRequired, propertyNames } = schema;
  const tests = [membersTest(schema, testsOf)];
  for (const [key, needs] of dependentRequired) {
    tests.push((object) => !hasKey(object, key) || hasKeys(object, needs));
  }
  const names = propertyNames && testsOf(propertyNames);
  if (names) tests.push((object) => Object.keys(object).every((key) => names.fits(key)));
  return tests;
}

function hasKeys(object: Container, keys: string[]): boolean {
  for (const key of keys) if (!hasKey(object, key)) return false;
  return true;
}

function membersTest(schema: Subschema, testsOf: TestsOf): Test<Container> {
  const required = new Set(schema.required);
  const members = new Map<string, Member>();
  for (const key of [...required, ...schema.properties.keys()]) {
    const own = schema.properties.get(key);
    members.set(key, { tests: own && testsOf(own), isRequired: required.has(key) });
  }
  const patterns = schema.patternProperties.map(([pattern, inner]) => ({ pattern, tests: testsOf(inner) }));
  const { additionalProperties: rest } = schema;
  const others = rest && rest.written !== true ? testsOf(rest) : undefined;
  if (members.size <= MOST_LOOKED_UP && patterns.length === 0 && !others) return lookUpTest(members);

  // Objects of one schema mostly have their keys in one order, and to compare two keys is quicker than to look one up.
  const lastKeys = Array.from({ length: Math.min(members.size, MOST_PREDICTED) }, () => '');
  const lastMembers = lastKeys.map((key) => members.get(key) ?? UNNAMED);
  const requiredCount = required.size;
  return (object) => {
    let index = 0;
    let found = 0;
    for (const key in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: within for-in, V8 makes this form free, and not Object.hasOwn
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      const isPredicted = index < lastKeys.length && lastKeys[index] === key;
      const member = isPredicted ? lastMembers[index] : (members.get(key) ?? UNNAMED);
      if (!isPredicted && member !== UNNAMED && index < lastKeys.length) {
        lastKeys[index] = key;
        lastMembers[index] = member;
      }
      index++;
      const value = object[key];
      let isKnown = member.tests !== undefined;
      if (value !== undefined) {
        if (member.isRequired) found++;
        if (member.tests !== undefined && !member.tests.fits(value)) return false;
      }
      for (let at = 0; at < patterns.length; at++) {
        if (!patterns[at].pattern.test(key)) continue;
        if (!patterns[at].tests.fits(value)) return false;
        isKnown = true;
      }
      if (!isKnown && others !== undefined && !others.fits(value)) return false;
    }
    return found === requiredCount;
  };
}

function lookUpTest(members: Map<string, Member>): Test<Container> {
  const list = Array.from(members, ([key, { tests, isRequired }]) => ({ key, tests, isRequired }));
  if (list.length === 0) return PASS;
  return (object) => {
    for (let index = 0; index < list.length; index++) {
      const { key, tests, isRequired } = list[index];
      const value = Object.hasOwn(object, key) ? object[key] : undefined;
      if (value === undefined ? isRequired : tests !== undefined && !tests.fits(value)) return false;
    }
    return true;
  };
}

export function arrayTests({ prefixItems, items, contains }: Subschema, testsOf: TestsOf): Test<unknown[]>[] {
  const tests: Test<unknown[]>[] = [];
  const first = prefixItems.map(testsOf);
  if (first.length > 0) {
    tests.push((array) => {
      const end = Math.min(array.length, first.length);
      for (let index = 0; index < end; index++) if (!first[index].fits(array[index])) return false;
      return true;
    });
  }
  if (items && items.written !== true) {
    const rest = testsOf(items);
    tests.push((array) => {
      for (let index = first.length; index < array.length; index++) if (!rest.fits(array[index])) return false;
      return true;
    });
  }
  if (contains) {
    const { least, most } = contains;
    const wanted = testsOf(contains.schema);
    tests.push((array) => {
      let count = 0;
      for (let index = 0; index < array.length; index++) if (wanted.fits(array[index])) count++;
      return count >= least && count <= most;
    });
  }
  return tests;
}
