import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { struple } from '../support/command.js';
import { ROOT } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const DRAFT_4 = "'$schema': 'http://json-schema.org/draft-04/schema#'";
const DRAFT_7 = "'$schema': 'http://json-schema.org/draft-07/schema#'";
const DRAFT_2019 = "'$schema': 'https://json-schema.org/draft/2019-09/schema'";
const DRAFT_2020 = "'$schema': 'https://json-schema.org/draft/2020-12/schema'";

/** Each diagnostic as `line:column message`. */
async function mistakes(schemaFile, stdin, ...flags) {
  const { status, stdout, stderr } = await struple(['check', '--schema', schemaFile, '--reporter', 'json', ...flags], {
    stdin,
  });
  expect(stderr).toBe('');
  const found = JSON.parse(stdout).map(({ line, column, message }) => `${line}:${column} ${message}`);
  expect(status).toBe(found.length > 0 ? 1 : 0);
  return found;
}

const schemaOf = (text) => scratchFile('schema.struple', text);
const SHAPES = `oneOf: [
  {properties: {kind: {const: 'circle'}, radius: {type: 'number'}}, required: ['kind', 'radius']},
  {properties: {kind: {const: 'box'}, w: {type: 'number'}, h: {type: 'number'}}, required: ['kind', 'w', 'h']}
]`;

test.each([
  ["properties: {a: {type: 'integer'}}", "{a: 'x'}", ['1:5 $.a: Expected an integer but found "x"']],
  [
    "required: ['a', 'toString']",
    '{}',
    ['1:1 The key "a" is missing: add it', '1:1 The key "toString" is missing: add it'],
  ],
  [
    "properties: {name: {}}, required: ['name'], additionalProperties: false",
    "{nmae: 1, 'a/b~': 2}",
    [
      '1:2 $.nmae: The key "nmae" is not allowed here: did you mean "name"?',
      `1:11 $['a/b~']: The key "a/b~" is not allowed here: remove it`,
    ],
  ],
  ["type: 'string', enum: ['warn', 'error']", '1', ['1:1 Expected "warn" or "error" but found 1']],
  ["minLength: 3, pattern: '^\\\\_a'", "'b'", ['1:1 Expected at least 3 characters but found 1']],
  ["format: 'date'", "'31/12'", ['1:1 Expected a valid date, such as "2024-12-31", but found "31/12"']],
  ['uniqueItems: true', '[{a: 1, b: 2}, 0, {b: 2, a: 1.0}]', ['1:19 $[2]: This repeats item [0]: remove one']],
  ['contains: {const: 1}', '[2, 3]', ['1:1 Expected at least 1 item of the form {"const":1} but found 0']],
  [
    'propertyNames: {maxLength: 1}',
    '{a: 1, bc: 2}',
    ['1:8 $.bc: The key is not allowed. Expected at most 1 character but found 2'],
  ],
  ["if: {required: ['a']}, then: {required: ['b']}", '{a: 1}', ['1:1 The key "b" is missing: add it']],
  ["dependentRequired: {a: ['b']}", '{a: 1}', ['1:2 $.a: This key needs "b" beside it: add that, or remove this']],
  ["anyOf: [{type: 'string'}, {anyOf: [{type: 'null'}, false]}]", '1', ['1:1 Expected a string or null but found 1']],
  ["anyOf: [{type: 'null'}, {items: {type: 'null'}}]", '[null, 1]', ['1:8 $[1]: Expected null but found 1']],
  ["anyOf: [{required: ['a']}, {required: ['b']}]", '{}', ['1:1 The key "a" or "b" is missing: add it']],
  [
    SHAPES,
    "{kind: 'box', w: true}",
    ['1:1 The key "h" is missing: add it', '1:18 $.w: Expected a number but found true'],
  ],
  [SHAPES, "{kind: 'cirle'}", ['1:8 $.kind: Expected "circle" or "box" but found "cirle": did you mean "circle"?']],
  [
    'oneOf: [{}, true]',
    '1',
    ["1:1 The value fits 2 of the schema's alternatives, and must fit exactly one: it fits oneOf[0] and oneOf[1]"],
  ],
  [
    `${SHAPES}, unevaluatedProperties: false`,
    "{kind: 'circle', radius: 1, z: 1}",
    ['1:29 $.z: The key "z" is not allowed here: remove it'],
  ],
  ['false', '1', ['1:1 The schema allows no value here: remove it']],
  ["id: 'x', markdown: 1, format: 'colour', nullable: true, $async: true", "'x'", []],
  ['multipleOf: 0.01', '19.99', []],
  ["items: {type: 'integer'}, uniqueItems: true", `[9007199254740992, 9007199254740993, ${'9'.repeat(400)}]`, []],
  [
    'maximum: 9223372036854775807',
    '9223372036854775808',
    ['1:1 Expected at most 9223372036854775807 but found 9223372036854775808'],
  ],
  [
    "items: {anyOf: [{const: 9007199254740993}, {type: 'null'}]}",
    '[9007199254740993, 9007199254740992]',
    ['1:20 $[1]: Expected 9007199254740993 or null but found 9007199254740992'],
  ],
  ["items: {type: 'string', const: 'AQI='}", '[^AQI]', []],
  [`${DRAFT_4}, maximum: 5, exclusiveMaximum: true`, '5', ['1:1 Expected less than 5 but found 5']],
  [`${DRAFT_7}, items: [{}], additionalItems: false`, '[1, 2]', ['1:1 Expected at most 1 item but found 2']],
  [`${DRAFT_2019}, contains: {}, maxContains: 1`, '[1, 2]', ['1:1 Expected at most 1 item of the form {} but found 2']],
  [`${DRAFT_2020}, prefixItems: [{type: 'null'}]`, '[1]', ['1:2 $[0]: Expected null but found 1']],
  ["items: [{type: 'null'}]", '[1]', ['1:2 $[0]: Expected null but found 1']],
])('under %s, %s', async (schema, text, expected) => {
  expect(await mistakes(schemaOf(schema), text)).toEqual(expected);
});

test('a mistake deep in a recursive choice is found without trying every combination', async () => {
  const branch = (kind) => `{properties: {kind: {const: ${kind}}, child: {$ref: '#'}}, type: 'object'}`;
  const schema = schemaOf(`oneOf: [${[0, 1, 2, 3].map(branch)}]`);
  const found = await mistakes(schema, `${'{kind: 3, child: '.repeat(40)}\n7${'}'.repeat(40)}`);
  expect(found).toEqual([expect.stringMatching(/^2:1 .*Expected an object but found 7/)]);
});

test('with --lines the schema applies to each record, beside those that are broken', async () => {
  const stdin = "{a: 1}\n{a: 'é'} {a: null}\n{a:\n{\n  a: []\n}\n";
  const found = await mistakes(schemaOf("properties: {a: {type: 'integer'}}"), stdin, '--lines');
  expect(found.map((one) => one.split(' ')[0])).toEqual(['2:5', '2:14', '3:4', '5:6']);
});

test('a mistake is placed among the comments of JSONC', async () => {
  const found = await mistakes(schemaOf("items: {type: 'null'}"), '/* [ */ [null, // ,\n1,]', '--dialect', 'jsonc');
  expect(found).toEqual(['2:1 $[1]: Expected null but found 1']);
});

test.each(['', '"$id": "https://example.com/schemas/root.json",', '"$id": "root",'])(
  '$ref reaches local files, and back, from {%s}',
  async (id) => {
    const folder = scratchFolder();
    scratchFile('a part.json', '{"$defs": {"n": {"$ref": "root.json#/$defs/n"}}}', folder);
    const text = `{${id} "items": {"$ref": "a%20part.json#/$defs/n"}, "$defs": {"n": {"type": "null"}}}`;
    expect(await mistakes(scratchFile('root.json', text, folder), '[1]')).toEqual([
      '1:2 $[0]: Expected null but found 1',
    ]);
  },
);

test.each([
  ['{type: ', /schema\.struple:1:7: error/],
  ["properties: {a: {type: 'strng'}}", /:1:24: .*did you mean "string"/],
  ['[]', /Expected an object or a boolean/],
  ["pattern: '('", /regular expression/],
  ["$ref: '#/$defs/absent'", /nothing is at the \$ref/],
  ["$ref: 'absent.json'", /absent\.json is no file/],
  ["$ref: 'https://schemas.invalid/a.json'", /the network is never used/],
  ["$ref: '#'", /itself|loops/],
  ["$schema: 'http://json-schema.org/draft-03/schema#'", /not draft 4/],
])('the broken schema %s is status 2', async (schema, words) => {
  const result = await struple(['check', '--schema', schemaOf(schema)], { stdin: '1' });
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(words) });
});

test("Biome's schema passes this project's configuration, and places planted mistakes", async () => {
  const schema = `${ROOT}node_modules/@biomejs/biome/configuration_schema.json`;
  const text = readFileSync(`${ROOT}biome.json`, 'utf8');
  expect(await mistakes(schema, text)).toEqual([]);

  const planted = text
    .replace(/"lineWidth": \d+/, '"lineWidth": "wide"')
    .replace('"quoteStyle": "single"', '"quoteStyle": "singel"')
    .replace('"indentStyle"', '"indentStile"');
  const placeOf = (word) => {
    const lines = planted.slice(0, planted.indexOf(word)).split('\n');
    return `${lines.length}:${lines.at(-1).length + 1}`;
  };
  expect((await mistakes(schema, planted)).sort()).toEqual(
    [
      `${placeOf('"wide"')} $.formatter.lineWidth: Expected an integer or null but found "wide"`,
      `${placeOf('"singel"')} $.javascript.formatter.quoteStyle: Expected "double", "single" or null but found "singel": did you mean "single"?`,
      `${placeOf('"indentStile"')} $.formatter.indentStile: The key "indentStile" is not allowed here: did you mean "indentStyle"?`,
    ].sort(),
  );
});
