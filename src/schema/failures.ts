// Lists why a value does not fit. It goes down only where the judge says no, and only as far as the caller reads, so a
// value with millions of mistakes costs no more than the ones that are shown.
import { isBytes, isContainer, type Path } from '../text/value.js';
import { assertionsTest } from './assertions.js';
import { isKeywords } from './documents.js';
import { type Container, canonical, type Key, repeatsIn } from './exact-values.js';
import type { Judge } from './judge.js';
import { Tests } from './kinds.js';
import { type Assertions, hasKey, keysOf, type Subschema, schemasByName, schemasOfChild } from './subschema.js';
import { appliedSchemas, schemaOfUnevaluated, unevaluatedKeys } from './unevaluated.js';
import { type Choices, describeAssertion, describeContains, describeNot, describeOverlap, shown } from './words.js';

/** A value within the one that is checked. There is one for each path, so they can be compared with `===`. */
export class Position {
  readonly depth: number;
  #children: Map<Key, Position> | undefined;

  /** Binary is here as its base64. */
  readonly value: unknown;

  constructor(
    value: unknown,
    readonly key: Key = 0,
    readonly parent?: Position,
  ) {
    this.value = isBytes(value) ? canonical(value) : value;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get path(): Path {
    const path: Path = [];
    for (let at: Position = this; at.parent; at = at.parent) path.push(at.key);
    return path.reverse();
  }

  child(key: Key): Position {
    this.#children ??= new Map();
    const child = this.#children.get(key) ?? new Position((this.value as Container)[key], key, this);
    this.#children.set(key, child);
    return child;
  }
}

/** Two references may lead to one part of a schema, and at each level of it that would double the work. */
export class Visits<Part> {
  readonly #positions = new Map<Part, Set<Position>>();

  isFirst(part: Part, at: Position): boolean {
    const positions = this.#positions.get(part) ?? new Set();
    this.#positions.set(part, positions);
    return positions.size < positions.add(at).size;
  }
}

/** One keyword that the value `at` does not meet. `key` names a member or item of it that the message is about. */
export type Failure = { at: Position } & (
  | { kind: 'choices'; choices: Choices }
  | { kind: 'no-branch'; branches: Subschema[] }
  | { kind: 'missing-key'; anyOf: string[] }
  | { kind: 'unknown-key'; key: string; knownTo: Subschema[] }
  | { kind: 'key-name'; key: string; schema: Subschema }
  | { kind: 'other'; message: string; key?: Key; pattern?: string; isRepeat?: true }
);

/** A schema that the value `at` does not fit, for reasons that are still to be listed. */
interface Misfit {
  kind: 'misfit';
  schema: Subschema;
  at: Position;
}
type Steps = Generator<Failure | Misfit>;
type Single = [keyword: keyof Assertions, tests: Tests];

export class FailureLister {
  /** Each assertion of a schema, with tests of its own. */
  readonly #singles = new Map<Subschema, Single[]>();

  constructor(private readonly judge: Judge) {}

  /** A failed `anyOf` or `oneOf` is one failure, whose branches are not entered. */
  *list(schema: Subschema, at: Position): Generator<Failure> {
    const listed = new Visits<Subschema>();
    const open: Steps[] = [this.#misfits([schema], at)];
    while (open.length > 0) {
      const { done, value: step } = open[open.length - 1].next();
      if (done) open.pop();
      else if (step.kind !== 'misfit') yield step;
      else if (listed.isFirst(step.schema, step.at)) open.push(this.#reasons(step.schema, step.at));
    }
  }

  #fits(schema: Subschema, { value }: Position): boolean {
    return this.judge.fits(schema, value);
  }

  *#misfits(schemas: (Subschema | undefined)[], at: Position): Steps {
    for (const schema of schemas) if (schema && !this.#fits(schema, at)) yield { kind: 'misfit', schema, at };
  }

  *#reasons(schema: Subschema, at: Position): Steps {
    const { value } = at;
    if (schema.written === false) yield { kind: 'choices', at, choices: { types: [], values: [] } };
    yield* this.#assertions(schema, at);
    if (isKeywords(value)) yield* this.#keys(schema, at, value);
    if (Array.isArray(value)) yield* this.#items(schema, at, value);
    yield* this.#logic(schema, at);
    if (isContainer(value)) yield* this.#children(schema, at, value as Container);
  }

  *#assertions(schema: Subschema, at: Position): Steps {
    const { type = [], enum: values = [], pattern } = schema.assertions;
    for (const [keyword, single] of this.#singlesOf(schema)) {
      if (single.fits(at.value)) continue;
      if (keyword === 'type') yield { kind: 'choices', at, choices: { types: type, values: [] } };
      else if (keyword === 'enum') yield { kind: 'choices', at, choices: { types: [], values } };
      else {
        const message = describeAssertion(keyword, schema.assertions[keyword], at.value);
        yield { kind: 'other', at, message, pattern: keyword === 'pattern' ? pattern : undefined };
      }
    }
  }

  #singlesOf(schema: Subschema): Single[] {
    const singles =
      this.#singles.get(schema) ??
      Object.entries(schema.assertions)
        .filter(([keyword, limit]) => limit !== undefined && keyword !== 'uniqueItems')
        .map(
          ([keyword, limit]) => [keyword, new Tests((kind) => assertionsTest({ [keyword]: limit }, kind))] as Single,
        );
    this.#singles.set(schema, singles);
    return singles;
  }

  *#keys({ required, dependentRequired, propertyNames }: Subschema, at: Position, object: object): Steps {
    for (const key of required) if (!hasKey(object, key)) yield { kind: 'missing-key', at, anyOf: [key] };
    for (const [key, needs] of dependentRequired) {
      for (const needed of hasKey(object, key) ? needs : []) {
        if (hasKey(object, needed)) continue;
        yield {
          kind: 'other',
          at,
          key,
          message: `This key needs ${shown(needed)} beside it: add that, or remove this`,
        };
      }
    }
    if (!propertyNames) return;
    for (const key of Object.keys(object)) {
      if (!this.judge.fits(propertyNames, key)) yield { kind: 'key-name', at, key, schema: propertyNames };
    }
  }

  *#items({ assertions, contains }: Subschema, at: Position, items: unknown[]): Steps {
    for (const { index, first } of assertions.uniqueItems ? repeatsIn(items) : []) {
      yield { kind: 'other', at, key: index, isRepeat: true, message: `This repeats item [${first}]: remove one` };
    }
    if (!contains) return;
    const count = items.filter((item) => this.judge.fits(contains.schema, item)).length;
    if (count < contains.least || count > contains.most) {
      yield { kind: 'other', at, message: describeContains(contains, count) };
    }
  }

  *#logic({ references, allOf, anyOf, oneOf, not, condition, dependentSchemas }: Subschema, at: Position): Steps {
    const fits = (schema: Subschema) => this.#fits(schema, at);
    const dependents = dependentSchemas
      .filter(([key]) => isKeywords(at.value) && hasKey(at.value, key))
      .map(([, schema]) => schema);
    const consequence = condition && (fits(condition.test) ? condition.ifTrue : condition.ifFalse);
    yield* this.#misfits([...references, ...allOf, consequence, ...dependents], at);
    if (anyOf && !anyOf.some(fits)) yield { kind: 'no-branch', at, branches: anyOf };
    if (oneOf) {
      const fitting = [...oneOf.entries()].filter(([, branch]) => fits(branch));
      if (fitting.length === 0) yield { kind: 'no-branch', at, branches: oneOf };
      if (fitting.length > 1) yield { kind: 'other', at, message: describeOverlap(fitting) };
    }
    if (not && fits(not)) yield { kind: 'other', at, message: describeNot(not, at.value) };
  }

  *#children(schema: Subschema, at: Position, container: Container): Steps {
    const length = Array.isArray(container) ? container.length : 0;
    const tooMany = (most: number): Failure => ({
      kind: 'other',
      at,
      message: describeAssertion('maxItems', most, container),
    });
    for (const key of keysOf(container)) {
      if (key === schema.prefixItems.length && schema.items?.written === false) {
        yield tooMany(key);
        break;
      }
      if (container[key] === undefined && schema.properties.has(key as string)) continue;
      const isClosed = typeof key === 'string' && schema.additionalProperties?.written === false;
      if (isClosed && schemasByName(schema, key).length === 0)
        yield { kind: 'unknown-key', at, key, knownTo: [schema] };
      else for (const inner of schemasOfChild(schema, key)) yield* this.#child(inner, at, key);
    }

    const rest = schemaOfUnevaluated(schema, container);
    if (!rest) return;
    const keys = unevaluatedKeys(schema, container, this.judge.fits);
    if (rest.written === false && keys[0] === length - keys.length) yield tooMany(keys[0]);
    else if (rest.written === false && !Array.isArray(container)) {
      const knownTo = appliedSchemas(schema, container, this.judge.fits);
      for (const key of keys) yield { kind: 'unknown-key', at, key: String(key), knownTo };
    } else for (const key of keys) yield* this.#child(rest, at, key);
  }

  /** A position is made only for a child that does not fit. */
  #child(schema: Subschema, parent: Position, key: Key): Misfit[] {
    return this.judge.fits(schema, (parent.value as Container)[key])
      ? []
      : [{ kind: 'misfit', schema, at: parent.child(key) }];
  }
}
