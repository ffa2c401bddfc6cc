// The tests for the keywords that look at a value alone.
import { isContainer } from '../text/value.js';
import { canonical, countCharacters, hasNoRepeat, isEqual, isMultiple, type Numeric } from './exact-values.js';
import { INTEGER_FORMATS, STRING_FORMATS } from './formats/formats.js';
import { every, FAIL, Kind, kindOf, type Test, TYPE_NAMES } from './kinds.js';
import { type Assertions, lenientRegExp } from './subschema.js';

/** To go through this many strings is quicker than to hash a new one. */
const MOST_SCANNED = 6;

/** Binary is to be given as its base64, to the test for a string. */
export function assertionsTest(assertions: Assertions, kind: Kind): Test {
  const { type, enum: allowed } = assertions;
  if (type && !TYPE_NAMES[kind].some((name) => type.includes(name))) return FAIL;
  return every([allowed && enumTest(allowed, kind), ...testsOfKind(assertions, kind)]);
}

function testsOfKind(assertions: Assertions, kind: Kind): (Test | undefined)[] {
  const { minItems = 0, maxItems = Infinity, minProperties = 0, maxProperties = Infinity } = assertions;
  switch (kind) {
    case Kind.Integer:
    case Kind.Fraction:
    case Kind.NonFinite:
      return numberTests(assertions, kind);
    case Kind.String:
      return stringTests(assertions);
    case Kind.Array: {
      const hasLength = ({ length }: unknown[]) => length >= minItems && length <= maxItems;
      return [minItems > 0 || maxItems < Infinity ? hasLength : undefined, assertions.uniqueItems && hasNoRepeat];
    }
    case Kind.Object: {
      const hasSize = (object: object) => {
        const { length } = Object.keys(object);
        return length >= minProperties && length <= maxProperties;
      };
      return minProperties > 0 || maxProperties < Infinity ? [hasSize] : [];
    }
    default:
      return [];
  }
}

function enumTest(allowed: unknown[], kind: Kind): Test {
  const ofKind = allowed.map(canonical).filter((one) => kindOf(one) === kind);
  const [only] = ofKind;
  if (ofKind.length === 0) return FAIL;
  if (isContainer(only)) return (value) => ofKind.some((one) => isEqual(one, value));
  const scalars = new Set(ofKind);
  if (kind === Kind.Integer) return (value) => scalars.has(canonical(value));
  if (scalars.size === 1) return (value) => value === only;
  return ofKind.length <= MOST_SCANNED ? (value) => ofKind.includes(value) : (value) => scalars.has(value);
}

/** JavaScript compares a `number` with a `bigint` exactly. */
function numberTests(assertions: Assertions, kind: Kind): Test[] {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf, format = '' } = assertions;
  const range = INTEGER_FORMATS.get(format);
  if ((range && kind !== Kind.Integer) || (multipleOf !== undefined && kind === Kind.NonFinite)) return [FAIL];
  const tests: Test<Numeric>[] = [];
  if (range) {
    // As doubles where they can be, since to compare with a `bigint` is slow.
    const [least, beyond] = [canonical(range[0]), canonical(range[1] + 1n)] as Numeric[];
    tests.push((value) => value >= least && value < beyond);
  }
  if (minimum !== undefined || maximum !== undefined) {
    const [least, most] = [minimum ?? -Infinity, maximum ?? Infinity];
    tests.push((value) => value >= least && value <= most);
  }
  if (exclusiveMinimum !== undefined) tests.push((value) => value > exclusiveMinimum);
  if (exclusiveMaximum !== undefined) tests.push((value) => value < exclusiveMaximum);
  if (multipleOf !== undefined) tests.push((value) => isMultiple(value, multipleOf));
  return tests;
}

function stringTests({ minLength = 0, maxLength = Infinity, pattern, format = '' }: Assertions): (Test | undefined)[] {
  const hasLength = (text: string) => {
    // A character is one unit or two, so they seldom need counting.
    if (text.length >= 2 * minLength && text.length <= maxLength) return true;
    const count = countCharacters(text);
    return count >= minLength && count <= maxLength;
  };
  const regExp = pattern === undefined ? undefined : lenientRegExp(pattern);
  return [
    minLength > 0 || maxLength < Infinity ? hasLength : undefined,
    regExp && ((text: string) => regExp.test(text)),
    STRING_FORMATS.get(format),
  ];
}
