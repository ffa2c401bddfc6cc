// What published schemas do: wide and shared branches, slips, and parts in several drafts.
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse, validate } from '../../src/core.js';
import { loadSchema } from '../../src/node.js';
import { jsonSchema } from '../../src/schema.js';
import { struple } from '../support/command.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const DRAFT_4 = 'http://json-schema.org/draft-04/schema#';
const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const DRAFT_2019 = 'https://json-schema.org/draft/2019-09/schema';
const DRAFT_2020 = 'https://json-schema.org/draft/2020-12/schema';
const NULL = { type: 'null' };

const messages = (schema, text) => validate(text, { schema }).map(({ message }) => message);
const many = (length, make) => Array.from({ length }, (_, index) => make(index));

describe('branches', () => {
  test.each(['oneOf', 'anyOf'])('%s may have thousands of constants', (keyword) => {
    const schema = jsonSchema({
      items: { [keyword]: many(2000, (index) => ({ const: `c${index}`, title: 'A code' })) },
    });
    expect(messages(schema, JSON.stringify(many(100_000, (index) => `c${index % 2000}`)))).toEqual([]);
    expect(messages(schema, '["c0", true]')).toEqual([
      expect.stringMatching(/^\$\[1\]: Expected "c0", .* 1991 more but/),
    ]);
  });

  test('of thousands of tagged objects, only the one with the tag is tried', () => {
    const $defs = Object.fromEntries(
      many(2000, (index) => [index, { properties: { size: NULL, kind: { const: index } } }]),
    );
    const schema = jsonSchema({ $defs, oneOf: many(2000, (index) => ({ $ref: `#/$defs/${index}` })) });
    let reads = 0;
    const value = Object.defineProperty({ kind: 1999 }, 'size', { enumerable: true, get: () => ++reads && null });
    expect(schema['~standard'].validate(value).issues).toBeUndefined();
    expect(reads).toBeLessThan(3);
    expect(messages(schema, '{kind: 7, size: 1}')).toEqual(['$.size: Expected null but found 1']);
  });

  test('a flood of mistakes against wide branches is cut short, after the first ones', () => {
    const schema = jsonSchema({ items: { oneOf: many(20_000, (index) => ({ const: index })) } });
    const { issues } = schema['~standard'].validate(new Array(5000).fill(-1));
    expect(issues.length).toBeLessThan(100);
    expect([issues[0].path, issues.at(-1).path]).toEqual([[0], [issues.length - 1]]);
  });

  const shapes = {
    anyOf: (next) => ({ anyOf: [next(), next()] }),
    oneOf: (next) => ({ oneOf: [next(), next()] }),
    allOf: (next) => ({ allOf: [next(), next()] }),
    'allOf of anyOf': (next) => ({ allOf: [{ anyOf: [next(), next()] }, { anyOf: [next(), next()] }] }),
    if: (next) => ({ if: next(), else: next() }),
  };
  test.each(Object.keys(shapes))('sixty levels of %s that share the next level end', (name) => {
    const levels = many(60, (level) => [level, shapes[name](() => ({ $ref: `#/$defs/${level + 1}` }))]);
    const schema = jsonSchema({ $ref: '#/$defs/0', $defs: { ...Object.fromEntries(levels), 60: NULL } });
    for (const text of ['1', '"a"', '^AQID', '[1]', '{a: 1}']) {
      expect(messages(schema, text)).toEqual([expect.stringMatching(/^Expected null but found/)]);
    }
  });

  test('a verdict is not carried from one value to the next', () => {
    const short = { $ref: '#/$defs/short' };
    const schema = jsonSchema({
      prefixItems: [short],
      items: short,
      $defs: { short: { not: { minLength: 2 }, maxItems: 50 } },
    });
    expect(messages(schema, '["a", "ab", "a"]')).toHaveLength(1);
    const [list, { validate }] = [
      many(50, () => 0),
      jsonSchema({ allOf: [short, short], $defs: { short: { maxItems: 50 } } })['~standard'],
    ];
    expect(validate(list).issues).toBeUndefined();
    list.push(0);
    expect(validate(list).issues).toHaveLength(1);
  });

  test('choices among constants and tags get the verdict that Ajv gives', () => {
    const scalar = fc.constantFrom(0, 1, 1.5, 'a', 'b', 'c', null, true);
    const constants = fc.oneof(
      scalar.map((one) => ({ const: one })),
      fc.uniqueArray(fc.oneof(scalar, fc.constant([])), { minLength: 1, maxLength: 3 }).map((list) => ({ enum: list })),
    );
    const members = (value) => fc.record({ a: value, b: value, c: value }, { requiredKeys: [], noNullPrototype: true });
    const object = fc.record(
      { properties: members(constants), required: fc.subarray(['a', 'b', 'c']), additionalProperties: fc.boolean() },
      { requiredKeys: ['properties'] },
    );
    const branches = fc.array(fc.oneof(constants, object, object), { minLength: 4, maxLength: 10, size: 'max' });
    const values = fc.array(fc.oneof(scalar, members(fc.oneof(scalar, fc.constant([])))), {
      minLength: 30,
      maxLength: 30,
    });
    const ajv = new Ajv2020({ strict: false });
    const property = fc.property(fc.constantFrom('anyOf', 'oneOf'), branches, values, (keyword, list, all) => {
      const [ours, theirs] = [jsonSchema({ [keyword]: list })['~standard'], ajv.compile({ [keyword]: list })];
      expect(all.map((one) => !ours.validate(one).issues)).toEqual(all.map((one) => theirs(one)));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

test('a chain of references may be thousands long', () => {
  const links = many(3000, (index) => [index, { $ref: `#/$defs/${index + 1}` }]);
  const schema = jsonSchema({ $ref: '#/$defs/0', $defs: { ...Object.fromEntries(links), 3000: NULL } });
  expect(['null', '1', '{}'].map((text) => messages(schema, text).length)).toEqual([0, 1, 1]);
});

const LOOP = { $ref: '#/$defs/loop' };

test.each([
  [{ requried: ['a'] }, /^#\/requried: .*did you mean required\?/],
  [{ items: { minLenght: 1 } }, /^#\/items\/minLenght: .*did you mean minLength\?/],
  [{ ref: '#' }, /did you mean \$ref\?/],
  [{ format: 'e-mail' }, /^#\/format: .*did you mean email\?/],
  [{ format: 'datetime' }, /did you mean date-time\?/],
  [
    { $schema: DRAFT_7, $ref: '#/definitions/a', required: ['x'], definitions: { a: {} } },
    /^#\/required: .*beside \$ref/,
  ],
  [{ $schema: DRAFT_4, $ref: '#/definitions/a', type: 'string', definitions: { a: {} } }, /^#\/type: .*beside \$ref/],
  [{ properties: { a: LOOP }, $defs: { loop: { allOf: [{ ...LOOP }] } } }, /without end/],
  [{ $schema: DRAFT_7, enum: [{}, 1, 1] }, /^#\/enum\/2: This repeats/],
  [{ $schema: DRAFT_4, type: ['object', 'object'] }, /^#\/type\/1: This repeats/],
  [
    { $schema: DRAFT_2019, $dynamicRef: '#/$defs/a', $defs: { a: NULL } },
    /2019-09 has no \$dynamicRef, so it is ignored/,
  ],
  [{ $schema: DRAFT_2020, $recursiveRef: '#' }, /2020-12 has no \$recursiveRef, so it is ignored/],
  [
    { $schema: DRAFT_7, definitions: { a: { $schema: DRAFT_4, id: 'urn:a', required: [] } } },
    /^#\/definitions\/a\/required/,
  ],
])('%j passes {}, with one warning', (written, warning) => {
  const schema = jsonSchema(written);
  expect([schema.warnings, messages(schema, '{}')]).toEqual([[expect.stringMatching(warning)], []]);
});

test.each([
  { markdownDescription: 'a', 'x-required': true, example: 1, discriminator: {}, properties: { requried: {} } },
  { items: { format: 'uint' }, not: { format: 'iri' }, contains: { format: 'colour' } },
  { $schema: DRAFT_7, $ref: '#/definitions/a', description: 'A', default: 1, readOnly: true, definitions: { a: {} } },
])('%j gets no warning', (schema) => {
  expect(jsonSchema(schema).warnings).toEqual([]);
});

test('a value that reaches a loop gets no verdict', () => {
  const schema = jsonSchema({ properties: { a: LOOP }, $defs: { loop: { ...LOOP } } });
  for (const text of ['{a: 1}', '{a: []}']) expect(() => parse(text, { schema })).toThrow(/the schema loops/);
  expect(parse('{b: 1}', { schema })).toEqual({ b: 1 });
});

const named = ($id) => ({
  $schema: DRAFT_7,
  items: { $ref: $id },
  definitions: { a: { $id, $ref: '#/definitions/b' }, b: NULL },
});
const embedding = (part, $schema = DRAFT_2020) => ({ $schema, allOf: [{ $ref: 'urn:part' }], definitions: { part } });

test.each([
  [named('#title'), '[null]', '[1]'],
  [named('title.json'), '[null]', '[1]'],
  [embedding({ $schema: DRAFT_7, $id: 'urn:part', items: [NULL], additionalItems: false }), '[null]', '[null, 1]'],
  [embedding({ $schema: DRAFT_4, id: 'urn:part', minimum: 1, exclusiveMinimum: true }), '2', '1'],
  [
    embedding({ $schema: DRAFT_7, $id: 'urn:part', $ref: '#/definitions/a', definitions: { a: { items: [NULL] } } }),
    '[null]',
    '[1]',
  ],
  [embedding({ $schema: DRAFT_2020, $id: 'urn:part', exclusiveMinimum: 1 }, DRAFT_4), '2', '1'],
  [
    { $id: 'tag:example.com,2031:a/root', $ref: 'b', $defs: { b: { $id: 'tag:example.com,2031:a/b', ...NULL } } },
    'null',
    '1',
  ],
  [{ $id: 'urn:example:root', $ref: 'b#/$defs/c', $defs: { b: { $id: 'b', $defs: { c: NULL } } } }, 'null', '1'],
])('%j takes %s and refuses %s', (written, good, bad) => {
  const schema = jsonSchema(written);
  expect([schema.warnings, messages(schema, good), messages(schema, bad).length]).toEqual([[], [], 1]);
});

test.each([
  [embedding({ $schema: DRAFT_7, $id: 'urn:part', items: [{ title: 1 }] }), /#\/definitions\/part\/items\/0\/title/],
  [{ ...embedding({ $schema: DRAFT_7, $id: 'urn:part' }), items: [NULL] }, /#\/items:/],
  [{ $schema: DRAFT_7, enum: [1, 1], title: 1 }, /#\/title:/],
])('%j is still refused', (schema, place) => {
  expect(() => jsonSchema(schema)).toThrow(place);
});

test('an $id that is ignored does not hide another schema of that name', () => {
  const written = { $schema: DRAFT_7, items: { $id: 'a.json', $ref: 'a.json' } };
  expect(messages(jsonSchema(written, { references: { 'a.json': NULL } }), '[1]')).toHaveLength(1);
});

test('a relative $ref under a tag: $id reaches the file beside it', async () => {
  const folder = scratchFolder();
  scratchFile('part.json', JSON.stringify(NULL), folder);
  scratchFile('root.json', '{"$id": "tag:example.com,2031:schemas/root.json", "$ref": "part.json"}', folder);
  expect(messages(await loadSchema(join(folder, 'root.json')), '1')).toEqual(['Expected null but found 1']);
});

test.each(['additionalProperties', 'unevaluatedProperties'])(
  'with %s: false, --own-schema advises listing $schema',
  async (keyword) => {
    const folder = scratchFolder();
    scratchFile('s.json', JSON.stringify({ properties: { schema: true }, [keyword]: false }), folder);
    const { stdout } = await struple(['check', '--own-schema', scratchFile('a.json', '{"$schema": "s.json"}', folder)]);
    expect(stdout).toContain("is not allowed here: list it among the schema's properties");
  },
);

test('a member that is undefined or inherited is absent', () => {
  for (const more of [{}, { b: true, c: true, d: true }]) {
    const { validate } = jsonSchema({ required: ['a'], properties: { a: NULL, z: NULL, ...more } })['~standard'];
    expect(validate({ a: null, z: undefined }).issues).toBeUndefined();
    for (const value of [{ a: undefined }, Object.create({ a: null })]) {
      expect(validate(value).issues).toEqual([{ message: 'The key "a" is missing: add it', path: [] }]);
    }
  }
});

test("a validate that replaces the schema's own is the one that is asked", () => {
  const standard = { ...jsonSchema({})['~standard'], validate: () => ({ issues: [{ message: 'No' }] }) };
  expect(messages({ '~standard': standard }, '1')).toEqual(['No']);
});
