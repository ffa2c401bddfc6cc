import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse, ValueError, validate } from '../../src/core.js';
import { jsonSchema } from '../../src/schema.js';

const DRAFT_4 = 'http://json-schema.org/draft-04/schema#';
const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const DRAFT_2020 = 'https://json-schema.org/draft/2020-12/schema';

const issuesOf = (schema, value) => schema['~standard'].validate(value).issues ?? [];
const messages = (schema, text, options = {}) =>
  validate(text, { schema: jsonSchema(parse(schema), options) }).map(({ message }) => message);

test.each([
  ['const: {a: {nullable: true}}', '{a: {nullable: true}}', '{a: {}}'],
  [
    "items: {'$dynamicRef': '#item'}, '$defs': {item: {'$dynamicAnchor': 'item', type: 'string'}}, type: 'array'",
    "['a']",
    '[[]]',
  ],
  ["contains: {type: 'string'}, unevaluatedItems: false", "['a', 'b']", "['a', 1]"],
  ['if: {properties: {a: {const: 1}}}, unevaluatedProperties: false', '{a: 1}', '{a: 2}'],
  ["properties: {__proto__: {type: 'string'}}, additionalProperties: false", "{__proto__: 'a'}", '{__proto__: 1}'],
  ["patternProperties: {__proto__: {type: 'string'}}", "{a__proto__: 'a'}", '{a__proto__: 1}'],
  ["dependencies: {__proto__: ['a']}", '{__proto__: 1, a: 1}', '{__proto__: 1}'],
  ['anyOf: [{properties: {a: true}}, true], unevaluatedProperties: false', '{a: 1}', '{constructor: 1}'],
  ["required: ['']", "{'': 1}", '{}'],
  [
    "'$ref': 'a', '$defs': {a: {'$id': 'a', '$ref': '#/$defs/b', '$defs': {b: {type: 'null'}}}}, '$id': 'https://example.com/'",
    'null',
    '1',
  ],
  [`'$schema': '${DRAFT_7}', '$ref': '#/definitions/a', title: 'A', definitions: {a: {maximum: 1}}`, '1', '2'],
  [`'$ref': '${DRAFT_7}'`, "{type: 'null'}", "{type: 'nil'}"],
  [`'$schema': '${DRAFT_7}', '$ref': '${DRAFT_2020}'`, '{prefixItems: [true]}', '{prefixItems: 1}'],
  ["'$ref': '#/components/a', components: {a: {'$id': 'a', items: {'$ref': '#'}, type: 'array'}}", '[[]]', '[1]'],
  ['enum: [1, 2], const: 2', '2', '1'],
  ['const: [^AQI, 9007199254740993]', "['AQI=', 9007199254740993]", '[^AQI, 9007199254740992]'],
])('%s takes %s and refuses %s', (schema, good, bad) => {
  expect(jsonSchema(parse(schema)).warnings).toEqual([]);
  expect(messages(schema, good)).toEqual([]);
  expect(messages(schema, bad)).not.toEqual([]);
});

test('each schema is read in its own draft', () => {
  const references = {
    'new.json': { $schema: DRAFT_2020, $ref: '#/$defs/any', maximum: 1, $defs: { any: true } },
    'old.json': { $schema: DRAFT_4, maximum: 1, exclusiveMaximum: true },
  };
  const schema = `'$schema': '${DRAFT_7}', items: [{'$ref': 'new.json'}, {'$ref': 'old.json'}]`;
  expect(messages(schema, '[5, 1]', { references })).toEqual([
    '$[0]: Expected at most 1 but found 5',
    '$[1]: Expected less than 1 but found 1',
  ]);
});

test('a reference is found by its $id, or by that of a part, and one that is not reached may be anything', () => {
  const references = new Map([
    ['junk', { type: 7 }],
    ['a', { $id: 'urn:a', type: 'null', $defs: { b: { $id: 'urn:b', type: 'string' } } }],
  ]);
  expect(messages("prefixItems: [{'$ref': 'urn:b'}, {'$ref': 'urn:a'}]", '[1, 2]', { references })).toHaveLength(2);
});

test.each([
  [
    "anyOf: [{enum: ['commonjs', 'amd']}, {pattern: '^[Aa][Mm][Dd]$'}]",
    "'comonjs'",
    'Expected "commonjs" or "amd" but found "comonjs": did you mean "commonjs"?',
  ],
  [
    "anyOf: [{const: 'all'}, {pattern: '^v'}]",
    "'x'",
    'Expected "all" or text that matches the pattern ^v but found "x"',
  ],
  [
    "oneOf: [{title: 'Small', maximum: 9}, false, {minimum: 0}]",
    '1',
    "The value fits 2 of the schema's alternatives, and must fit exactly one: it fits oneOf[0] (Small) and oneOf[2]",
  ],
  [
    'allOf: [{properties: {name: true}}], unevaluatedProperties: false',
    '{nmae: 1}',
    '$.nmae: The key "nmae" is not allowed here: did you mean "name"?',
  ],
  [
    "allOf: [{properties: {a: {type: 'null'}}}], unevaluatedProperties: false",
    '{a: 1}',
    '$.a: Expected null but found 1',
  ],
  ['prefixItems: [true], unevaluatedItems: false', '[1, 2]', 'Expected at most 1 item but found 2'],
])('under %s, %s gets one message', (schema, text, message) => {
  expect(messages(schema, text)).toEqual([message]);
});

test.each([
  [
    { $schema: DRAFT_7, items: { prefixItems: [] }, not: { prefixItems: [] } },
    /^#\/\w+\/prefixItems: draft 7 .*ignored/,
  ],
  [{ $schema: DRAFT_4, const: 1 }, /^#\/const: draft 4 has no const, but it is applied/],
  [{ properties: { a: { type: 'string', nullable: true } } }, /^#\/properties\/a\/nullable: .*OpenAPI/],
  [{ pattern: '\\Aa\\z' }, /^#\/pattern: .*not in JavaScript's syntax/],
])('%j gets one warning', (schema, warning) => {
  expect(jsonSchema(schema).warnings).toEqual([expect.stringMatching(warning)]);
});

const circular = { items: {} };
circular.items = circular;

test.each([
  [undefined, /Expected an object or a boolean/],
  ['{}', /Expected an object or a boolean/],
  [{ properties: { a: { type: 'strng' } } }, /#\/properties\/a\/type: .*did you mean "string"/],
  [{ properties: { a: { pattern: '(' } } }, /#\/properties\/a\/pattern: .*regular expression/],
  [{ $ref: 'https://schemas.invalid/a' }, /is not among the references/],
  [{ $ref: '#/x', x: { minimum: 'a' } }, /#\/x\/minimum: Expected a number/],
  [{ allOf: [{ $ref: '#' }] }, /without end/],
  [circular, /contains itself/],
])('the schema %# cannot be used', (schema, words) => {
  expect(() => jsonSchema(schema)).toThrow(ValueError);
  expect(() => jsonSchema(schema)).toThrow(words);
});

test('neither the schema nor the value is changed', () => {
  const freeze = (value) => {
    if (typeof value !== 'object' || ArrayBuffer.isView(value)) return value;
    for (const inner of Object.values(value)) freeze(inner);
    return Object.freeze(value);
  };
  const [written, text] = ['items: {items: {nullable: true, maximum: 9007199254740993}}', '[[9007199254740993, ^AQI]]'];
  const schema = jsonSchema(freeze(parse(written)));
  const value = freeze(parse(text));
  expect(schema['~standard'].validate(value)).toEqual({ value: [[9007199254740993n, Uint8Array.of(1, 2)]] });
  expect(parse(text, { schema })).toStrictEqual(value);
});

test('a value that gives no verdict gets a coded refusal', () => {
  expect(() => issuesOf(jsonSchema({}), circular)).toThrow(expect.objectContaining({ code: 'circular-value' }));
  const endless = jsonSchema({ anyOf: [{ type: 'null' }, { $ref: '#' }] });
  expect(() => issuesOf(endless, 1)).toThrow(expect.objectContaining({ code: 'max-depth' }));
  expect(issuesOf(endless, null)).toEqual([]);
});

describe('cost', () => {
  test('a schema may have thousands of properties', () => {
    const properties = Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`k${index}`, { type: 'null' }]));
    expect(issuesOf(jsonSchema({ properties }), { k1: null, k4999: 1 })).toHaveLength(1);
  });

  test('of a flood of mistakes only the first are looked at', () => {
    const schema = jsonSchema({ items: { anyOf: [{ type: 'string' }, { type: 'null' }] } });
    const issues = issuesOf(schema, new Array(500_000).fill(1));
    expect(issues).toHaveLength(100_001);
    expect(issues.at(-1).message).toMatch(/more mistakes than can be listed/);
  });

  test('a value may be deeper than the stack', () => {
    const schema = jsonSchema({ anyOf: [{ type: 'string' }, { type: 'array', items: { $ref: '#' } }] });
    const nested = (inner) => parse(`${'['.repeat(8000)}${inner}${']'.repeat(8000)}`, { maxDepth: Infinity });
    expect(issuesOf(schema, nested('"a"'))).toEqual([]);
    expect(issuesOf(schema, nested('1')).map(({ path }) => path.length)).toEqual([8000]);
  });

  const branch = (kind) => ({ type: 'object', properties: { child: { $ref: '#' }, kind: { const: kind } } });
  test.each([
    { anyOf: [0, 1, 2].map(branch) },
    { oneOf: [0, 1, 2].map(branch), unevaluatedProperties: false },
    { allOf: [2, 2].map(branch) },
  ])('the recursive schema %# reads a value a number of times that is linear in its depth', (written) => {
    const readsAt = (depth) => {
      let reads = 0;
      let value: unknown = 7;
      for (let level = 0; level < depth; level++) {
        const child = value;
        value = Object.defineProperty({ kind: 2 }, 'child', { enumerable: true, get: () => ++reads && child });
      }
      const issues = issuesOf(jsonSchema(written), value);
      expect(issues.map(({ path, message }) => [path.length, message])).toEqual([
        [depth, 'Expected an object but found 7'],
      ]);
      return reads;
    };
    expect(readsAt(1000)).toBeLessThan(readsAt(100) * 15);
  });
});

test('whatever is refused gets a message of its own, and the opposite verdict under not', () => {
  const key = fc.constantFrom('a', 'b', '', '__proto__', 'constructor');
  const members = (value) => fc.array(fc.tuple(key, value), { maxLength: 3 }).map(Object.fromEntries);
  const { value, schema } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(0, 1.5, 'a', null),
      fc.array(tie('value'), { maxLength: 3 }),
      members(tie('value')),
    ),
    schema: fc.oneof({ maxDepth: 3 }, fc.boolean(), fc.array(tie('keyword'), { maxLength: 3 }).map(Object.fromEntries)),
    keyword: fc.oneof(
      fc.tuple(fc.constant('type'), fc.constantFrom('array', 'object', 'integer')),
      fc.tuple(fc.constantFrom('minItems', 'maxProperties', 'minimum', 'minContains', 'maxContains'), fc.nat(2)),
      fc.tuple(fc.constant('required'), fc.uniqueArray(key, { maxLength: 2 })),
      fc.tuple(
        fc.constantFrom('allOf', 'anyOf', 'oneOf', 'prefixItems'),
        fc.array(tie('schema'), { minLength: 1, maxLength: 2 }),
      ),
      fc.tuple(fc.constantFrom('properties', 'patternProperties', 'dependentSchemas'), members(tie('schema'))),
      fc.tuple(fc.constantFrom('not', 'if', 'then', 'else', 'items', 'contains', 'propertyNames'), tie('schema')),
      fc.tuple(fc.constantFrom('additionalProperties', 'unevaluatedProperties', 'unevaluatedItems'), tie('schema')),
    ),
  }));
  const property = fc.property(schema, fc.array(value, { minLength: 10, maxLength: 10 }), (written, values) => {
    const [plain, negated] = [jsonSchema(written), jsonSchema({ not: written })];
    for (const one of values) {
      const issues = issuesOf(plain, one);
      expect(issues.map(({ message }) => message)).not.toContain('The schema refuses the value');
      expect(issuesOf(negated, one).length > 0).toBe(issues.length === 0);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
