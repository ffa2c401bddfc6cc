// A test is made for one kind of value, so it need not ask what it was given.
import { isBytes } from '../text/value.js';

export const enum Kind {
  Null,
  Boolean,
  /** A whole `number`, or a `bigint`. */
  Integer,
  Fraction,
  /** `NaN` and the infinities, which are of no type, but are held to bounds. */
  NonFinite,
  String,
  Binary,
  Array,
  Object,
  /** What is not data, such as `undefined`. */
  Other,
}

/** The names by which `type` allows each kind, in the order of the kinds. */
export const TYPE_NAMES = [
  ['null'],
  ['boolean'],
  ['integer', 'number'],
  ['number'],
  [],
  ['string'],
  ['string'],
  ['array'],
  ['object'],
  [],
];

export function kindOf(value: unknown): Kind {
  if (typeof value === 'string') return Kind.String;
  if (typeof value === 'number') {
    if (Number.isInteger(value)) return Kind.Integer;
    return Number.isFinite(value) ? Kind.Fraction : Kind.NonFinite;
  }
  if (typeof value === 'object') {
    if (value === null) return Kind.Null;
    if (Array.isArray(value)) return Kind.Array;
    return isBytes(value) ? Kind.Binary : Kind.Object;
  }
  if (typeof value === 'boolean') return Kind.Boolean;
  return typeof value === 'bigint' ? Kind.Integer : Kind.Other;
}

/** Whether a value of the kind that it was made for fits. As a method's type, it may take just that kind. */
export type Test<Value = unknown> = { test(value: Value): boolean }['test'];

/** Where the kind alone decides. These two are known by identity, and so are mostly not called. */
export const PASS: Test = () => true;
export const FAIL: Test = () => false;

export function every(all: (Test | undefined)[]): Test {
  const tests = all.filter((test): test is Test => test !== undefined && test !== PASS);
  if (tests.includes(FAIL)) return FAIL;
  const [first = PASS, second] = tests;
  if (tests.length < 2) return first;
  if (tests.length === 2) return (value) => first(value) && second(value);
  return (value) => {
    for (let index = 0; index < tests.length; index++) if (!tests[index](value)) return false;
    return true;
  };
}

/** A schema's test for each kind of value. Each is made when a value of that kind is first met. */
export class Tests {
  readonly #byKind: (Test | undefined)[] = TYPE_NAMES.map(() => undefined);

  constructor(private readonly make: (kind: Kind) => Test) {}

  of(kind: Kind): Test {
    this.#byKind[kind] ??= this.make(kind);
    return this.#byKind[kind];
  }

  fits(value: unknown): boolean {
    const kind = kindOf(value);
    const test = this.#byKind[kind] ?? this.of(kind);
    return test === PASS || test(value);
  }
}
