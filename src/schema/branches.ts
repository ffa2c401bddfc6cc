// The tests for `anyOf` and `oneOf`. A branch that asks for certain constants is tried only on a value that has one, so
// a choice among thousands of constants, or of tagged objects, costs one look-up.
import { isContainer } from '../text/value.js';
import type { TestsOf } from './containers.js';
import { type Container, canonical } from './exact-values.js';
import { FAIL, Kind, PASS, type Test } from './kinds.js';
import type { Subschema } from './subschema.js';

/** Fewer branches than this are as quickly tried in turn. */
const LEAST_INDEXED = 4;
const NONE: Test[] = [];

/** `anyOf` stops at the first branch that fits, and `oneOf` at the second. */
export function branchesTest(schemas: Subschema[], stopsAt: 1 | 2, kind: Kind, testsOf: TestsOf): Test {
  const branches = schemas
    .map((schema) => ({ schema: referredBy(schema), test: testsOf(schema).of(kind) }))
    .filter(({ test }) => test !== FAIL);
  const all = branches.map(({ test }) => test);
  if (all.length < 2) return all[0] ?? FAIL;
  if (stopsAt === 1 && all.includes(PASS)) return PASS;

  const tag = kind === Kind.Object ? commonestTag(branches.map(({ schema }) => schema)) : undefined;
  const byConstant = new Map<unknown, Test[]>();
  const unindexed: Test[] = [];
  for (const { schema, test } of branches) {
    const constants = constantsOf(tag === undefined ? schema : schema.properties.get(tag));
    if (!constants) unindexed.push(test);
    for (const constant of new Set(constants?.map(canonical))) {
      if (!byConstant.get(constant)?.push(test)) byConstant.set(constant, [test]);
    }
  }
  if (all.length - unindexed.length < LEAST_INDEXED) return (value) => countFitting(all, value, stopsAt) === 1;
  return (value) => {
    const constant = tag === undefined || Object.hasOwn(value as Container, tag) ? tagOf(value, tag) : undefined;
    // A branch may allow an object that lacks the tag.
    if (constant === undefined) return countFitting(all, value, stopsAt) === 1;
    const count = countFitting(byConstant.get(canonical(constant)) ?? NONE, value, stopsAt);
    return count + countFitting(unindexed, value, stopsAt - count) === 1;
  };
}

function tagOf(value: unknown, tag: string | undefined): unknown {
  return tag === undefined ? value : (value as Container)[tag];
}

function countFitting(tests: Test[], value: unknown, most: number): number {
  let count = 0;
  for (let index = 0; index < tests.length && count < most; index++) if (tests[index](value)) count++;
  return count;
}

/** A schema that fits whatever this one fits, and says more if this one is little but a `$ref`. */
function referredBy(schema: Subschema): Subschema {
  return schema.assertions.enum || schema.properties.size > 0 ? schema : (schema.references[0] ?? schema);
}

/** The scalars that a schema allows, if it allows nothing else. */
function constantsOf(schema: Subschema | undefined): unknown[] | undefined {
  const allowed = schema && referredBy(schema).assertions.enum;
  return allowed?.some(isContainer) ? undefined : allowed;
}

/** The key for which most of the branches name constants, such as `type`. */
function commonestTag(schemas: Subschema[]): string | undefined {
  const counts = new Map<string | undefined, number>();
  let best: string | undefined;
  for (const [key, inner] of schemas.flatMap(({ properties }) => [...properties])) {
    if (!constantsOf(inner)) continue;
    const count = (counts.get(key) ?? 0) + 1;
    if (count > (counts.get(best) ?? 0)) best = key;
    counts.set(key, count);
  }
  return best;
}
