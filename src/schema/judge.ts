// Says whether a value fits a schema, and nothing more: `failures.ts` says why not. A schema becomes a closure for each
// kind of value that it meets. The value is read as it is, and no code is generated.
import { encodeBase64 } from '../text/base64.js';
import { assertionsTest } from './assertions.js';
import { branchesTest } from './branches.js';
import { arrayTests, objectTests, type TestsOf } from './containers.js';
import { every, FAIL, Kind, PASS, type Test, Tests } from './kinds.js';
import { hasKey, type Subschema } from './subschema.js';
import { unevaluatedTest } from './unevaluated.js';
import { Verdicts } from './verdicts.js';

/** A chain of references may be thousands long. A test that is this deep in the making is made when it is called. */
const MOST_NESTED = 50;

export class Judge {
  readonly verdicts = new Verdicts();
  readonly #tests = new Map<Subschema, Tests>();
  #nesting = 0;

  readonly testsOf: TestsOf = (schema) => {
    const tests = this.#tests.get(schema) ?? new Tests((kind) => this.#makeTest(schema, kind));
    this.#tests.set(schema, tests);
    return tests;
  };

  /** Call `verdicts.forget` before any value changes. */
  readonly fits = (schema: Subschema, value: unknown): boolean => this.verdicts.judge(this.testsOf(schema), value);

  #makeTest(schema: Subschema, kind: Kind): Test {
    if (schema.written === false) return FAIL;
    if (kind === Kind.Binary) {
      const test = this.testsOf(schema).of(Kind.String);
      return test === PASS || test === FAIL ? test : (bytes: Uint8Array) => test(encodeBase64(bytes));
    }
    const assertions = assertionsTest(schema.assertions, kind);
    if (assertions === FAIL) return FAIL;
    const whole = () => this.#nested(() => every([assertions, ...this.#applicatorTests(schema, kind)]));
    if (!schema.isShared) return whole();
    // Every loop has a shared schema in it, so to put off making its test also ends this recursion.
    if (kind === Kind.Array || kind === Kind.Object) return this.verdicts.ofContainers(whole);
    const { references, allOf, anyOf, oneOf, not, condition } = schema;
    const appliesOthers = references.length + allOf.length > 0 || anyOf || oneOf || not || condition;
    return appliesOthers ? this.verdicts.ofScalars(whole) : assertions;
  }

  #nested(make: () => Test): Test {
    let test: Test | undefined;
    const later: Test = (value) => {
      test ??= make();
      return test(value);
    };
    try {
      return ++this.#nesting < MOST_NESTED ? make() : later;
    } finally {
      this.#nesting--;
    }
  }

  #applicatorTests(schema: Subschema, kind: Kind): (Test | undefined)[] {
    const { testsOf } = this;
    const { anyOf, oneOf, not, condition } = schema;
    const testOf = (inner: Subschema | undefined) => (inner ? testsOf(inner).of(kind) : PASS);
    const isObject = kind === Kind.Object;
    const dependents = (isObject ? schema.dependentSchemas : []).map(([key, dependent]) =>
      conditionTest((object) => hasKey(object, key), testOf(dependent), PASS),
    );
    const rest = isObject ? schema.unevaluatedProperties : kind === Kind.Array ? schema.unevaluatedItems : undefined;
    return [
      ...(isObject ? objectTests(schema, testsOf) : kind === Kind.Array ? arrayTests(schema, testsOf) : []),
      ...schema.references.map(testOf),
      ...schema.allOf.map(testOf),
      ...dependents,
      anyOf && branchesTest(anyOf, 1, kind, testsOf),
      oneOf && branchesTest(oneOf, 2, kind, testsOf),
      not && conditionTest(testOf(not), FAIL, PASS),
      condition && conditionTest(testOf(condition.test), testOf(condition.ifTrue), testOf(condition.ifFalse)),
      rest && unevaluatedTest(schema, rest, testsOf),
    ];
  }
}

function conditionTest(test: Test, ifTrue: Test, ifFalse: Test): Test {
  if (test === PASS || ifTrue === ifFalse) return ifTrue;
  return test === FAIL ? ifFalse : (value) => (test(value) ? ifTrue(value) : ifFalse(value));
}
